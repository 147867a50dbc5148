using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CaptureRecapture.Linkage;

/// <summary>Puts values into the one spelling that is compared. A value that cannot be read gives null.</summary>
internal static partial class Normaliser
{
    private const string SeparatedMonthAndDay = "[-/.](?<m>[0-9]{1,2})[-/.](?<d>[0-9]{1,2})";
    private const string JoinedMonthAndDay = "(?<m>[0-9]{2})(?<d>[0-9]{2})";

    private static readonly string[] WithMonthNames =
    [
        "d MMM yyyy",
        "d MMMM yyyy",
        "d-MMM-yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
        "dMMMyyyy",
    ];

    /// <summary>
    /// Capitals with no accents. A name keeps single spaces between its words; other text keeps its punctuation and
    /// loses its spaces.
    /// </summary>
    public static string? Plain(string? text, FieldKind kind)
    {
        var plain = new StringBuilder();
        foreach (Rune rune in Letters.Plain(text ?? "").EnumerateRunes())
        {
            bool isMark =
                Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
            if (Rune.IsLetterOrDigit(rune) || isMark || (kind != FieldKind.Name && !Rune.IsWhiteSpace(rune)))
                plain.Append(rune.ToString());
            else if (kind == FieldKind.Name && plain.Length > 0 && plain[^1] != ' ')
                plain.Append(' ');
        }

        return plain.Length == 0 ? null : plain.ToString().TrimEnd();
    }

    public static string? Number(string? text) =>
        NumberPattern().IsMatch(text ?? "") ? Show.Exact(double.Parse(text!, CultureInfo.InvariantCulture)) : null;

    /// <summary>
    /// The eight digits of year, month and day. An impossible date is kept, since it is probably one slip from the
    /// truth.
    /// </summary>
    public static string? Date(string? text, bool dayFirst)
    {
        if (text is null)
            return null;
        if (YearFirst().Match(text) is { Success: true } iso)
            return Digits(iso.Groups["y"], iso.Groups["m"], iso.Groups["d"]);
        if (YearLast().Match(text) is { Success: true } local)
        {
            Group month = local.Groups[dayFirst ? 2 : 1];
            Group day = local.Groups[dayFirst ? 1 : 2];
            return Digits(local.Groups[3], month, day);
        }
        bool isDate = DateOnly.TryParseExact(
            text,
            WithMonthNames,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowWhiteSpaces,
            out DateOnly date
        );
        return isDate ? date.ToString("yyyyMMdd", CultureInfo.InvariantCulture) : null;
    }

    /// <summary>
    /// Whether any dates end in their year and, by the numbers above 12, whether the day comes first in them.
    /// </summary>
    public static (bool Any, bool? DayFirst) Order(IEnumerable<string?> dates)
    {
        Match[] matches = [.. dates.Select(text => YearLast().Match(text ?? "")).Where(match => match.Success)];
        int Above12(int part) =>
            matches.Count(match => int.Parse(match.Groups[part].ValueSpan, CultureInfo.InvariantCulture) > 12);
        int first = Above12(1);
        int second = Above12(2);

        // A few slips put a number above 12 in the month, so it takes a clear majority.
        if (first > 2 * second)
            return (true, true);
        if (second > 2 * first)
            return (true, false);
        return (matches.Length > 0, null);
    }

    private static string Digits(Group year, Group month, Group day) =>
        year.Value + month.Value.PadLeft(2, '0') + day.Value.PadLeft(2, '0');

    [GeneratedRegex(@"^\s*[+-]?[0-9]{1,30}(\.[0-9]+)?([eE][+-]?[0-9]{1,2})?\s*\z")]
    private static partial Regex NumberPattern();

    [GeneratedRegex($@"^\s*(?<y>[0-9]{{4}})({SeparatedMonthAndDay}|{JoinedMonthAndDay})([T ].*)?\z")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^\s*([0-9]{1,2})[-/. ]([0-9]{1,2})[-/. ]([0-9]{4})( .*)?\z")]
    private static partial Regex YearLast();
}
