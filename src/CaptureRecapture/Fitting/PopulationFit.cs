namespace CaptureRecapture;

/// <summary>
/// The result that every built-in model gives, and that a model of your own can return. It is immutable.
/// </summary>
public class PopulationFit : IPopulationFit
{
    private readonly Verdict verdict;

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
        this.verdict = verdict;
        Warnings = [.. data.Warnings.Concat(warnings).DistinctBy(warning => warning.Message)];
    }

    /// <inheritdoc/>
    public IPopulationModel Model { get; }

    /// <inheritdoc/>
    public CaptureData Data { get; }

    /// <inheritdoc/>
    public FitStatus Status => verdict.Status;

    /// <inheritdoc/>
    public string? Reason => verdict.Reason;

    /// <inheritdoc/>
    public bool IsUnbounded => verdict.IsUnbounded;

    /// <inheritdoc/>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    /// <inheritdoc/>
    public PopulationEstimate Estimate => verdict.Estimate ?? throw new InvalidOperationException(Reason);

    internal Verdict Verdict => verdict;

    /// <summary>What the estimate rests on, beyond what all capture-recapture assumes.</summary>
    internal virtual IEnumerable<string> Assumptions => [];

    /// <summary>The likelihood fit whose coefficients stand behind this one, if there is just one.</summary>
    internal virtual LikelihoodFit? Likelihood => null;

    /// <summary>Why the model cannot generate capture histories, or null if it can.</summary>
    internal virtual string? WhyNoSimulation => CannotSimulate(Model);

    /// <summary>Why the fit cannot be bootstrapped at all, or null if it can.</summary>
    internal virtual string? WhyNoResampling => null;

    /// <summary>Whether the parametric bootstrap is the one to use when the user names neither.</summary>
    internal virtual bool PrefersSimulation => WhyNoSimulation is null;

    /// <summary>The rows that resampling must leave as they are, or null.</summary>
    internal virtual bool[]? CertainRows => null;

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

    /// <inheritdoc/>
    public IReadOnlyDictionary<string, PopulationEstimate> TotalsBy(string column)
    {
        var targets = new Targets(Data, column, []);
        return targets.ByGroup(Subtotals(targets));
    }

    /// <inheritdoc/>
    public PopulationEstimate TotalOf(string column) => Subtotals(new Targets(Data, null, [column]))[1];

    /// <summary>A summary of the data, the model, the estimate and the warnings.</summary>
    public override string ToString() =>
        Summary.Of(
            this,
            Status != FitStatus.Estimated || double.IsNaN(Estimate.StandardError) ? null : Interval(),
            Warnings
        );

    internal static string CannotSimulate(IPopulationModel model) =>
        $"The model ({model}) cannot generate capture histories";

    internal static NotSupportedException NoSubtotals(IPopulationModel model) =>
        new($"The model ({model}) does not estimate subgroups or the total of a variable.");

    /// <summary>Paragraphs on how the fit came about, for the summary and the report.</summary>
    internal virtual IEnumerable<string> Notes() => [];

    /// <summary>What the summary has between the data and the estimate: the notes, and any tables as text.</summary>
    internal virtual IEnumerable<string> Details() =>
        Status == FitStatus.Estimated && Likelihood is { } fit
            ? [.. Notes(), Show.Table(fit.CoefficientTable()), fit.Criteria()]
            : Notes();

    /// <summary>A workspace in which to fit replicates.</summary>
    internal virtual Refitter CreateRefitter(Targets targets, CancellationToken cancellationToken) =>
        new ModelRefitter(this, targets, cancellationToken);

    /// <summary>The estimate of each target, for a fit that has an estimate.</summary>
    internal virtual PopulationEstimate[] Evaluate(Targets targets) => throw NoSubtotals(Model);

    private PopulationEstimate[] Subtotals(Targets targets) =>
        Status == FitStatus.Estimated ? Evaluate(targets) : throw new InvalidOperationException(Reason);
}
