namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for what a fit says of the histories of one row's individuals, who were seen.
/// </summary>
internal abstract class RowHistories(Design design)
{
    /// <summary>The row's linear predictors.</summary>
    protected double[] Predictors { get; } = new double[design.Predictors];

    public static RowHistories For(LogitLikelihood likelihood) =>
        likelihood switch
        {
            DependentLikelihood dependent => new DependentHistories(dependent),
            MixedLikelihood mixed => new MixedHistories(mixed),
            _ => new IndependentHistories(likelihood.Design, likelihood.Data.ListNames.Length),
        };

    /// <summary>Turns to a row, under some coefficients.</summary>
    public void Set(double[] coefficients, int row)
    {
        design.PredictRow(coefficients, row, Predictors);
        Prepare();
    }

    /// <summary>Adds what some of its individuals are expected to have done.</summary>
    public abstract void Expect(CaptureCells cells, double count);

    /// <summary>Draws some individuals' histories.</summary>
    /// <param name="count">How many.</param>
    /// <param name="random">The random numbers.</param>
    /// <param name="responses">Takes the likelihood's responses for them.</param>
    /// <param name="byCaptures">Has them added, as observed, by their number of captures.</param>
    /// <param name="byFirstCapture">The same, by their first capture.</param>
    public abstract void Draw(
        double count,
        RandomStream random,
        double[] responses,
        CaptureCells byCaptures,
        CaptureCells byFirstCapture
    );

    protected abstract void Prepare();
}
