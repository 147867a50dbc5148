using System.Globalization;

namespace CaptureRecapture;

/// <summary>Numbers and names as messages and summaries print them, whatever the machine's culture.</summary>
internal static class Show
{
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

    public static string Number(double value, string format = "G5") =>
        double.IsNaN(value) ? "NA"
        : double.IsInfinity(value) ? (value > 0 ? "Inf" : "-Inf")
        : value.ToString(format, CultureInfo.InvariantCulture);

    public static string Percent(double share) => Number(100 * share, "0.###") + "%";

    /// <summary>A user's text in quotes, cut short and with no control characters.</summary>
    public static string Quote(string text) => $"'{Plain(text.Length > 60 ? text[..57] + "..." : text)}'";

    /// <summary>Text that cannot move a terminal's cursor.</summary>
    public static string Plain(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;

    /// <summary>The lines that are not null, one under another.</summary>
    public static string Lines(params string?[] lines) => string.Join('\n', lines.OfType<string>().Select(Plain));

    public static string List(IEnumerable<string> names, int most = 12)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(most).Select(Quote))
            + (all.Length > most ? $" and {Count(all.Length - most)} more" : "");
    }

    /// <summary>An enum member as the command line spells it: <c>LogWald</c> is <c>log-wald</c>.</summary>
    public static string Kebab<T>(T member)
        where T : struct, Enum =>
        string.Concat(
            member
                .ToString()
                .Select(
                    (c, i) =>
                        i > 0 && char.IsUpper(c) ? "-" + char.ToLowerInvariant(c) : char.ToLowerInvariant(c).ToString()
                )
        );

    /// <summary>Rows of cells as aligned text: the first column to the left, the others to the right.</summary>
    public static string Table(IEnumerable<string[]> rows)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Plain))];
        int[] widths = [.. cells[0].Select((_, j) => cells.Max(row => row[j].Length))];
        return string.Join(
            '\n',
            cells.Select(row =>
                string.Join("  ", row.Select((cell, j) => j == 0 ? cell.PadRight(widths[j]) : cell.PadLeft(widths[j])))
                    .TrimEnd()
            )
        );
    }
}
