namespace CaptureRecapture.Linkage;

/// <summary>
/// Records gathered into individuals, none of which has two records on a list that does not allow it.
/// </summary>
internal sealed class Identities(StackedLists lists)
{
    // A union-find forest, whose roots are the individuals' first records.
    private readonly int[] parents = [.. Enumerable.Range(0, lists.Count)];

    // For each root, the lists that allow its individual no further record.
    private readonly ulong[] taken = Array.ConvertAll(lists.ListOf, list => lists.MayRepeat[list] ? 0 : 1UL << list);

    // Each individual's records, as a ring.
    private readonly int[] next = [.. Enumerable.Range(0, lists.Count)];

    /// <summary>The first record of an individual.</summary>
    public int Find(int record)
    {
        while (parents[record] != record)
        {
            // Halving the path keeps later searches short.
            parents[record] = parents[parents[record]];
            record = parents[record];
        }

        return record;
    }

    /// <summary>Whether a record's individual could take a record of some list.</summary>
    public bool HasRoomFor(int record, int list) => !Subsets.Has(taken[Find(record)], list);

    public bool CanJoin(int a, int b) => Find(a) != Find(b) && (taken[Find(a)] & taken[Find(b)]) == 0;

    /// <summary>
    /// Whether no two of some different individuals have a list in common that allows only one record.
    /// </summary>
    public bool CanAllJoin(int[] group)
    {
        ulong all = 0;
        foreach (int record in group)
        {
            ulong own = taken[Find(record)];
            if ((all & own) != 0)
                return false;
            all |= own;
        }

        return true;
    }

    /// <summary>
    /// Whether some record of one individual, and some of another, pass a test. It gets the earlier first.
    /// </summary>
    public bool AnyPair(int a, int b, Func<int, int, bool> test) =>
        Records(a).Any(x => Records(b).Any(y => test(Math.Min(x, y), Math.Max(x, y))));

    /// <summary>Makes two individuals one, if that is allowed.</summary>
    public bool Join(int a, int b)
    {
        if (!CanJoin(a, b))
            return false;
        int first = Math.Min(Find(a), Find(b));
        int second = Math.Max(Find(a), Find(b));
        parents[second] = first;
        taken[first] |= taken[second];

        int afterFirst = next[first];
        next[first] = next[second];
        next[second] = afterFirst;
        return true;
    }

    /// <summary>Each record's individual, numbered in order of first appearance.</summary>
    public int[] Individuals()
    {
        int[] individuals = new int[parents.Length];
        int count = 0;
        for (int record = 0; record < parents.Length; record++)
            individuals[record] = Find(record) == record ? count++ : individuals[Find(record)];
        return individuals;
    }

    private IEnumerable<int> Records(int record)
    {
        yield return record;
        for (int other = next[record]; other != record; other = next[other])
            yield return other;
    }
}
