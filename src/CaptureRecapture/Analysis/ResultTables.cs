namespace CaptureRecapture;

/// <summary>The tables that the summary and the report share. Each starts with its header row.</summary>
internal static class ResultTables
{
    private const int MostChoicesShown = 10;

    /// <summary>The population's own total.</summary>
    public static string[][] Population(AnalysisResult result) => Totals("", [TotalRow.Of("Population", result)]);

    public static string[][] Groups(AnalysisResult result) =>
        Totals($"By {result.Requests.By}:", [.. result.Groups.Select(TotalRow.Of)]);

    public static string[][] Sums(AnalysisResult result) => Totals("Total of:", [.. result.Sums.Select(TotalRow.Of)]);

    public static string[][] Thresholds(AnalysisResult result) =>
        Totals(
            "With links fixed at a threshold:",
            [.. result.ByThreshold.Select(entry => TotalRow.Of(Show.Exact(entry.Threshold), entry.Result))]
        );

    public static string[][] Strata(AnalysisResult result)
    {
        string[][] totals = Totals(
            $"Strata of {result.Parts.Strata!.By}:",
            [.. result.Strata.Select(stratum => TotalRow.Of(stratum.Key, stratum.Value))]
        );
        if (result.Strata.Values.All(stratum => stratum.Search is null))
            return totals;

        string[] choices = ["Chosen", .. result.Strata.Values.Select(stratum => stratum.Choice ?? "")];
        return WithColumn(totals, choices);
    }

    public static string[][] Choices(BootstrapResult bootstrap) =>
        [
            ["Chosen in the replicates:", "Times"],
            .. bootstrap
                .SelectedModels.Take(MostChoicesShown)
                .Select(pair => new[] { pair.Key, Show.Count(pair.Value) }),
        ];

    /// <summary>The share on any list; and on each, unless there are more than so many.</summary>
    public static string[][] Completeness(AnalysisResult result, int mostLists)
    {
        CaptureData data = result.Fit.Data;
        int lists = data.Lists.Count;
        IEnumerable<int> shown = Enumerable.Range(0, lists > 1 && lists <= mostLists ? lists : 0);
        double[] sizes = [.. shown.Select(list => (double)data.ListSize(list)), result.Fit.Estimate.Observed];
        string[] Shares(ConfidenceInterval? ofTotal) =>
            [
                ofTotal is null ? "Share" : $"Share ({ofTotal.Name})",
                .. sizes.Select(size => $"{result.ShareOfTotal(size, ofTotal)}"),
            ];

        string[] names = ["Completeness:", .. shown.Select(list => data.Lists[list]), lists > 1 ? "any list" : "seen"];
        string[][] table = WithColumn([.. names.Select(name => new[] { name })], Shares(result.Interval));
        return result.CalibratedInterval is null ? table : WithColumn(table, Shares(result.CalibratedInterval));
    }

    /// <summary>The tables that are about the model, and not the population.</summary>
    public static IEnumerable<string[][]> OfFit(AnalysisResult result)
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

    private static string[][] Totals(string heading, TotalRow[] rows)
    {
        var intervals = new IntervalColumn(rows.Select(row => row.Interval));
        string[][] table =
        [
            [heading, "Observed", "Total", "Std. Error", intervals.Heading],
            .. rows.Select(row => (string[])[.. row.Cells, intervals.Cell(row.Interval)]),
        ];
        if (rows.All(row => row.Calibrated is null))
            return table;

        var calibrated = new IntervalColumn(rows.Select(row => row.Calibrated));
        return WithColumn(table, [calibrated.Heading, .. rows.Select(row => calibrated.Cell(row.Calibrated))]);
    }

    private static string[][] WithColumn(string[][] table, string[] cells) =>
        [.. table.Zip(cells, (row, cell) => (string[])[.. row, cell])];

    private static string WaldHeading(double level) => ConfidenceInterval.NameOf(level, IntervalMethod.Wald);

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
            ["Odds ratios:", "Estimate", WaldHeading(level), "exp(Estimate)", WaldHeading(level)],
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
            ["Predictions:", "List", $"Chance ({WaldHeading(result.Requests.Level)})"],
            .. result.Predictions.SelectMany(Of),
        ];
    }

    /// <summary>One total's name, number observed, estimate and standard error; and its intervals.</summary>
    private sealed record TotalRow(string[] Cells, ConfidenceInterval? Interval, ConfidenceInterval? Calibrated)
    {
        public static TotalRow Of(KeyValuePair<string, Subtotal> total) => Of(total.Key, total.Value);

        public static TotalRow Of(string name, AnalysisResult part) =>
            part.Population is { } total
                ? Of(name, total)
                : new([name, Show.Count(part.Fit.Data.Observed), Show.Kebab(part.Fit.Status), ""], null, null);

        private static TotalRow Of(string name, Subtotal total)
        {
            PopulationEstimate estimate = total.Estimate;
            ConfidenceInterval? interval = total.Interval;

            // A posterior's standard deviation can be set by a few draws far beyond its upper limit, and then means
            // nothing.
            bool isAllTail =
                estimate.Posterior is not null && estimate.StandardError > 10 * (interval?.Upper - interval?.Lower);
            string error = Show.Size(isAllTail ? double.NaN : estimate.StandardError);
            return new(
                [name, Show.Count(estimate.Observed), Show.Size(estimate.Total), error],
                interval,
                total.CalibratedInterval
            );
        }
    }
}
