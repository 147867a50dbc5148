namespace CaptureRecapture.Linkage;

/// <summary>
/// Records gathered into individuals, none of which has two records on a list that does not allow it.
/// </summary>
internal sealed class Clusters(Records records)
{
    private readonly int[] parents = [.. Enumerable.Range(0, records.Count)];
    private readonly ulong[] taken = Array.ConvertAll(records.ListOf, list =>
        records.MayRepeat[list] ? 0 : 1UL << list
    );

    /// <summary>The first record of an individual.</summary>
    public int Find(int record)
    {
        while (parents[record] != record)
            record = parents[record] = parents[parents[record]];
        return record;
    }

    public bool CanJoin(int a, int b) => Find(a) != Find(b) && (taken[Find(a)] & taken[Find(b)]) == 0;

    public bool CanAllJoin(int[] group) =>
        group.Sum(record => (int)ulong.PopCount(taken[Find(record)]))
        == (int)ulong.PopCount(group.Aggregate(0UL, (all, record) => all | taken[Find(record)]));

    public bool Join(int a, int b)
    {
        if (!CanJoin(a, b))
            return false;
        int first = Math.Min(Find(a), Find(b));
        int second = Math.Max(Find(a), Find(b));
        parents[second] = first;
        taken[first] |= taken[second];
        return true;
    }

    /// <summary>Each record's individual, numbered in order of first appearance.</summary>
    public int[] Individuals()
    {
        int[] individuals = new int[parents.Length];
        for (int record = 0, count = 0; record < parents.Length; record++)
            individuals[record] = Find(record) == record ? count++ : individuals[Find(record)];
        return individuals;
    }
}
