using MathNet.Numerics.Statistics;

namespace CaptureRecapture;

/// <summary>Rubin's rules.</summary>
internal static class Rubin
{
    public static int CheckCount(int count, string what) =>
        count is >= 2 and <= 10_000
            ? count
            : throw new ArgumentException(
                $"The number of {what} must be from 2 to 10,000, but is {Show.Exact(count)}."
            );

    /// <summary>
    /// Pools on the scale of log f₀. Where the number observed itself varies between the data sets, f₀ is counted from
    /// its least value, so that this variation is included. Totals with no usable logarithm are pooled as they are.
    /// </summary>
    public static (PopulationEstimate Estimate, double MissingInformation) Pool(PopulationEstimate[] estimates)
    {
        int m = estimates.Length;
        if (m == 1)
            return (estimates[0], 0);
        double origin = estimates.Min(estimate => estimate.Observed);
        double[] excess = Array.ConvertAll(estimates, estimate => estimate.Total - origin);
        TargetKind kind = estimates.Max(estimate => estimate.Kind);
        bool logarithmic = kind != TargetKind.SignedSum && excess.Min() > 1e-4 * excess.Max() && excess.Min() > 0;

        double[] values = logarithmic ? Array.ConvertAll(excess, Math.Log) : excess;
        double within = estimates
            .Select(
                (estimate, i) =>
                    logarithmic
                        ? Math.Log(1 + Math.Pow(estimate.StandardError / excess[i], 2))
                        : Math.Pow(estimate.StandardError, 2)
            )
            .Average();
        double between = (1 + (1.0 / m)) * ArrayStatistics.Variance(values);
        double variance = within + between;
        double share = between == 0 ? 0 : between / variance;
        double freedom = (m - 1) / (share * share);
        double pooled = logarithmic ? Math.Exp(values.Average()) : values.Average();
        double error = logarithmic ? pooled * Math.Sqrt(Math.Exp(variance) - 1) : Math.Sqrt(variance);
        var estimate = new PopulationEstimate(estimates.Average(estimate => estimate.Observed), origin + pooled, error)
        {
            Kind = kind,
            Origin = origin,
            DegreesOfFreedom = freedom,
            LogSpread = logarithmic ? Math.Sqrt(variance) : null,
        };
        return (estimate, share + ((1 - share) * 2 / (freedom + 3)));
    }
}
