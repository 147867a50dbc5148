using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>What a search knows of a fitted model. The total is NaN if the model has no estimate.</summary>
internal readonly record struct Score(
    double LogLikelihood,
    int Parameters,
    double Total,
    double Variance,
    double Deviance,
    bool Converged
);

/// <summary>
/// One thread's workspace for fitting the models of a <see cref="TermSpace"/>: all that a search sees of log-linear
/// models.
/// </summary>
internal sealed class TermFitter(TableFitter fitter, int[] termOfColumn, int terms)
{
    private readonly int[] columns = new int[termOfColumn.Length];
    private readonly int[] columnOfTerm =
    [
        .. Enumerable.Range(0, terms).Select(term => Array.IndexOf(termOfColumn, term)),
    ];
    private readonly double[] observedSums = new double[termOfColumn.Length];
    private readonly double[] fittedSums = new double[termOfColumn.Length];
    private readonly double[] gram = new double[termOfColumn.Length * termOfColumn.Length];
    private double constant;
    private double saturated;

    public double Observed { get; private set; }

    /// <summary>Loads the counts as observed.</summary>
    public TermFitter Load()
    {
        fitter.LoadObserved();
        Observed = Vectors.Sum(fitter.Counts);
        double[] positive = Array.FindAll(fitter.Counts, count => count > 0);
        constant = positive.Sum(count => SpecialFunctions.GammaLn(count + 1));
        saturated = positive.Sum(count => (count * Math.Log(count)) - count);
        return this;
    }

    /// <summary>
    /// Runs a search in every replicate. The search returns what it chose, and must leave that model as the last one
    /// fitted, or return null.
    /// </summary>
    public Refitter AsRefitter(Targets targets, LogLinearFit chosen, Func<string?> search) =>
        new TableRefitter(fitter, targets, chosen.Solution.Fitted, result =>
        {
            Observed = Vectors.Sum(fitter.Counts);
            return (result.Choice = search()) is not null;
        });

    public Score Fit(bool[] model, bool withVariance = false)
    {
        if (!fitter.Fit(Columns(model)))
            return new Score(double.NaN, 0, double.NaN, double.NaN, double.NaN, Converged: false);
        double variance =
            withVariance && fitter.IsEstimable ? fitter.Unobserved + fitter.ParameterVariance([]) : double.NaN;
        return new Score(
            fitter.Value - constant,
            fitter.Parameters,
            fitter.IsEstimable ? Observed + fitter.Unobserved : double.NaN,
            variance,
            Math.Max(0, 2 * (saturated - fitter.Value)),
            true
        );
    }

    /// <summary>
    /// Whether a model has full rank, and no cells fitted as zero, once its non-overlapping pairs are at −∞.
    /// </summary>
    public bool PassesStrictCheck(bool[] model)
    {
        fitter.Face.Find(Columns(model));
        return fitter.Face.HasOnlyEmptyMargins;
    }

    /// <summary>
    /// For each pair of lists, the smaller Poisson tail of its overlap under the last fit; 1 for one that structural
    /// zeros rule out.
    /// </summary>
    public void OverlapPValues(double[] pValues)
    {
        fitter.Design.Accumulate(fitter.Counts, fitter.Counts, fitter.Table.Columns, gram, observedSums);
        fitter.Design.Accumulate(fitter.Counts, fitter.Fitted, fitter.Table.Columns, gram, fittedSums);
        for (int term = 0; term < terms; term++)
        {
            double count = Math.Round(observedSums[columnOfTerm[term]]);
            double mean = fittedSums[columnOfTerm[term]];
            pValues[term] =
                !(mean > 0) ? 1
                : count == 0 ? Math.Exp(-mean)
                : Math.Min(
                    SpecialFunctions.GammaUpperRegularized(count + 1, mean),
                    SpecialFunctions.GammaLowerRegularized(count, mean)
                );
        }
    }

    private ReadOnlySpan<int> Columns(bool[] model)
    {
        int count = 0;
        foreach (int column in fitter.Table.Columns)
        {
            if (termOfColumn[column] < 0 || model[termOfColumn[column]])
                columns[count++] = column;
        }

        return columns.AsSpan(0, count);
    }
}
