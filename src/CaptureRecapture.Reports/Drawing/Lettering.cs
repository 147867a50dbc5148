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
    // A longer label keeps this many letters of its start and its end.
    private const int Longest = 34;
    private const int KeptAtEnd = 11;
    private const int KeptAtStart = Longest - KeptAtEnd - 1;

    // East Asian letters, from this character on, are about twice as wide as a digit, and others a little wider than
    // one.
    private const char FirstWide = '\u2E80';
    private const double WideWidth = 1.9;
    private const double OtherWidth = 1.15;

    private static readonly string[] Preferred =
    [
        "Segoe UI",
        "Helvetica",
        "Arial",
        "Liberation Sans",
        "DejaVu Sans",
        "Noto Sans",
        "Open Sans",
    ];
    private static readonly string[] Installed = [.. SKFontManager.Default.FontFamilies];
    private readonly Dictionary<string, (string Text, Alignment Anchor)> standIns = [];

    public static bool HasFonts => Installed.Length > 0;

    public static string Sans { get; } = Preferred.FirstOrDefault(Installed.Contains) ?? Fonts.Default;

    /// <summary>What to draw for a text: on one line, and with the middle of a long one left out.</summary>
    public string Label(string text, Alignment anchor)
    {
        // An SVG cannot hold every character.
        var letters = new StringInfo(
            string.Concat(
                Show.Plain(text).EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value))
            )
        );
        int length = letters.LengthInTextElements;
        text =
            length <= Longest
                ? letters.String
                : letters.SubstringByTextElements(0, KeptAtStart)
                    + "…"
                    + letters.SubstringByTextElements(length - KeptAtEnd);
        if (!vector || text.All(char.IsAscii))
            return text;

        // The stand-in is as wide as the text will be, so that the layout leaves room.
        int width = 1 + (int)text.Sum(c => c >= FirstWide ? WideWidth : OtherWidth);
        string standIn = $"~{standIns.Count}~".PadRight(width, '0');
        standIns[standIn] = (text, anchor);
        return standIn;
    }

    public string Font(string text)
    {
        if (vector || text.All(char.IsAscii))
            return Sans;
        return Installed.Prepend(Sans).MaxBy(family => LettersKnown(family, text))!;
    }

    /// <summary>
    /// Puts the real text in place of each stand-in, and lets the viewer fall back on any sans-serif font.
    /// </summary>
    public string Finish(string svg)
    {
        var document = XDocument.Parse(svg);
        foreach (XElement element in document.Descendants().Where(element => element.Name.LocalName == "text"))
        {
            element.SetAttributeValue("font-family", $"{Sans}, sans-serif");
            if (standIns.TryGetValue(element.Value.Trim(), out (string Text, Alignment Anchor) real))
                Replace(element, real.Text, real.Anchor);
        }

        return document.ToString();
    }

    private static int LettersKnown(string family, string text)
    {
        using var font = new SKFont(SKTypeface.FromFamilyName(family));
        return font.GetGlyphs(text).Count(glyph => glyph != 0);
    }

    // The renderer places each letter. The real text gets one position, from which the viewer sets it.
    private static void Replace(XElement element, string text, Alignment alignment)
    {
        double[] Positions(string name) =>
            [
                .. element
                    .Attribute(name)!
                    .Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .Select(XmlConvert.ToDouble),
            ];

        double[] x = Positions("x");
        double end = (2 * x[^1]) - x[^2];
        (string anchor, double at) = alignment switch
        {
            Alignment.MiddleLeft => ("start", x[0]),
            Alignment.MiddleRight => ("end", end),
            _ => ("middle", (x[0] + end) / 2),
        };
        element.SetAttributeValue("y", Positions("y")[0]);
        element.SetAttributeValue("x", at);
        element.SetAttributeValue("text-anchor", anchor);
        element.Value = text;
    }
}
