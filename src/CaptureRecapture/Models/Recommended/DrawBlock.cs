using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for a block of draws of the coefficients: their likelihoods, and what they miss.
/// </summary>
internal sealed class DrawBlock(ModelTerms terms, BatchRows rows, Targets targets)
{
    public const int Size = DrawKernel.Draws;

    private readonly DrawKernel kernel = DrawKernel.For(terms);
    private readonly double[] coefficients = new double[terms.Size * Size];
    private readonly double[] missed = new double[rows.Likelihood.Rows.Length * Size];
    private readonly double[] logOdds = new double[Size];
    private readonly double[] point = new double[terms.Size];
    private readonly double[] step = new double[terms.Size];

    // Each draw's log density, but for the sum over the rows.
    private readonly double[] known = new double[Size];

    public UnseenTotals Unseen { get; } = new(targets, rows.Shares);

    /// <summary>Sets a draw, as so many standard deviations along each of a peak's axes.</summary>
    [MethodImpl(Jit.Hot)]
    public void Set(int draw, Peak peak, ReadOnlySpan<double> standard)
    {
        peak.Locate(standard, point);
        for (int j = 0; j < point.Length; j++)
            coefficients[(j * Size) + draw] = point[j];
        known[draw] = rows.Likelihood.Rest.At(point, step) + peak.Prior.LogDensity(point) + peak.LogVolume;
    }

    /// <summary>Works out all the draws that were set.</summary>
    public void Evaluate()
    {
        kernel.Evaluate(coefficients, rows.Likelihood.Rows, .., logOdds, missed);
        Unseen.Set(missed);
    }

    /// <summary>The log posterior density of a draw's peak and its place on the axes, but for a constant.</summary>
    public double LogDensity(int draw) => known[draw] - logOdds[draw];
}
