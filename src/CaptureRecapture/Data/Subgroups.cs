namespace CaptureRecapture;

/// <summary>The subgroups of one column's values, or of several columns' combinations.</summary>
internal sealed class Subgroups
{
    private const int MostCombinations = 1_000_000;

    private Dictionary<string, int>? positions;

    private Subgroups(Covariate[] columns)
    {
        Columns = columns;
        Covariate[] factors = Array.ConvertAll(columns, column => column.AsFactor());
        Factor = factors[0];
        Parts = Array.ConvertAll(Factor.LevelNames, level => new[] { level });
        foreach (Covariate next in factors.Skip(1))
            (Factor, Parts) = Cross(Factor, Parts, next);
    }

    public Covariate[] Columns { get; }

    /// <summary>
    /// Each row's subgroup. Its name is the columns', joined by commas, and its levels are like "East, f".
    /// </summary>
    public Covariate Factor { get; }

    /// <summary>Each subgroup's value of each column.</summary>
    public string[][] Parts { get; }

    /// <summary>The subgroups of the columns that some text names. Crossing them takes a pass over the rows.</summary>
    public static Subgroups Of(CaptureData data, string names) => new(ColumnsOf(data, names));

    /// <summary>Finds the columns that some text names: one, or several with commas between them.</summary>
    public static Covariate[] ColumnsOf(CaptureData data, string names)
    {
        ArgumentNullException.ThrowIfNull(names);
        return [.. Split(data, names).Select(data.GetCovariate).Distinct()];
    }

    /// <summary>The names in such text. A column's own name may have a comma.</summary>
    public static string[] Split(CaptureData data, string names) =>
        data.FindCovariates(names).Length > 0 ? [names] : names.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>The position of the subgroup with a name.</summary>
    public int PositionOf(string name)
    {
        // Threads that race make equal ones.
        positions ??= Factor.LevelNames.Index().ToDictionary(level => level.Item, level => level.Index);
        return positions[name];
    }

    // The pairs of levels that some row has or, once its missing values are imputed, could have.
    private static (Covariate, string[][]) Cross(Covariate first, string[][] parts, Covariate second)
    {
        static IEnumerable<int> Could(int code, Covariate factor) =>
            code < 0 ? Enumerable.Range(0, factor.LevelNames.Length) : [code];
        long width = second.LevelNames.Length + 1;
        long[] keys = Vectors.Generate(first.Length, row => ((first.Codes![row] + 1) * width) + second.Codes![row] + 1);

        HashSet<long> possible = [];
        foreach (long key in keys.Distinct())
        {
            foreach (int a in Could((int)(key / width) - 1, first))
            {
                possible.UnionWith(Could((int)(key % width) - 1, second).Select(b => ((a + 1) * width) + b + 1));
                if (possible.Count > MostCombinations)
                {
                    throw new NotSupportedException(
                        $"{Show.List([first.Name, second.Name])} make over {Show.Count(MostCombinations)} combinations."
                    );
                }
            }
        }

        long[] sorted = [.. possible.Order()];
        string[][] crossed = Array.ConvertAll(sorted, key =>
            (string[])[.. parts[(key / width) - 1], second.LevelNames[(key % width) - 1]]
        );
        int[] codes = Array.ConvertAll(keys, key => Math.Max(-1, Array.BinarySearch(sorted, key)));
        return (new Covariate($"{first.Name},{second.Name}", codes, Array.ConvertAll(crossed, Name)), crossed);
    }

    // Quotes keep two combinations from having one name.
    private static string Name(string[] values) =>
        string.Join(
            ", ",
            values.Select(value => value.Contains(", ", StringComparison.Ordinal) ? $"\"{value}\"" : value)
        );
}
