namespace CaptureRecapture;

/// <summary>
/// Draws the number seen from a binomial on the estimated population, and then that many of the observed individuals
/// with replacement. It works for any <see cref="IPopulationModel"/>, and measures all of the sampling error without
/// generating captures from the model.
/// </summary>
public sealed class SemiparametricBootstrap : Bootstrap
{
    /// <inheritdoc cref="NonparametricBootstrap.Cluster"/>
    public string? Cluster { get; init; }

    /// <summary>A covariate within whose values the clusters are drawn. It needs <see cref="Cluster"/>.</summary>
    public string? ClusterStratum { get; init; }

    private protected override string Name => nameof(BootstrapKind.Semiparametric);

    private ResamplingScheme Scheme => new(BootstrapKind.Semiparametric, Cluster, ClusterStratum);

    /// <inheritdoc/>
    public override string ToString() => Scheme.Describe(Settings);

    internal override ResamplingScheme SchemeFor(ModelTraits traits) =>
        Scheme.Checked("SemiparametricBootstrap.Cluster", "SemiparametricBootstrap.ClusterStratum");
}
