using System.Globalization;
using System.Text;
using System.Xml;

namespace CaptureRecapture.Reports;

/// <summary>
/// Fits text into a chart. Widths are estimated, a little generously, from those of Arial: an SVG's text is set by its
/// viewer, so the machine that draws needs no font.
/// </summary>
internal static class Lettering
{
    public const int Size = 13;

    public const int LineHeight = 18;

    /// <summary>From halfway up a capital letter down to the baseline.</summary>
    public const double ToBaseline = 0.36 * Size;

    // East Asian letters and emoji, from this character on, are square.
    private const char FirstWide = '\u2E80';

    // How much of a shared start is kept, before the place where two names differ.
    private const int LettersOfContext = 3;

    public static double Width(string text) => Size * Letters(text).Sum(letter => Share(letter[0]));

    /// <summary>A user's text on one line, with its middle left out if it is wider than the room.</summary>
    public static string Fit(string text, double room)
    {
        string whole = string.Concat(Show.Plain(text).EnumerateRunes().Where(IsAllowedInXml));
        if (Width(whole) <= room)
            return whole;

        // Names often differ only at their ends, so a third of the room goes to the end.
        double left = room - Width("…");
        string[] letters = [.. Letters(whole)];
        IEnumerable<string> start = Within(letters, left * 2 / 3);
        IEnumerable<string> end = Within(Enumerable.Reverse(letters), left / 3).Reverse();
        return string.Concat([.. start, "…", .. end]);
    }

    /// <summary>Fits several names. Those that would then look alike lose the start that they share instead.</summary>
    public static string[] FitApart(IReadOnlyList<string> names, double room)
    {
        string[] texts = [.. names.Select(name => Fit(name, room))];
        foreach (IGrouping<string, int> alike in Enumerable.Range(0, texts.Length).ToLookup(k => texts[k]))
        {
            string[] first = [.. Letters(names[alike.First()])];
            int shared = alike.Min(k =>
                Letters(names[k]).Zip(first).TakeWhile(pair => pair.First == pair.Second).Count()
            );
            if (alike.Count() == 1 || shared <= LettersOfContext)
                continue;
            foreach (int k in alike)
                texts[k] = Fit(string.Concat(["…", .. Letters(names[k]).Skip(shared - LettersOfContext)]), room);
        }
        return texts;
    }

    /// <summary>Breaks text into lines between its words.</summary>
    public static IEnumerable<string> Wrap(string text, double room)
    {
        string line = "";
        foreach (string word in text.Split(' ').Select(word => Fit(word, room)))
        {
            if (line.Length > 0 && Width($"{line} {word}") > room)
            {
                yield return line;
                line = "";
            }
            line = line.Length == 0 ? word : $"{line} {word}";
        }
        yield return line;
    }

    private static bool IsAllowedInXml(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);

    // A letter is one with its accents.
    private static IEnumerable<string> Letters(string text)
    {
        TextElementEnumerator letters = StringInfo.GetTextElementEnumerator(text);
        while (letters.MoveNext())
            yield return letters.GetTextElement();
    }

    private static IEnumerable<string> Within(IEnumerable<string> letters, double room)
    {
        foreach (string letter in letters)
        {
            room -= Width(letter);
            if (room < 0)
                yield break;
            yield return letter;
        }
    }

    // A letter's width, as a share of the font's size.
    private static double Share(char letter) =>
        letter switch
        {
            ' ' or ',' or '.' or ':' or ';' or '\'' or 'i' or 'j' or 'l' or 'f' or 't' or 'I' or '/' => 0.29,
            'r' or '(' or ')' or '[' or ']' or '-' => 0.34,
            'm' or 'w' or 'M' or 'W' or '%' or '@' or '…' or >= FirstWide => 1,
            _ when char.IsUpper(letter) => 0.75,
            _ when char.IsAsciiLetterOrDigit(letter) => 0.56,
            _ => 0.62,
        };
}
