namespace CaptureRecapture.Reports;

/// <summary>A colour such as #0072B2, and how much it hides of what is under it.</summary>
internal sealed record Colour(string Hex, double Opacity = 1)
{
    /// <summary>Okabe and Ito's colours, which readers with colour blindness can tell apart.</summary>
    public static IReadOnlyList<Colour> Series { get; } =
    [new("#0072B2"), new("#D55E00"), new("#009E73"), new("#CC79A7"), new("#E69F00"), new("#56B4E9")];

    public static Colour Ink => Series[0];

    public static Colour Accent => Series[1];

    public static Colour Text { get; } = new("#1B1B1B");

    public static Colour Grey { get; } = new("#777777");

    public static Colour Faint { get; } = new("#E6E6E6");

    public static Colour Paper { get; } = new("#FFFFFF");
}
