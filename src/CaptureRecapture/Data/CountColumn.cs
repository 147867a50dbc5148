using System.Globalization;

namespace CaptureRecapture;

/// <summary>
/// Reads the column that says how many individuals each row stands for.
/// </summary>
internal static class CountColumn
{
    public static double[] Read(Covariate column, ulong[] histories, RowOrigin origin)
    {
        if (origin.RequireSound(column).Problem is { } problem)
            throw new CaptureDataException(problem);
        var counts = new double[histories.Length];
        for (int row = 0; row < counts.Length; row++)
        {
            // Tables often have a row for the unobserved, with no count or a question mark.
            bool isUnknown = column.IsMissing(row) || (!column.IsNumeric && MeansUnknown(column.TextAt(row)));
            if (histories[row] == 0 && isUnknown)
                continue;
            counts[row] = column is { IsNumeric: true, IsDate: false }
                ? column.Numbers![row]
                : Parse(column.TextAt(row));
            if (!(counts[row] >= 0 && double.IsInteger(counts[row])))
                throw origin.BadValue(column, row, "a count must be a whole number, and not negative");
        }

        return counts;
    }

    public static bool MeansUnknown(string? text) => text is "?" or "-";

    private static double Parse(string? text) =>
        double.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
