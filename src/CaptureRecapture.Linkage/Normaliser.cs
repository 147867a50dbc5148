using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CaptureRecapture.Linkage;

/// <summary>Puts values into the one spelling that is compared. A value that cannot be read gives null.</summary>
internal static partial class Normaliser
{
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
            return Digits(local.Groups[3], local.Groups[dayFirst ? 2 : 1], local.Groups[dayFirst ? 1 : 2]);
        return DateOnly.TryParseExact(
            text,
            ["d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "MMM d, yyyy", "MMMM d, yyyy", "dMMMyyyy"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowWhiteSpaces,
            out DateOnly date
        )
            ? date.ToString("yyyyMMdd", CultureInfo.InvariantCulture)
            : null;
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
        return (
            matches.Length > 0,
            first > 2 * second ? true
            : second > 2 * first ? false
            : null
        );
    }

    private static string Digits(Group year, Group month, Group day) =>
        year.Value + month.Value.PadLeft(2, '0') + day.Value.PadLeft(2, '0');

    [GeneratedRegex(@"^\s*[+-]?[0-9]{1,30}(\.[0-9]+)?([eE][+-]?[0-9]{1,2})?\s*\z")]
    private static partial Regex NumberPattern();

    [GeneratedRegex(
        @"^\s*(?<y>[0-9]{4})([-/.](?<m>[0-9]{1,2})[-/.](?<d>[0-9]{1,2})|(?<m>[0-9]{2})(?<d>[0-9]{2}))([T ].*)?\z"
    )]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^\s*([0-9]{1,2})[-/. ]([0-9]{1,2})[-/. ]([0-9]{4})( .*)?\z")]
    private static partial Regex YearLast();
}
