using ScottPlot;

namespace CaptureRecapture.Reports;

/// <summary>A plot, with the colours, labels and marks that the charts share.</summary>
internal sealed class Canvas : Plot
{
    // Okabe and Ito's colours, which readers with colour blindness can tell apart.
    private static readonly Color[] Colours = Color.FromHex([
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
    ]);

    private readonly Lettering lettering;

    public Canvas(Lettering lettering)
    {
        this.lettering = lettering;
        Grid.MajorLineColor = Faint;
        Axes.Top.FrameLineStyle.Width = 0;
        Axes.Right.FrameLineStyle.Width = 0;
        Axes.Right.MinimumSize = 30;
        foreach (IAxis axis in new IAxis[] { Axes.Left, Axes.Bottom })
        {
            axis.Label.Bold = false;
            axis.Label.FontSize = 13;
            axis.MinorTickStyle.Length = 0;
            axis.TickLabelStyle.FontName = Lettering.Sans;
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { LabelFormatter = TickLabel };
        }
    }

    public static Color Ink => Colours[0];

    public static Color Accent => Colours[1];

    public static Color Faint { get; } = Color.FromHex("#E6E6E6");

    public static int SeriesColours => Colours.Length;

    public static Color Series(int index) => Colours[index];

    public void AxisTitle(IAxis axis, string text)
    {
        axis.Label.Text = lettering.Label(text, Alignment.MiddleCenter);
        axis.Label.FontName = lettering.Font(text);
    }

    /// <summary>Names the rows at y = −1, −2, −3….</summary>
    public void RowLabels(IEnumerable<string> names)
    {
        string[] labels = [.. names.Select(name => lettering.Label(name, Alignment.MiddleRight))];
        Axes.Left.SetTicks([.. labels.Select((_, i) => -1.0 - i)], labels);
        Axes.Left.TickLabelStyle.FontName = lettering.Font(string.Concat(labels));
        Axes.Left.MajorTickStyle.Length = 0;
    }

    public void Write(string text, double x, double y, Alignment alignment, float size = 11)
    {
        ScottPlot.Plottables.Text label = Add.Text(lettering.Label(text, alignment), x, y);
        label.LabelAlignment = alignment;
        label.LabelFontSize = size;
        label.LabelFontColor = Colors.Black;
        label.LabelFontName = lettering.Font(text);
        label.OffsetY = alignment == Alignment.LowerCenter ? -3 : 0;
    }

    /// <summary>Names the series above the plot.</summary>
    public void Key(IEnumerable<(string Name, Color Colour)> series)
    {
        Legend.ManualItems.AddRange(
            series.Select(entry => new LegendItem
            {
                LabelText = lettering.Label(entry.Name, Alignment.MiddleLeft),
                LabelFontName = lettering.Font(entry.Name),
                MarkerShape = MarkerShape.FilledCircle,
                MarkerFillColor = entry.Colour,
                MarkerSize = 8,
            })
        );
        Legend.ShadowColor = Colors.Transparent;
        Legend.OutlineWidth = 0;
        ShowLegend(Edge.Top);
    }

    public void Dots(IEnumerable<(double X, double Y)> points, Color colour, float size)
    {
        Coordinates[] all = [.. points.Select(point => new Coordinates(point.X, point.Y))];
        if (all.Length > 0)
            Add.ScatterPoints(all, colour).MarkerSize = size;
    }

    public void Line(double x1, double y1, double x2, double y2, Color colour)
    {
        ScottPlot.Plottables.LinePlot line = Add.Line(x1, y1, x2, y2);
        line.LineColor = colour;
        line.LineWidth = 2;
    }

    private static string TickLabel(double value)
    {
        // Rounding drops the error of the ticks' steps, and adding zero turns −0 into 0.
        double rounded = Math.Round(value, 9) + 0.0;
        return Show.Number(rounded, Math.Abs(value) < 1e10 ? "#,0.######" : "G3");
    }
}
