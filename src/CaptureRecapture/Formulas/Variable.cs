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

    /// <summary>Whether the numbers are truths: 1, 0, or NaN where unknown.</summary>
    public bool IsLogical { get; init; }

    /// <summary>For poly() and ns(): all the columns, of which this is the first.</summary>
    public Variable[]? Basis { get; init; }

    public static Variable Constant(double value) =>
        new(
            ByRow: false,
            ByLayer: false,
            [
                [value],
            ]
        );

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

    public double At(int layer, int row) => OfLayer(layer)[ByRow ? row : 0];

    /// <summary>The numbers of a variable that varies along one axis at most.</summary>
    public double[] AlongItsAxis() => ByRow ? Numbers![0] : Array.ConvertAll(Numbers!, layer => layer[0]);

    /// <summary>Refuses it as a function's argument, unless it varies by row alone or by layer alone.</summary>
    public void RequireOneAxis(Formula formula, CallExpression call)
    {
        if (ByRow == ByLayer)
        {
            throw formula.Error(
                call,
                $"{call.Function}() needs a variable that varies by record or by list, but not by both."
            );
        }
    }

    /// <summary>Other numbers along the same one axis.</summary>
    public Variable WithValues(double[] values) =>
        new(ByRow, ByLayer, ByRow ? [values] : Array.ConvertAll(values, value => new[] { value }));

    /// <summary>
    /// The values, along one axis, as a factor. Numbers keep their spelling, and truths are FALSE and TRUE.
    /// </summary>
    public Covariate AsFactor(string name = "")
    {
        if (Factor is not null)
            return Factor;
        if (!IsLogical)
            return (Column ?? new Covariate(name, AlongItsAxis())).AsFactor();
        int[] codes = Array.ConvertAll(AlongItsAxis(), truth => double.IsNaN(truth) ? -1 : (int)truth);
        return new Covariate(name, codes, ["FALSE", "TRUE"]).WithoutEmptyLevels();
    }

    /// <summary>The values' texts as numbers, so that those coded with one codebook can be compared.</summary>
    public Variable Coded(Codebook<string> codebook)
    {
        if (ByRow && ByLayer)
            return Map(value => double.IsNaN(value) ? value : codebook.CodeOf(Show.Exact(value)));
        Covariate factor = AsFactor();
        int[] codes = Array.ConvertAll(factor.LevelNames, level => codebook.CodeOf(UnicodeForms.Composed(level)));
        return WithValues(Array.ConvertAll(factor.Codes!, code => code < 0 ? double.NaN : codes[code]));
    }
}
