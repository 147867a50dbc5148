namespace CaptureRecapture.Linkage;

/// <summary>Columns as whole numbers, equal where the values are, and −1 where a value is missing.</summary>
internal static class Codes
{
    /// <summary>Codes some values. Columns that share a codebook can be compared with each other.</summary>
    public static int[] Of(IEnumerable<string?> values, Codebook<string>? codebook = null)
    {
        codebook ??= new Codebook<string>();
        return [.. values.Select(value => value is null ? -1 : codebook.CodeOf(value))];
    }

    /// <summary>A number for each distinct combination of codes, or −1 where any is missing.</summary>
    public static int[] Combine(IEnumerable<int[]> columns) => columns.Aggregate(Combine);

    /// <summary>The records that share each code, in order, for the codes that several have.</summary>
    public static int[][] Blocks(int[] codes)
    {
        IEnumerable<int> present = Enumerable.Range(0, codes.Length).Where(record => codes[record] >= 0);
        return
        [
            .. present
                .GroupBy(record => codes[record])
                .Where(block => block.Count() > 1)
                .Select(block => block.ToArray()),
        ];
    }

    private static int[] Combine(int[] first, int[] second)
    {
        var codebook = new Codebook<(int, int)>();
        return Vectors.Generate(first.Length, i =>
            first[i] < 0 || second[i] < 0 ? -1 : codebook.CodeOf((first[i], second[i]))
        );
    }
}
