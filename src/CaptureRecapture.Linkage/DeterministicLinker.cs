namespace CaptureRecapture.Linkage;

/// <summary>
/// Links records that agree on every column of a rule, apart from case, accents and spacing. The rules are tried in
/// order, and a missing value never agrees. Where a rule cannot tell two candidates apart, it links neither and leaves
/// them to the later rules.
/// </summary>
public sealed class DeterministicLinker : Linker
{
    // A larger group of alike records is ambiguous without looking at each pair.
    private const int LargestGroup = 64;

    private readonly string[][] rules;

    /// <summary>Creates a linker.</summary>
    /// <param name="rules">Each rule's columns, strictest first. One rule of one column links by a key.</param>
    /// <exception cref="ArgumentException">There is no rule, or one has no columns.</exception>
    public DeterministicLinker(IEnumerable<IEnumerable<string>> rules)
    {
        this.rules = [.. rules.Select(rule => rule.ToArray())];
        if (this.rules.Length == 0 || this.rules.Any(rule => rule.Length == 0))
        {
            throw new ArgumentException(
                "Deterministic linkage needs at least one rule, and each rule at least one column."
            );
        }
    }

    private protected override LinkageResult Link(
        Records records,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        var clusters = new Clusters(records);
        List<Edge> edges = [];
        List<AnalysisWarning> warnings = [];
        List<int[]> unresolved = [];
        Dictionary<string, int[]> codes = rules
            .SelectMany(rule => rule)
            .Distinct()
            .ToDictionary(column => column, column => records.Codes(column));
        warnings.AddRange(
            codes
                .Where(column => records.PairsSharing(column.Value) == 0)
                .Select(column => Candidates.NeverAgrees(column.Key, "No rule that uses it can link anything."))
        );
        foreach ((int index, string[] rule) in rules.Index())
        {
            foreach (int[] block in Records.Blocks(Records.Combine(rule.Select(column => codes[column]))))
            {
                cancellationToken.ThrowIfCancellationRequested();
                edges.AddRange(
                    Unambiguous(clusters, [.. block.DistinctBy(clusters.Find)])
                        .Where(pair => clusters.Join(pair.A, pair.B))
                        .Select(pair => new Edge(pair.A, pair.B, 1))
                );
                if (block.DistinctBy(clusters.Find).Count() > 1)
                    unresolved.Add(block);
            }

            progress?.Report((index + 1.0) / rules.Length);
        }

        if (
            unresolved.FindAll(block =>
                block.Any(record => clusters.CanJoin(block[0], record) || clusters.CanJoin(block[^1], record))
            ) is
            { Count: > 0 } ambiguous
        )
        {
            warnings.Add(
                new AnalysisWarning(
                    "ambiguous-key",
                    $"In {Show.Count(ambiguous.Count, "group")} of records, a rule fits more than one candidate, so "
                        + $"none was linked; the first is at {records.Where(ambiguous[0][0])}.",
                    "Missed links inflate the estimate. Add a column to the rule, or deduplicate the list."
                )
            );
        }

        string description =
            $"Deterministic linkage by {string.Join(", then ", rules.Select(rule => string.Join(" + ", rule)))}";
        return new LinkageResult(new Candidates(records, [.. edges], description, [.. warnings]), 1);
    }

    // The pairs that could be one individual, where neither has another candidate from the same list.
    private static (int A, int B)[] Unambiguous(Clusters clusters, int[] group)
    {
        if (group.Length > LargestGroup)
            return clusters.CanAllJoin(group) ? [.. group.Skip(1).Select(record => (group[0], record))] : [];
        bool HasRival(int record, int partner) =>
            group.Any(other =>
                other != partner
                && other != record
                && clusters.CanJoin(record, other)
                && !clusters.CanJoin(partner, other)
            );
        return
        [
            .. group.SelectMany(
                (a, i) =>
                    group
                        .Skip(i + 1)
                        .Where(b => clusters.CanJoin(a, b) && !HasRival(a, b) && !HasRival(b, a))
                        .Select(b => (a, b))
            ),
        ];
    }
}
