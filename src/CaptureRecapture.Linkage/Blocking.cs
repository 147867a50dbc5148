namespace CaptureRecapture.Linkage;

/// <summary>A rule for which pairs are worth comparing: those that share a code.</summary>
/// <param name="Name">The columns, for the summary.</param>
/// <param name="Codes">Each record's code, or −1.</param>
/// <param name="Pairs">How many pairs share one.</param>
/// <param name="Parts">The fields, or halves, that it is made of, as bits, for a key chosen automatically.</param>
internal sealed record BlockingKey(string Name, int[] Codes, double Pairs, uint Parts = 0)
{
    public bool Joins(int a, int b) => Codes[a] >= 0 && Codes[a] == Codes[b];
}

/// <summary>Chooses blocking keys, and lists their pairs.</summary>
internal static class Blocking
{
    // Up to this many pairs, or this many for each record, all are compared.
    private const double FewPairs = 3_000_000;
    private const double PairsForEachRecord = 100;

    // No key may take more than this share of the pairs, so that there is room for several.
    private const double LargestShare = 0.25;

    // Bounds on the search for keys, each try of which takes a pass over the records.
    private const int MostKeys = 24;
    private const int MostTried = 150;
    private const int MostPartsInKey = 5;

    /// <summary>A key of the user's columns. One that is a compared field has that field's spelling rules.</summary>
    public static BlockingKey Given(StackedLists lists, IReadOnlyList<string> columns, Field[] fields)
    {
        int[] CodesOf(string column)
        {
            Field? field = Array.Find(fields, field =>
                string.Equals(field.Name, column, StringComparison.OrdinalIgnoreCase)
            );
            return field?.Codes ?? lists.Codes(column);
        }

        int[] codes = Codes.Combine(columns.Select(CodesOf));
        return new BlockingKey(string.Join(" + ", columns), codes, lists.PairsSharing(codes));
    }

    /// <summary>
    /// The smallest sets of fields whose pairs are affordable, so that a true pair is missed only if it has an error in
    /// every one.
    /// </summary>
    public static List<BlockingKey> OnWholeFields(StackedLists lists, Field[] fields, double mostPairs)
    {
        double all = lists.ListPairs.Sum(pair => pair.Pairs);
        double budget = Budget(lists, mostPairs);
        if (all <= budget)
            return [new BlockingKey("every pair", new int[lists.Count], all)];
        (string, int[])[] parts = [.. fields.Select(field => (field.Name, field.Codes))];
        List<BlockingKey> keys = Choose(lists, parts, budget);
        uint everyField = (1u << parts.Length) - 1;
        return keys.Count > 0 ? keys : [Key(lists, parts, everyField)];
    }

    /// <summary>
    /// More keys, on halves of names and dates, which find the true pairs that have a slip in every field.
    /// </summary>
    public static List<BlockingKey> OnHalves(
        StackedLists lists,
        Field[] fields,
        List<BlockingKey> whole,
        double mostPairs
    )
    {
        bool comparesEveryPair = whole[0].Parts == 0;
        if (comparesEveryPair || !fields.Any(field => field.HasHalves))
            return [];
        double budget = Math.Min(Budget(lists, mostPairs), mostPairs - whole.Sum(key => key.Pairs));
        return Choose(lists, [.. fields.SelectMany(field => field.Halves())], budget);
    }

    /// <summary>Each pair that some key joins, once.</summary>
    public static (int A, int B)[] Pairs(
        StackedLists lists,
        List<BlockingKey> keys,
        CancellationToken cancellationToken
    )
    {
        var pairs = new (int A, int B)[(long)keys.Sum(key => key.Pairs)];
        int count = 0;
        for (int k = 0; k < keys.Count; k++)
        {
            foreach (int[] block in Codes.Blocks(keys[k].Codes))
            {
                // A block is in record order, so the records that one may be linked to are those from some point on.
                int from = 0;
                for (int i = 0; i < block.Length; i++)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    from = Math.Max(from, i + 1);
                    while (from < block.Length && !lists.MayLink(block[i], block[from]))
                        from++;
                    for (int j = from; j < block.Length; j++)
                    {
                        if (!JoinedBefore(keys, k, block[i], block[j]))
                            pairs[count++] = (block[i], block[j]);
                    }
                }
            }
        }

        Array.Resize(ref pairs, count);
        return pairs;
    }

    private static bool JoinedBefore(List<BlockingKey> keys, int key, int a, int b)
    {
        for (int earlier = 0; earlier < key; earlier++)
        {
            if (keys[earlier].Joins(a, b))
                return true;
        }

        return false;
    }

    private static double Budget(StackedLists lists, double mostPairs) =>
        Math.Min(mostPairs, Math.Max(FewPairs, PairsForEachRecord * lists.Count));

    private static BlockingKey Key(StackedLists lists, (string Name, int[] Codes)[] parts, uint set)
    {
        (string Name, int[] Codes)[] members = [.. parts.Where((_, i) => Subsets.Has(set, i))];
        int[] codes = Codes.Combine(members.Select(part => part.Codes));
        return new BlockingKey(
            string.Join(" + ", members.Select(part => part.Name)),
            codes,
            lists.PairsSharing(codes),
            set
        );
    }

    // Tries the sets of parts from the smallest up, and keeps each that fits in what is left of the budget.
    private static List<BlockingKey> Choose(StackedLists lists, (string Name, int[] Codes)[] parts, double budget)
    {
        List<BlockingKey> keys = [];
        IEnumerable<int> sizes = Enumerable.Range(1, Math.Min(parts.Length, MostPartsInKey));
        int tried = 0;
        foreach (uint set in sizes.SelectMany(size => Subsets.Of(parts.Length, size)).Select(set => (uint)set))
        {
            if (tried == MostTried || keys.Count == MostKeys)
                break;

            // A set that contains a key would join no more pairs.
            if (keys.Exists(key => (key.Parts & set) == key.Parts))
                continue;
            tried++;
            BlockingKey candidate = Key(lists, parts, set);
            if (candidate.Pairs <= Math.Min(LargestShare * budget, budget - keys.Sum(other => other.Pairs)))
                keys.Add(candidate);
        }

        return keys;
    }
}
