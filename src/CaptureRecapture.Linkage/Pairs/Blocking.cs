namespace CaptureRecapture.Linkage;

/// <summary>A rule for which pairs are worth comparing: those that share a code.</summary>
/// <param name="Name">The columns, for the summary.</param>
/// <param name="Codes">Each record's code, or −1.</param>
/// <param name="Pairs">How many pairs share one.</param>
/// <param name="Parts">The fields, or halves, that it is made of, as bits, for a key chosen automatically.</param>
internal sealed record BlockingKey(string Name, int[] Codes, double Pairs, uint Parts = 0)
{
    /// <summary>For a key chosen automatically, whether it is made of no fields at all.</summary>
    public bool JoinsEveryPair => Parts == 0;
}

/// <summary>Chooses blocking keys.</summary>
internal static class Blocking
{
    // Up to this many pairs, or this many for each record, all are compared.
    private const double FewPairs = 3_000_000;
    private const double PairsForEachRecord = 100;

    // Pairs from the looser keys are kept only if they could be linked, so these bound the time alone.
    private const double LoosePairs = 10_000_000;
    private const double LoosePairsForEachRecord = 50;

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
        double budget = Math.Min(mostPairs, Math.Max(FewPairs, PairsForEachRecord * lists.Count));
        if (all <= budget)
            return [new BlockingKey("every pair", new int[lists.Count], all)];
        (string, int[])[] parts = [.. fields.Select(field => (field.Name, field.Codes))];
        List<BlockingKey> keys = Choose(lists, parts, budget);
        return keys.Count > 0 ? keys : [OnAll(lists, fields)];
    }

    /// <summary>
    /// More keys, on names in either order and on halves of names and dates, which find the true pairs that have a slip
    /// in every field.
    /// </summary>
    public static List<BlockingKey> OnHalves(
        StackedLists lists,
        Field[] fields,
        List<BlockingKey> whole,
        double mostPairs
    )
    {
        if (whole[0].JoinsEveryPair || !fields.Any(field => field.HasHalves))
            return [];
        double affordable = Math.Max(LoosePairs, LoosePairsForEachRecord * lists.Count);
        double budget = Math.Min(affordable, mostPairs - whole.Sum(key => key.Pairs));
        List<BlockingKey> keys = Choose(lists, [.. fields.SelectMany(field => field.Halves())], budget);
        foreach (Field field in fields)
        {
            if (field.EitherOrder() is { } codes && lists.PairsSharing(codes) <= LargestShare * budget)
                keys.Add(new BlockingKey($"{field.Name} in either place", codes, lists.PairsSharing(codes)));
        }
        return keys;
    }

    /// <summary>A key on every field, which few pairs share.</summary>
    public static BlockingKey OnAll(StackedLists lists, Field[] fields) =>
        Key(
            lists,
            [.. fields.Select(field => (field.Name, field.Codes))],
            (1u << fields.Length) - 1,
            new int[lists.Count]
        );

    private static BlockingKey Key(StackedLists lists, (string Name, int[] Codes)[] parts, uint set, int[] codes)
    {
        (string Name, int[] Codes)[] members = [.. parts.Where((_, i) => Subsets.Has(set, i))];
        Codes.Combine(Array.ConvertAll(members, part => part.Codes), codes);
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
        int[] buffer = new int[lists.Count];
        int tried = 0;
        foreach (uint set in sizes.SelectMany(size => Subsets.Of(parts.Length, size)).Select(set => (uint)set))
        {
            if (tried == MostTried || keys.Count == MostKeys)
                break;

            // A set that contains a key would join no more pairs.
            if (keys.Exists(key => (key.Parts & set) == key.Parts))
                continue;
            tried++;
            BlockingKey candidate = Key(lists, parts, set, buffer);
            if (candidate.Pairs <= Math.Min(LargestShare * budget, budget - keys.Sum(other => other.Pairs)))
                keys.Add(candidate with { Codes = [.. buffer] });
        }

        return keys;
    }
}
