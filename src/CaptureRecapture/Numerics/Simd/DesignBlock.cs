namespace CaptureRecapture;

/// <summary>Numbers for each row, which enter each linear predictor times its loading.</summary>
internal sealed record DesignPart(double[] Loading, double[]? Values);

/// <summary>
/// Neighbouring columns of a design: one column, or one for each of some levels of a factor. A block with no names is
/// an offset. It has several parts only when its numbers vary by both row and predictor.
/// </summary>
/// <param name="Names">The columns' names.</param>
/// <param name="Parts">The numbers.</param>
/// <param name="Codes">Each row's level, or null.</param>
/// <param name="ColumnOfLevel">The column of the block that each level has, or −1 for none.</param>
internal sealed record DesignBlock(string[] Names, DesignPart[] Parts, int[]? Codes = null, int[]? ColumnOfLevel = null)
{
    /// <summary>The term that the block belongs to.</summary>
    public string Term { get; init; } = "";

    /// <summary>Whether a prior on slopes leaves this block alone.</summary>
    public bool IsIntercept { get; init; }

    /// <summary>
    /// Whether it is a power or a product of numbers, which far from zero is nearly, but not truly, a combination of
    /// its factors.
    /// </summary>
    public bool IsProduct { get; init; }

    /// <summary>
    /// Whether its numbers are centred and scaled already, so that the solver can take them as they are.
    /// </summary>
    public bool IsStandardised { get; init; }

    /// <summary>Whether it varies by predictor alone, as a list's intercept does.</summary>
    public bool IsSameForAllRows => Codes is null && Parts.All(part => part.Values is null);

    /// <summary>
    /// The numbers of one of its columns in one predictor, or null if it does not enter that predictor.
    /// </summary>
    public double[]? Numbers(int column, int predictor, int rows)
    {
        // Several parts are for different predictors.
        if (Array.Find(Parts, part => part.Loading[predictor] != 0) is not { } part)
            return null;
        var numbers = new double[rows];
        for (int row = 0; row < rows; row++)
        {
            if (Codes is null || ColumnOfLevel![Codes[row]] == column)
                numbers[row] = part.Loading[predictor] * (part.Values?[row] ?? 1);
        }

        return numbers;
    }

    /// <summary>The same columns, for some of the rows.</summary>
    public DesignBlock Pick(int[] rows)
    {
        DesignPart PickPart(DesignPart part) =>
            part.Values is null ? part : part with { Values = Vectors.Pick(part.Values, rows) };

        return this with
        {
            Parts = Array.ConvertAll(Parts, PickPart),
            Codes = Codes is null ? null : Vectors.Pick(Codes, rows),
        };
    }
}
