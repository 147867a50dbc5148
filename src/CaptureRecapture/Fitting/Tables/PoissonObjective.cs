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
    private readonly double[] residuals = CellTable.NewArray(table.Map.Cells);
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

    public int Width { get; set; } = LaneMath.NativeWidth;

    /// <summary>Updates the means, and returns the log-likelihood.</summary>
    [MethodImpl(Jit.Hot)]
    public double Predict(double[] coefficients)
    {
        design.Multiply(coefficients, Means);
        return Width == 512 ? Exponentiate<Lanes512>()
            : Width == 256 ? Exponentiate<Lanes256>()
            : Exponentiate<Lanes128>();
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

    [MethodImpl(Jit.Hot)]
    private double Exponentiate<T>()
        where T : struct, ILanes<T>
    {
        T value = default;
        T lowest = T.Of(-600);
        T highest = T.Of(600);
        fixed (
            double* means = Means,
                offset = table.Offsets,
                count = counts,
                weight = included,
                residual = residuals
        )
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
