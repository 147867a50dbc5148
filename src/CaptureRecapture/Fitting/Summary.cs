namespace CaptureRecapture;

/// <summary>A fit as plain text.</summary>
internal static class Summary
{
    public static string Of(PopulationFit fit, ConfidenceInterval? interval, IEnumerable<AnalysisWarning> warnings) =>
        string.Join(
            "\n\n",
            [
                $"Model: {Show.Plain(fit.Model.ToString()!)}\n{fit.Data}",
                .. fit.Details(),
                fit.Status == FitStatus.Estimated ? Estimate(fit.Estimate, interval) : $"No estimate. {fit.Reason}",
                .. warnings.Select(warning => $"Warning: {warning}"),
            ]
        );

    /// <summary>A table of subgroups or sums.</summary>
    public static IEnumerable<string[]> Totals(
        string heading,
        (string Name, PopulationEstimate Estimate, ConfidenceInterval? Interval)[] rows
    ) =>
        rows.Select(row =>
                new[]
                {
                    row.Name,
                    Show.Count(row.Estimate.Observed),
                    Show.Size(row.Estimate.Total),
                    Show.Size(row.Estimate.StandardError),
                    row.Interval is { } limits ? $"{limits.Limits} ({Show.Kebab(limits.Method)})" : "",
                }
            )
            .Prepend([
                heading,
                "Observed",
                "Total",
                "Std. Error",
                rows[0].Interval is { } first ? $"{Show.Percent(first.Level)} interval" : "Interval",
            ]);

    private static string Estimate(PopulationEstimate estimate, ConfidenceInterval? interval) =>
        $"Observed:    {Show.Count(estimate.Observed)}\n"
        + $"Unobserved:  {Show.Size(estimate.Unobserved)}\nTotal:       {estimate}"
        + (interval is null ? "" : $"\nInterval:    {interval}");
}
