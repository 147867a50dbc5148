namespace CaptureRecapture;

/// <summary>
/// The number on none of a margin's lists, at a fixed ξ: the product of its cells that are on an odd number of lists,
/// over ξ times that of the others. A workspace.
/// </summary>
/// <param name="histories">The history of each observable cell of the whole table.</param>
/// <param name="lists">The margin, as bits.</param>
/// <param name="xi">ξ.</param>
internal sealed class MarginFormula(ulong[] histories, ulong lists, double xi) : ICellEstimator
{
    public double[] Counts { get; } = new double[1 + histories.Length];

    /// <summary>The model is saturated, so the observed counts are the expected ones.</summary>
    public double[] Expected { get; } = new double[1 + histories.Length];

    /// <summary>The estimated number on none of the margin's lists.</summary>
    public double OffMargin { get; private set; }

    /// <summary>Those of them who were seen on other lists.</summary>
    public double SeenOffMargin { get; private set; }

    /// <summary>
    /// The sum of one over each cell's count, which is the variance of the log of their number's mean.
    /// </summary>
    public double LogVariance { get; private set; }

    /// <summary>The smallest of the margin's cells that hold anybody.</summary>
    public double SmallestCell { get; private set; }

    public bool IsContradicted => OffMargin < SeenOffMargin;

    public MarginFormula CreateAnother() => new(histories, lists, xi);

    public bool Fit(Replicate result)
    {
        Solve();
        return true;
    }

    /// <summary>Applies the formula to <see cref="Counts"/>.</summary>
    public void Solve()
    {
        Dictionary<ulong, double> margin = new HistoryCounts(0, histories, Counts[1..]).Margin(lists);
        margin.Remove(0, out double seenElsewhere);
        SeenOffMargin = seenElsewhere;

        // An empty cell in a replicate makes the number zero or infinite, and two can make it NaN.
        double logProduct = margin.Sum(cell => (ulong.PopCount(cell.Key) % 2 == 1 ? 1 : -1) * Math.Log(cell.Value));
        OffMargin = Math.Exp(logProduct) / xi;
        LogVariance = margin.Values.Sum(count => 1 / count);
        SmallestCell = margin.Values.DefaultIfEmpty().Min();
        Counts.CopyTo(Expected, 0);
        Expected[0] = Math.Max(0, OffMargin - SeenOffMargin);
    }

    // The whole variance, less the number unobserved, which comes from the count itself and is added elsewhere.
    public double ParameterVariance(ReadOnlySpan<double> weights)
    {
        double whole = OffMargin == 0 ? 0 : OffMargin + (OffMargin * OffMargin * LogVariance);
        return weights[0] * weights[0] * (whole - Expected[0]);
    }
}
