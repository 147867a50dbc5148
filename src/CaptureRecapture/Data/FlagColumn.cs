namespace CaptureRecapture;

/// <summary>Reads yes-or-no columns, in the ways that people write them.</summary>
internal static class FlagColumn
{
    private const string Rule = "only 1/0, TRUE/FALSE, yes/no, Y/N or x/blank can stand there";

    /// <summary>
    /// Reads a column that says who was caught, as a layout says to; and who was not surveyed, if it has a mark for
    /// that.
    /// </summary>
    public static (bool[] Caught, bool[]? IsGap) ReadCaptures(
        Covariate column,
        RowOrigin origin,
        CaptureLayout layout,
        List<AnalysisWarning> warnings
    )
    {
        bool[] Flags(Covariate cells, RowOrigin where) =>
            layout.NonBlank
                ? NonBlankColumn.Read(cells, where, warnings)
                : Read(cells, where, Rule + NonBlankAdvice(cells), GapAdvice);

        origin.RequireSound(column);
        if (layout.NotSurveyed?.Trim() is not { } mark)
            return (Flags(column, origin), null);

        bool[] isGap = Vectors.Generate(column.Length, row => (column.TextAt(row)?.Trim() ?? "") == mark);
        int[] surveyed = Vectors.Positions(isGap.Length, row => !isGap[row]);
        var caught = new bool[isGap.Length];
        foreach ((int row, bool flag) in surveyed.Zip(Flags(column.Pick(surveyed), origin.Pick(surveyed))))
            caught[row] = flag;
        return (caught, isGap);
    }

    /// <summary>
    /// A blank means no only in a column that never says no outright; otherwise it could as well mean unknown.
    /// </summary>
    /// <param name="column">The cells.</param>
    /// <param name="origin">Where they came from.</param>
    /// <param name="rule">What to say of one that is neither yes nor no.</param>
    /// <param name="advise">Gives more to say of the text of a missing value.</param>
    public static bool[] Read(
        Covariate column,
        RowOrigin origin,
        string rule = Rule,
        Func<string, string>? advise = null
    )
    {
        bool?[] levels = Array.ConvertAll(column.Usable().LevelNames, Parse);
        var flags = new bool[column.Length];
        bool saysNo = false;
        for (int row = 0; row < flags.Length; row++)
        {
            if (column.IsMissing(row))
                continue;
            bool? flag = column.Numbers is { } numbers ? Parse(numbers[row]) : levels[column.Codes![row]];
            flags[row] = flag ?? throw origin.BadValue(column, row, rule);
            saysNo |= !flags[row];
        }

        const string NoBlanks = "it must say yes or no in every row; write 0 if that is what is meant";
        if (column.MissingCount > 0 && column.Flaws.FirstMarker is { } marker)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(column.Name)} has no value in {origin.Place(marker.Line, column.Name)} of "
                    + $"{origin.Source}, where it says {Show.Quote(marker.Text)}; "
                    + $"but {NoBlanks}{advise?.Invoke(marker.Text)}."
            );
        }
        if (column.MissingCount > 0 && saysNo)
            throw origin.BadValue(column, column.FirstMissing(), NoBlanks + advise?.Invoke(""));
        return flags;
    }

    /// <summary>Whether a column could be a list, for suggesting it.</summary>
    public static bool Resembles(Covariate column)
    {
        if (column.MissingCount == column.Length)
            return false;
        if (column.Numbers is null)
            return column.LevelNames.All(level => Parse(level) is not null);
        return column.Numbers.All(value => double.IsNaN(value) || Parse(value) is not null);
    }

    /// <summary>Whether text is one of the short forms. The longer words are as likely to be columns' names.</summary>
    public static bool IsFlag(string text) => ParseShort(text.Trim().ToUpperInvariant()) is not null;

    public static bool SaysNo(string text) => Parse(text) == false;

    /// <summary>What a row says, or null if it is blank or neither yes nor no.</summary>
    public static bool? At(Covariate column, int row)
    {
        if (column.IsMissing(row))
            return null;
        return column.Numbers is { } numbers ? Parse(numbers[row]) : Parse(column.TextAt(row)!);
    }

    /// <summary>A column of yes and no as 1 and 0, with its blanks. Any other column stays as it is.</summary>
    public static Covariate AsNumbers(Covariate column)
    {
        if (column.IsNumeric || !Resembles(column))
            return column;
        double Number(int row) => At(column, row) is { } flag ? Convert.ToDouble(flag) : double.NaN;
        return new Covariate(column.Name, Vectors.Generate(column.Length, Number));
    }

    private static string GapAdvice(string mark) =>
        $", or {OptionNames.Setting("CaptureLayout.NotSurveyed", mark)} if there was no chance of capture";

    private static string NonBlankAdvice(Covariate column) =>
        column.MissingCount == 0
            ? ""
            : $"; if any value means a capture, say so with {OptionNames.Of("CaptureLayout.NonBlank")}";

    private static bool? Parse(double value) =>
        value switch
        {
            1 => true,
            0 => false,
            _ => null,
        };

    private static bool? Parse(string text)
    {
        string word = text.Trim().ToUpperInvariant();
        return word switch
        {
            "CAUGHT" or "CAPTURED" or "DETECTED" or "SEEN" or "PRESENT" => true,
            "NOT CAUGHT" or "NOT CAPTURED" or "NOT DETECTED" or "NOT SEEN" or "ABSENT" or "MISSED" => false,
            _ => ParseShort(word),
        };
    }

    private static bool? ParseShort(string word) =>
        word switch
        {
            "1" or "1.0" or "TRUE" or "T" or "YES" or "Y" or "X" => true,
            "0" or "0.0" or "FALSE" or "F" or "NO" or "N" => false,
            _ => null,
        };
}
