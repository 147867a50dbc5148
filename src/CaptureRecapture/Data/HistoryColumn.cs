using System.Globalization;
using System.Text.RegularExpressions;

namespace CaptureRecapture;

/// <summary>What a column of history strings says. The lists are named 1, 2, 3….</summary>
internal sealed record HistoryStrings(ulong[] Histories, ulong[] Gaps, string[] Lists);

/// <summary>Reads capture histories from strings such as 0110.</summary>
internal static partial class HistoryColumn
{
    /// <summary>
    /// With <paramref name="warnings"/>, short strings get back the leading zeros that a spreadsheet ate; without, they
    /// are errors. <paramref name="notSurveyed"/> is the character that marks a gap, or null.
    /// </summary>
    public static HistoryStrings Read(
        Covariate column,
        RowOrigin origin,
        int? occasions,
        string? notSurveyed,
        List<AnalysisWarning>? warnings
    )
    {
        Require.That(
            notSurveyed is null or [_],
            notSurveyed,
            "CaptureLayout.NotSurveyed",
            "one character in a history"
        );
        char? gap = notSurveyed?[0];
        column = origin.RequireSound(column).AsFactor();
        if (column.MissingCount > 0)
            throw origin.BadValue(column, column.FirstMissing(), "every row needs a history");

        // A leading apostrophe is how spreadsheet users protect the zeros.
        string[] texts = Array.ConvertAll(column.LevelNames, text => WrittenOut(text.Trim().TrimStart('\'')));
        int length = occasions ?? texts.Select(text => text.Length).DefaultIfEmpty().Max();

        // One leading zero that survived shows that short histories have another cause.
        bool zerosEaten = warnings is not null && !texts.Any(text => text.Length > 1 && text[0] == '0');
        string?[] faults = Array.ConvertAll(texts, text =>
            Fault(gap is { } mark ? text.Replace(mark, '0') : text, length, zerosEaten)
        );
        int bad = column.FirstRow(row => faults[column.Codes![row]] is not null);
        if (bad >= 0)
            throw origin.BadValue(column, bad, faults[column.Codes![bad]]!);
        if (texts.Any(text => text.Length < length))
            warnings!.Add(Padded(column, length, lengthWasGiven: occasions is not null));

        ulong[] Where(char? mark) =>
            Vectors.Pick(Array.ConvertAll(texts, text => Parse(text.PadLeft(length, '0'), mark)), column.Codes!);

        return new HistoryStrings(Where('1'), Where(gap), Vectors.Generate(length, k => Show.Exact(k + 1)));
    }

    /// <summary>Sets a list's bit in the histories of the rows that are on it.</summary>
    public static void Mark(ulong[] histories, int list, bool[] onList)
    {
        for (int row = 0; row < histories.Length; row++)
            histories[row] |= onList[row] ? 1UL << list : 0;
    }

    // R writes 100000 as 1e+05, but only where that is shorter and, up to 15 digits, exact. Other programs round.
    private static string WrittenOut(string text)
    {
        if (FromR().Match(text) is not { Success: true } match)
            return text;
        int length = 1 + int.Parse(match.Groups["exponent"].ValueSpan, CultureInfo.InvariantCulture);
        return text.Length < length ? $"1{match.Groups["fraction"]}".PadRight(length, '0') : text;
    }

    private static ulong Parse(string digits, char? mark)
    {
        ulong history = 0;
        for (int k = 0; k < digits.Length; k++)
            history |= digits[k] == mark ? 1UL << k : 0;
        return history;
    }

    private static AnalysisWarning Padded(Covariate column, int length, bool lengthWasGiven)
    {
        string advice =
            $"If there were more than {length} occasions, give their number with "
            + $"{OptionNames.Of("CaptureLayout.Occasions")}.";
        return new AnalysisWarning(
            "histories-padded",
            $"Some histories in column {Show.Quote(column.Name)} are shorter than {length} digits, as when a "
                + "spreadsheet drops leading zeros; the zeros were put back.",
            lengthWasGiven ? "" : advice
        );
    }

    private static string? Fault(string text, int length, bool mayBeShort)
    {
        if (text.Contains('E', StringComparison.OrdinalIgnoreCase) && Covariate.IsNumber(text.Replace(',', '.')))
            return "a spreadsheet has turned that history into a number and lost its digits; export the column as text";
        if (text.Contains('.', StringComparison.Ordinal))
        {
            return "a history may hold only 0 and 1; if a dot is an occasion that was not surveyed, say so with "
                + OptionNames.Setting("CaptureLayout.NotSurveyed", ".");
        }
        if (text.AsSpan().ContainsAnyExcept('0', '1'))
            return "a history may hold only 0 and 1";
        if (length > CaptureData.MostLists)
            return $"the limit is {CaptureData.MostLists} occasions";
        if (text.Length > length || (text.Length < length && !mayBeShort))
            return $"a history must have {length} digits";
        return null;
    }

    [GeneratedRegex(@"^1([.,](?<fraction>[01]*1))?e\+(?<exponent>0[0-9]|1[0-4])\z")]
    private static partial Regex FromR();
}
