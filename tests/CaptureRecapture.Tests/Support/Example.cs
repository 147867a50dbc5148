using System.Globalization;
using System.Text.RegularExpressions;

namespace CaptureRecapture.Tests;

/// <summary>
/// A block of C# or of commands in the manual, and the lines of output shown in the text block right after it.
/// </summary>
internal sealed partial record Example(bool IsCSharp, string Code, string[] Shown)
{
    public IEnumerable<string> Commands =>
        Code.Replace("\\\n", "", StringComparison.Ordinal)
            .Replace("dotnet run --project src/CaptureRecapture.Cli --", "caprec", StringComparison.Ordinal)
            .Replace("samples/data/", "", StringComparison.Ordinal)
            .Split('\n')
            .Where(line => line.StartsWith("caprec ", StringComparison.Ordinal));

    public static Example[] AllIn(string page) =>
        [
            .. Blocks()
                .Matches(page)
                .Select(block => new Example(
                    block.Groups["language"].Value == "csharp",
                    block.Groups["code"].Value,
                    Lines(block.Groups["shown"].Value)
                )),
        ];

    /// <summary>
    /// What is wrong, or null if the lines shown were all printed, in their order. A page may leave lines out.
    /// </summary>
    public string Mismatch(string printed)
    {
        string[] lines = Lines(printed);
        if (Shown.Length == 0 && lines.Length > 0)
            return "the example has output, and the page shows none";
        int next = 0;
        foreach (string line in Shown)
        {
            next = 1 + Array.FindIndex(lines, next, candidate => Agrees(line, candidate));
            if (next == 0)
                return $"the page shows: {line}";
        }

        return null;
    }

    private static string[] Lines(string text) =>
        [.. text.Split('\n', StringSplitOptions.TrimEntries).Where(line => line is not ("" or "…"))];

    private static bool Agrees(string shown, string printed)
    {
        static string Words(string line) => Numbers().Replace(line, "#").Replace(" ", "", StringComparison.Ordinal);

        return Words(shown) == Words(printed)
            && Numbers()
                .Matches(shown)
                .Zip(Numbers().Matches(printed))
                .All(pair => AreClose(pair.First.Value, pair.Second.Value));
    }

    // Another processor's rounding can move the last decimal. A whole number must be exact.
    private static bool AreClose(string shown, string printed)
    {
        int point = shown.IndexOf('.', StringComparison.Ordinal);
        double tolerance = point < 0 ? 0 : 1.5 * Math.Pow(10, point + 1 - shown.Length);
        return Math.Abs(
                double.Parse(shown, CultureInfo.InvariantCulture) - double.Parse(printed, CultureInfo.InvariantCulture)
            ) <= tolerance;
    }

    [GeneratedRegex(
        @"^```(?<language>csharp|sh)\n(?<code>.*?)^```\n(\n```text\n(?<shown>.*?)^```)?",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex Blocks();

    [GeneratedRegex(@"[0-9]+(,[0-9]{3})*(\.[0-9]+)?")]
    private static partial Regex Numbers();
}
