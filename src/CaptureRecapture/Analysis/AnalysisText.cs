namespace CaptureRecapture;

/// <summary>
/// A result as plain text, and the tables that the summary and the report share. Each table starts with its header row.
/// </summary>
internal static class AnalysisText
{
    private const int MostChoicesShown = 10;
    private const int MostListsShown = 8;

    public static string Of(AnalysisResult result)
    {
        string fit = FitText.Of(result.Fit, result.Interval);
        if (result.Bootstrap is not null)
            fit += "\n" + result.Bootstrap.Describe();
        IEnumerable<string> checks = result.ImputationChecks.Select(check => $"Imputation check of {check}");
        IEnumerable<string> tables = Tables(result).Concat(TablesOfFit(result)).Select(Show.Table);
        return string.Join("\n\n", [.. Opening(result), fit, .. tables, .. Remarks(result), .. checks]);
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

        string kind = interval.Method == IntervalMethod.Credible ? "credible" : "confidence";
        string limits = double.IsPositiveInfinity(interval.Upper)
            ? $"starts at {Whole(interval.Lower)}, and has no upper limit"
            : $"is {Whole(interval.Lower)} to {Whole(interval.Upper)}";
        return $"{estimate} The {Show.Percent(interval.Level)} {kind} interval {limits}.";
    }

    /// <summary>The tables that follow the estimate.</summary>
    public static IEnumerable<string[][]> Tables(AnalysisResult result)
    {
        if (result.Strata.Count > 0)
            yield return Strata(result);
        if (result.Groups.Count > 0)
            yield return Totals($"By {result.Requests.By}:", result.Groups);
        if (result.Sums.Count > 0)
            yield return Totals("Total of:", result.Sums);
        if (result.ByThreshold.Length > 0)
            yield return Thresholds(result);
        if (result.Bootstrap is { SelectedModels.Count: > 0 } bootstrap)
            yield return Choices(bootstrap);
        if (result.OverallCompleteness is { } overall)
            yield return Completeness(result, overall);
    }

    /// <summary>The tables that are about the model, and not the population.</summary>
    public static IEnumerable<string[][]> TablesOfFit(AnalysisResult result)
    {
        if (result.Fit.Status != FitStatus.Estimated)
            yield break;
        if (result.Requests.OddsRatios)
            yield return OddsRatios(result.Parts.Coefficients!.Rows, result.Requests.Level);
        if (result.Requests.Covariance)
            yield return Covariance(result.Parts.Coefficients!);
        if (result.Predictions.Count > 0)
            yield return Predictions(result);
        if (result.GoodnessOfFit is { } check)
            yield return check.Table();
    }

    /// <summary>What follows those: the test of the fit, and why any stratum has no estimate.</summary>
    public static IEnumerable<string> Remarks(AnalysisResult result)
    {
        if (result.GoodnessOfFit is { } check)
            yield return check.ToString();
        foreach (
            (string name, AnalysisResult stratum) in result.Strata.Where(stratum =>
                stratum.Value.Fit.Status != FitStatus.Estimated
            )
        )
        {
            yield return Show.Plain($"No estimate for {Show.Quote(name)}. {stratum.Fit.Reason}");
        }
    }

    /// <summary>A table of one or more totals.</summary>
    public static string[][] Totals(string heading, IReadOnlyDictionary<string, Subtotal> totals)
    {
        ConfidenceInterval? first = totals.Values.First().Interval;
        string intervals = first is null ? "Interval" : IntervalHeading(first.Level);
        string[] header = [heading, "Observed", "Total", "Std. Error", intervals];
        return [header, .. totals.Select(total => Row(total.Key, total.Value.Estimate, total.Value.Interval))];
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
        if (untestable is not null || result.Alternatives.Count > 0)
            yield return Headline(result);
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
        if (untestable is not null)
            yield return untestable;
    }

    private static string[] Row(string name, PopulationEstimate estimate, ConfidenceInterval? interval) =>
        [
            name,
            Show.Count(estimate.Observed),
            Show.Size(estimate.Total),
            Show.Size(IsAllTail(estimate, interval) ? double.NaN : estimate.StandardError),
            interval is null ? "" : $"{interval.Limits} ({Show.Kebab(interval.Method)})",
        ];

    // A posterior's standard deviation can be set by a few draws far beyond its upper limit, and then means nothing.
    private static bool IsAllTail(PopulationEstimate estimate, ConfidenceInterval? interval) =>
        estimate.Posterior is not null && estimate.StandardError > 10 * (interval?.Upper - interval?.Lower);

    private static string[] Row(string name, AnalysisResult part) =>
        part.Fit.Status == FitStatus.Estimated
            ? Row(name, part.Fit.Estimate, part.Interval)
            : [name, Show.Count(part.Fit.Data.Observed), Show.Kebab(part.Fit.Status), "", ""];

    private static string[][] Thresholds(AnalysisResult result) =>
        [
            [
                "With links fixed at a threshold:",
                "Observed",
                "Total",
                "Std. Error",
                IntervalHeading(result.Requests.Level),
            ],
            .. result.ByThreshold.Select(entry => Row(Show.Exact(entry.Threshold), entry.Result)),
        ];

    private static string[][] Choices(BootstrapResult bootstrap) =>
        [
            ["Chosen in the replicates:", "Times"],
            .. bootstrap
                .SelectedModels.Take(MostChoicesShown)
                .Select(pair => new[] { pair.Key, Show.Count(pair.Value) }),
        ];

    private static string[][] Strata(AnalysisResult result)
    {
        bool showsChoices = result.Strata.Values.Any(stratum => stratum.Search is not null);
        string[] Of(string name, AnalysisResult stratum)
        {
            string[] numbers = Row(name, stratum);
            return showsChoices ? [.. numbers, stratum.Choice ?? ""] : numbers;
        }

        string[] header =
        [
            $"Strata of {result.Parts.Strata!.By}:",
            "Observed",
            "Total",
            "Std. Error",
            IntervalHeading(result.Requests.Level),
        ];
        return
        [
            showsChoices ? [.. header, "Chosen"] : header,
            .. result.Strata.Select(stratum => Of(stratum.Key, stratum.Value)),
        ];
    }

    private static string IntervalHeading(double level) => $"{Show.Percent(level)} interval";

    // Nobody reports the completeness of each of many occasions.
    private static string[][] Completeness(AnalysisResult result, Proportion overall) =>
        [
            ["Completeness:", $"Share ({IntervalHeading(result.Requests.Level)})"],
            .. result
                .Completeness.Where(_ => result.Completeness.Count is > 1 and <= MostListsShown)
                .Select(list => new[] { list.Key, $"{list.Value}" }),
            [result.Completeness.Count > 1 ? "any list" : "seen", $"{overall}"],
        ];

    private static string[][] OddsRatios(Coefficient[] coefficients, double level)
    {
        static string Limits(ConfidenceInterval interval) =>
            double.IsNaN(interval.Lower)
                ? ""
                : $"{Show.Number(interval.Lower, "G4")} to {Show.Number(interval.Upper, "G4")}";
        string[] Of(Coefficient row) =>
            [
                row.Name,
                Show.Number(row.Estimate, "G4"),
                Limits(row.Interval(level)),
                Show.Number(row.OddsRatio, "G4"),
                Limits(row.OddsRatioInterval(level)),
            ];
        return
        [
            ["Odds ratios:", "Estimate", IntervalHeading(level), "exp(Estimate)", IntervalHeading(level)],
            .. coefficients.Select(Of),
        ];
    }

    private static string[][] Covariance(CoefficientTable table)
    {
        double[,] matrix = table.Covariance();
        string[] Of(Coefficient row, int i) => [row.Name, .. table.Rows.Select((_, j) => Show.Number(matrix[i, j]))];
        return
        [
            ["Covariance:", .. table.Rows.Select(row => row.Name)],
            .. table.Rows.Select(Of),
        ];
    }

    private static string[][] Predictions(AnalysisResult result)
    {
        static IEnumerable<string[]> Of(CapturePrediction prediction, int row)
        {
            string[] Line(string list, Proportion chance) => [$"row {row + 1}", list, $"{chance}"];
            return
            [
                .. prediction.Lists.Select(list => Line(list.Key, list.Value)),
                .. prediction.Recaptures.Select(list => Line($"{list.Key}, if caught before", list.Value)),
                Line("any list", prediction.Seen),
            ];
        }

        return
        [
            ["Predictions:", "List", $"Chance ({IntervalHeading(result.Requests.Level)})"],
            .. result.Predictions.SelectMany(Of),
        ];
    }
}
