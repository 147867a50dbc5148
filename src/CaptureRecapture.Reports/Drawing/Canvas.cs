namespace CaptureRecapture.Reports;

/// <summary>
/// Lays out a chart from the top down, for a given width: any key, and then one <see cref="Plot"/> with its axes. The
/// text keeps its size at every width, and the labels move or thin out to fit.
/// </summary>
internal sealed class Canvas(int width)
{
    private const int Gap = 8;
    private const int PlotHeight = 240;
    private const int MostTicks = 10;
    private const int MostTicksUpTheSide = 6;

    // Names that need more of the width than this are cut, or go above their rows.
    private const double NamesShare = 0.34;

    private readonly List<Shape> shapes = [];

    // How much of the height has been used.
    private double bottom = Gap / 2;

    private double Right => width - Gap;

    /// <summary>Text on as many lines as it needs, with a little room above and below.</summary>
    public void Paragraph(string text)
    {
        bottom += Gap / 2;
        foreach (string line in Lettering.Wrap(text, Right - Gap))
            shapes.Add(new Label(line, new(Gap / 2, NewLine()), Anchor.Start));
        bottom += Gap / 2;
    }

    /// <summary>Names the series, on as many lines as they need.</summary>
    public void Key(IEnumerable<(string Name, Colour Colour)> series)
    {
        const int Dot = 9;
        double x = 0;
        double y = NewLine();
        foreach ((string name, Colour colour) in series)
        {
            string text = Lettering.Fit(name, Right - (2 * Gap));
            double length = (2 * Gap) + Lettering.Width(text);
            if (x > 0 && x + length > width)
            {
                x = 0;
                y = NewLine();
            }
            shapes.Add(new Dots([new(x + (Gap * 0.75), y)], colour, Dot));
            shapes.Add(new Label(text, new(x + (2 * Gap), y), Anchor.Start));
            x += length + (2 * Gap);
        }
    }

    /// <summary>A plot of numbers against numbers. The upright axis has its title above it.</summary>
    public Plot Numbers(Axis across, Axis up)
    {
        shapes.Add(new Label(Lettering.Fit(up.Title, Right), new(0, NewLine()), Anchor.Start));
        bottom += Gap;

        (double Value, string Text)[] ticks = up.Ticks(MostTicksUpTheSide);
        Plot plot = Frame(across, up, left: Widest(ticks.Select(tick => tick.Text)) + Gap, PlotHeight);
        foreach ((double value, string text) in ticks)
        {
            plot.Level(value, Colour.Faint);
            NameAt(plot, value, text);
        }
        AddScale(plot, across);
        return plot;
    }

    /// <summary>A plot with a named row at each of y = −1, −2, −3….</summary>
    public Plot Rows(Axis across, IReadOnlyList<string> names, int rowHeight)
    {
        string[] texts = Lettering.FitApart(names, Right - Gap);
        bool areAbove = Widest(texts) > NamesShare * width;
        int nameHeight = areAbove ? Lettering.LineHeight : 0;
        int pitch = rowHeight + nameHeight;
        Axis down = Axis.Bare(-names.Count - (rowHeight / 2.0 / pitch), -(rowHeight / 2.0 / pitch));
        Plot plot = Frame(across, down, left: areAbove ? Gap : Widest(texts) + (2 * Gap), pitch * names.Count);
        AddScale(plot, across);
        foreach ((int row, string text) in texts.Index())
        {
            if (areAbove)
                NameAbove(plot.Y(-1 - row) - (rowHeight / 2.0) - nameHeight, text);
            else
                NameAt(plot, -1 - row, text);
        }
        return plot;
    }

    /// <summary>A plot with no scales, whose lower part has a named row at each of y = −1, −2, −3….</summary>
    public Plot Matrix(Axis across, IReadOnlyList<string> names, int rowHeight, double top)
    {
        string[] texts = Lettering.FitApart(names, NamesShare * width);
        double foot = -names.Count - 0.5;
        Plot plot = Frame(across, Axis.Bare(foot, top), left: Widest(texts) + Gap, (top - foot) * rowHeight);
        foreach ((int row, string text) in texts.Index())
            NameAt(plot, -1 - row, text);
        return plot;
    }

    public Picture Finish() => new(width, (int)Math.Ceiling(bottom + (Gap / 2)), [.. shapes.Select(KeptInside)]);

    private static double Widest(IEnumerable<string> texts) => texts.Select(Lettering.Width).DefaultIfEmpty().Max();

    // Gives the middle of the line.
    private double NewLine()
    {
        bottom += Lettering.LineHeight;
        return bottom - (Lettering.LineHeight / 2);
    }

    private Plot Frame(Axis across, Axis up, double left, double height)
    {
        var plot = new Plot(shapes, across, up, new Box(new(left, bottom), Right - left, height, Colour.Paper));
        bottom += height;
        return plot;
    }

    private void NameAt(Plot plot, double y, string text) =>
        shapes.Add(new Label(text, new(plot.Left - (Gap * 0.75), plot.Y(y)), Anchor.End));

    // A rule sets the row apart from the one before, and the name blanks out the grid behind it.
    private void NameAbove(double top, string text)
    {
        const int Height = Lettering.LineHeight + (Gap / 2);
        shapes.Add(new Box(new(0, top), Gap + Lettering.Width(text), Height, Colour.Paper));
        shapes.Add(new Stroke([new(Gap, top), new(Right, top)], Colour.Faint, 1));
        shapes.Add(new Label(text, new(Gap, top + Height - (Lettering.LineHeight / 2)), Anchor.Start));
    }

    // The grid, the ticks and the title of the bottom axis.
    private void AddScale(Plot plot, Axis across)
    {
        shapes.Add(new Stroke([new(plot.Left, bottom), new(Right, bottom)], Colour.Grey, 1));
        bottom += Gap / 2;
        double y = NewLine();
        Label LabelOf((double Value, string Text) tick) =>
            KeptInside(new Label(tick.Text, new(plot.X(tick.Value), y), Anchor.Middle));

        int most = MostTicks;
        while (most > 1 && AreCrowded(Array.ConvertAll(across.Ticks(most), LabelOf)))
            most--;
        foreach ((double Value, string Text) tick in across.Ticks(most))
        {
            plot.Upright(tick.Value, Colour.Faint);
            shapes.Add(LabelOf(tick));
        }

        string title = Lettering.Fit(across.Title, Right);
        shapes.Add(new Label(title, new((plot.Left + Right) / 2, NewLine()), Anchor.Middle));
    }

    private static bool AreCrowded(Label[] labels) =>
        labels
            .Zip(labels.Skip(1))
            .Any(pair => pair.Second.At.X - pair.First.At.X < ((pair.First.Length + pair.Second.Length) / 2) + Gap);

    private Shape KeptInside(Shape shape) => shape is Label { IsTurned: false } label ? KeptInside(label) : shape;

    private Label KeptInside(Label label)
    {
        double start = Math.Max(0, Math.Min(label.At.X - label.Lead, width - label.Length));
        return label with { At = new(start + label.Lead, label.At.Y) };
    }
}
