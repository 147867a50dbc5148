namespace CaptureRecapture;

/// <summary>
/// A fit with its intervals, subgroups and sums: what the text summary, the JSON and the report all present.
/// </summary>
internal sealed class Findings
{
    public Findings(
        IPopulationFit fit,
        BootstrapResult? bootstrap,
        double level,
        IntervalMethod? method,
        string? by,
        IEnumerable<string> sums
    )
    {
        Fit = fit;
        Bootstrap = CheckBootstrap(fit, bootstrap);
        By = by;
        ConfidenceInterval.CheckLevel(level);

        // A bootstrap repeats the whole search, which is what that warning asks for.
        Warnings =
        [
            .. fit.Warnings.Where(warning => bootstrap is null || warning.Code != "selection-ignored"),
            .. bootstrap?.Warnings ?? [],
        ];
        var targets = new Targets(fit.Data, by, sums);
        if (fit.Status != FitStatus.Estimated)
            return;

        bool hasError = !double.IsNaN(fit.Estimate.StandardError);
        Interval = bootstrap?.Interval(level, method)
            ?? (hasError || method is not null ? fit.Interval(level, method) : null);
        PopulationEstimate[] estimates = targets.Read(fit);
        if (
            bootstrap is not null
            && (
                (by is not null && !string.Equals(bootstrap.Options?.By, by, StringComparison.OrdinalIgnoreCase))
                || targets.Sums.Any(sum => !bootstrap.Sums.ContainsKey(sum.Name))
            )
        )
        {
            throw new ArgumentException(
                "The bootstrap was not run for these subgroups or sums. Give it the same By and Sums."
            );
        }
        IntervalMethod? simple = method < IntervalMethod.Profile ? method : null;
        (string, PopulationEstimate, ConfidenceInterval?)[] Rows(
            IReadOnlyDictionary<string, PopulationEstimate> parts,
            IReadOnlyDictionary<string, BootstrapDistribution>? resampled
        ) =>
            [
                .. parts.Select(part =>
                    (
                        part.Key,
                        part.Value,
                        resampled?[part.Key].Interval(level, method)
                            ?? (hasError ? part.Value.Interval(level, simple) : null)
                    )
                ),
            ];
        Groups = Rows(targets.ByGroup(estimates), bootstrap?.Groups);
        Sums = Rows(targets.BySum(estimates), bootstrap?.Sums);
        Warnings = [.. Warnings.Concat(Cautions(targets, method)).DistinctBy(warning => warning.Message)];
    }

    public IPopulationFit Fit { get; }

    public BootstrapResult? Bootstrap { get; }

    public string? By { get; }

    public ConfidenceInterval? Interval { get; }

    public (string Name, PopulationEstimate Estimate, ConfidenceInterval? Interval)[] Groups { get; } = [];

    public (string Name, PopulationEstimate Estimate, ConfidenceInterval? Interval)[] Sums { get; } = [];

    public AnalysisWarning[] Warnings { get; }

    public static BootstrapResult? CheckBootstrap(IPopulationFit fit, BootstrapResult? bootstrap) =>
        bootstrap is null || bootstrap.Fit == fit
            ? bootstrap
            : throw new ArgumentException(
                "The bootstrap is of another fit, so its intervals do not belong with this one. Run it on this fit."
            );

    /// <summary>For output that is only about subgroups, and so needs an estimate.</summary>
    public static Findings OfGroups(IPopulationFit fit, string by, double level, BootstrapResult? bootstrap) =>
        fit.Status == FitStatus.Estimated
            ? new Findings(fit, bootstrap, level, null, by, [])
            : throw new InvalidOperationException(fit.Reason);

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

    private IEnumerable<AnalysisWarning> Cautions(Targets targets, IntervalMethod? asked)
    {
        if (asked is not null && asked != Interval!.Method)
        {
            yield return new AnalysisWarning(
                "interval-replaced",
                $"This estimate has no {Show.Kebab(asked.Value)} interval, so the {Show.Kebab(Interval.Method)} one "
                    + "is given."
            );
        }
        if (targets.Groups?.SimilarLevels() is { } similar)
            yield return similar;

        // A model of records carries any column along with the covariates that it does use.
        Covariate[] read = PopulationModel.ColumnsRead(Fit.Model, Fit.Data);
        if (
            (read.Length == 0 || Fit is not RecordFit)
            && targets.Columns.Select(column => column.Name).Except(read.Select(column => column.Name)).ToArray()
                is { Length: > 0 } unused
        )
        {
            yield return new AnalysisWarning(
                "column-not-modelled",
                $"The model does not use {Show.List(unused)}, so the unobserved are taken to resemble the observed "
                    + "in that.",
                "If it bears on who is found, put it in the model."
            );
        }
    }
}
