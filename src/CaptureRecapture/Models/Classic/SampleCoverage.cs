using System.Numerics;

namespace CaptureRecapture;

/// <summary>Chao and Tsay's estimator for one table. A workspace.</summary>
internal sealed class SampleCoverage(int lists, bool oneStep)
{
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

        // F(N) = intercept + slope·N.
        Coverage = coverage;
        double intercept = (overlapped - shift) / coverage;
        slope = slope / coverage;
        if (coverage < 1e-12 || (!oneStep && slope > 1 - 1e-10))
            return double.PositiveInfinity;
        return oneStep ? intercept + (slope * (intercept + (slope * overlapped / coverage))) : intercept / (1 - slope);
    }

    /// <summary>The multinomial delta method: Σ count·(∂N/∂count)² − N.</summary>
    public double Variance(ReadOnlySpan<ulong> histories, ReadOnlySpan<double> counts)
    {
        double sum = 0;
        for (int i = 0; i < histories.Length; i++)
        {
            if (counts[i] == 0)
                continue;
            double step = counts[i] / 65536;
            Add(histories[i], step);
            double above = Total();
            Add(histories[i], -2 * step);
            sum += counts[i] * Math.Pow((above - Total()) / (2 * step), 2);
            Add(histories[i], step);
        }

        return sum - Total();
    }

    private void Add(ulong history, double count)
    {
        observed += count;
        for (ulong first = history; first != 0; first &= first - 1)
        {
            for (ulong second = first; second != 0; second &= second - 1)
                onBoth[BitOperations.TrailingZeroCount(first), BitOperations.TrailingZeroCount(second)] += count;
        }

        if (BitOperations.PopCount(history) <= 2)
            onJust[BitOperations.TrailingZeroCount(history), BitOperations.Log2(history)] += count;
    }
}
