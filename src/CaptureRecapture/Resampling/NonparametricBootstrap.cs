namespace CaptureRecapture;

/// <summary>
/// Draws the observed individuals with replacement. It works for any <see cref="IPopulationModel"/>. The number
/// observed is the same in every replicate, so its intervals are somewhat narrow where few individuals are missed.
/// </summary>
public sealed class NonparametricBootstrap : Bootstrap
{
    /// <summary>
    /// A covariate that names clusters to be drawn whole, such as the segments of an area survey (JAS).
    /// Records where it is blank are drawn singly, in the number that keeps the count observed the same.
    /// </summary>
    public string? Cluster { get; init; }

    /// <summary>A covariate within whose values the clusters are drawn. It needs <see cref="Cluster"/>.</summary>
    public string? ClusterStratum { get; init; }

    private protected override string Name => nameof(BootstrapKind.Nonparametric);

    private ResamplingScheme Scheme => new(BootstrapKind.Nonparametric, Cluster, ClusterStratum);

    /// <inheritdoc/>
    public override string ToString() => Scheme.Describe(Settings);

    internal override ResamplingScheme SchemeFor(ModelTraits traits)
    {
        if (Cluster is null && ClusterStratum is not null)
        {
            throw new ArgumentException(
                $"{OptionNames.Of("NonparametricBootstrap.ClusterStratum")} needs "
                    + $"{OptionNames.Of("NonparametricBootstrap.Cluster")}."
            );
        }
        return Scheme;
    }
}
