namespace CaptureRecapture;

/// <summary>Some columns of an imputation model's design that depend on one coded variable.</summary>
/// <param name="Source">The variable: a position among the columns, or <see cref="CaptureClasses.Source"/>.</param>
/// <param name="Width">The number of design columns.</param>
/// <param name="AtLevel">For each of the variable's levels, the entries that are not zero, in order.</param>
internal sealed record Regressor(int Source, int Width, Entry[][] AtLevel)
{
    /// <summary>The design columns from this one on allow curves that the model does not name.</summary>
    public int FirstCurve { get; init; } = Width;

    /// <summary>From each level's numbers.</summary>
    public static Regressor Of(int source, double[][] numbers)
    {
        static Entry[] NonZero(double[] values) =>
            [.. values.Select((value, column) => new Entry(column, value)).Where(entry => entry.Value != 0)];

        return new Regressor(source, numbers[0].Length, Array.ConvertAll(numbers, NonZero));
    }

    /// <summary>
    /// An indicator for each code, with no reference level: the prior makes them identifiable, and treats all alike.
    /// A level whose code is −1 has no effect.
    /// </summary>
    public static Regressor Indicators(int source, int[] codes) =>
        new(
            source,
            codes.Max() + 1,
            Array.ConvertAll<int, Entry[]>(codes, code => code < 0 ? [] : [new Entry(code, 1)])
        );
}

/// <summary>One number in a sparse row of a design.</summary>
internal readonly record struct Entry(int Column, double Value);

/// <summary>A term of an imputation model: the product of some regressors, or with none the intercept.</summary>
/// <param name="Factors">The regressors.</param>
/// <param name="IsNamed">Whether the analysis could find this effect, so that it must not be shrunk away.</param>
internal sealed record ImputationTerm(Regressor[] Factors, bool IsNamed)
{
    /// <summary>The number of design columns, which for a term that is too wide to use may be beyond an int.</summary>
    public double Width { get; } = Factors.Aggregate(1.0, (product, factor) => product * factor.Width);

    /// <summary>Whether one of its design columns is a curve that the model does not name.</summary>
    public bool IsCurve(int column) => Factors is [Regressor only] && column >= only.FirstCurve;
}
