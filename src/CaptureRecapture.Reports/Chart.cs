using System.Text;
using CaptureRecapture.IO;
using ScottPlot;

namespace CaptureRecapture.Reports;

/// <summary>A plot that can be saved as SVG or PNG. <see cref="Charts"/> makes them.</summary>
public sealed class Chart
{
    /// <summary>The height of a chart that does not grow with its rows.</summary>
    internal const int UsualHeight = 340;

    /// <summary>More rows or points than these cannot be read, and swell the page.</summary>
    internal const int MostRows = 30;
    internal const int MostPoints = 1500;

    private const int Width = 760;

    private readonly int height;
    private readonly Action<Canvas> draw;
    private readonly InputMark[] inputs;

    internal Chart(string title, string caption, int height, CaptureData? data, Action<Canvas> draw)
    {
        const string NoFonts = " The labels are missing, because the machine that drew this has no fonts.";
        Title = title;
        Caption = Lettering.HasFonts ? caption : caption + NoFonts;
        this.height = height;
        inputs = data?.Origin.Inputs ?? [];
        this.draw = draw;
    }

    /// <summary>What the chart shows, in a few words.</summary>
    public string Title { get; }

    /// <summary>How to read it, and anything that was left off.</summary>
    public string Caption { get; }

    /// <summary>The chart as an SVG document.</summary>
    public string ToSvg()
    {
        var lettering = new Lettering(vector: true);
        using var plot = new Canvas(lettering);
        draw(plot);
        return lettering.Finish(plot.GetSvgXml(Width, height));
    }

    /// <summary>The chart as a PNG image, at twice its nominal size so that it prints sharply.</summary>
    public byte[] ToPng()
    {
        using var plot = new Canvas(new Lettering(vector: false)) { ScaleFactor = 2 };
        draw(plot);
        return plot.GetImageBytes(2 * Width, 2 * height, ImageFormat.Png);
    }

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

    /// <summary>The end of a caption, for a chart that leaves some things off.</summary>
    internal static string Partial(int shown, int all, string which) =>
        shown >= all ? "" : $" Shown are {Show.Count(shown)} of {Show.Count(all)}: {which}.";
}
