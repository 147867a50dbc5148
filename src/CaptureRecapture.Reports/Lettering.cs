using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using ScottPlot;
using SkiaSharp;

namespace CaptureRecapture.Reports;

/// <summary>
/// Gets users' text into one rendering of a chart. The renderer drops letters that its font lacks, and joins none. So
/// in an SVG it draws a stand-in, which is then replaced by the text itself for the viewer to set; in a PNG it gets the
/// installed font with most of the letters.
/// </summary>
internal sealed class Lettering(bool vector)
{
    private const int Longest = 34;

    private static readonly string[] Installed = [.. SKFontManager.Default.FontFamilies];
    private readonly Dictionary<string, (string Text, Alignment Anchor)> standIns = [];

    public static bool HasFonts => Installed.Length > 0;

    public static string Sans { get; } =
        (
            (string[])["Segoe UI", "Helvetica", "Arial", "Liberation Sans", "DejaVu Sans", "Noto Sans", "Open Sans"]
        ).FirstOrDefault(Installed.Contains) ?? Fonts.Default;

    /// <summary>What to draw for a text: on one line, and with the middle of a long one left out.</summary>
    public string Label(string text, Alignment anchor)
    {
        var letters = new StringInfo(
            string.Concat(
                Show.Plain(text).EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value))
            )
        );
        int length = letters.LengthInTextElements;
        text =
            length <= Longest
                ? letters.String
                : $"{letters.SubstringByTextElements(0, Longest - 12)}…{letters.SubstringByTextElements(length - 11)}";
        if (!vector || text.All(char.IsAscii))
            return text;

        // East Asian letters are about twice as wide.
        string standIn = $"~{standIns.Count}~".PadRight(1 + (int)text.Sum(c => c >= 0x2E80 ? 1.9 : 1.15), '0');
        standIns[standIn] = (text, anchor);
        return standIn;
    }

    public string Font(string text) =>
        vector || text.All(char.IsAscii)
            ? Sans
            : Installed
                .Prepend(Sans)
                .MaxBy(family =>
                {
                    using var font = new SKFont(SKTypeface.FromFamilyName(family));
                    return font.GetGlyphs(text).Count(glyph => glyph != 0);
                })!;

    /// <summary>
    /// Puts the real text in place of each stand-in, and lets the viewer fall back on any sans-serif font.
    /// </summary>
    public string Finish(string svg)
    {
        var document = XDocument.Parse(svg);
        foreach (XElement element in document.Descendants().Where(element => element.Name.LocalName == "text"))
        {
            element.SetAttributeValue("font-family", $"{Sans}, sans-serif");
            if (!standIns.TryGetValue(element.Value.Trim(), out (string Text, Alignment Anchor) real))
                continue;
            double[] Positions(string name) =>
                [
                    .. element
                        .Attribute(name)!
                        .Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                        .Select(XmlConvert.ToDouble),
                ];
            double[] x = Positions("x");
            double end = (2 * x[^1]) - x[^2];
            (string anchor, double at) = real.Anchor switch
            {
                Alignment.MiddleLeft => ("start", x[0]),
                Alignment.MiddleRight => ("end", end),
                _ => ("middle", (x[0] + end) / 2),
            };
            element.SetAttributeValue("y", Positions("y")[0]);
            element.SetAttributeValue("x", at);
            element.SetAttributeValue("text-anchor", anchor);
            element.Value = real.Text;
        }

        return document.ToString();
    }
}
