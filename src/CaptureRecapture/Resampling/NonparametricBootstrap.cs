namespace CaptureRecapture;

/// <summary>
/// Draws the observed individuals with replacement, as Zwane and van der Heijden define it. The number observed is the
/// same in every replicate, so its intervals are too narrow, and far too narrow where the lists see most of the
/// population. Prefer <see cref="SemiparametricBootstrap"/>.
/// </summary>
public sealed class NonparametricBootstrap : Bootstrap
{
    /// <summary>
    /// A covariate that names clusters to be drawn whole, such as the segments of an area survey (JAS).
    /// Records where it is blank are drawn singly.
    /// </summary>
    public string? Cluster { get; init; }

    /// <summary>A covariate within whose values the clusters are drawn. It needs <see cref="Cluster"/>.</summary>
    public string? ClusterStratum { get; init; }

    private protected override string Name => nameof(BootstrapKind.Nonparametric);

    private ResamplingScheme Scheme => new(BootstrapKind.Nonparametric, Cluster, ClusterStratum);

    /// <inheritdoc/>
    public override string ToString() => Scheme.Describe(Settings);

    internal override ResamplingScheme SchemeFor(ModelTraits traits) =>
        Scheme.Checked("NonparametricBootstrap.Cluster", "NonparametricBootstrap.ClusterStratum");
}
