namespace CaptureRecapture.Linkage;

/// <summary>
/// Links records that agree on every column of a rule, apart from case, accents and spacing. The rules are tried in
/// order, and a missing value or a placeholder never agrees. Where a rule cannot tell two candidates apart, it links
/// neither and leaves them to the later rules.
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
        StackedLists lists,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        var identities = new Identities(lists);
        List<Edge> edges = [];
        List<int[]> unresolved = [];
        List<AnalysisWarning> warnings = [];
        int[] Read(string column)
        {
            string?[] values = Array.ConvertAll(lists.Text(column), text => Normaliser.Plain(text, FieldKind.Exact));
            Placeholders.Blank(lists, column, values, FieldKind.Exact, warnings);
            return Codes.Of(values);
        }

        Dictionary<string, int[]> codes = rules
            .SelectMany(rule => rule)
            .Distinct()
            .ToDictionary(column => column, Read);
        foreach ((int index, string[] rule) in rules.Index())
        {
            foreach (int[] block in Codes.Blocks(Codes.Combine(rule.Select(column => codes[column]))))
            {
                cancellationToken.ThrowIfCancellationRequested();
                foreach ((int a, int b) in Unambiguous(identities, [.. block.DistinctBy(identities.Find)]))
                {
                    if (identities.Join(a, b))
                        edges.Add(new Edge(a, b, 1));
                }

                if (block.DistinctBy(identities.Find).Count() > 1)
                    unresolved.Add(block);
            }

            progress?.Report((index + 1.0) / rules.Length);
        }

        IEnumerable<string> useless = codes.Keys.Where(column => lists.PairsSharing(codes[column]) == 0);
        warnings =
        [
            .. warnings,
            .. Duplicates(lists, Codes.Combine(rules[0].Select(column => codes[column]))),
            .. useless.Select(column => Candidates.NeverAgrees(column, "No rule that uses it can link anything.")),
            .. codes.Keys.Select(lists.Rounded).OfType<AnalysisWarning>(),
        ];

        // A later rule may have settled a block, so that nobody in it is free any more.
        bool IsStillOpen(int[] block) =>
            block.Any(record => identities.CanJoin(block[0], record) || identities.CanJoin(block[^1], record));
        List<int[]> ambiguous = unresolved.FindAll(IsStillOpen);
        if (ambiguous.Count > 0)
        {
            warnings.Add(
                new AnalysisWarning(
                    "ambiguous-key",
                    $"In {Show.Count(ambiguous.Count, "group")} of records, a rule fits more than one candidate, so "
                        + $"none was linked; the first is at {lists.Where(ambiguous[0][0])}.",
                    "Missed links inflate the estimate. Add a column to the rule, or deduplicate the list."
                )
            );
        }

        string description =
            $"Deterministic linkage by {string.Join(", then ", rules.Select(rule => string.Join(" + ", rule)))}";
        return new LinkageResult(
            new Candidates(lists, [.. edges], description, [.. warnings]) { Keys = [.. codes.Keys] },
            1
        );
    }

    private static IEnumerable<AnalysisWarning> Duplicates(StackedLists lists, int[] codes)
    {
        foreach (int list in Vectors.Positions(lists.Tables.Length, list => !lists.MayRepeat[list]))
        {
            int[] own = [.. codes.Skip(lists.Start(list)).Take(lists.Size(list)).Where(code => code >= 0)];
            int repeats = own.Length - own.Distinct().Count();
            if (repeats > 0)
            {
                yield return Candidates.Duplicates(
                    lists.Names[list],
                    $"by the first rule, an earlier record is repeated by {Show.Count(repeats)} more"
                );
            }
        }
    }

    // The pairs that could be one individual, where neither has another candidate from the same list.
    private static List<(int A, int B)> Unambiguous(Identities identities, int[] group)
    {
        if (group.Length > LargestGroup)
            return identities.CanAllJoin(group) ? [.. group.Skip(1).Select(record => (group[0], record))] : [];
        bool HasRival(int record, int partner) =>
            group.Any(other =>
                other != partner
                && other != record
                && identities.CanJoin(record, other)
                && !identities.CanJoin(partner, other)
            );

        List<(int A, int B)> pairs = [];
        foreach ((int i, int a) in group.Index())
        {
            foreach (int b in group.Skip(i + 1))
            {
                if (identities.CanJoin(a, b) && !HasRival(a, b) && !HasRival(b, a))
                    pairs.Add((a, b));
            }
        }

        return pairs;
    }
}
