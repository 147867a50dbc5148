using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CaptureRecapture.Linkage;

/// <summary>Puts values into the one spelling that is compared. A value that cannot be read gives null.</summary>
internal static partial class Normaliser
{
    // Arabic letters that are written for each other, and then the letter that each becomes.
    private const string ArabicVariants = "أإآٱىیةک";
    private const string ArabicPlain = "ااااييهك";

    /// <summary>
    /// Capitals with no accents. A name keeps single spaces between its words; other text keeps its punctuation and
    /// loses its spaces.
    /// </summary>
    public static string? Plain(string? text, FieldKind kind)
    {
        var plain = new StringBuilder();
        foreach (Rune rune in Letters.Plain(Digits(text ?? "")).EnumerateRunes())
        {
            if (IsOptional(rune))
                continue;

            bool isMark =
                Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
            if (Rune.IsLetterOrDigit(rune) || isMark || (kind != FieldKind.Name && !Rune.IsWhiteSpace(rune)))
                Append(plain, rune);
            else if (kind == FieldKind.Name && plain.Length > 0 && plain[^1] != ' ')
                plain.Append(' ');
        }

        return plain.Length == 0 ? null : plain.ToString().TrimEnd();
    }

    public static string? Number(string text)
    {
        string digits = Digits(text);
        return NumberPattern().IsMatch(digits) ? Show.Exact(double.Parse(digits, CultureInfo.InvariantCulture)) : null;
    }

    /// <summary>Text with the digits of every script as 0 to 9, and no invisible marks of direction.</summary>
    public static string Digits(string text)
    {
        const int ArabicDecimalPoint = 0x66B;
        static string Of(Rune rune)
        {
            if (Rune.IsDigit(rune))
                return Show.Exact(Rune.GetNumericValue(rune));
            if (rune.Value == ArabicDecimalPoint)
                return ".";
            return Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format ? "" : rune.ToString();
        }

        return Ascii.IsValid(text) ? text : string.Concat(text.EnumerateRunes().Select(Of));
    }

    // Arabic's elongation, and the vowel marks of Arabic and Hebrew, which most writers leave out.
    private static bool IsOptional(Rune rune) =>
        rune.Value
            is 0x640
                or (>= 0x64B and <= 0x65F)
                or 0x670
                or (>= 0x591 and <= 0x5BD)
                or 0x5BF
                or 0x5C1
                or 0x5C2
                or 0x5C7;

    private static void Append(StringBuilder plain, Rune rune)
    {
        if (!rune.IsBmp)
        {
            plain.Append(rune.ToString());
            return;
        }

        int variant = ArabicVariants.IndexOf((char)rune.Value, StringComparison.Ordinal);
        plain.Append(variant < 0 ? (char)rune.Value : ArabicPlain[variant]);
    }

    [GeneratedRegex(@"^\s*[+-]?[0-9]{1,30}(\.[0-9]+)?([eE][+-]?[0-9]{1,2})?\s*\z")]
    private static partial Regex NumberPattern();
}
