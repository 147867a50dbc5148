namespace CaptureRecapture;

/// <summary>
/// Where an incomplete column's values are known: its table against the captures and against each other column. That
/// shows what the data cannot say about it, and which of its levels some kind of individual never has.
/// </summary>
internal sealed class KnownValues
{
    // An empty cell is no accident if this many were to be expected in it: chance leaves it empty once in 150 times.
    private const double LeastExpected = 5;

    private readonly CodedData coded;
    private readonly ImputedColumn column;

    // The individuals with both values known, indexed [source][its level][this column's level].
    private readonly Dictionary<int, double[][]> tables = [];

    public KnownValues(CodedData coded, int position)
    {
        this.coded = coded;
        column = coded.Columns[position];
        foreach (int source in Enumerable.Range(0, coded.Columns.Length).Prepend(CaptureClasses.Source))
            tables[source] = Tabulate(source);

        ulong[] histories = coded.Captures.Histories;
        HashSet<ulong> known = [.. histories.Where((_, index) => HasAny(CaptureClasses.Source, index))];
        UnknownHistories = [.. histories.Distinct().Except(known)];
        HashSet<ulong> unknown = [.. UnknownHistories];
        IsKnownInHistory = Array.ConvertAll(histories, history => !unknown.Contains(history));

        double[] sizes = coded.Captures.Sizes;
        IndividualsInUnknownHistories = sizes.Where((_, index) => !IsKnownInHistory[index]).Sum();
        double knownShare = Individuals / coded.Data.Observed;
        IsUnrecordedInSomeHistory = sizes
            .Where((_, index) => !IsKnownInHistory[index])
            .Any(size => size * knownShare >= LeastExpected);
    }

    /// <summary>The number of individuals whose value is known.</summary>
    public double Individuals => Vectors.Sum(column.Sizes);

    /// <summary>The histories in which nobody's value is known.</summary>
    public ulong[] UnknownHistories { get; }

    public double IndividualsInUnknownHistories { get; }

    /// <summary>For each class of captures, whether somebody with its history has a known value.</summary>
    public bool[] IsKnownInHistory { get; }

    /// <summary>
    /// Whether such a history has too many individuals for that to be chance, as when a list never records the column.
    /// </summary>
    public bool IsUnrecordedInSomeHistory { get; }

    /// <summary>Whether the value is known for anybody at one level of another variable.</summary>
    public bool HasAny(int source, int level) => Vectors.Sum(tables[source][level]) > 0;

    /// <summary>The number of individuals for whom both this column and another are known.</summary>
    public double KnownWith(int source) => tables[source].Sum(counts => Vectors.Sum(counts));

    /// <summary>The levels that nobody at some levels of another variable has, though many would by chance.</summary>
    public int[] NeverAt(int source, IEnumerable<int> levels)
    {
        double[] counts = new double[column.LevelCount];
        foreach (int level in levels)
            Vectors.AddScaled(counts, 1, tables[source][level]);
        double share = Vectors.Sum(counts) / Individuals;
        return Vectors.Positions(counts.Length, k => counts[k] == 0 && share * column.Sizes[k] >= LeastExpected);
    }

    private double[][] Tabulate(int source)
    {
        int[] levels = coded.LevelsOf(source);
        double[][] table = Vectors.Generate(coded.LevelCountOf(source), _ => new double[column.LevelCount]);
        for (int row = 0; row < levels.Length; row++)
        {
            if (levels[row] >= 0 && column.Levels[row] >= 0)
                table[levels[row]][column.Levels[row]] += coded.Data.CountAt(row);
        }
        return table;
    }
}
