namespace CaptureRecapture;

/// <summary>
/// The values of a formula's variable. They may vary by row, by layer (a row's several linear predictors), or by both.
/// Numbers are indexed [layer][row], with length 1 on an axis along which they do not vary. A factor varies along one
/// axis only.
/// </summary>
internal sealed record Variable(bool ByRow, bool ByLayer, double[][]? Numbers, Covariate? Factor = null)
{
    /// <summary>Whether a term of only such variables is an intercept, not a slope.</summary>
    public bool IsIntercept { get; init; }

    /// <summary>
    /// The column, if these are its own numbers: it knows how they were spelled, and if they are dates.
    /// </summary>
    public Covariate? Column { get; init; }

    public static Variable OfRows(Covariate column)
    {
        if (column.Numbers is null)
            return new Variable(ByRow: true, ByLayer: false, null, column);
        return new Variable(ByRow: true, ByLayer: false, [column.Numbers]) { Column = column };
    }

    public static Variable OfLayers(Covariate column)
    {
        if (column.Numbers is null)
            return new Variable(ByRow: false, ByLayer: true, null, column);
        return new Variable(ByRow: false, ByLayer: true, Array.ConvertAll(column.Numbers, value => new[] { value }));
    }

    /// <summary>Combines two numeric variables, value by value.</summary>
    public static Variable Combine(Variable a, Variable b, Func<double, double, double> operation)
    {
        var numbers = new double[Math.Max(a.Numbers!.Length, b.Numbers!.Length)][];
        for (int layer = 0; layer < numbers.Length; layer++)
        {
            double[] x = a.OfLayer(layer);
            double[] y = b.OfLayer(layer);
            double[] result = new double[Math.Max(x.Length, y.Length)];
            for (int row = 0; row < result.Length; row++)
            {
                double left = a.ByRow ? x[row] : x[0];
                double right = b.ByRow ? y[row] : y[0];
                result[row] = operation(left, right);
            }
            numbers[layer] = result;
        }

        return new Variable(a.ByRow || b.ByRow, a.ByLayer || b.ByLayer, numbers);
    }

    /// <summary>A layer's numbers: one for each row, or just one.</summary>
    public double[] OfLayer(int layer) => Numbers![ByLayer ? layer : 0];

    /// <summary>Applies a function to each number.</summary>
    public Variable Map(Func<double, double> function) => Combine(this, this, (x, _) => function(x));
}
