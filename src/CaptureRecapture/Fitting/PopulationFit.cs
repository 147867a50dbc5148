namespace CaptureRecapture;

/// <summary>
/// The result that every built-in model gives, and that a model of your own can return. It is immutable.
/// </summary>
public class PopulationFit : IPopulationFit
{
    /// <summary>Creates a fit that has an estimate.</summary>
    /// <param name="model">The model that was fitted.</param>
    /// <param name="data">The data that it was fitted to.</param>
    /// <param name="estimate">The population size.</param>
    /// <param name="warnings">Warnings to add to the data's own.</param>
    public PopulationFit(
        IPopulationModel model,
        CaptureData data,
        PopulationEstimate estimate,
        IEnumerable<AnalysisWarning>? warnings = null
    )
        : this(model, data, Verdict.Of(estimate), warnings ?? []) { }

    private protected PopulationFit(
        IPopulationModel model,
        CaptureData data,
        Verdict verdict,
        IEnumerable<AnalysisWarning> warnings
    )
    {
        Model = model;
        Data = data;
        Verdict = verdict;
        IEnumerable<AnalysisWarning> doubts = verdict.Estimate is { } estimate ? Plausibility.Of(data, estimate) : [];
        Warnings = [.. data.Warnings.Concat(warnings).Concat(doubts).DistinctBy(warning => warning.Message)];
    }

    /// <inheritdoc/>
    public IPopulationModel Model { get; }

    /// <inheritdoc/>
    public CaptureData Data { get; }

    /// <inheritdoc/>
    public FitStatus Status => Verdict.Status;

    /// <inheritdoc/>
    public string? Reason => Verdict.Reason;

    /// <inheritdoc/>
    public bool IsUnbounded => Verdict.IsUnbounded;

    /// <inheritdoc/>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    /// <inheritdoc/>
    public PopulationEstimate Estimate => Verdict.Estimate ?? throw new InvalidOperationException(Reason);

    internal Verdict Verdict { get; }

    /// <summary>Creates a fit for data that does not determine the population size.</summary>
    /// <param name="model">The model that was fitted.</param>
    /// <param name="data">The data that it was fitted to.</param>
    /// <param name="reason">Why, in plain words.</param>
    public static PopulationFit NotEstimable(IPopulationModel model, CaptureData data, string reason) =>
        new(model, data, Verdict.NotEstimable(reason), []);

    /// <summary>Creates a fit whose estimate runs to infinity, as when two lists have nobody in common.</summary>
    /// <param name="model">The model that was fitted.</param>
    /// <param name="data">The data that it was fitted to.</param>
    /// <param name="reason">Why, in plain words.</param>
    public static PopulationFit Unbounded(IPopulationModel model, CaptureData data, string reason) =>
        new(model, data, Verdict.Unbounded(reason), []);

    /// <inheritdoc/>
    public virtual ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null) =>
        Estimate.Interval(level, method);

    /// <summary>
    /// For a <see cref="RecommendedModel"/>, imputed, stratified or not: the interval to report, with the default
    /// <see cref="Allowance"/> for its number of lists. An <see cref="Analysis.Allowance"/> does not change it.
    /// </summary>
    /// <param name="level">The level, between 0 and 0.999.</param>
    /// <exception cref="InvalidOperationException">There is no estimate.</exception>
    /// <exception cref="NotSupportedException">The model is another, which has not been calibrated.</exception>
    public ConfidenceInterval CalibratedInterval(double level = 0.95)
    {
        if (!Describe().Traits.IsCalibrated)
        {
            throw new NotSupportedException(
                $"Only {OptionNames.Of("RecommendedModel")} has been calibrated on real totals."
            );
        }
        return Allowance.DefaultInterval(Estimate, level);
    }

    /// <inheritdoc/>
    public IReadOnlyDictionary<string, PopulationEstimate> TotalsBy(string column)
    {
        Targets targets = Targets.Of(Data, column, []);
        return targets.ByGroup(Subtotals(targets));
    }

    /// <inheritdoc/>
    public PopulationEstimate TotalOf(string column)
    {
        Targets targets = Targets.Of(Data, null, [column]);
        return Subtotals(targets)[targets.FirstSum].WithUnit(targets.UnitOf(targets.FirstSum));
    }

    /// <summary>A summary of the data, the model, the estimate and the warnings.</summary>
    public override string ToString()
    {
        if (Status != FitStatus.Estimated || !Estimate.HasStandardError)
            return FitText.WithWarnings(FitText.Of(this, null), Warnings);
        ConfidenceInterval interval = Interval();
        ConfidenceInterval? calibrated = Describe().Traits.IsCalibrated ? CalibratedInterval() : null;
        return FitText.WithWarnings(
            FitText.Of(this, interval, calibrated),
            [.. Warnings, .. Plausibility.Of(Data, Estimate, interval)]
        );
    }

    /// <summary>
    /// The one member that a built-in fit overrides to take part in subgroups, bootstraps and reports.
    /// </summary>
    internal virtual FitParts Describe() => FitParts.OfOutsider(this);

    private PopulationEstimate[] Subtotals(Targets targets)
    {
        if (Status != FitStatus.Estimated)
            throw new InvalidOperationException(Reason);
        return Describe().Evaluate(targets);
    }
}
