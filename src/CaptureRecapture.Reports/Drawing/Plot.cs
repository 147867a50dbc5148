namespace CaptureRecapture.Reports;

/// <summary>The area between a chart's axes. Its marks are placed by the data's own values.</summary>
/// <param name="shapes">The picture's shapes, which the marks are added to.</param>
/// <param name="across">The bottom axis.</param>
/// <param name="up">The upright one.</param>
/// <param name="area">Where it is in the picture.</param>
internal sealed class Plot(List<Shape> shapes, Axis across, Axis up, Box area)
{
    private const double LineWidth = 2;
    private const double GuideWidth = 1.5;

    // Two or three bars would otherwise be slabs.
    private const int WidestBar = 70;

    // Between a mark and its label.
    private const int Clearance = 4;

    public double Left => area.Corner.X;

    public double Width => area.Width;

    public double X(double value) => Left + (across.Share(value) * area.Width);

    public double Y(double value) => area.Corner.Y + ((1 - up.Share(value)) * area.Height);

    public void Line(IEnumerable<(double X, double Y)> points, Colour colour, double width = LineWidth) =>
        shapes.Add(new Stroke(Place(points), colour, width));

    /// <summary>A line from the bottom to the top.</summary>
    public void Upright(double x, Colour colour, double width = 1) =>
        Line([(x, double.NegativeInfinity), (x, double.PositiveInfinity)], colour, width);

    /// <summary>A line from side to side.</summary>
    public void Level(double y, Colour colour) =>
        Line([(double.NegativeInfinity, y), (double.PositiveInfinity, y)], colour, width: 1);

    /// <summary>A dashed line from the bottom to the top, which marks a limit.</summary>
    public void LimitAcross(double x) => Dashed((x, double.NegativeInfinity), (x, double.PositiveInfinity));

    /// <summary>The same, from side to side.</summary>
    public void LimitUp(double y) => Dashed((double.NegativeInfinity, y), (double.PositiveInfinity, y));

    public void Dots(IEnumerable<(double X, double Y)> points, Colour colour, double diameter) =>
        shapes.Add(new Dots(Place(points), colour, diameter));

    /// <summary>A short upright stroke.</summary>
    public void Tick(double x, double y, Colour colour) =>
        shapes.Add(new Stroke([new(X(x), Y(y) - 6), new(X(x), Y(y) + 6)], colour, GuideWidth));

    /// <summary>The head of an arrow that points to the right.</summary>
    public void Arrowhead(double x, double y, Colour colour) =>
        shapes.Add(new Stroke([new(X(x) - 7, Y(y) - 5), new(X(x), Y(y)), new(X(x) - 7, Y(y) + 5)], colour, LineWidth));

    /// <summary>A level band, so many pixels high.</summary>
    public void Band(double from, double to, double y, double height, Colour colour) =>
        shapes.Add(new Box(new(X(from), Y(y) - (height / 2)), X(to) - X(from), height, colour));

    /// <summary>A bar that stands on zero.</summary>
    public void Bar(double x, double width, double height)
    {
        double left = X(x - (width / 2));
        shapes.Add(new Box(new(left, Y(height)), X(x + (width / 2)) - left, Y(0) - Y(height), Colour.Ink));
    }

    /// <summary>
    /// Bars at x = 1, 2, 3…, each with its text above it. Texts too wide for their bars are turned, and where even that
    /// has no room they are left off.
    /// </summary>
    public void LabelledBars(IReadOnlyList<(double Height, string Text)> bars)
    {
        double pitch = 2 * (X(1) - X(0.5));
        bool areTurned = bars.Any(bar => Lettering.Width(bar.Text) + Clearance > pitch);
        foreach ((int k, (double height, string text)) in bars.Index())
        {
            Bar(k + 1, width: Math.Min(0.7, WidestBar / pitch), height);
            if (!areTurned)
                WriteAbove(text, k + 1, height);
            else if (pitch >= 0.85 * Lettering.Size)
                shapes.Add(new Label(text, new(X(k + 1), Y(height) - Clearance), Anchor.Start, IsTurned: true));
        }
    }

    public void WriteAbove(string text, double x, double y) =>
        Write(text, new(X(x), Y(y) - Clearance - (Lettering.Size / 2.0)), Anchor.Middle);

    public void WriteFrom(string text, double x, double y) => Write(text, new(X(x) + Clearance, Y(y)), Anchor.Start);

    private void Write(string text, Pixel at, Anchor anchor) =>
        shapes.Add(new Label(Lettering.Fit(text, area.Width), at, anchor));

    private void Dashed((double X, double Y) from, (double X, double Y) to) =>
        shapes.Add(new Stroke(Place([from, to]), Colour.Accent, GuideWidth, IsDashed: true));

    private Pixel[] Place(IEnumerable<(double X, double Y)> points) =>
        [
            .. points
                .Where(point => !double.IsNaN(point.X) && !double.IsNaN(point.Y))
                .Select(point => new Pixel(X(point.X), Y(point.Y))),
        ];
}
