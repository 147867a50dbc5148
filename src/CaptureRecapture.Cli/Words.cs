using System.Globalization;
using System.Text.Json;

namespace CaptureRecapture.Cli;

/// <summary>Takes apart the words of a command line, and puts them back into messages.</summary>
internal static class Words
{
    /// <summary>Splits A,B,C.</summary>
    public static string[] Split(string? text) => text?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    /// <summary>Splits at each separator that is not within a name in backticks.</summary>
    public static string[] SplitOutsideBackticks(string text, char separator)
    {
        List<string> parts = [];
        foreach (string piece in text.Split(separator))
        {
            if (parts.Count > 0 && parts[^1].AsSpan().Count('`') % 2 == 1)
                parts[^1] += separator + piece;
            else
                parts.Add(piece);
        }
        return [.. parts];
    }

    /// <summary>Splits NAME=VALUE.</summary>
    public static (string Name, string Value) Pair(string option, string text)
    {
        string[] halves = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (halves.Length != 2)
            throw new ArgumentException($"{option} needs NAME=VALUE, but got '{text}'.");
        return (halves[0], halves[1]);
    }

    /// <summary>A finite number with a decimal point, or null.</summary>
    public static double? Number(string text)
    {
        bool parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return parsed && double.IsFinite(value) ? value : null;
    }

    /// <summary>An option's numbers, with commas between them.</summary>
    public static double[] Numbers(string option, string text) =>
        Array.ConvertAll(Split(text), word =>
            Number(word) ?? throw new ArgumentException($"{option} needs numbers such as 0.5, but got '{word}'.")
        );

    /// <summary>The enum member that a word names: log-wald is <c>LogWald</c>.</summary>
    public static T Member<T>(string option, string text)
        where T : struct, Enum => TryMember<T>(text) ?? throw Unknown(option, text, WordsOf<T>());

    /// <summary>The same, or null.</summary>
    public static T? TryMember<T>(string text)
        where T : struct, Enum
    {
        int index = Array.IndexOf(WordsOf<T>(), text);
        return index < 0 ? null : Enum.GetValues<T>()[index];
    }

    public static ArgumentException Unknown(string option, string text, IEnumerable<string> choices) =>
        new($"{option} cannot be '{text}'. Choose from: {string.Join(", ", choices)}.");

    /// <summary>Text that cannot move a terminal's cursor.</summary>
    public static string Plain(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>A word as it must be typed in a POSIX shell.</summary>
    public static string ForShell(string word)
    {
        bool isPlain =
            word.Length > 0
            && word.All(c => char.IsLetterOrDigit(c) || "-_.,/:=+".Contains(c, StringComparison.Ordinal));
        return isPlain ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private static string[] WordsOf<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.KebabCaseLower.ConvertName);
}
