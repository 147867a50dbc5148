namespace CaptureRecapture.Reports;

/// <summary>A chart that has been laid out: its shapes, in the order of drawing.</summary>
internal sealed record Picture(int Width, int Height, IReadOnlyList<Shape> Shapes);

/// <summary>A place in a picture, from its top left corner.</summary>
internal readonly record struct Pixel(double X, double Y);

internal abstract record Shape(Colour Colour);

/// <summary>A line through some points.</summary>
internal sealed record Stroke(Pixel[] Points, Colour Colour, double Width, bool IsDashed = false) : Shape(Colour)
{
    public const int Dash = 5;
}

internal sealed record Box(Pixel Corner, double Width, double Height, Colour Colour) : Shape(Colour);

internal sealed record Dots(Pixel[] Centres, Colour Colour, double Diameter) : Shape(Colour);

/// <summary>One line of text.</summary>
/// <param name="Text">What it says.</param>
/// <param name="At">A point halfway up its letters.</param>
/// <param name="Anchor">Where along the text that point is.</param>
/// <param name="IsTurned">Whether it reads upwards.</param>
internal sealed record Label(string Text, Pixel At, Anchor Anchor, bool IsTurned = false) : Shape(Colour.Text)
{
    public double Length => Lettering.Width(Text);

    /// <summary>How much of its length comes before its point.</summary>
    public double Lead =>
        Anchor switch
        {
            Anchor.Start => 0,
            Anchor.Middle => Length / 2,
            _ => Length,
        };
}

internal enum Anchor
{
    Start,
    Middle,
    End,
}
