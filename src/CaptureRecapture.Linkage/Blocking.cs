namespace CaptureRecapture.Linkage;

/// <summary>A rule for which pairs are worth comparing: those that share a code.</summary>
/// <param name="Name">The columns, for the summary.</param>
/// <param name="Codes">Each record's code, or −1.</param>
/// <param name="Pairs">How many pairs share one.</param>
/// <param name="Fields">The fields, or halves, that it is made of, as bits, for a key chosen automatically.</param>
internal sealed record BlockingKey(string Name, int[] Codes, double Pairs, uint Fields = 0)
{
    public bool Joins(int a, int b) => Codes[a] >= 0 && Codes[a] == Codes[b];
}

/// <summary>Chooses blocking keys, and lists their pairs.</summary>
internal static class Blocking
{
    // Up to this many pairs, all are compared.
    private const double FewPairs = 3_000_000;
    private const int MostKeys = 24;
    private const int MostTried = 150;

    public static BlockingKey Given(Records records, IReadOnlyList<string> columns, Field[] fields)
    {
        int[] codes = Records.Combine(
            columns.Select(column =>
                Array
                    .Find(fields, field => string.Equals(field.Name, column, StringComparison.OrdinalIgnoreCase))
                    ?.Codes
                ?? records.Codes(column)
            )
        );
        return new BlockingKey(string.Join(" + ", columns), codes, records.PairsSharing(codes));
    }

    /// <summary>
    /// The smallest sets of fields whose pairs are affordable, so that a true pair is missed only if it has an error in
    /// every one.
    /// </summary>
    public static List<BlockingKey> OnWholeFields(Records records, Field[] fields, double mostPairs)
    {
        double all = records.ListPairs.Sum(pair => pair.Pairs);
        double budget = Budget(records, mostPairs);
        if (all <= budget)
            return [new BlockingKey("every pair", new int[records.Count], all)];
        (string, int[])[] parts = [.. fields.Select(field => (field.Name, field.Codes))];
        return Choose(records, parts, budget) is { Count: > 0 } keys
            ? keys
            : [Key(records, parts, (1u << parts.Length) - 1)];
    }

    /// <summary>
    /// More keys, on halves of names and dates, which find the true pairs that have a slip in every field.
    /// </summary>
    public static List<BlockingKey> OnHalves(
        Records records,
        Field[] fields,
        List<BlockingKey> whole,
        double mostPairs
    ) =>
        whole[0].Fields == 0 || !fields.Any(field => field.HasHalves)
            ? []
            : Choose(
                records,
                [.. fields.SelectMany(field => field.Halves())],
                Math.Min(Budget(records, mostPairs), mostPairs - whole.Sum(key => key.Pairs))
            );

    /// <summary>Each pair that some key joins, once.</summary>
    public static (int A, int B)[] Pairs(Records records, List<BlockingKey> keys, CancellationToken cancellationToken)
    {
        var pairs = new (int A, int B)[(long)keys.Sum(key => key.Pairs)];
        int count = 0;
        for (int k = 0; k < keys.Count; k++)
        {
            foreach (int[] block in Records.Blocks(keys[k].Codes))
            {
                // A block is in record order, so the records that one may be linked to are those from some point on.
                for (int i = 0, from = 0; i < block.Length; i++)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    for (from = Math.Max(from, i + 1); from < block.Length && !records.MayLink(block[i], block[from]); )
                        from++;
                    for (int j = from; j < block.Length; j++)
                    {
                        int earlier = 0;
                        while (earlier < k && !keys[earlier].Joins(block[i], block[j]))
                            earlier++;
                        if (earlier == k)
                            pairs[count++] = (block[i], block[j]);
                    }
                }
            }
        }

        Array.Resize(ref pairs, count);
        return pairs;
    }

    private static double Budget(Records records, double mostPairs) =>
        Math.Min(mostPairs, Math.Max(FewPairs, 100.0 * records.Count));

    private static BlockingKey Key(Records records, (string Name, int[] Codes)[] parts, uint set)
    {
        (string Name, int[] Codes)[] members = [.. parts.Where((_, i) => (set >> i & 1) == 1)];
        int[] codes = Records.Combine(members.Select(part => part.Codes));
        return new BlockingKey(
            string.Join(" + ", members.Select(part => part.Name)),
            codes,
            records.PairsSharing(codes),
            set
        );
    }

    private static List<BlockingKey> Choose(Records records, (string Name, int[] Codes)[] parts, double budget)
    {
        List<BlockingKey> keys = [];
        IEnumerable<uint> sets = Enumerable
            .Range(1, Math.Min(parts.Length, 5))
            .SelectMany(size => Subsets.Of(parts.Length, size))
            .Select(set => (uint)set);
        foreach (
            uint set in sets.Where(set => !keys.Exists(key => (key.Fields & set) == key.Fields))
                .Take(MostTried)
                .TakeWhile(_ => keys.Count < MostKeys)
        )
        {
            if (
                Key(records, parts, set) is var key
                && key.Pairs <= Math.Min(budget / 4, budget - keys.Sum(other => other.Pairs))
            )
            {
                keys.Add(key);
            }
        }

        return keys;
    }
}
