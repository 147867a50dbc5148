namespace CaptureRecapture;

/// <summary>Measures how much of an answer comes from the priors, and warns where they decide it.</summary>
internal static class PriorInfluence
{
    /// <summary>The priors are compared with ones this many times as wide.</summary>
    public const double Widening = 2;

    public const string Code = PosteriorChecks.PriorDecides;

    // They decide the answer if that moves the estimate, or the upper limit, by these factors.
    private const double LargeShift = 1.5;
    private const double LargeShiftOfLimit = 2;

    // They decide the interval's width if they give this share of the variance.
    private const double LargeShare = 0.9;

    // Wider priors do not double an upper limit that is under this many times the estimate, so they are not tried.
    private const double Narrow = 1.3;

    /// <summary>
    /// The share of the variance of the log number missed that comes from the priors, and not from chance.
    /// </summary>
    public static double ShareOfVariance(Peak[] peaks, double observed)
    {
        double fromPrior = 0;
        double all = 0;
        foreach ((Peak peak, double weight) in peaks.Zip(Peak.Weights(peaks)))
        {
            // Even with the coefficients known, the number missed is a negative binomial.
            fromPrior += weight * peak.VarianceFromPrior();
            all += weight * (Math.Pow(peak.Spread, 2) + Math.Exp(-peak.LogUnseen) + (1 / observed));
        }
        return Math.Min(1, fromPrior / all);
    }

    /// <summary>Whether an estimate is vague enough for wider priors to be worth trying.</summary>
    public static bool CouldShift(PopulationEstimate estimate) => estimate.Interval().Upper > Narrow * estimate.Total;

    /// <summary>A warning if the priors decide an estimate, or its interval's width.</summary>
    /// <param name="estimate">The population's size.</param>
    /// <param name="underWiderPriors">The same under the wider priors, or null if there is none.</param>
    public static AnalysisWarning? Check(PopulationEstimate estimate, PopulationEstimate? underWiderPriors)
    {
        if (CouldShift(estimate) && Shift(estimate, underWiderPriors) is { } change)
        {
            return new AnalysisWarning(
                Code,
                $"The priors, more than the data, decide this answer: priors twice as wide would {change}.",
                "Too few are on several lists for so many unknowns. "
                    + "Rely on the lower limit most, and report the priors with the result."
            );
        }

        double share = estimate.Posterior!.PriorShare!.Value;
        if (share < LargeShare)
            return null;

        return new AnalysisWarning(
            Code,
            $"The priors decide the interval's width: {Show.Percent(Math.Round(share, 2))} of the variance is their "
                + "allowance for what these lists cannot measure.",
            "More records on the same lists would hardly narrow it. Report the priors with the result."
        );
    }

    // How far the wider priors move it, in words; or null if not far.
    private static string? Shift(PopulationEstimate estimate, PopulationEstimate? wider)
    {
        if (wider is null)
            return "leave no estimate";
        if (wider.Interval().Upper >= LargeShiftOfLimit * estimate.Interval().Upper)
            return "at least double the upper limit";

        double ratio = Math.Max(wider.Total / estimate.Total, estimate.Total / wider.Total);
        return ratio >= LargeShift ? "change the estimate by half or more" : null;
    }
}
