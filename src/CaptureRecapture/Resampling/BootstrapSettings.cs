namespace CaptureRecapture;

/// <summary>
/// The values of a <see cref="Bootstrap"/>'s properties, as a record so that they can be copied with changes.
/// </summary>
internal sealed record BootstrapSettings
{
    public int Replicates { get; init; } = 1000;

    public int InnerReplicates { get; init; } = 200;

    public int Seed { get; init; } = 1;

    public int? Threads { get; init; }

    public IntervalMethod Method { get; init; } = IntervalMethod.Percentile;

    public string? By { get; init; }

    public IReadOnlyList<string> Sums { get; init; } = [];

    public string Describe(string name)
    {
        string inner = Method == IntervalMethod.Double ? $" with {Show.Count(InnerReplicates)} within each" : "";
        return $"{name} bootstrap, {Show.Count(Replicates, "replicate")}{inner}, seed {Show.Exact(Seed)}";
    }
}
