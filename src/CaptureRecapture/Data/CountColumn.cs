using System.Globalization;

namespace CaptureRecapture;

/// <summary>
/// Reads the column that says how many individuals each row stands for.
/// </summary>
internal static class CountColumn
{
    private const string Rule = "a count must be a whole number, and not negative";

    /// <summary>The counts, which are negative only if they may be <paramref name="losses"/>.</summary>
    public static double[] Read(Covariate column, ulong[] histories, RowOrigin origin, bool losses = false)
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
            if (!double.IsInteger(counts[row]))
                throw origin.BadValue(column, row, losses ? "a count must be a whole number" : Rule);
            if (counts[row] < 0 && !losses)
            {
                string advice = $"if it is a loss on capture, say so with {OptionNames.Of("CaptureLayout.Losses")}";
                throw origin.BadValue(column, row, $"{Rule}; {advice}");
            }
        }

        return counts;
    }

    /// <summary>A column of whole numbers that are not negative, or an error that states the rule.</summary>
    public static double[] WholeNumbers(Covariate column, RowOrigin origin, string rule)
    {
        double[] values = origin.RequireNumbers(origin.RequireSound(column));
        int bad = Array.FindIndex(values, value => !(value >= 0 && double.IsInteger(value)));
        return bad < 0 ? values : throw origin.BadValue(column, bad, rule);
    }

    public static bool MeansUnknown(string? text) => text is "?" or "-";

    private static double Parse(string? text) =>
        double.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
}
