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

    private protected override string Kind => "Nonparametric";

    /// <inheritdoc/>
    public override string ToString() =>
        base.ToString()
        + (Cluster is null ? "" : $", by {Cluster}")
        + (ClusterStratum is null ? "" : $" within {ClusterStratum}");

    internal override SamplingUnits Units(IPopulationFit fit, Targets targets) =>
        Cluster is null && ClusterStratum is not null
            ? throw new ArgumentException("ClusterStratum needs a Cluster column (--cluster).")
            : new SamplingUnits(fit, targets, Cluster, ClusterStratum);

    internal override SamplingUnits Prepare(IPopulationFit fit, Targets targets) => Units(fit, targets);
}
