namespace CaptureRecapture.Linkage;

/// <summary>Two records, and the probability that they are one individual.</summary>
internal readonly record struct Edge(int A, int B, double Probability);

/// <summary>
/// The pairs that could be linked, best first, from which a linkage is made by a threshold or by chance.
/// </summary>
internal sealed record Candidates(StackedLists Lists, Edge[] Edges, string Description, AnalysisWarning[] Warnings)
{
    /// <summary>A pair less likely than this is not kept.</summary>
    public const double Negligible = 1e-4;

    /// <summary>The fitted weights, or null in deterministic linkage.</summary>
    public MatchWeights? Weights { get; init; }

    /// <summary>Columns that are not carried over, because they are people's names.</summary>
    public string[] Withheld { get; init; } = [];

    /// <summary>The columns that were compared exactly, and so are labels whatever they look like.</summary>
    public string[] Keys { get; init; } = [];

    public static AnalysisWarning NeverAgrees(string column, string advice) =>
        new("field-never-agrees", $"No two records from different lists agree on {Show.Quote(column)}.", advice);

    /// <summary>Joins the pairs at or above a threshold, where the one-record rule allows.</summary>
    public Identities Accept(double threshold)
    {
        var identities = new Identities(Lists);
        foreach (Edge edge in Edges.TakeWhile(edge => edge.Probability >= threshold))
            identities.Join(edge.A, edge.B);
        return identities;
    }

    /// <summary>
    /// Two individuals get one chance to be joined, that of their best pair, however many pairs run between them.
    /// A pair gets its chance only if both records are still free, which raises its odds.
    /// </summary>
    public Identities Draw(RandomStream random)
    {
        var identities = new Identities(Lists);
        HashSet<(int, int)> decided = [];
        foreach ((int a, int b, double probability) in Edges)
        {
            int first = identities.Find(a);
            int second = identities.Find(b);
            if (!identities.CanJoin(a, b) || !decided.Add((Math.Min(first, second), Math.Max(first, second))))
                continue;
            double raised = probability * Weights!.OddsIfFree(a, b);
            if (random.NextDouble() * (raised + 1 - probability) < raised)
                identities.Join(a, b);
        }

        return identities;
    }
}
