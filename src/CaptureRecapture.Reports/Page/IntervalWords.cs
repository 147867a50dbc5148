namespace CaptureRecapture.Reports;

/// <summary>Says what a report's intervals are, and which one to quote.</summary>
internal static class IntervalWords
{
    public static string OfHeadline(AnalysisResult result)
    {
        if (result.Interval is not { } interval)
            return "This fit has no standard error, and so no interval.";

        string warned = result.Warnings.Count > 0 ? " Read the warnings before you quote it." : "";
        if (result.CalibratedInterval is not null)
            return CalibrationText.OfAllowance(result) + warned;

        string how = How(interval.Method) + Replicates(result, interval);
        return $"That is the {interval.Name}, which {how}.{Choice(result)} "
            + $"It holds only if the assumptions below do.{warned}";
    }

    /// <summary>For a table of models, whose intervals are not the result's.</summary>
    public static string OfOtherModels(AnalysisResult result)
    {
        const string Meaning =
            "Each interval here takes its own model as right and as chosen in advance, with no bootstrap.";
        return result.Interval is null
            ? Meaning
            : $"{Meaning} They are for comparing the models; the interval to report is at the top of the page.";
    }

    private static string Replicates(AnalysisResult result, ConfidenceInterval interval)
    {
        if (result.Bootstrap is not { } bootstrap)
            return "";

        IntervalMethod wanted = result.Requests.Interval ?? bootstrap.Method;
        bool brokeDown = wanted == IntervalMethod.Bca && interval.Method == IntervalMethod.Percentile;
        string tails = brokeDown ? ", with unequal tails in place of the BCa correction" : "";
        return $" of {Show.Count(bootstrap.Replicates)} bootstrap replicates{tails}";
    }

    private static string Choice(AnalysisResult result)
    {
        if (result.Warnings.Any(warning => warning.Code == SearchFit.SelectionIgnored))
            return " It does not allow for the search that chose the model.";
        bool choosesAgain = result.Parts.Traits.Chooses && result.Bootstrap?.Scheme is not null;
        return choosesAgain ? " It allows for the choice among models." : "";
    }

    private static string How(IntervalMethod method) =>
        method switch
        {
            IntervalMethod.Wald => "reaches the same number of standard errors to either side, within what is possible",
            IntervalMethod.LogNormal => "comes from the standard error, and allows for the skew of the number missed",
            IntervalMethod.PoissonLogNormal =>
                "comes from the standard error, and allows for the number missed being a small count",
            IntervalMethod.LogWald => "comes from the standard error of the logarithm of the number missed",
            IntervalMethod.Profile => "holds the sizes that fit the data nearly as well as the best one",
            IntervalMethod.Exact => "holds the sizes under which the number seen again is not surprising",
            IntervalMethod.Reciprocal => "comes from limits for one over the population's size",
            IntervalMethod.Credible => "is the central part of the posterior, whose median is the estimate",
            IntervalMethod.Percentile => "comes from the percentiles",
            IntervalMethod.Bca => "comes from the percentiles, corrected for bias and skew,",
            IntervalMethod.Studentized => "comes from the standardised errors",
            _ => "comes from the percentiles, calibrated by a second bootstrap,",
        };
}
