using System.Text;
using CaptureRecapture.IO;

namespace CaptureRecapture.Reports;

/// <summary>A plot that can be saved as SVG or PNG. <see cref="Charts"/> makes them.</summary>
public sealed class Chart
{
    /// <summary>More rows or points than these cannot be read, and swell the page.</summary>
    internal const int MostRows = 30;
    internal const int MostPoints = 1500;

    /// <summary>The widths of a report's text, on a desktop and on a phone.</summary>
    internal const int Wide = 760;
    internal const int Narrow = 358;

    private readonly Action<Canvas> draw;
    private readonly InputMark[] inputs;

    internal Chart(string title, string caption, CaptureData? data, Action<Canvas> draw)
    {
        Title = title;
        Caption = caption;
        inputs = data?.Origin.Inputs ?? [];
        this.draw = draw;
    }

    /// <summary>What the chart shows, in a few words.</summary>
    public string Title { get; }

    /// <summary>How to read it, and anything that was left off.</summary>
    public string Caption { get; }

    /// <summary>The chart as an SVG document, with its title and caption.</summary>
    public string ToSvg() => Svg.Of(StandingAlone());

    /// <summary>
    /// The chart as a PNG image, with its title and caption, at twice its nominal size so that it prints sharply.
    /// </summary>
    public byte[] ToPng() => Png.Of(StandingAlone());

    /// <summary>Saves the chart, whole or not at all.</summary>
    /// <param name="path">A name that ends in .svg or .png.</param>
    /// <exception cref="ArgumentException">The name has another ending.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        byte[] bytes = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".SVG" => Encoding.UTF8.GetBytes(ToSvg()),
            ".PNG" => ToPng(),
            _ => throw new ArgumentException($"A chart is saved as .svg or .png, but the name is {Show.Quote(path)}."),
        };
        OutputFile.Write(path, inputs, stream => stream.Write(bytes));
    }

    /// <summary>The chart for a page, which sets the title and the caption itself.</summary>
    internal Picture LayOut(int width)
    {
        var canvas = new Canvas(width);
        draw(canvas);
        return canvas.Finish();
    }

    /// <summary>A file can be passed on alone, and may mislead without its caption.</summary>
    internal Picture StandingAlone()
    {
        var canvas = new Canvas(Wide);
        canvas.Paragraph(Title);
        draw(canvas);
        canvas.Paragraph(Caption);
        return canvas.Finish();
    }

    /// <summary>The end of a caption, for a chart that leaves some things off.</summary>
    internal static string Partial(int shown, int all, string which) =>
        shown >= all ? "" : $" Shown are {Show.Count(shown)} of {Show.Count(all)}: {which}.";
}
