using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace CaptureRecapture;

/// <summary>
/// The predictive distribution of the number missed: a Poisson count whose mean is log-normal. An interval for that
/// mean is not one for the count, which may well be zero when the mean is 2. The use of it here is this project's own;
/// validation.md tests it on small subgroups.
/// </summary>
internal static class NumberMissed
{
    // Below the first of these the usual intervals cover under 92%. From the second they cover 94%, and are left as
    // published. In between, the correction fades, so that no limit jumps.
    private const double Few = 10;
    private const double Many = 20;

    private static readonly (double[] Nodes, double[] Weights) Rule = GaussHermite.Rule(61);

    /// <summary>How much of a correction for few missed applies, from 0 to 1.</summary>
    public static double Fewness(double expected) => Math.Clamp((Many - expected) / (Many - Few), 0, 1);

    /// <summary>
    /// A quantile, from a distribution function that is smooth between the whole numbers. The count's own quantile is
    /// this rounded up.
    /// </summary>
    /// <param name="probability">The share of the distribution below it.</param>
    /// <param name="median">The median of the Poisson mean.</param>
    /// <param name="logSpread">The standard deviation of that mean's logarithm.</param>
    public static double Quantile(double probability, double median, double logSpread)
    {
        double[] means = Array.ConvertAll(Rule.Nodes, node => median * Math.Exp(logSpread * node));
        double Excess(double count)
        {
            double[] atMost = Array.ConvertAll(means, mean => SpecialFunctions.GammaUpperRegularized(count + 1, mean));
            return Vectors.Dot(atMost, Rule.Weights) - probability;
        }

        if (Excess(0) >= 0)
            return 0;
        double above = 1;
        while (Excess(above) < 0)
            above *= 2;
        return Brent.FindRoot(Excess, 0, above, accuracy: 1e-9);
    }
}
