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

    public static Variable OfRows(Covariate column) =>
        new(true, false, column.Numbers is null ? null : [column.Numbers], column.IsNumeric ? null : column);

    public static Variable OfLayers(Covariate column) =>
        new(false, true, column.Numbers?.Select(value => new[] { value }).ToArray(), column.IsNumeric ? null : column);

    /// <summary>Combines two numeric variables, value by value.</summary>
    public static Variable Combine(Variable a, Variable b, Func<double, double, double> operation)
    {
        var numbers = new double[Math.Max(a.Numbers!.Length, b.Numbers!.Length)][];
        for (int layer = 0; layer < numbers.Length; layer++)
        {
            double[] x = a.Numbers[a.ByLayer ? layer : 0];
            double[] y = b.Numbers[b.ByLayer ? layer : 0];
            double[] result = numbers[layer] = new double[Math.Max(x.Length, y.Length)];
            for (int row = 0; row < result.Length; row++)
                result[row] = operation(x[a.ByRow ? row : 0], y[b.ByRow ? row : 0]);
        }

        return new Variable(a.ByRow || b.ByRow, a.ByLayer || b.ByLayer, numbers);
    }
}
