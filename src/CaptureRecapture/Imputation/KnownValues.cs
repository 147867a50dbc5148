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

    /// <summary>
    /// Structural zeros: the levels that nobody with some history, on some list, or at some level of a complete column
    /// has, though many would by chance. A regression can only make those rare, and one man imputed onto a list of
    /// women would decide the estimate of men. It gives each variable that has any, with the zeros of each level.
    /// </summary>
    public (int Source, int[][] AtLevel)[] StructuralZeros()
    {
        int[][] AtLevels(int source) =>
            source == CaptureClasses.Source
                ? ZerosOfCaptures()
                : Vectors.Generate(coded.LevelCountOf(source), level => Zeros(source, [level]));

        return
        [
            .. coded
                .CompleteSources.Select(source => (Source: source, AtLevel: AtLevels(source)))
                .Where(one => one.AtLevel.Any(zeros => zeros.Length > 0)),
        ];
    }

    private int[][] ZerosOfCaptures()
    {
        ulong[] histories = coded.Captures.Histories;

        // Where a list does not record a number, those whose number is known on it are on other lists too. Their range
        // is then no guide to the rest's.
        if (IsUnrecordedInSomeHistory && !column.IsCategorical)
            return [];

        ILookup<ulong, int> classes = Enumerable.Range(0, histories.Length).ToLookup(index => histories[index]);
        int[] OnList(ulong list) => Vectors.Positions(histories.Length, index => (histories[index] & list) != 0);
        int[][] ofLists = Array.ConvertAll(coded.Captures.EachList, list => Zeros(CaptureClasses.Source, OnList(list)));

        int[] OfClass(int index)
        {
            IEnumerable<int[]> ofItsLists = ofLists.Where((_, list) => Subsets.Has(histories[index], list));
            return
            [
                .. Zeros(CaptureClasses.Source, classes[histories[index]]).Union(ofItsLists.SelectMany(zeros => zeros)),
            ];
        }

        return Vectors.Generate(histories.Length, OfClass);
    }

    private int[] Zeros(int source, IEnumerable<int> levels)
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
