namespace CaptureRecapture;

/// <summary>A result as plain text, and the sentences that the summary and the report share.</summary>
internal static class AnalysisText
{
    // Nobody reads the completeness of each of many occasions on a terminal.
    private const int MostListsShown = 8;

    public static string Of(AnalysisResult result)
    {
        string fit = result.CalibratedInterval is null ? FitText.Of(result.Fit, result.Interval) : Details(result);
        if (result.Bootstrap is not null)
            fit += "\n" + result.Bootstrap.Describe();
        if (result.Bootstrap is { Scheme.Cluster: not null, StandardError: < double.PositiveInfinity } ofClusters)
        {
            fit +=
                "\nThe standard errors shown are the model's own, and ignore the clusters. "
                + $"The total's by the bootstrap is {Show.Size(ofClusters.StandardError)}.";
        }
        IEnumerable<string> checks = result.ImputationChecks.Select(check => $"Imputation check of {check}");
        IEnumerable<string> tables = TablesOfTotals(result).Concat(ResultTables.OfFit(result)).Select(Show.Table);
        string[] test = result.GoodnessOfFit is { } check ? [check.ToString()] : [];
        return string.Join("\n\n", [.. Opening(result), fit, .. tables, .. test, .. FailedStrata(result), .. checks]);
    }

    /// <summary>The result in a sentence or two.</summary>
    public static string Headline(AnalysisResult result)
    {
        IPopulationFit fit = result.Fit;
        string seen = $"{WhoSaw(fit)} {Show.Count(Seen(result), "individual")}";
        if (fit.Status != FitStatus.Estimated)
            return $"{seen}, but this model gives no estimate of the population. {fit.Reason}";

        string given = result.Parts.Traits.XiCases is [XiCase first, ..] ? $". If {first.Meaning}, " : ", and ";
        string estimate = $"{seen}{given}the whole population is estimated at {Whole(fit.Estimate.Total)}.";
        if (result.Interval is not { } interval)
            return estimate;
        if (result.CalibratedInterval is { } calibrated)
            return $"{estimate} {CalibrationText.WhatToReport(result, calibrated)}";

        string kind = interval.Method == IntervalMethod.Credible ? "credible" : "confidence";
        string limits = double.IsPositiveInfinity(interval.Upper)
            ? $"starts at {Whole(interval.Lower)}, and has no upper limit"
            : $"is {Range(interval)}";
        return $"{estimate} The {Show.Percent(interval.Level)} {kind} interval {limits}.";
    }

    /// <summary>An interval's limits, in whole individuals.</summary>
    public static string Range(ConfidenceInterval interval) => $"{Whole(interval.Lower)} to {Whole(interval.Upper)}";

    /// <summary>Why any stratum has no estimate.</summary>
    public static IEnumerable<string> FailedStrata(AnalysisResult result) =>
        result
            .Strata.Where(stratum => stratum.Value.Fit.Status != FitStatus.Estimated)
            .Select(stratum => Show.Plain($"No estimate for {Show.Quote(stratum.Key)}. {stratum.Value.Fit.Reason}"));

    // The opening has given the total and its intervals.
    private static string Details(AnalysisResult result)
    {
        string doubts = Show.Lines(
            CalibrationText.OfAllowance(result),
            FitText.Precision(result.Fit.Estimate, result.Interval)
        );
        return $"{FitText.Method(result.Fit)}\n\n{doubts}";
    }

    private static IEnumerable<string[][]> TablesOfTotals(AnalysisResult result)
    {
        if (result.Strata.Count > 0)
            yield return ResultTables.Strata(result);
        if (result.Groups.Count > 0)
            yield return ResultTables.Groups(result);
        if (result.Sums.Count > 0)
            yield return ResultTables.Sums(result);
        if (result.ByThreshold.Length > 0)
            yield return ResultTables.Thresholds(result);
        if (result.Bootstrap is { SelectedModels.Count: > 0 } bootstrap)
            yield return ResultTables.Choices(bootstrap);
        if (result.OverallCompleteness is not null)
            yield return ResultTables.Completeness(result, MostListsShown);
    }

    private static string WhoSaw(IPopulationFit fit)
    {
        if (fit is { Status: FitStatus.Estimated, Estimate.Kind: TotalKind.Weighted })
            return "The census counted";
        return fit.Data.Details.LacksHistories ? "The study saw" : "The lists saw";
    }

    // Over drawn linkages the number seen varies, and a census counts only some of the rows.
    private static double Seen(AnalysisResult result) =>
        result.Fit.Status == FitStatus.Estimated ? Math.Round(result.Fit.Estimate.Observed) : result.Fit.Data.Observed;

    private static string Whole(double value) => value < 1e15 ? Show.Count(Math.Round(value)) : Show.Size(value);

    // For a reader who has not chosen a model, the answer and its doubts come before the details.
    private static IEnumerable<string> Opening(AnalysisResult result)
    {
        bool hasAnswer = result.Fit.Status == FitStatus.Estimated || XiRange.IsShown(result);
        string? untestable = hasAnswer ? result.Parts.Traits.Untestable : null;
        bool isCalibrated = result.CalibratedInterval is not null;
        if (isCalibrated || untestable is not null || result.Alternatives.Count > 0)
            yield return Headline(result);
        if (isCalibrated)
            yield return CalibrationText.OfModel(result);
        if (result.Alternatives.Count > 0)
        {
            yield return Show.Table(OtherModels.Table(result));
            yield return OtherModels.Agreement(result);
        }
        if (XiRange.IsShown(result))
        {
            yield return Show.Table(XiRange.Table(result));
            yield return XiRange.Spread(result);
        }
        if (untestable is not null && !isCalibrated)
            yield return untestable;
    }
}
