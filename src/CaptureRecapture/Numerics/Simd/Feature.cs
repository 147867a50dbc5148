namespace CaptureRecapture;

/// <summary>
/// A column of numbers, (value − centre)/scale, that is read in place and never copied. No values means ones.
/// With codes it stands for one column for each level, so that a factor's cost does not grow with its levels.
/// </summary>
internal sealed record Feature(
    double[]? Values,
    double Centre = 0,
    double Scale = 1,
    int[]? Codes = null,
    int Levels = 1
)
{
    public static readonly Feature One = new(Values: null);

    /// <summary>The same numbers without the codes.</summary>
    public Feature Dense => Codes is null ? this : this with { Codes = null, Levels = 1 };

    public double At(int row) => Values is null ? 1 : (Values[row] - Centre) / Scale;

    public int LevelAt(int row) => Codes is null ? 0 : Codes[row];
}
