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

    [GeneratedRegex(@"^\s*[+-]?[0-9]{1,30}(\.[0-9]+)?([eE][+-]?[0-9]{1,2})?\s*\z")]
    private static partial Regex NumberPattern();
}
