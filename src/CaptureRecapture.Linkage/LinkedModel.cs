namespace CaptureRecapture.Linkage;

/// <summary>
/// A model around any model, which fits it to linkages drawn from the probabilities and pools the fits. It ignores the
/// data that it is given, which must be the linkage's own.
/// </summary>
internal sealed class LinkedModel(LinkageResult linkage, IPopulationModel model, Lazy<CaptureData[]> drawn, int seed)
    : PopulationModel
{
    private const string Assumption =
        "The match probabilities are right: "
        + "the fields err independently, and the true pairs that were not found are as many as the fit says.";

    /// <summary>The model's fit at each of some thresholds, to be shown beside the pooled one; or null.</summary>
    public IReadOnlyDictionary<double, IPopulationFit>? ByThreshold { get; init; }

    public override PooledFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => FitAs(this, progress, cancellationToken);

    /// <summary>The pooled fit, under some model's name.</summary>
    public PooledFit FitAs(IPopulationModel named, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        CaptureData[] linkages = drawn.Value;
        var fits = new IPopulationFit[linkages.Length];
        void FitOne(int i) => fits[i] = model.Fit(linkages[i], null, cancellationToken);
        Workers.For(fits.Length, ThreadsOf(model), _ => FitOne, progress, cancellationToken);

        string note = $"{linkage.Description}. Linkages drawn with seed {Show.Exact(seed)}";
        var source = new PoolingSource("drawn linkages", note) { ByThreshold = ByThreshold };
        return new PooledFit(
            named,
            linkage.Data,
            Describe(linkage.Data),
            [.. fits.Select(fit => new PooledVersion(fit))],
            source
        );
    }

    public override string ToString() => $"{model}; pooled over drawn linkages";

    internal override ModelTraits Describe(CaptureData data)
    {
        ModelTraits inner = ModelTraits.Of(model, data);
        return PooledFit.Around(inner, Assumption) with
        {
            Around = other => new LinkedModel(linkage, inner.Around(other), drawn, seed),
            WhyNoResampling =
                "A fit pooled over linkages cannot be bootstrapped, because resampling linked rows would drop the "
                + "linkage's uncertainty. Use its own interval.",
        };
    }
}
