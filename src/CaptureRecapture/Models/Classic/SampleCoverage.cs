using System.Numerics;

namespace CaptureRecapture;

/// <summary>Chao and Tsay's estimator for one table. A workspace.</summary>
internal sealed class SampleCoverage(int lists, bool oneStep)
{
    // A coverage this near 0, or a slope this near 1, is that but for rounding, and the equation then has no solution.
    private const double LeastCoverage = 1e-12;
    private const double SteepestSlope = 1 - 1e-10;

    // The derivatives are central differences, over this share of a count. A power of two keeps the steps exact.
    private const double RelativeStep = 1.0 / 65536;

    // Entry [j, k] counts those on both lists, or on just those two; the diagonals count those on one list, or on just
    // that one.
    private readonly double[,] onBoth = new double[lists, lists];
    private readonly double[,] onJust = new double[lists, lists];
    private double observed;

    /// <summary>The estimated coverage C at the last call of <see cref="Total"/>.</summary>
    public double Coverage { get; private set; }

    public void Load(ReadOnlySpan<ulong> histories, ReadOnlySpan<double> counts)
    {
        Array.Clear(onBoth);
        Array.Clear(onJust);
        observed = 0;
        for (int i = 0; i < histories.Length; i++)
            Add(histories[i], counts[i]);
    }

    /// <summary>The estimate: +∞ if it is unbounded, and NaN if a list is empty.</summary>
    public double Total()
    {
        double overlapped = observed;
        double coverage = 1;
        double slope = 0;
        double shift = 0;
        for (int j = 0; j < lists; j++)
        {
            overlapped -= onJust[j, j] / lists;
            coverage -= onJust[j, j] / onBoth[j, j] / lists;
            for (int k = j + 1; k < lists; k++)
            {
                double weight = (onJust[j, j] + onJust[k, k] + (2 * onJust[j, k])) / lists;
                slope += weight * onBoth[j, k] / (onBoth[j, j] * onBoth[k, k]);
                shift += weight;
            }
        }

        // The estimate is the fixed point of F(N) = intercept + slope·N.
        Coverage = coverage;
        double intercept = (overlapped - shift) / coverage;
        slope /= coverage;
        if (coverage < LeastCoverage || (!oneStep && slope > SteepestSlope))
            return double.PositiveInfinity;
        if (!oneStep)
            return intercept / (1 - slope);

        // F(F(N₀)), from the estimate N₀ that independent lists would give.
        double once = intercept + (slope * overlapped / coverage);
        return intercept + (slope * once);
    }

    /// <summary>The multinomial delta method: Σ count·(∂N/∂count)² − N.</summary>
    public double Variance(ReadOnlySpan<ulong> histories, ReadOnlySpan<double> counts)
    {
        double sum = 0;
        for (int i = 0; i < histories.Length; i++)
        {
            if (counts[i] == 0)
                continue;
            double step = counts[i] * RelativeStep;
            Add(histories[i], step);
            double above = Total();
            Add(histories[i], -2 * step);
            double derivative = (above - Total()) / (2 * step);
            sum += counts[i] * Math.Pow(derivative, 2);
            Add(histories[i], step);
        }

        return sum - Total();
    }

    private void Add(ulong history, double count)
    {
        observed += count;

        // x & (x − 1) clears the lowest bit, so these loops visit each pair of the history's lists.
        for (ulong first = history; first != 0; first &= first - 1)
        {
            for (ulong second = first; second != 0; second &= second - 1)
                onBoth[BitOperations.TrailingZeroCount(first), BitOperations.TrailingZeroCount(second)] += count;
        }

        if (BitOperations.PopCount(history) <= 2)
            onJust[BitOperations.TrailingZeroCount(history), BitOperations.Log2(history)] += count;
    }
}
