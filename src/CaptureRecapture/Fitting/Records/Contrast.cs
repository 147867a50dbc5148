namespace CaptureRecapture;

/// <summary>
/// A row of the design, as predictor <see cref="Plus"/> less predictor <see cref="Minus"/>. Either may be −1, for none.
/// One that has <see cref="Loadings"/> is that much of each predictor instead.
/// </summary>
internal readonly record struct Contrast(int Row, int Plus, int Minus, double[]? Loadings = null)
{
    public static Contrast Positive(int row, int predictor) => new(row, predictor, -1);

    public static Contrast Negative(int row, int predictor) => new(row, -1, predictor);

    public static Contrast Of(int row, double[] loadings) => new(row, -1, -1, loadings);

    /// <summary>The contrast in terms of the coefficients that are free to run to infinity.</summary>
    public double[] Vector(Design design, bool[] free)
    {
        var vector = new double[design.Size];
        if (Plus >= 0)
            design.AddRow(Row, Plus, 1, vector);
        if (Minus >= 0)
            design.AddRow(Row, Minus, -1, vector);
        foreach ((int predictor, double loading) in (Loadings ?? []).Index())
            design.AddRow(Row, predictor, loading, vector);
        return [.. vector.Select((value, column) => free[column] ? value : 0)];
    }
}
