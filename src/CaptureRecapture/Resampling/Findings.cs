namespace CaptureRecapture;

/// <summary>A fit with its intervals, subgroups and sums: what the text summary, the JSON and the report all present.</summary>
internal sealed class Findings
{
    public Findings(IPopulationFit fit, BootstrapResult? bootstrap, double level, IntervalMethod? method, string? by, IEnumerable<string> sums)
    {
        (Fit, Bootstrap, By) = (fit, bootstrap, by);
        ConfidenceInterval.CheckLevel(level);

        // A bootstrap repeats the whole search, which is what that warning asks for.
        Warnings = [.. fit.Warnings.Where(warning => bootstrap is null || warning.Code != "selection-ignored"), .. bootstrap?.Warnings ?? []];
        var targets = new Targets(fit.Data, by, sums);
        if (fit.Status != FitStatus.Estimated)
            return;

        bool hasError = !double.IsNaN(fit.Estimate.StandardError);
        Interval = bootstrap?.Interval(level, method) ?? (hasError || method is not null ? fit.Interval(level, method) : null);
        PopulationEstimate[] estimates = targets.Read(fit);
        IntervalMethod? simple = method < IntervalMethod.Profile ? method : null;
        (string, PopulationEstimate, ConfidenceInterval?)[] Rows(IReadOnlyDictionary<string, PopulationEstimate> parts, IReadOnlyDictionary<string, BootstrapDistribution>? resampled) =>
            [.. parts.Select(part => (part.Key, part.Value, resampled?.GetValueOrDefault(part.Key)?.Interval(level, method) ?? (hasError ? part.Value.Interval(level, simple) : null)))];
        Groups = Rows(targets.ByGroup(estimates), string.Equals(bootstrap?.Options?.By, by, StringComparison.OrdinalIgnoreCase) ? bootstrap?.Groups : null);
        Sums = Rows(targets.BySum(estimates), bootstrap?.Sums);
        if (targets.Groups?.SimilarLevels() is { } similar && Warnings.All(warning => warning.Message != similar.Message))
            Warnings = [.. Warnings, similar];
    }

    public IPopulationFit Fit { get; }

    public BootstrapResult? Bootstrap { get; }

    public string? By { get; }

    public ConfidenceInterval? Interval { get; }

    public (string Name, PopulationEstimate Estimate, ConfidenceInterval? Interval)[] Groups { get; } = [];

    public (string Name, PopulationEstimate Estimate, ConfidenceInterval? Interval)[] Sums { get; } = [];

    public AnalysisWarning[] Warnings { get; }

    /// <summary>The tables that follow the estimate, each with its header row.</summary>
    public IEnumerable<IEnumerable<string[]>> Tables()
    {
        if (Groups.Length > 0)
            yield return Summary.Totals($"By {By}:", Groups);
        if (Sums.Length > 0)
            yield return Summary.Totals("Total of:", Sums);
        if (Bootstrap?.SelectedModels.Count > 0)
            yield return Bootstrap.SelectionTable();
    }
}
