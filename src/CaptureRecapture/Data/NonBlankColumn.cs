using System.Text.RegularExpressions;

namespace CaptureRecapture;

/// <summary>Reads a column in which any value is a capture, and notices the values that can hardly be one.</summary>
internal static partial class NonBlankColumn
{
    // It takes this many different values to show what the column's ids or dates look like.
    private const int LeastForPattern = 10;

    // A value of another shape stands out only if this share of them have the same.
    private const double UsualShare = 0.9;

    // A value this many times commoner than any other, and in this share of the rows, is a placeholder.
    private const int FarCommoner = 5;
    private const double PlaceholderShare = 0.1;

    // What people write for "nothing", besides the words for no.
    private static readonly string[] Placeholders =
    [
        "-",
        "--",
        "–",
        "—",
        "?",
        "NULL",
        "NONE",
        "\\N",
        "<NA>",
        "NAT",
        "N.A.",
    ];

    public static bool[] Read(Covariate column, RowOrigin origin, List<AnalysisWarning> warnings)
    {
        Covariate factor = column.AsFactor();
        int RowOf(int level) => Array.IndexOf(factor.Codes!, level);
        int error = Array.FindIndex(factor.LevelNames, SpreadsheetError().IsMatch);
        if (error >= 0)
            throw origin.BadValue(column, RowOf(error), "an error cannot say who was caught; correct it");

        if (Doubtful(factor) is { } odd)
        {
            warnings.Add(
                new AnalysisWarning(
                    "nonblank-doubtful",
                    $"Column {Show.Quote(column.Name)} has {Show.Quote(factor.LevelNames[odd])}, first in "
                        + $"{origin.Where(RowOf(odd), column)}. It is not blank, and so counts as a capture.",
                    "If it means that there was none, declare it with "
                        + $"{OptionNames.Of("ReadOptions.MissingValues")}; if the row is no individual, remove it."
                )
            );
        }
        return Vectors.Generate(column.Length, row => !column.IsMissing(row));
    }

    // A level that says no, repeats the header, is far too common, or is unlike the others.
    private static int? Doubtful(Covariate factor)
    {
        string[] levels = factor.LevelNames;
        bool SaysNothing(string text) =>
            FlagColumn.SaysNo(text) || Placeholders.Contains(text.ToUpperInvariant()) || text == factor.Name;
        int empty = Array.FindIndex(levels, SaysNothing);
        if (empty >= 0)
            return empty;
        if (levels.Length < LeastForPattern)
            return null;

        KeyValuePair<int, int>[] commonest =
        [
            .. factor
                .Codes!.Where(code => code >= 0)
                .CountBy(code => code)
                .OrderByDescending(level => level.Value)
                .Take(2),
        ];
        if (commonest[0].Value > Math.Max(FarCommoner * commonest[1].Value, PlaceholderShare * factor.Length))
            return commonest[0].Key;

        string[] shapes = Array.ConvertAll(levels, level => Letters().Replace(Digits().Replace(level, "0"), "a"));
        (string usual, int alike) = shapes.CountBy(shape => shape).MaxBy(shape => shape.Value);
        bool hasPattern = usual.Contains('0', StringComparison.Ordinal) && alike >= UsualShare * levels.Length;
        return hasPattern && alike < levels.Length ? Array.FindIndex(shapes, shape => shape != usual) : null;
    }

    [GeneratedRegex(@"^#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!)\z")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();
}
