namespace CaptureRecapture;

/// <summary>What the Bayesian models all refuse, and warn of.</summary>
internal static class PosteriorChecks
{
    public const string PriorDecides = "prior-decides";

    public const string WhyNoResampling =
        "A Bayesian estimate has its credible interval, and a bootstrap would lose the allowance that its "
        + "priors make. Leave the bootstrap out, or use another model.";

    // Beyond this, counts lose their units in a double.
    private const double LargestRatio = 1e6;

    // The last fifth of the range shows whether the limit cuts the posterior short. With the first share there, the
    // next doubling of the limit would add about 1% to the posterior, which moves a 97.5% quantile far.
    private const double NearLimit = 0.8;
    private const double ShareThatSetsUpperLimit = 0.003;
    private const double ShareThatSetsEstimate = 0.1;

    public static Verdict NoOverlap { get; } =
        Verdict.Unbounded(
            "The estimate is unbounded: nobody is on more than one list, so the lists do not overlap. "
                + "Any number would come from the prior alone."
        );

    public static double CheckRatio(double ratio, string option) =>
        Require.That(ratio is >= 1 and <= LargestRatio, ratio, option, $"from 1 to {Show.Count(LargestRatio)}");

    /// <summary>A warning if the limit on the number unobserved cuts the posterior short.</summary>
    /// <param name="estimate">The population's size.</param>
    /// <param name="ratio">The limit, over the number observed.</param>
    /// <param name="option">The property that sets it.</param>
    public static AnalysisWarning? Limit(PopulationEstimate estimate, double ratio, string option)
    {
        double share = estimate.Posterior!.ShareAbove(estimate.Observed * (1 + (NearLimit * ratio)));
        if (share < ShareThatSetsUpperLimit)
            return null;

        string what =
            share < ShareThatSetsEstimate ? "the interval's upper end" : "the interval's upper end and the estimate";
        string wider = OptionNames.Setting(option, Math.Min(LargestRatio, 5 * ratio));
        return new AnalysisWarning(
            "limit-decides",
            $"The posterior is cut short by the limit of {Show.Count(ratio)} unobserved for each one observed: "
                + $"{Show.Percent(Math.Round(share, 3))} of it lies in the last fifth of that range. "
                + $"So the limit, and not the data, sets {what}.",
            $"See how far it moves with {wider}, and report the limit with the result."
        );
    }

    /// <summary>The traits of a Bayesian model that reads only the table of histories.</summary>
    public static ModelTraits OfTableModel(PopulationModel model, CaptureData data, string assumption) =>
        new(data, [])
        {
            Assumptions = [assumption],
            HowToModel = ModelTraits.EstimateWithin,
            WhyNoSimulation = ModelTraits.CannotSimulate(model),
            WhyNoResampling = WhyNoResampling,
        };
}
