namespace CaptureRecapture;

/// <summary>A Bayesian model's limit on the number unobserved.</summary>
/// <param name="Ratio">The limit, over the number observed.</param>
/// <param name="Option">The property that sets it.</param>
internal sealed record UnobservedLimit(double Ratio, string Option)
{
    public const string Code = "limit-decides";

    // Beyond this, counts lose their units in a double.
    private const double LargestRatio = 1e6;

    // The last fifth of the range shows whether the limit cuts the posterior short. A tail that falls as 1/N has four
    // times as much beyond, so with this share of a quantile's tail there, the quantile is about a tenth too low.
    private const double NearLimit = 0.8;
    private const double ShareOfTail = 0.02;
    private const double ShareThatSetsEstimate = 0.1;

    public static double Check(double ratio, string option) =>
        Require.That(ratio is >= 1 and <= LargestRatio, ratio, option, $"from 1 to {Show.Count(LargestRatio)}");

    public double Most(double observed) => Math.Floor(Ratio * observed);

    /// <summary>A warning if it sets the upper end of the population's interval at some level.</summary>
    public AnalysisWarning? Warning(PopulationEstimate estimate, double level = 0.95)
    {
        double share = estimate.Posterior!.ShareAbove(estimate.Observed * (1 + (NearLimit * Ratio)));
        if (share < ShareOfTail * (1 - level) / 2)
            return null;

        string andEstimate = share < ShareThatSetsEstimate ? "" : ", and the estimate";
        string wider = OptionNames.Setting(Option, Math.Min(LargestRatio, 5 * Ratio));
        return new AnalysisWarning(
            Code,
            $"The posterior is cut short by the limit of {Show.Count(Ratio)} unobserved for each one observed: "
                + $"{Show.Percent(share)} of it lies in the last fifth of that range. "
                + $"So the limit lowers the upper end of the {Show.Percent(level)} interval{andEstimate}.",
            $"See by how much with {wider}, and report the limit with the result."
        );
    }

    public override string ToString() => $"at most {Show.Number(Ratio, "#,0.########")} unobserved for each observed";
}
