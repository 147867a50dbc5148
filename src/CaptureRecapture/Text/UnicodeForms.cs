using System.Globalization;
using System.Text;

namespace CaptureRecapture;

/// <summary>
/// Unicode can store one text in several ways: é is one character, or an e and an accent. This gives the composed form
/// (NFC), by which they compare equal. The runtime's own method does nothing in invariant globalisation mode, in which
/// the command and many containers run.
/// </summary>
internal static class UnicodeForms
{
    // Text that is all below the first combining accent is composed already.
    private const char FirstMark = '\u0300';

    // Korean syllables are composed by arithmetic, from a leading consonant, a vowel and perhaps a trailing consonant.
    private const int FirstSyllable = 0xAC00;
    private const int FirstLeading = 0x1100;
    private const int FirstVowel = 0x1161;
    private const int NoTrailing = 0x11A7;
    private const int Leadings = 19;
    private const int Vowels = 21;
    private const int Trailings = 28;

    private static readonly Lazy<Tables> Loaded = new(() => new Tables());

    public static string Composed(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange(FirstMark, char.MaxValue))
            return text;

        Tables tables = Loaded.Value;
        List<int> parts = [];
        foreach (Rune rune in text.EnumerateRunes())
            Decompose(rune.Value, parts, tables);
        return string.Concat(Compose(InOrder(parts, tables), tables).Select(char.ConvertFromUtf32));
    }

    private static void Decompose(int character, List<int> into, Tables tables)
    {
        if (!tables.Parts.TryGetValue(character, out int[]? parts))
        {
            into.Add(character);
            return;
        }
        foreach (int part in parts)
            Decompose(part, into, tables);
    }

    // The marks on each letter are sorted by their class.
    private static IEnumerable<int> InOrder(List<int> parts, Tables tables)
    {
        List<(int Letter, int Class, int Character)> keyed = [];
        int letter = 0;
        foreach (int character in parts)
        {
            int markClass = tables.Classes.GetValueOrDefault(character);
            letter += markClass == 0 ? 1 : 0;
            keyed.Add((letter, markClass, character));
        }
        return keyed.OrderBy(part => (part.Letter, part.Class)).Select(part => part.Character);
    }

    private static List<int> Compose(IEnumerable<int> parts, Tables tables)
    {
        List<int> composed = [];
        int letter = -1;
        foreach (int character in parts)
        {
            // A character joins the last letter unless one of its own class or a higher one stands between them.
            int markClass = tables.Classes.GetValueOrDefault(character);
            bool reaches =
                letter >= 0
                && (letter == composed.Count - 1 || tables.Classes.GetValueOrDefault(composed[^1]) < markClass);
            if (reaches && Join(composed[letter], character, tables) is { } joined)
            {
                composed[letter] = joined;
                continue;
            }
            if (markClass == 0)
                letter = composed.Count;
            composed.Add(character);
        }
        return composed;
    }

    private static int? Join(int first, int second, Tables tables)
    {
        int leading = first - FirstLeading;
        int vowel = second - FirstVowel;
        if (leading is >= 0 and < Leadings && vowel is >= 0 and < Vowels)
            return FirstSyllable + (((leading * Vowels) + vowel) * Trailings);

        int syllable = first - FirstSyllable;
        int trailing = second - NoTrailing;
        bool isOpenSyllable = syllable is >= 0 and < Leadings * Vowels * Trailings && syllable % Trailings == 0;
        if (isOpenSyllable && trailing is > 0 and < Trailings)
            return first + trailing;
        return tables.Composites.TryGetValue((first, second), out int composite) ? composite : null;
    }

    /// <summary>The contents of UnicodeForms.txt, whose first lines describe it.</summary>
    private sealed class Tables
    {
        public Tables()
        {
            using var file = new StreamReader(typeof(Tables).Assembly.GetManifestResourceStream("UnicodeForms.txt")!);
            foreach (string line in file.ReadToEnd().Split('\n').Where(line => !line.StartsWith('#')))
            {
                string[] words = line.Trim().Split(' ');
                foreach (string entry in words.Skip(1))
                    Add(words[0], Array.ConvertAll(entry.Split(':'), Hexadecimal));
            }
        }

        public Dictionary<int, int[]> Parts { get; } = [];

        public Dictionary<(int, int), int> Composites { get; } = [];

        public Dictionary<int, int> Classes { get; } = [];

        private static int Hexadecimal(string digits) =>
            int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

        private void Add(string kind, int[] numbers)
        {
            if (kind == "order")
            {
                for (int mark = numbers[0]; mark <= numbers[1]; mark++)
                    Classes[mark] = numbers[2];
                return;
            }
            Parts[numbers[0]] = numbers[1..];
            if (kind == "compose")
                Composites[(numbers[1], numbers[2])] = numbers[0];
        }
    }
}
