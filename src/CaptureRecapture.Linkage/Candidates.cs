namespace CaptureRecapture.Linkage;

/// <summary>Two records, and the probability that they are one individual.</summary>
internal readonly record struct Edge(int A, int B, double Probability)
{
    /// <summary>
    /// What a threshold is set against: the probability that it, or a rival that fits exactly as well, is true. Which
    /// of those is linked makes no difference to the counts.
    /// </summary>
    public double Support { get; init; } = Probability;

    public bool IsTied => Support > 1.5 * Probability;
}

/// <summary>The pairs that could be linked, best first, from which a linkage is made by a threshold.</summary>
internal sealed record Candidates(StackedLists Lists, Edge[] Edges, string Description, AnalysisWarning[] Warnings)
{
    /// <summary>The weights behind the probabilities, or null in deterministic linkage.</summary>
    public ScoredPairs? Scores { get; init; }

    /// <summary>Columns that are not carried over, because they are people's names.</summary>
    public string[] Withheld { get; init; } = [];

    /// <summary>The columns that were compared exactly, and so are labels whatever they look like.</summary>
    public string[] Keys { get; init; } = [];

    public static AnalysisWarning NeverAgrees(string column, string advice) =>
        new("field-never-agrees", $"No two records from different lists agree on {Show.Quote(column)}.", advice);

    public static AnalysisWarning Duplicates(string list, string pairs) =>
        new(
            "duplicates",
            $"The list {Show.Quote(list)} seems to have duplicates: "
                + $"{pairs}. Each counts as one more individual, which biases the estimate.",
            $"If they are repeats, name it in {OptionNames.Of("Linker.Deduplicate")}. "
                + $"If they are placeholders, give their values to {OptionNames.Of("ReadOptions.MissingValues")}."
        );

    /// <summary>Joins the pairs at or above a threshold, where the one-record rule allows.</summary>
    public Identities Accept(double threshold)
    {
        var identities = new Identities(Lists);
        foreach (Edge edge in Edges.TakeWhile(edge => edge.Support >= threshold))
        {
            if (Scores is null)
                identities.Join(edge.A, edge.B);
            else
                Scores.TryJoin(identities, edge.A, edge.B);
        }
        return identities;
    }
}
