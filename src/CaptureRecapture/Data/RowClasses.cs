namespace CaptureRecapture;

/// <summary>Finds the rows that are alike in some columns and, if the data is given, in their captures.</summary>
internal sealed class RowClasses(CaptureData? captures, Covariate[] columns) : IEqualityComparer<int>
{
    /// <summary>
    /// The first row of each class, in order, and the number of individuals in the class. Rows not
    /// <paramref name="included"/> are passed over. It stops on finding more than the <paramref name="most"/> classes
    /// wanted.
    /// </summary>
    public static (int[] Rows, double[] Counts) Of(
        CaptureData data,
        IEnumerable<Covariate> columns,
        Func<int, bool> included,
        int most = int.MaxValue
    )
    {
        var classes = new Dictionary<int, int>(new RowClasses(data, [.. columns]));
        List<int> rows = [];
        List<double> counts = [];
        for (int row = 0; row < data.RowCount && rows.Count <= most; row++)
        {
            if (!included(row))
                continue;
            if (classes.TryAdd(row, rows.Count))
            {
                rows.Add(row);
                counts.Add(data.CountAt(row));
            }
            else
            {
                counts[classes[row]] += data.CountAt(row);
            }
        }

        return ([.. rows], [.. counts]);
    }

    /// <summary>
    /// Each row's class by some columns alone, and the first row of each class. Null if there are more than the
    /// <paramref name="most"/> wanted.
    /// </summary>
    public static int[]? Numbered(CaptureData data, Covariate[] columns, int most, out int[] firstRows)
    {
        var classes = new Dictionary<int, int>(new RowClasses(null, columns));
        int[] classOfRow = new int[data.RowCount];
        for (int row = 0; row < classOfRow.Length && classes.Count <= most; row++)
        {
            if (classes.TryGetValue(row, out classOfRow[row]))
                continue;
            classOfRow[row] = classes.Count;
            classes.Add(row, classes.Count);
        }

        firstRows = [.. classes.Keys.Order()];
        return classes.Count > most ? null : classOfRow;
    }

    public bool Equals(int x, int y)
    {
        foreach (Covariate column in columns)
        {
            if (!column.AreEqual(x, y))
                return false;
        }

        return captures is null
            || (
                captures.Histories[x] == captures.Histories[y] && captures.Details.KeyAt(x) == captures.Details.KeyAt(y)
            );
    }

    public int GetHashCode(int row)
    {
        var hash = default(HashCode);
        hash.Add(captures?.Histories[row] ?? 0);
        hash.Add(captures?.Details.KeyAt(row) ?? default);
        foreach (Covariate column in columns)
            hash.Add(column.ValueAt(row));
        return hash.ToHashCode();
    }
}
