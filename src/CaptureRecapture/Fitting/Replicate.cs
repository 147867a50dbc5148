namespace CaptureRecapture;

/// <summary>
/// A reusable buffer for one fit's value of each target. An unbounded total is +∞, and one that failed is NaN.
/// </summary>
/// <param name="targets">The number of targets.</param>
/// <param name="wantsVariance">
/// Whether <see cref="Variance"/> and <see cref="Missed"/> are needed, which takes longer.
/// </param>
internal sealed class Replicate(int targets, bool wantsVariance)
{
    public bool WantsVariance => wantsVariance;

    public double[] Observed { get; } = new double[targets];

    public double[] Total { get; } = new double[targets];

    public double[] Variance { get; } = new double[targets];

    /// <summary>For a simulated population, the amount that the lists really missed.</summary>
    public double[] Missed { get; } = new double[targets];

    /// <summary>
    /// The variance that a replicate's total has, and the estimate has not, because it has fewer imputations.
    /// </summary>
    public double[] Noise { get; } = new double[targets];

    /// <summary>For a search, the name of the model that it chose.</summary>
    public string? Choice { get; set; }

    public void Fail(bool unbounded = false) => Array.Fill(Total, unbounded ? double.PositiveInfinity : double.NaN);

    public void Clear()
    {
        foreach (double[] values in (ReadOnlySpan<double[]>)[Observed, Total, Variance, Missed, Noise])
            Array.Clear(values);
    }

    /// <summary>Adds an independent part, whose targets have the given positions here.</summary>
    public void Add(Replicate part, int[] positions)
    {
        for (int i = 0; i < positions.Length; i++)
        {
            // One unbounded part makes the sum so, even if another failed.
            int target = positions[i];
            bool unbounded = double.IsPositiveInfinity(Total[target]) || double.IsPositiveInfinity(part.Total[i]);
            Total[target] = unbounded ? double.PositiveInfinity : Total[target] + part.Total[i];
            Observed[target] += part.Observed[i];
            Variance[target] += part.Variance[i];
            Missed[target] += part.Missed[i];
            Noise[target] += part.Noise[i];
        }
    }

    public void Set(int target, PopulationEstimate estimate)
    {
        Observed[target] = estimate.Observed;
        Total[target] = estimate.Total;
        Variance[target] = estimate.StandardError * estimate.StandardError;
    }

    public double StandardError(int target) => Math.Sqrt(Math.Max(0, Variance[target]));

    public PopulationEstimate Estimate(int target, TotalKind kind = TotalKind.Count) =>
        new(Observed[target], Total[target], StandardError(target)) { Kind = kind };

    /// <summary>Every target's estimate, or an error if one has none.</summary>
    public PopulationEstimate[] Estimates(Targets of)
    {
        if (!Total.All(double.IsFinite))
        {
            string columns = Show.List(of.Columns.Select(column => column.Name));
            throw new NotSupportedException(
                $"The data determines the population's size, but not its totals over {columns}."
            );
        }

        return Vectors.Generate(targets, target => Estimate(target, of.Kind(target)));
    }
}
