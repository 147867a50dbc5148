using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// A chordal graph on the lists, whose edges are the pairs that may depend on each other given the rest. Its
/// likelihood is the product of its cliques' margins over that of its separators'. Sets of lists are bits.
/// </summary>
internal sealed record DecomposableGraph(int[] Cliques, int[] Separators)
{
    /// <summary>Seven lists have 617,675 such graphs.</summary>
    public const int MostLists = 6;

    private static readonly Lazy<DecomposableGraph[]>[] OnLists = Vectors.Generate(
        MostLists + 1,
        lists => new Lazy<DecomposableGraph[]>(() => Enumerate(lists))
    );

    /// <summary>All of them, the complete one last.</summary>
    public static DecomposableGraph[] All(int lists) => OnLists[lists].Value;

    /// <summary>The cliques, as the terms of a log-linear model: <c>A*B + C</c>.</summary>
    public string Name(string[] lists)
    {
        int[] Members(int clique) => Vectors.Positions(lists.Length, list => Subsets.Has((ulong)clique, list));
        IEnumerable<int[]> cliques = Cliques
            .Select(Members)
            .OrderBy(members => string.Concat(members), StringComparer.Ordinal);
        return string.Join(" + ", cliques.Select(members => string.Join('*', Vectors.Pick(lists, members))));
    }

    private static DecomposableGraph[] Enumerate(int lists)
    {
        ulong[] pairs = [.. Subsets.Of(lists, 2)];
        DecomposableGraph? WithEdges(int edges)
        {
            // Each list counts among its own neighbours.
            int[] neighbours = Vectors.Generate(lists, list => 1 << list);
            for (int edge = 0; edge < pairs.Length; edge++)
            {
                if (!Subsets.Has((ulong)edges, edge))
                    continue;
                neighbours[BitOperations.TrailingZeroCount(pairs[edge])] |= (int)pairs[edge];
                neighbours[BitOperations.Log2(pairs[edge])] |= (int)pairs[edge];
            }
            return Decompose(neighbours);
        }

        return [.. Enumerable.Range(0, 1 << pairs.Length).Select(WithEdges).OfType<DecomposableGraph>()];
    }

    // Maximum-cardinality search. The graph is chordal if each list's earlier neighbours are all joined; if not, null.
    private static DecomposableGraph? Decompose(int[] neighbours)
    {
        List<int> cliques = [];
        List<int> separators = [];
        int visited = 0;
        for (int step = 0; step < neighbours.Length; step++)
        {
            int next = MostJoined(neighbours, visited);
            int earlier = neighbours[next] & visited;
            for (int list = 0; list < neighbours.Length; list++)
            {
                if (Subsets.Has((ulong)earlier, list) && (earlier & ~neighbours[list]) != 0)
                    return null;
            }

            // A clique that the next list extends is no longer maximal.
            if (!cliques.Remove(earlier) && earlier != 0)
                separators.Add(earlier);
            cliques.Add(earlier | (1 << next));
            visited |= 1 << next;
        }
        return new DecomposableGraph([.. cliques], [.. separators]);
    }

    // The list not yet visited that has the most neighbours among those visited.
    private static int MostJoined(int[] neighbours, int visited)
    {
        int Joined(int list) => Subsets.Has((ulong)visited, list) ? -1 : int.PopCount(neighbours[list] & visited);

        int best = 0;
        for (int list = 1; list < neighbours.Length; list++)
            best = Joined(list) > Joined(best) ? list : best;
        return best;
    }
}
