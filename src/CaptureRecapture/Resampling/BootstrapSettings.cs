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

    /// <summary>The interval and the totals that the replicates are for.</summary>
    public string DescribeAims()
    {
        string by = By is null ? "" : $", by {By}";
        string sums = Sums.Count == 0 ? "" : $", sums of {string.Join(", ", Sums)}";
        return $"{Show.Kebab(Method)} interval{by}{sums}";
    }

    /// <summary>Refuses a run whose replicates could not be kept.</summary>
    public void RequireRoom(Targets targets)
    {
        // Each total is kept as drawn and in order, as is its pivot if it has one. Each replicate also notes its model.
        int copies = Method is IntervalMethod.Studentized or IntervalMethod.Double ? 4 : 2;
        string fewer = targets.Groups is null
            ? ""
            : $", or give {OptionNames.Of("Analysis.By")} a column with fewer values";
        Require.Room(
            ((copies * (double)targets.Count) + 1) * Replicates,
            $"{Show.Count(Replicates, "replicate")} of {Show.Count(targets.Count, "total")}",
            $"Lower {OptionNames.Of("Bootstrap.Replicates")}{fewer}."
        );
    }
}
