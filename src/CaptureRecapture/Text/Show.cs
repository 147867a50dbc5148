using System.Globalization;
using System.Text;

namespace CaptureRecapture;

/// <summary>Numbers and names as messages and summaries print them, whatever the machine's culture.</summary>
internal static class Show
{
    private const int LongestQuote = 60;

    /// <summary>Every digit, so that the text reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Count(double value) => value.ToString("#,0.##", CultureInfo.InvariantCulture);

    public static string Count(double value, string noun) => $"{Count(value)} {noun}{(value == 1 ? "" : "s")}";

    /// <summary>A population size, to one decimal.</summary>
    public static string Size(double value) =>
        Math.Abs(value) switch
        {
            < 1e-5 => "0.0",
            >= 1 and < 1e15 => Number(value, "#,0.0"),
            _ => Number(value, "G3"),
        };

    /// <summary>A number in a format, with R's words for those that are not finite.</summary>
    public static string Number(double value, string format = "G5") =>
        value switch
        {
            double.NaN => "NA",
            double.PositiveInfinity => "Inf",
            double.NegativeInfinity => "-Inf",
            _ => value.ToString(format, CultureInfo.InvariantCulture),
        };

    public static string Percent(double share) => Number(100 * share, "0.###") + "%";

    /// <summary>A user's text in quotes, cut short and with no control characters.</summary>
    public static string Quote(string text)
    {
        string shown = text.Length > LongestQuote ? text[..(LongestQuote - 3)] + "..." : text;
        return $"'{Plain(shown)}'";
    }

    /// <summary>Text that cannot move a terminal's cursor.</summary>
    public static string Plain(string text)
    {
        if (!text.Any(char.IsControl))
            return text;
        return string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
    }

    /// <summary>The lines that are not null, one under another.</summary>
    public static string Lines(params string?[] lines) => string.Join('\n', lines.OfType<string>().Select(Plain));

    /// <summary>The first few names, in quotes, and how many more there are.</summary>
    public static string List(IEnumerable<string> names, int most = 12)
    {
        string[] all = [.. names];
        string shown = string.Join(", ", all.Take(most).Select(Quote));
        return all.Length > most ? $"{shown} and {Count(all.Length - most)} more" : shown;
    }

    /// <summary>An enum member as summaries and JSON spell it: <c>LogWald</c> is <c>log-wald</c>.</summary>
    public static string Kebab(Enum member)
    {
        var text = new StringBuilder();
        foreach (char letter in member.ToString())
        {
            if (char.IsUpper(letter) && text.Length > 0)
                text.Append('-');
            text.Append(char.ToLowerInvariant(letter));
        }

        return text.ToString();
    }

    /// <summary>Rows of cells as aligned text: the first column to the left, the others to the right.</summary>
    public static string Table(IEnumerable<string[]> rows)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Plain))];
        int[] widths = [.. cells[0].Select((_, j) => cells.Max(row => row[j].Length))];
        string Pad(string cell, int j) => j == 0 ? cell.PadRight(widths[j]) : cell.PadLeft(widths[j]);

        return string.Join('\n', cells.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd()));
    }
}
