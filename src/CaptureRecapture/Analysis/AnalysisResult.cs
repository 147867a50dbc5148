using System.Collections.ObjectModel;

namespace CaptureRecapture;

/// <summary>
/// What an <see cref="Analysis"/> found. It is immutable, and every estimate and interval in it is worked out once: the
/// summary, the JSON, the CSV files and the report only print it.
/// </summary>
public sealed class AnalysisResult
{
    internal AnalysisResult(
        IPopulationFit fit,
        BootstrapResult? bootstrap,
        Requests requests,
        IReadOnlyDictionary<string, AnalysisResult>? strata = null,
        IReadOnlyList<ImputationCheck>? checks = null
    )
    {
        ImputationChecks = checks ?? [];
        Fit = fit;
        Bootstrap = CheckBootstrap(fit, bootstrap);
        Requests = requests;
        Require.Level(requests.Level);
        Parts = FitParts.Of(fit);
        Targets targets = Targets.Of(fit.Data, requests.By, requests.Sums);

        if (Parts.Strata is { } fits)
            Strata = strata ?? new StrataRun(fits, requests).Plain();
        var ofTotal = new Requests(requests.Level, null, null, []) { Allowance = requests.Allowance };
        ByThreshold =
        [
            .. Pooled?.ByThreshold?.Select(other => (other.Key, new AnalysisResult(other.Value, null, ofTotal))) ?? [],
        ];
        Warnings = ResultWarnings.WithStrata(this, fit.Warnings);
        if (fit.Status != FitStatus.Estimated)
            return;

        Interval = PopulationInterval();
        CalibratedInterval = Calibrate(fit.Estimate);
        if (CalibratedInterval is not null)
            Allowance = requests.Allowance ?? (HasTwoLists ? Allowance.TwoLists : Allowance.ThreeOrMoreLists);

        // One for each target, of which the population is the first.
        Subtotal[] totals = bootstrap is null ? FromFit(targets) : FromBootstrap(targets, bootstrap);
        Groups = targets.ByGroup(totals);
        Sums = targets.BySum(totals);
        Warnings = ResultWarnings.WithStrata(this, ResultWarnings.Of(this, targets, totals));

        // A census counts some who do not belong, so its size is no share of the population.
        if (requests.KnowsListSizes && fit.Estimate.Kind != TotalKind.Weighted)
        {
            Completeness = Named.Dictionary(
                fit.Data.Lists,
                fit.Data.Lists.Select((_, k) => ShareOfTotal(fit.Data.ListSize(k), Interval))
            );
            OverallCompleteness = ShareOfTotal(fit.Estimate.Observed, Interval);
        }
    }

    /// <summary>
    /// The fit. Its status says whether there is an estimate; if not, there are no intervals, subgroups or sums.
    /// </summary>
    public IPopulationFit Fit { get; }

    /// <summary>
    /// The interval of the population size. Null if there is no estimate, or neither a standard error nor a bootstrap.
    /// </summary>
    public ConfidenceInterval? Interval { get; }

    /// <summary>
    /// For a <see cref="RecommendedModel"/>, the interval to report: the model's own, widened by an allowance for what
    /// no data can test. Null if there is no estimate or no allowance.
    /// </summary>
    public ConfidenceInterval? CalibratedInterval { get; }

    /// <summary>
    /// The allowance behind <see cref="CalibratedInterval"/>, or null. By default, a stratum that has only two lists
    /// gets <see cref="Allowance.TwoLists"/> instead, in its own result and in its share of each total.
    /// </summary>
    public Allowance? Allowance { get; }

    /// <summary>The column or columns of the subgroups, or null if there are none.</summary>
    public string? By => Requests.By;

    /// <summary>Each subgroup of <see cref="By"/>, in the order of its levels.</summary>
    public IReadOnlyDictionary<string, Subtotal> Groups { get; } = ReadOnlyDictionary<string, Subtotal>.Empty;

    /// <summary>The total of each of <see cref="Analysis.Sums"/>, by the name that the data gives it.</summary>
    public IReadOnlyDictionary<string, Subtotal> Sums { get; } = ReadOnlyDictionary<string, Subtotal>.Empty;

    /// <summary>
    /// For a <see cref="StratifiedModel"/>, each stratum's own result. They are there even if the whole has no
    /// estimate.
    /// </summary>
    public IReadOnlyDictionary<string, AnalysisResult> Strata { get; } =
        ReadOnlyDictionary<string, AnalysisResult>.Empty;

    /// <summary>
    /// With <see cref="Analysis.Alternatives"/>, each other model's result by a short name. Empty if this one has no
    /// estimate.
    /// </summary>
    public IReadOnlyDictionary<string, AnalysisResult> Alternatives { get; internal init; } =
        ReadOnlyDictionary<string, AnalysisResult>.Empty;

    /// <summary>
    /// For a <see cref="SensitivityModel"/> with several values of ξ, the result at each, in increasing order. They are
    /// there even if the first has no estimate.
    /// </summary>
    public IReadOnlyDictionary<double, AnalysisResult> Sensitivity { get; private set; } =
        ReadOnlyDictionary<double, AnalysisResult>.Empty;

    /// <summary>
    /// The share of the population that each list holds: its size over the total, and over the total's limits. Empty
    /// with no estimate, for a census weight, and for a stratum under imputation.
    /// </summary>
    public IReadOnlyDictionary<string, Proportion> Completeness { get; } = ReadOnlyDictionary<string, Proportion>.Empty;

    /// <summary>The same for all the lists together, or null.</summary>
    public Proportion? OverallCompleteness { get; }

    /// <summary>
    /// For a Huggins fit of three lists or more, or a one-list fit, how well it fits. Otherwise null.
    /// </summary>
    public GoodnessOfFit? GoodnessOfFit { get; internal init; }

    /// <summary>The chances of capture for each row of <see cref="Analysis.PredictFor"/>.</summary>
    public IReadOnlyList<CapturePrediction> Predictions { get; internal init; } = [];

    /// <summary>The replicates, or null if no bootstrap was run.</summary>
    public BootstrapResult? Bootstrap { get; }

    /// <summary>With <see cref="Analysis.CheckImputation"/>, a check for each column that was imputed.</summary>
    public IReadOnlyList<ImputationCheck> ImputationChecks { get; }

    /// <summary>
    /// What to know before relying on the result: the warnings of the data, the fit, the bootstrap and the requests.
    /// </summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    internal Requests Requests { get; }

    /// <summary>
    /// For an analysis of a linkage, the result at each threshold, with no allowance for linkage error.
    /// </summary>
    internal (double Threshold, AnalysisResult Result)[] ByThreshold { get; }

    internal FitParts Parts { get; }

    /// <summary>Whether all of a recommended model's estimate comes from data with only two lists.</summary>
    internal bool HasTwoLists => Fit.Estimate.TwoListShare == 1;

    /// <summary>The share of the total whose default allowance is not <see cref="Allowance"/>.</summary>
    internal double ShareWithOtherAllowance =>
        Requests.Allowance is null && !HasTwoLists ? Fit.Estimate.TwoListShare : 0;

    /// <summary>The population's estimate with its intervals, or null if there is none.</summary>
    internal Subtotal? Population =>
        Fit.Status == FitStatus.Estimated ? new Subtotal(Fit.Estimate, Interval, CalibratedInterval) : null;

    // Output has more to say of these kinds of fit. Each is null for any other kind.
    internal LogLinearFit? LogLinear => Parts.Likelihood as LogLinearFit;

    internal RecordFit? Records => Fit as RecordFit;

    internal SearchFit? Search => Fit as SearchFit;

    internal GraphAverageFit? Graphs => Fit as GraphAverageFit;

    internal AveragedFit? Averaged => Fit as AveragedFit;

    /// <summary>The model that a search chose, as its table names it; or null.</summary>
    internal string? Choice => Search?.Comparison.Models.FirstOrDefault(model => model.IsChosen)?.Name;

    internal PooledFit? Pooled => Fit as PooledFit;

    /// <summary>Whether subgroups add up to the estimate. Neither pooled totals nor medians do.</summary>
    internal bool TotalsAddUp => Pooled is null && Fit.Estimate.Posterior is null;

    /// <summary>
    /// The text that the command prints, without the warnings. Show <see cref="Warnings"/> beside it.
    /// </summary>
    public string ToSummary() => AnalysisText.Of(this);

    /// <summary>The object that the command prints as JSON. A number that is not finite is null.</summary>
    public string ToJson() => AnalysisJson.Of(this);

    /// <summary>The summary, and then the warnings.</summary>
    public override string ToString() => FitText.WithWarnings(ToSummary(), Warnings);

    internal static BootstrapResult? CheckBootstrap(IPopulationFit fit, BootstrapResult? bootstrap)
    {
        if (bootstrap is not null && bootstrap.Fit != fit)
        {
            throw new ArgumentException(
                "The bootstrap is of another fit, so its intervals do not belong with this one. Run it on this fit."
            );
        }
        return bootstrap;
    }

    /// <summary>This result with its <see cref="Sensitivity"/>, if its model has a range.</summary>
    /// <param name="run">Runs the analysis with another model.</param>
    internal AnalysisResult WithSensitivity(Func<IPopulationModel, AnalysisResult> run)
    {
        if (Parts.Traits.XiCases.Length < 2)
            return this;

        var copy = (AnalysisResult)MemberwiseClone();
        copy.Sensitivity = XiRange.Run(this, run);
        return copy;
    }

    /// <summary>For output that is only about subgroups: an error unless there are some.</summary>
    internal void RequireGroups()
    {
        if (Fit.Status != FitStatus.Estimated)
            throw new InvalidOperationException(Fit.Reason);
        if (Requests.By is null)
        {
            throw new InvalidOperationException(
                $"The analysis has no subgroups. Name their column with {OptionNames.Of("Analysis.By")}."
            );
        }
    }

    /// <summary>The number on a list is known, so its share's limits hold exactly when the total's do.</summary>
    internal Proportion ShareOfTotal(double size, ConfidenceInterval? ofTotal)
    {
        double Over(double total) => Math.Min(1, size / total);
        ConfidenceInterval? limits = ofTotal is null
            ? null
            : new(Over(ofTotal.Upper), Over(ofTotal.Lower), ofTotal.Level, ofTotal.Method);
        return new Proportion(Over(Fit.Estimate.Total), limits);
    }

    private ConfidenceInterval? PopulationInterval()
    {
        if (Bootstrap is not null)
            return Bootstrap.Interval(Requests.Level, Requests.Interval);

        // With no standard error, an interval that was asked for by name is still tried, so that the fit can say why it
        // has none.
        return Fit.Estimate.HasStandardError || Requests.Interval is not null
            ? Fit.Interval(Requests.Level, Requests.Interval)
            : null;
    }

    private ConfidenceInterval? Calibrate(PopulationEstimate estimate)
    {
        if (Requests.Allowance is { } own)
            return own.Interval(estimate, Requests.Level);
        return Parts.Traits.IsCalibrated ? Allowance.DefaultInterval(estimate, Requests.Level) : null;
    }

    private Subtotal[] FromFit(Targets targets)
    {
        // Only the population has these intervals, so the rest then take their default.
        IntervalMethod? method = Requests.Interval
            is IntervalMethod.Profile
                or IntervalMethod.Exact
                or IntervalMethod.Reciprocal
            ? null
            : Requests.Interval;
        Subtotal Of(PopulationEstimate estimate) =>
            new(
                estimate,
                estimate.HasStandardError ? estimate.Interval(Requests.Level, method) : null,
                Calibrate(estimate)
            );

        return [Population!, .. targets.Read(Fit).Skip(1).Select(Of)];
    }

    private Subtotal[] FromBootstrap(Targets targets, BootstrapResult bootstrap)
    {
        bool hasGroups = targets.Groups is null || targets.Groups.Name == bootstrap.Targets.Groups?.Name;
        if (!hasGroups || targets.Sums.Any(sum => !bootstrap.Sums.ContainsKey(sum.Name)))
        {
            throw new ArgumentException(
                "The bootstrap was not run for these subgroups or sums. Use a built-in one with the same "
                    + $"{OptionNames.Of("Bootstrap.By")} and {OptionNames.Of("Bootstrap.Sums")}."
            );
        }

        Subtotal Of(BootstrapDistribution total) =>
            new(total.Estimate, total.Interval(Requests.Level, Requests.Interval));

        IEnumerable<BootstrapDistribution> groups = targets.Groups is null ? [] : bootstrap.Groups.Values;
        IEnumerable<BootstrapDistribution> sums = targets.Sums.Select(sum => bootstrap.Sums[sum.Name]);
        return [Population!, .. groups.Concat(sums).Select(Of)];
    }
}
