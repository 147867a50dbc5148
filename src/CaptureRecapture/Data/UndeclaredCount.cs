using System.Text.RegularExpressions;

namespace CaptureRecapture;

/// <summary>
/// Notices a column of counts in data that is read as one individual to a row, by its name or by the table's shape.
/// </summary>
internal static partial class UndeclaredCount
{
    // Enough rows and columns to show the shape of a grouped export, however large the file.
    private const int MostRowsExamined = 4096;
    private const int MostColumnsExamined = 30;

    // A column with a value of its own in this share of the rows identifies or measures them, and does not group them.
    private const double NearlyUnique = 0.9;

    // How many alike pairs chance must have been expected to make, for their absence to tell. A table whose counts are
    // often above 1 is dense, and expects far more. With a name that hints at a count, a little evidence is enough.
    private const double LeastPairs = 3;
    private const double PairsPerRow = 0.05;
    private const double PairsWithHint = 0.3;

    private static readonly string[] SureNames = ["COUNT", "COUNTS", "FREQ", "FREQUENCY", "COUNT_STAR()"];
    private static readonly string[] PossibleNames = ["N", "TOTAL", "NUMBER", "NUM", "CASES", "OBSERVED"];
    private static readonly string[] HintingWords =
    [
        .. SureNames,
        .. PossibleNames,
        "CNT",
        "NB",
        "SUM",
        "PEOPLE",
        "PERSONS",
        "INDIVIDUALS",
    ];

    /// <summary>The column most likely to be a count, by its name, or null.</summary>
    public static Covariate? Suggest(IReadOnlyList<Covariate> columns) =>
        columns.FirstOrDefault(HasSureName) ?? columns.FirstOrDefault(IsPossibleCount);

    /// <summary>Refuses a column that is surely a count, and warns of one that could be.</summary>
    /// <param name="columns">The covariates.</param>
    /// <param name="histories">What happened to each row.</param>
    /// <param name="origin">Where the rows came from.</param>
    /// <param name="isTable">Whether the rows' shape is already known to be that of a table of counts.</param>
    public static AnalysisWarning? Check(Covariate[] columns, ulong[] histories, RowOrigin origin, bool isTable = false)
    {
        Covariate? sure = Array.Find(columns, column => HasSureName(column) && !IsAllOnes(column));
        if (sure is not null)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(sure.Name)} of {origin.Source} looks like a count of individuals. {Remedy(sure)}"
            );
        }

        Covariate[] whole = Array.FindAll(columns, ResemblesCounts);
        Covariate? possible = Array.Find(columns, IsPossibleCount) ?? ByShape(whole, columns, histories);
        possible ??= isTable ? whole.FirstOrDefault() : null;
        if (possible is null)
            return null;
        return new AnalysisWarning(
            "possible-count-column",
            $"Each row was read as one individual, but column {Show.Quote(possible.Name)} could be a count.",
            Remedy(possible)
        );
    }

    private static string Remedy(Covariate column) =>
        $"If it holds counts, say so with {OptionNames.Setting("CaptureLayout.Count", column.Name)}; "
        + $"if each row is one individual, with {OptionNames.Of("CaptureLayout.NoCount")}.";

    private static string NameOf(Covariate column) => HeaderNames.Original(column.Name).ToUpperInvariant();

    // A database names the column after its expression, such as count(*).
    private static bool HasSureName(Covariate column) =>
        SureNames.Contains(NameOf(column)) || NameOf(column).StartsWith("COUNT(", StringComparison.Ordinal);

    // The name alone is not enough: N may be a list, and "cases" a column of text.
    private static bool IsPossibleCount(Covariate column) =>
        PossibleNames.Contains(NameOf(column)) && (ResemblesCounts(column) || HasDigitsAndUnknowns(column));

    // The mark for the unobserved makes a column of counts text.
    private static bool HasDigitsAndUnknowns(Covariate column) =>
        !column.IsNumeric
        && column.LevelNames.Any(CountColumn.MeansUnknown)
        && column.LevelNames.All(level => CountColumn.MeansUnknown(level) || level.All(char.IsAsciiDigit));

    private static bool HasHintingName(Covariate column) =>
        Words().Matches(column.Name).Any(word => HintingWords.Contains(word.Value.ToUpperInvariant()));

    private static bool IsAllOnes(Covariate column) => column.Numbers?.All(value => value == 1) == true;

    private static bool ResemblesCounts(Covariate column) =>
        column is { Numbers: { } values, IsDate: false }
        && values.All(value => double.IsNaN(value) || (value >= 0 && double.IsInteger(value)))
        && values.Any(value => value > 1);

    // In a grouped export, no two rows are alike in their history and the grouping columns. Among individuals, some
    // are.
    private static Covariate? ByShape(Covariate[] whole, Covariate[] columns, ulong[] histories)
    {
        int rows = Math.Min(histories.Length, MostRowsExamined);
        if (whole.Length == 0 || rows <= 2)
            return null;

        var byHistory = new Grouping(null, rows, row => (long)histories[row]);
        List<Grouping> groupings = [];
        foreach (Covariate column in columns.Take(MostColumnsExamined))
        {
            // As labels, 12.1 and 12.10 are two groups.
            Covariate labels = column.Spellings is null
                ? column
                : column.Take([.. Enumerable.Range(0, rows)]).AsFactor();
            var grouping = new Grouping(column, rows, row => BitConverter.DoubleToInt64Bits(labels.ValueAt(row)));
            if (grouping.Groups < NearlyUnique * rows)
                groupings.Add(grouping);
        }

        bool CouldBeCounts(Covariate candidate)
        {
            double expected = PairsExpected(byHistory, groupings.FindAll(grouping => grouping.Column != candidate));
            if (expected > 0 && byHistory.Groups == rows)
                return true;
            return expected >= (HasHintingName(candidate) ? PairsWithHint : Math.Max(LeastPairs, PairsPerRow * rows));
        }

        // Counts usually come last.
        List<Covariate> candidates =
        [
            .. whole.TakeLast(MostColumnsExamined).Where(column => !NumbersTheRows(column, rows)),
        ];
        List<Covariate> possible = candidates.FindAll(CouldBeCounts);
        return possible.FindLast(HasHintingName) ?? possible.LastOrDefault();
    }

    private static bool NumbersTheRows(Covariate column, int rows) =>
        Enumerable.Range(0, rows).All(row => column.Numbers![row] == column.Numbers[0] + row);

    // Adds groupings, the coarsest first, until no two rows are alike, and gives the number of alike pairs that chance
    // would have made among individuals. Zero if some rows stay alike.
    private static double PairsExpected(Grouping byHistory, List<Grouping> others)
    {
        int rows = byHistory.Codes.Length;
        double expected = rows * (rows - 1.0) / 2 * byHistory.ChanceAlike;
        Grouping joint = byHistory;
        others.Sort((a, b) => a.Groups - b.Groups);
        foreach (Grouping next in others.TakeWhile(_ => joint.Groups < rows))
        {
            int[] codes = joint.Codes;
            joint = new Grouping(null, rows, row => ((long)codes[row] * rows) + next.Codes[row]);
            expected *= next.ChanceAlike;
        }
        return joint.Groups == rows ? expected : 0;
    }

    // The words of n_people, numPeople or count(*).
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Words();

    /// <summary>Rows sorted into groups by a key.</summary>
    private sealed class Grouping
    {
        // Sorting needs no code to be compiled for it, as a dictionary would in every run of the command.
        public Grouping(Covariate? column, int rows, Func<int, long> key)
        {
            Column = column;
            Codes = new int[rows];
            long[] keys = Vectors.Generate(rows, key);
            long[] sorted = (long[])keys.Clone();
            Array.Sort(sorted);

            int[] sizes = new int[rows];
            for (int row = 0; row < rows; row++)
            {
                Codes[row] = Array.BinarySearch(sorted, keys[row]);
                sizes[Codes[row]]++;
            }
            foreach (int size in sizes)
            {
                Groups += size > 0 ? 1 : 0;
                ChanceAlike += Math.Pow((double)size / rows, 2);
            }
        }

        public Covariate? Column { get; }

        /// <summary>A number for each row, which rows share if they share their key.</summary>
        public int[] Codes { get; }

        public int Groups { get; }

        /// <summary>The chance that two rows picked at random are in one group.</summary>
        public double ChanceAlike { get; }
    }
}
