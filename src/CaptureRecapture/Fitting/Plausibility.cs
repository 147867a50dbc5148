namespace CaptureRecapture;

/// <summary>Notices a total or an interval that cannot be right, whatever model gave it.</summary>
internal static class Plausibility
{
    public const string BelowKnown = "below-known";
    public const string ZeroWidth = "zero-width";

    /// <summary>
    /// A limit's Monte Carlo error matters above this share of the interval's width, if it is half an individual too.
    /// </summary>
    public const double LargestMonteCarloShare = 0.02;

    // Totals are printed to a tenth of an individual, so a narrower interval shows as a point.
    private const double NarrowestCount = 0.1;

    // For a variable's total: about what the solver leaves on a boundary.
    private const double NarrowestShare = 1e-6;

    // With this share of the variance left out, a 95% interval covers less than 93.7%.
    private const double HarmfulShare = 0.1;

    // With fewer unobserved than this, the log-normal interval covers 90% or less.
    private const double FewestForLogNormal = 5;

    // A total is short of a whole number of individuals only by more than this.
    private const double Rounding = 1e-6;

    /// <summary>The checks of an estimate of the population.</summary>
    public static IEnumerable<AnalysisWarning> Of(CaptureData data, PopulationEstimate estimate)
    {
        if (IsImpossible(estimate.Total, estimate, data))
        {
            yield return new AnalysisWarning(
                BelowKnown,
                $"The total of {Show.Size(estimate.Total)} is impossible: {WhyImpossible(data)}",
                "The chosen lists depend on each other, or miss some kind of individual. "
                    + "Use the other lists too, if there are any."
            );
        }

        if (HasNoSpread(estimate))
        {
            string example = data.Details.LacksHistories ? "" : ", as when one list holds everyone seen";
            yield return new AnalysisWarning(
                ZeroWidth,
                $"The standard error is zero{example}, so an interval made from it has no width. That does not show "
                    + "that nobody was missed.",
                HowToBound(data, estimate)
            );
        }
    }

    /// <summary>
    /// The checks of the population's interval, where those of its estimate have not said it already.
    /// </summary>
    public static IEnumerable<AnalysisWarning> Of(
        CaptureData data,
        PopulationEstimate estimate,
        ConfidenceInterval interval
    )
    {
        if (IsImpossible(interval.Lower, estimate, data) && !IsImpossible(estimate.Total, estimate, data))
        {
            yield return new AnalysisWarning(
                BelowKnown,
                $"The interval's lower limit of {Show.Size(interval.Lower)} is impossible: {WhyImpossible(data)}",
                $"Report {Show.Count(Known(data))} as the lower limit, or use the other lists too."
            );
        }

        if (IsImprecise(interval))
            yield return Imprecise("the population");

        if (interval.Method == IntervalMethod.LogWald)
        {
            double ofCount = estimate.Unobserved / Math.Pow(estimate.StandardError, 2);
            if (VarianceLeftOut(ofCount, "The log-Wald interval", "the default interval") is { } narrow)
                yield return narrow;
        }

        if (HasNoSpread(estimate))
            yield break;
        if (interval.Method == IntervalMethod.LogNormal && estimate.Unobserved < FewestForLogNormal)
        {
            yield return new AnalysisWarning(
                "few-missed",
                "So few were missed that the log-normal interval is too narrow: "
                    + "for one thing, it can never allow that nobody was.",
                "Use the default interval."
            );
        }

        if (HasNoWidth(estimate, interval))
        {
            yield return new AnalysisWarning(
                ZeroWidth,
                "The interval has no width. That holds only if the model is exactly right, and does not show that "
                    + "nobody was missed."
            );
        }
    }

    /// <summary>The checks of subgroups and sums.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="targets">The totals.</param>
    /// <param name="estimates">Each one's estimate.</param>
    /// <param name="intervals">Each one's interval, or null.</param>
    public static IEnumerable<AnalysisWarning> OfSubtotals(
        CaptureData data,
        Targets targets,
        PopulationEstimate[] estimates,
        ConfidenceInterval?[] intervals
    )
    {
        bool IsPoint(int target) => intervals[target] is { } interval && HasNoWidth(estimates[target], interval);

        bool IsEmpty(int target) => target < targets.FirstSum && estimates[target].Observed == 0 && IsPoint(target);

        string[] empty = targets.SubtotalsWhere(IsEmpty);
        if (empty.Length > 0)
        {
            yield return new AnalysisWarning(
                ZeroWidth,
                $"Nobody is known to be in {Show.List(empty)}, so the total there is zero, and the interval has no "
                    + "width.",
                "A few may be among those whose values are missing, or among the unseen. Merge rare subgroups."
            );
        }

        string[] points = targets.SubtotalsWhere(target => IsPoint(target) && !IsEmpty(target));
        if (points.Length > 0)
        {
            yield return new AnalysisWarning(
                ZeroWidth,
                $"The interval has no width for {Show.List(points)}.",
                "Unless all of those were certain to be seen, it is too narrow: read the total as a lower bound."
            );
        }

        string[] imprecise = targets.SubtotalsWhere(target => intervals[target] is { } limits && IsImprecise(limits));
        if (imprecise.Length > 0)
            yield return Imprecise(Show.List(imprecise));

        if (targets.Groups is not { } groups || data.LeftOut.Individuals == 0)
            yield break;
        Dictionary<string, double> leftOut = data.LeftOut.By(groups.Name);
        bool IsBelowKnown(int target)
        {
            if (target >= targets.FirstSum || !leftOut.TryGetValue(targets.Name(target), out double others))
                return false;
            PopulationEstimate estimate = estimates[target];
            return estimate.Kind != TotalKind.Weighted
                && IsShort(intervals[target]?.Lower ?? estimate.Total, estimate.Observed + others);
        }

        string[] impossible = targets.SubtotalsWhere(IsBelowKnown);
        if (impossible.Length > 0)
        {
            yield return new AnalysisWarning(
                BelowKnown,
                $"For {Show.List(impossible)}, the total or its lower limit is below the number known to exist, with "
                    + "those on none of the chosen lists.",
                "Use the other lists too, if there are any."
            );
        }
    }

    /// <summary>
    /// A warning if a method that holds the number seen fixed leaves out a harmful share of the variance.
    /// </summary>
    public static AnalysisWarning? VarianceLeftOut(double share, string method, string better)
    {
        if (!(share > HarmfulShare))
            return null;
        return new AnalysisWarning(
            "number-seen-fixed",
            $"{method} holds the number seen fixed, which leaves out about "
                + $"{Show.Percent(Math.Round(Math.Min(1, share), 2))} of the variance, so it is too narrow.",
            $"Use {better}."
        );
    }

    private static string HowToBound(CaptureData data, PopulationEstimate estimate)
    {
        // Chapman's estimator takes only plain histories of those who belong.
        if (data.Details != RowDetails.None || estimate.Kind == TotalKind.Weighted)
            return "Read the total as a lower bound.";
        return data.ListNames.Length == 2
            ? "The exact interval of Chapman's estimator allows for that."
            : "For an upper limit, merge the lists into two, and take the exact interval of Chapman's estimator.";
    }

    private static bool IsImprecise(ConfidenceInterval interval) =>
        interval.MonteCarloError > Math.Max(0.5, LargestMonteCarloShare * (interval.Upper - interval.Lower));

    private static AnalysisWarning Imprecise(string totals) =>
        new(
            "monte-carlo-error",
            $"For {totals}, a limit lies so far out in a long tail that its Monte Carlo error is over "
                + $"{Show.Percent(LargestMonteCarloShare)} of the interval's width.",
            "Report that limit to one or two figures."
        );

    private static double Known(CaptureData data) => data.Observed + data.LeftOut.Individuals;

    // Not every record of a census belongs to the population.
    private static bool IsImpossible(double total, PopulationEstimate estimate, CaptureData data) =>
        estimate.Kind != TotalKind.Weighted && data.LeftOut.Individuals > 0 && IsShort(total, Known(data));

    private static bool IsShort(double total, double known) => total < known - Rounding;

    private static string WhyImpossible(CaptureData data) =>
        $"{Show.Count(Known(data))} individuals are known to exist, with those on none of the chosen lists.";

    /// <summary>Whether a 95% interval, about four standard errors wide, would show as a point.</summary>
    public static bool HasNoSpread(PopulationEstimate estimate) => 4 * estimate.StandardError < NarrowestCount;

    private static bool HasNoWidth(PopulationEstimate estimate, ConfidenceInterval interval)
    {
        double width = interval.Upper - interval.Lower;
        return estimate.Kind == TotalKind.Count
            ? width < NarrowestCount
            : width <= NarrowestShare * Math.Abs(estimate.Total);
    }
}
