namespace CaptureRecapture;

/// <summary>One stratum of some data.</summary>
/// <param name="Name">Its values, such as "East, f".</param>
/// <param name="Rows">Its rows in the whole.</param>
/// <param name="Data">Those rows alone.</param>
internal sealed record Stratum(string Name, int[] Rows, CaptureData Data)
{
    /// <summary>The strata that have anybody, in the order of their levels.</summary>
    public static Stratum[] Split(CaptureData data, string columns)
    {
        Subgroups subgroups = Subgroups.Of(data, columns);
        foreach (Covariate column in subgroups.Columns)
            data.CompleteLabels(column);

        // The original rows are split only if some stratum's model builds a basis.
        var originals = new Lazy<Dictionary<string, int[]>>(() =>
            RowsByLevel(Subgroups.Of(data.BasisSource, columns).Factor)
        );
        CaptureData Original(string name, int[] rows) =>
            originals.Value.TryGetValue(name, out int[]? original) ? data.BasisSource.Pick(original) : data.Pick(rows);

        Stratum Create(string name, int[] rows) =>
            new(name, rows, data.Stratum(rows, StreamOf(name), () => Original(name, rows)));
        return [.. RowsByLevel(subgroups.Factor).Select(level => Create(level.Key, level.Value))];
    }

    private static Dictionary<string, int[]> RowsByLevel(Covariate factor)
    {
        List<int>[] rows = Array.ConvertAll(factor.LevelNames, _ => new List<int>());
        for (int row = 0; row < factor.Length; row++)
        {
            if (!factor.IsMissing(row))
                rows[factor.Codes![row]].Add(row);
        }
        return factor
            .LevelNames.Zip(rows)
            .Where(level => level.Second.Count > 0)
            .ToDictionary(level => level.First, level => level.Second.ToArray());
    }

    // A hash of the name (FNV-1a), so that a stratum's random numbers do not depend on which others there are.
    private static long StreamOf(string name) =>
        name.Aggregate(unchecked((long)0xCBF29CE484222325), (hash, c) => (hash ^ c) * 0x100000001B3);
}
