using MathNet.Numerics.Statistics;

namespace CaptureRecapture;

/// <summary>
/// Takes out of a bootstrap the noise of imputing each replicate only a few times. The variance that is left is the
/// between-replicate component of a one-way analysis of variance (von Hippel and Bartlett 2021), with the noise that
/// the estimate itself has.
/// </summary>
internal static class ImputationNoise
{
    // With two imputations the noise is at most about a third of the variance. More than this is a chance of few
    // replicates.
    private const double LargestShare = 0.5;

    /// <summary>The totals, drawn in toward their centre so that their distribution keeps its shape.</summary>
    /// <param name="totals">Each replicate's total.</param>
    /// <param name="noise">Each one's <see cref="Replicate.Noise"/>.</param>
    public static double[] Remove(double[] totals, double[] noise)
    {
        int[] finite = Vectors.Positions(totals.Length, i => double.IsFinite(totals[i]));

        // On the log scale, a few wild replicates do not decide the variances.
        bool hasLogs = finite.All(i => totals[i] > 0);
        double[] values = Array.ConvertAll(finite, i => hasLogs ? Math.Log(totals[i]) : totals[i]);
        double ofNoise = finite.Sum(i => hasLogs ? noise[i] / (totals[i] * totals[i]) : noise[i]) / finite.Length;
        double share = ofNoise / ArrayStatistics.Variance(values);
        if (!(share > 0))
            return totals;

        double shrinkage = Math.Sqrt(1 - Math.Min(share, LargestShare));
        double centre = values.Average();
        double[] shrunk = [.. totals];
        foreach ((int i, double value) in finite.Zip(values))
        {
            double moved = centre + (shrinkage * (value - centre));
            shrunk[i] = hasLogs ? Math.Exp(moved) : moved;
        }
        return shrunk;
    }
}
