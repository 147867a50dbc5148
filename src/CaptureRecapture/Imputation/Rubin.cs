using MathNet.Numerics.Statistics;

namespace CaptureRecapture;

/// <summary>Rubin's rules.</summary>
internal static class Rubin
{
    private const int MostFits = 10_000;

    // An f₀ below this share of the largest has all but vanished, and its logarithm would swamp the others.
    private const double LeastShareForLogs = 1e-4;

    public static int CheckCount(int count, string option) => Require.Between(2, MostFits, count, option);

    /// <summary>
    /// Pools on the scale of log f₀. Totals with no usable logarithm are pooled as they are. Posteriors are mixed, in
    /// equal parts.
    /// </summary>
    /// <param name="estimates">Each version's estimate.</param>
    /// <param name="known">Where what was seen is partly imputed, the part of it that is known.</param>
    public static (PopulationEstimate Estimate, double MissingInformation) Pool(
        PopulationEstimate[] estimates,
        double known = double.PositiveInfinity
    )
    {
        if (estimates.Length == 1)
            return (estimates[0], 0);
        double leastSeen = estimates.Min(estimate => estimate.Observed);
        double floor = Math.Min(known, leastSeen);
        TotalKind kind = estimates.Max(estimate => estimate.Kind);
        double observed = estimates.Average(estimate => estimate.Observed);
        if (PopulationEstimate.Posteriors(estimates) is { } posteriors)
        {
            (_, _, double ofMedians, double between) = CombineMedians(posteriors);
            var mixture = PopulationEstimate.Of(observed, PosteriorDraws.Mixture(posteriors), kind, floor, ofMedians);
            double twoListShare = PopulationEstimate.TwoListShareOf(estimates);
            return (mixture.WithSplit(twoListShare, SplitDraw.OfMixture(estimates)), between);
        }

        double origin = Math.Clamp(OriginWithSameSkew(estimates), floor, leastSeen);
        double[] excess = Array.ConvertAll(estimates, estimate => estimate.Total - origin);
        bool logarithmic =
            kind < TotalKind.Weighted && excess.Min() > LeastShareForLogs * excess.Max() && excess.Min() > 0;

        double VarianceOf(PopulationEstimate estimate, int i) =>
            logarithmic
                ? Math.Log(1 + Math.Pow(estimate.StandardError / excess[i], 2))
                : Math.Pow(estimate.StandardError, 2);

        double[] values = logarithmic ? Array.ConvertAll(excess, Math.Log) : excess;
        (double mean, double variance, double freedom, double share) = Combine(
            values,
            estimates.Select(VarianceOf).Average()
        );

        // Back from the log scale, with the moments of a log-normal.
        double pooled = logarithmic ? Math.Exp(mean) : mean;

        // Where the number observed varies widely, a mean of logarithms can fall below its average.
        if (logarithmic && origin + pooled < observed)
            pooled = excess.Average();
        double error = logarithmic ? pooled * Math.Sqrt(Math.Exp(variance) - 1) : Math.Sqrt(variance);
        var estimate = new PopulationEstimate(observed, origin + pooled, error)
        {
            Kind = kind,
            Origin = origin,

            // Satterthwaite's rule, where each variance itself rests on a few groups.
            DegreesOfFreedom = 1 / ((1 / freedom) + (Math.Pow(1 - share, 2) / estimates[0].DegreesOfFreedom)),
            LogSpread = logarithmic ? Math.Sqrt(variance) : null,
        };
        double missingInformation = share + ((1 - share) * 2 / (freedom + 3));
        return (estimate, missingInformation);
    }

    /// <summary>
    /// Pools two or more values, given the mean of their variances. The share is that of the variance between them.
    /// </summary>
    public static (double Mean, double Variance, double Freedom, double Share) Combine(double[] values, double within)
    {
        int m = values.Length;
        double between = (1 + (1.0 / m)) * ArrayStatistics.Variance(values);
        double share = between == 0 ? 0 : between / (within + between);
        return (values.Average(), within + between, (m - 1) / (share * share), share);
    }

    // From the medians and the central two thirds, because a skewed posterior's variance is all in its tail.
    private static (double Mean, double Variance, double Freedom, double Share) CombineMedians(
        PosteriorDraws[] posteriors
    )
    {
        double[] medians = Array.ConvertAll(posteriors, posterior => posterior.Quantile(0.5));
        return Combine(medians, posteriors.Average(posterior => Math.Pow(posterior.CentralSpread, 2)));
    }

    // A total is what was seen, whose imputed part is about normal, and f₀, which is about log-normal. Their sum is
    // less skewed than f₀ by (Var f₀/Var N)^1.5. A log-normal has that skewness if it starts f₀·(Var N/Var f₀)² below
    // the total. This rule is the project's own; validation.md tests it on subgroups and sums.
    private static double OriginWithSameSkew(PopulationEstimate[] estimates)
    {
        double within = estimates.Average(estimate => Math.Pow(estimate.StandardError, 2));
        (double total, double ofTotal, _, _) = Combine(Array.ConvertAll(estimates, one => one.Total), within);
        (double unseen, double ofUnseen, _, _) = Combine(Array.ConvertAll(estimates, one => one.Unobserved), within);
        return unseen > 0 && ofUnseen > 0
            ? total - (unseen * Math.Pow(ofTotal / ofUnseen, 2))
            : double.NegativeInfinity;
    }
}
