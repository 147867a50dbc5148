using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Starting values for a log-linear fit: weighted least squares on the logs of the counts, with a little added to the
/// zeros. A workspace, whose sums serve every model of the same counts.
/// </summary>
internal sealed class LeastSquaresStart(CellTable table, TableDesign design, double[] counts)
{
    // An empty cell counts as a quarter of the mean count, within these bounds.
    private const double LeastForZero = 1e-12;
    private const double MostForZero = 0.3;

    // Keeps the factorisation from failing on rounding error.
    private const double Ridge = 1e-12;

    private readonly double[] weights = CellTable.NewArray(table.Map.Cells);
    private readonly double[] responses = CellTable.NewArray(table.Map.Cells);
    private readonly double[] gram = new double[design.Size * design.Size];
    private readonly double[] score = new double[design.Size];
    private readonly double[] coefficients = new double[design.Size];
    private bool hasSums;

    /// <summary>Says that the counts have changed.</summary>
    public void Reset() => hasSums = false;

    /// <summary>The coefficients of some independent columns, in an array that the next call overwrites.</summary>
    [MethodImpl(Jit.Hot)]
    public double[] For(ReadOnlySpan<int> basis, double individuals, Cholesky factor)
    {
        if (!hasSums)
            Sum(individuals);
        Array.Clear(coefficients);
        if (factor.Factor(gram, basis, 0, Ridge))
            factor.Solve(score, coefficients);
        return coefficients;
    }

    [MethodImpl(Jit.Hot)]
    private void Sum(double individuals)
    {
        double little = Math.Clamp(individuals / (4.0 * table.Map.Cells), LeastForZero, MostForZero);
        double logLittle = Math.Log(little);
        for (int cell = 0; cell < counts.Length; cell++)
        {
            bool isEmpty = !(counts[cell] > 0);
            double logCount = isEmpty ? logLittle : Math.Log(counts[cell]);
            weights[cell] = table.Possible[cell] * (isEmpty ? little : counts[cell]);
            responses[cell] = weights[cell] * (logCount - table.Offsets[cell]);
        }

        design.Accumulate(weights, responses, table.Columns, gram, score);
        hasSums = true;
    }
}
