namespace CaptureRecapture;

/// <summary>
/// A result as plain text, and the tables that the summary and the report share. Each table starts with its header row.
/// </summary>
internal static class AnalysisText
{
    private const int MostChoicesShown = 10;

    public static string Of(AnalysisResult result)
    {
        string fit = FitText.Of(result.Fit, result.Interval);
        if (result.Bootstrap is not null)
            fit += "\n" + result.Bootstrap.Describe();
        IEnumerable<string> checks = result.ImputationChecks.Select(check => $"Imputation check of {check}");
        return string.Join("\n\n", [fit, .. Tables(result).Select(Show.Table), .. checks]);
    }

    /// <summary>The tables that follow the estimate.</summary>
    public static IEnumerable<string[][]> Tables(AnalysisResult result)
    {
        if (result.Groups.Count > 0)
            yield return Totals($"By {result.Requests.By}:", result.Groups);
        if (result.Sums.Count > 0)
            yield return Totals("Total of:", result.Sums);
        if (result.Bootstrap is { SelectedModels.Count: > 0 } bootstrap)
            yield return Choices(bootstrap);
    }

    /// <summary>A table of one or more totals.</summary>
    public static string[][] Totals(string heading, IReadOnlyDictionary<string, Subtotal> totals)
    {
        ConfidenceInterval? first = totals.Values.First().Interval;
        string intervals = first is null ? "Interval" : $"{Show.Percent(first.Level)} interval";
        string[] header = [heading, "Observed", "Total", "Std. Error", intervals];
        return [header, .. totals.Select(total => Row(total.Key, total.Value.Estimate, total.Value.Interval))];
    }

    private static string[] Row(string name, PopulationEstimate estimate, ConfidenceInterval? interval) =>
        [
            name,
            Show.Count(estimate.Observed),
            Show.Size(estimate.Total),
            Show.Size(estimate.StandardError),
            interval is null ? "" : $"{interval.Limits} ({Show.Kebab(interval.Method)})",
        ];

    private static string[][] Choices(BootstrapResult bootstrap) =>
        [
            ["Chosen in the replicates:", "Times"],
            .. bootstrap
                .SelectedModels.Take(MostChoicesShown)
                .Select(pair => new[] { pair.Key, Show.Count(pair.Value) }),
        ];
}
