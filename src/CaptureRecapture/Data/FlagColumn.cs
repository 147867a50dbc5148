namespace CaptureRecapture;

/// <summary>Reads yes-or-no columns, in the ways that people write them.</summary>
internal static class FlagColumn
{
    private const string Rule = "only 1/0, TRUE/FALSE, yes/no, Y/N or x/blank can stand there";

    /// <summary>
    /// A blank means no only in a column that never says no outright; otherwise it could as well mean unknown.
    /// </summary>
    public static bool[] Read(Covariate column, RowOrigin origin)
    {
        bool?[] levels = Array.ConvertAll(column.LevelNames, Parse);
        var flags = new bool[column.Length];
        bool saysNo = false;
        for (int row = 0; row < flags.Length; row++)
        {
            if (column.IsMissing(row))
                continue;
            bool? flag = column.Numbers is { } numbers ? Parse(numbers[row]) : levels[column.Codes![row]];
            flags[row] = flag ?? throw origin.BadValue(column, row, Rule);
            saysNo |= !flags[row];
        }

        if (column.MissingCount > 0 && (saysNo || column.HasMissingMarkers))
        {
            throw origin.BadValue(
                column,
                column.FirstMissing(),
                "it must say yes or no in every row; write 0 if that is what is meant"
            );
        }
        return flags;
    }

    /// <summary>Whether a column could be a list, for suggesting it.</summary>
    public static bool Resembles(Covariate column)
    {
        if (column.MissingCount == column.Length)
            return false;
        if (column.Numbers is null)
            return column.LevelNames.All(IsFlag);
        return column.Numbers.All(value => double.IsNaN(value) || Parse(value) is not null);
    }

    public static bool IsFlag(string text) => Parse(text) is not null;

    private static bool? Parse(double value) =>
        value switch
        {
            1 => true,
            0 => false,
            _ => null,
        };

    private static bool? Parse(string text) =>
        text.Trim().ToUpperInvariant() switch
        {
            "1" or "1.0" or "TRUE" or "T" or "YES" or "Y" or "X" => true,
            "0" or "0.0" or "FALSE" or "F" or "NO" or "N" => false,
            _ => null,
        };
}
