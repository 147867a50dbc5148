namespace CaptureRecapture;

/// <summary>
/// The histories as a tree that branches on one list after another, so that those that start alike share the start of
/// their product of chances. Node 0 is the root. The leaves come last: the empty history, and then those seen.
/// </summary>
internal sealed class HistoryTree
{
    public HistoryTree(HistoryCounts table)
    {
        ulong[] histories = [0, .. table.Histories];
        List<(int Parent, int Factor)> nodes = [(0, 0)];
        int[] reached = new int[histories.Length];
        for (int list = 0; list < table.Lists; list++)
        {
            int first = nodes.Count;
            var branches = new Codebook<(int, int)>();
            for (int h = 0; h < histories.Length; h++)
            {
                reached[h] =
                    first + branches.CodeOf((reached[h], (2 * list) + (Subsets.Has(histories[h], list) ? 1 : 0)));
            }
            nodes.AddRange(branches.Values);
        }

        Lists = table.Lists;
        Nodes = [.. nodes];
        Leaves = histories.Length;
    }

    /// <summary>Each node's parent, and its factor: 2j for being off list j, and 2j + 1 for being on it.</summary>
    public (int Parent, int Factor)[] Nodes { get; }

    public int Lists { get; }

    public int Leaves { get; }
}
