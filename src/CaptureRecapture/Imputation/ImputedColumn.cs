namespace CaptureRecapture;

/// <summary>
/// A column that takes part in an imputation, coded as a few levels so that alike rows can be counted together. A
/// factor's levels are its categories, from the commonest, so that their spelling changes no draw. Numbers with many
/// values are put in narrow bins. A missing value is drawn as a level, and then taken from a donor at that level.
/// </summary>
internal sealed class ImputedColumn
{
    /// <summary>Each category is an outcome with coefficients of its own.</summary>
    public const int MostLevels = 50;

    // Numbers with up to this many values are not binned.
    private const int MostValues = 32;

    // In normal scores. Bins this wide lose 0.2% of a normal variable's variance, and are finest in the tails.
    private const double BinWidth = 0.15;

    private readonly Lazy<ColumnBasis> basis;

    /// <param name="data">The rows.</param>
    /// <param name="given">The column.</param>
    /// <param name="isCategorical">Whether its numbers are categories.</param>
    /// <param name="variables">The model's functions of this column alone.</param>
    public ImputedColumn(CaptureData data, Covariate given, bool isCategorical, IEnumerable<ModelVariable> variables)
    {
        IsCategorical = isCategorical || !given.IsNumeric;
        Given = given;
        Covariate values = IsCategorical ? given.AsFactor() : given;
        Donor[] donors = DistinctValues(data, values, out int[] donorOfRow);

        // The positions among the donors that each level has.
        int[][] members;
        if (IsCategorical)
        {
            members = [.. donors.Index().OrderByDescending(one => one.Item.Count).Select(one => new[] { one.Index })];
            basis = new Lazy<ColumnBasis>(() => ColumnBasis.OfCategories(donors.Length));
        }
        else
        {
            int[] order = [.. Enumerable.Range(0, donors.Length).OrderBy(i => given.Numbers![donors[i].Row])];
            var numbers = new KnownNumbers(data, given, Vectors.Pick(donors, order), variables);
            int[][] bins = Bins(numbers);
            members = Array.ConvertAll(bins, bin => Vectors.Pick(order, bin));
            basis = new Lazy<ColumnBasis>(ColumnBasis.OfNumbers(numbers, bins));
        }

        Donors = Array.ConvertAll(members, positions => Vectors.Pick(donors, positions));
        Sizes = Array.ConvertAll(Donors, own => own.Sum(donor => donor.Count));
        int[] levelOfDonor = new int[donors.Length];
        for (int level = 0; level < members.Length; level++)
        {
            foreach (int position in members[level])
                levelOfDonor[position] = level;
        }
        Levels = Array.ConvertAll(donorOfRow, position => position < 0 ? -1 : levelOfDonor[position]);
    }

    /// <summary>The column as the data has it.</summary>
    public Covariate Given { get; }

    public string Name => Given.Name;

    public bool IsCategorical { get; }

    public bool IsIncomplete => Given.MissingCount > 0;

    /// <summary>Each row's level, or −1 where it is missing.</summary>
    public int[] Levels { get; }

    /// <summary>The distinct known values at each level.</summary>
    public Donor[][] Donors { get; }

    /// <summary>The number of individuals known to be at each level.</summary>
    public double[] Sizes { get; }

    public int LevelCount => Sizes.Length;

    public ColumnBasis Basis => basis.Value;

    /// <summary>Why a column cannot be imputed, or null if it can.</summary>
    public static string? WhyUnusable(Covariate column)
    {
        if (column.Problem is not null || column.HasInfinity)
            return "it has bad values";
        if (column.MissingCount == column.Length)
            return "it has no values at all";
        if (column.LevelNames.Length > MostLevels)
        {
            return $"it has {Show.Count(column.LevelNames.Length)} different values as categories, over the limit of "
                + $"{MostLevels}. Merge some; or, if it should be numbers, correct the values that are not";
        }
        return null;
    }

    /// <summary>A category's name.</summary>
    public string NameOf(int level) => Given.TextAt(Donors[level][0].Row)!;

    // In the order of the rows.
    private static Donor[] DistinctValues(CaptureData data, Covariate values, out int[] donorOfRow)
    {
        var positions = new Codebook<double>();
        List<Donor> donors = [];
        donorOfRow = new int[data.RowCount];
        for (int row = 0; row < donorOfRow.Length; row++)
        {
            int position = values.IsMissing(row) ? -1 : positions.CodeOf(values.ValueAt(row));
            donorOfRow[row] = position;
            if (position == donors.Count)
                donors.Add(new Donor(row, data.CountAt(row)));
            else if (position >= 0)
                donors[position] = donors[position] with { Count = donors[position].Count + data.CountAt(row) };
        }
        return [.. donors];
    }

    // A bin ends wherever one of the model's bands does, so that no bin straddles a step.
    private static int[][] Bins(KnownNumbers numbers)
    {
        bool StartsBin(int i) =>
            i == 0
            || numbers.Scores.Length <= MostValues
            || Math.Floor(numbers.Scores[i] / BinWidth) != Math.Floor(numbers.Scores[i - 1] / BinWidth)
            || numbers.Bands.Any(band => !band.AreEqual(i, i - 1));

        int[] starts = [.. Vectors.Positions(numbers.Scores.Length, StartsBin), numbers.Scores.Length];
        return Vectors.Generate<int[]>(starts.Length - 1, bin =>
            [.. Enumerable.Range(starts[bin], starts[bin + 1] - starts[bin])]
        );
    }
}

/// <summary>A known value: the first row that has it, and the number of individuals who do.</summary>
internal readonly record struct Donor(int Row, double Count);
