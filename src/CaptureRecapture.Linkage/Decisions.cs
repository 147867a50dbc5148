namespace CaptureRecapture.Linkage;

/// <summary>What a person has said of some pairs of records: that they are one individual, or two.</summary>
internal sealed class Decisions
{
    private static readonly string[] Yes = ["YES", "Y", "SAME", "1", "TRUE"];
    private static readonly string[] No = ["NO", "N", "DIFFERENT", "0", "FALSE"];

    private readonly OrderedDictionary<(int A, int B), bool> decided = [];

    /// <summary>
    /// Reads a review table, or any table with its first four columns and a decision. Null gives none.
    /// </summary>
    public Decisions(StackedLists lists, RecordTable? table)
    {
        if (table is null)
            return;

        ReviewTable.RequireKnownFormat(table);
        Covariate decisions = table.Column(ReviewTable.Decision);
        var identities = new Identities(lists);
        Dictionary<(int, int), int> rows = [];
        foreach (int row in Vectors.Positions(table.RowCount, row => !decisions.IsMissing(row)))
        {
            (int a, int b) = ReviewTable.Pair(lists, table, row);
            bool same = Read(table, decisions, row);
            if (!decided.TryAdd((a, b), same) && decided[(a, b)] != same)
                throw Error(table, row, "contradicts an earlier decision on the same pair");

            rows[(a, b)] = row;
            if (same && identities.Find(a) != identities.Find(b) && !identities.Join(a, b))
            {
                throw Error(
                    table,
                    row,
                    "gives one individual two records on one list. "
                        + $"Change a decision, or name that list in {OptionNames.Of("Linker.Deduplicate")}"
                );
            }
        }

        foreach (((int a, int b), bool same) in decided)
        {
            if (!same && identities.Find(a) == identities.Find(b))
                throw Error(table, rows[(a, b)], "keeps apart two records that other decisions join through a third");
        }
        Same = [.. decided.Keys.Where(pair => decided[pair])];
    }

    public int Count => decided.Count;

    /// <summary>Every pair that was decided, with the earlier record first, and a probability of 1 or 0.</summary>
    public IEnumerable<Edge> Edges => decided.Select(pair => new Edge(pair.Key.A, pair.Key.B, pair.Value ? 1 : 0));

    /// <summary>Those that are one individual.</summary>
    public IReadOnlyList<(int A, int B)> Same { get; } = [];

    /// <summary>
    /// Whether two records, of which the first is the earlier, are one individual; or null if nobody said.
    /// </summary>
    public bool? Of(int a, int b) => decided.Count > 0 && decided.TryGetValue((a, b), out bool same) ? same : null;

    public static CaptureDataException Error(RecordTable table, int row, string problem) =>
        new($"The decision in {table.Origin.Where(row)} {problem}.");

    private static bool Read(RecordTable table, Covariate decisions, int row)
    {
        string word = decisions.IsNumeric
            ? Show.Exact(decisions.NumberAt(row))
            : decisions.TextAt(row)!.Trim().ToUpperInvariant();
        if (!Yes.Contains(word) && !No.Contains(word))
            throw Error(table, row, "must be yes, no or blank");
        return Yes.Contains(word);
    }
}
