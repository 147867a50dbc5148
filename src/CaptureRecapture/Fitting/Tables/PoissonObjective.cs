using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>The Poisson log-likelihood Σ (y·η − μ) over the included cells of a table.</summary>
internal sealed unsafe class PoissonObjective(
    CellTable table,
    TableDesign design,
    NewtonSolver solver,
    double[] counts,
    double[] included
) : IObjective
{
    // Log means are held within ± this, where the vector exponential is valid and sums cannot overflow.
    private const double LogMeanLimit = 600;

    private readonly double[] residuals = CellTable.NewArray(table.Map.Cells);

    // The mean row of the unobserved cells.
    private readonly double[] mean = new double[design.Size];

    /// <summary>Each included cell's mean at the last point evaluated.</summary>
    public double[] Means { get; } = CellTable.NewArray(table.Map.Cells);

    /// <summary>
    /// For a profile likelihood: a count for the included unobserved cells together, whose split between the classes is
    /// not known.
    /// </summary>
    public double? Unobserved { get; set; }

    /// <summary>The mean of those cells together at the last point evaluated.</summary>
    public double UnobservedMean { get; private set; }

    /// <summary>The vector width in bits.</summary>
    public int Width { get; set; } = LaneMath.NativeWidth;

    /// <summary>Updates the means, and returns the log-likelihood.</summary>
    [MethodImpl(Jit.Hot)]
    public double Predict(double[] coefficients)
    {
        design.Multiply(coefficients, Means);
        return Width switch
        {
            512 => Exponentiate<Lanes512>(),
            256 => Exponentiate<Lanes256>(),
            _ => Exponentiate<Lanes128>(),
        };
    }

    [MethodImpl(Jit.Hot)]
    public double Evaluate(double[] coefficients, bool needValue, double[] score, double[] information)
    {
        double value = Predict(coefficients);
        if (Unobserved is { } count)
            return value + AccumulateWithUnobserved(count, score, information);
        design.Accumulate(Means, residuals, solver.Active.AsSpan(0, solver.ActiveCount), information, score);
        return value;
    }

    // The term count·log Σμ₀ has the score of counts shared out in proportion to μ₀, and takes count·Cov(x₀) off the
    // information.
    private double AccumulateWithUnobserved(double count, double[] score, double[] information)
    {
        int size = design.Size;
        int step = table.Map.PerClass;
        UnobservedMean = 0;
        for (int cell = 0; cell < table.Map.Cells; cell += step)
            UnobservedMean += Means[cell];
        Array.Clear(mean);
        for (int cell = 0; cell < table.Map.Cells; cell += step)
        {
            double share = Means[cell] / UnobservedMean;
            design.AddRow(cell, share, mean);
            residuals[cell] += count * share;
            Means[cell] -= count * share;
        }

        design.Accumulate(Means, residuals, solver.Active.AsSpan(0, solver.ActiveCount), information, score);
        for (int j = 0; j < size; j++)
            Vectors.AddScaled(information.AsSpan((j * size) + j, size - j), count * mean[j], mean.AsSpan(j));
        return count * Math.Log(UnobservedMean);
    }

    // Turns the linear predictors in Means into the means.
    [MethodImpl(Jit.Hot)]
    private double Exponentiate<T>()
        where T : struct, ILanes<T>
    {
        T value = default;
        T lowest = T.Of(-LogMeanLimit);
        T highest = T.Of(LogMeanLimit);
        fixed (double* means = Means)
        fixed (double* offset = table.Offsets)
        fixed (double* count = counts)
        fixed (double* weight = included)
        fixed (double* residual = residuals)
        {
            for (nint i = 0, end = Means.Length; i < end; i += T.Count)
            {
                T predictor = T.Load(means + i) + T.Load(offset + i);
                T y = T.Load(count + i);
                T mu = LaneMath.Exp(T.Clamp(predictor, lowest, highest)) * T.Load(weight + i);
                value += (y * predictor) - mu;
                mu.Store(means + i);
                (y - mu).Store(residual + i);
            }
        }

        return value.Sum();
    }
}
