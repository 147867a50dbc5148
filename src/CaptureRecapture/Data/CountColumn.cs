using System.Globalization;

namespace CaptureRecapture;

/// <summary>
/// Reads the column that says how many individuals each row stands for, and notices one that was not declared.
/// </summary>
internal static class CountColumn
{
    // A table of distinct histories is seldom longer than this, that of twelve lists.
    private const int LongestTable = 4096;

    private static readonly string[] SureNames = ["COUNT", "COUNTS", "FREQ", "FREQUENCY"];
    private static readonly string[] PossibleNames = ["N", "TOTAL", "NUMBER", "NUM", "CASES", "OBSERVED"];

    public static double[] Read(Covariate column, ulong[] histories, RowOrigin origin)
    {
        if (column.Problem is { } problem)
            throw new CaptureDataException(problem);
        var counts = new double[histories.Length];
        for (int row = 0; row < counts.Length; row++)
        {
            // Tables often have a row for the unobserved, with no count or a question mark.
            bool isUnknown = column.IsMissing(row) || (!column.IsNumeric && column.TextAt(row) is "?" or "-");
            if (histories[row] == 0 && isUnknown)
                continue;
            counts[row] = column.Numbers?[row] ?? Parse(column.TextAt(row));
            if (!(counts[row] >= 0 && double.IsInteger(counts[row])))
                throw origin.BadValue(column, row, "a count must be a whole number, and not negative");
        }

        return counts;
    }

    /// <summary>The first column with a name that counts often have, or null.</summary>
    public static Covariate? Suggest(IEnumerable<Covariate> columns) =>
        columns.FirstOrDefault(column => HasName(column, SureNames) || HasName(column, PossibleNames));

    /// <summary>
    /// For data read as one individual to a row: refuses a column that is surely a count, and warns of one that could
    /// be.
    /// </summary>
    public static AnalysisWarning? CheckUndeclared(Covariate[] columns, ulong[] histories, RowOrigin origin)
    {
        Covariate? sure = Array.Find(columns, column => HasName(column, SureNames) && !IsAllOnes(column));
        if (sure is not null)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(sure.Name)} of {origin.Source} looks like a count of individuals. {Remedy(sure)}"
            );
        }

        bool tabulated = histories.Length is > 2 and < LongestTable && histories.Distinct().Count() == histories.Length;
        Covariate? possible = Array.Find(columns, column =>
            (tabulated || HasName(column, PossibleNames)) && ResemblesCounts(column)
        );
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

    private static double Parse(string? text) =>
        double.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static bool HasName(Covariate column, string[] names) => names.Contains(column.Name.ToUpperInvariant());

    private static bool IsAllOnes(Covariate column) => column.Numbers?.All(value => value == 1) == true;

    private static bool ResemblesCounts(Covariate column) =>
        column.Numbers is { } values
        && values.All(value => double.IsNaN(value) || (value >= 0 && double.IsInteger(value)))
        && values.Any(value => value > 1);
}
