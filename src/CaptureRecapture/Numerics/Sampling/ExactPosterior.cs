using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The posterior of a count, from the probability of every whole number. It keeps only a fine grid of quantiles, since
/// an analysis can hold thousands of fits.
/// </summary>
internal sealed class ExactPosterior
{
    // A multiple of the tails of every level that is a percentage with two decimals.
    private const int Steps = 20_000;

    // A probability this near the grid, in steps, is on it.
    private const double Rounding = 1e-6;

    // The smallest count whose cumulative probability reaches each step, from the first to the last but one.
    private readonly double[] grid = new double[Steps - 1];

    // Each run's first count, and its probability: coarse, but finer than the grid in the far tail.
    private readonly (double First, double Share)[] shares;

    /// <param name="runs">
    /// In increasing order, runs of consecutive counts: the first, and each one's weight. Any other count has none.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public ExactPosterior((double First, double[] Weights)[] runs)
    {
        double total = runs.Sum(run => Vectors.Sum(run.Weights));
        shares = Array.ConvertAll(runs, run => (run.First, Vectors.Sum(run.Weights) / total));
        double below = 0;
        int found = 0;
        foreach ((double first, double[] weights) in runs)
        {
            for (int i = 0; i < weights.Length; i++)
            {
                below += weights[i];
                for (; found < grid.Length && below * Steps >= (found + 1) * total; found++)
                    grid[found] = first + i;
            }
        }

        // Moments about the median keep their digits.
        double median = Quantile(0.5);
        double sum = 0;
        double squares = 0;
        foreach ((double first, double[] weights) in runs)
        {
            for (int i = 0; i < weights.Length; i++)
            {
                double gap = first + i - median;
                sum += weights[i] * gap;
                squares += weights[i] * gap * gap;
            }
        }
        StandardDeviation = Math.Sqrt(Math.Max(0, (squares / total) - Math.Pow(sum / total, 2)));
    }

    private ExactPosterior(BinaryReader reader)
    {
        grid = reader.ReadNumbers();
        shares = reader.ReadAll(_ => (reader.ReadDouble(), reader.ReadDouble()));
        StandardDeviation = reader.ReadDouble();
    }

    public double StandardDeviation { get; }

    public static ExactPosterior Read(BinaryReader reader) => new(reader);

    public void Write(BinaryWriter writer)
    {
        writer.WriteNumbers(grid);
        writer.WriteAll(shares, (_, run) =>
        {
            writer.Write(run.First);
            writer.Write(run.Share);
        });
        writer.Write(StandardDeviation);
    }

    /// <summary>The probability of the runs that start above a count.</summary>
    public double ShareAbove(double count) => shares.Where(run => run.First > count).Sum(run => run.Share);

    /// <summary>A new array of evenly spaced quantiles.</summary>
    public double[] Quantiles() => [.. grid];

    /// <summary>
    /// The smallest count whose cumulative probability reaches a level. One off the grid moves away from the median.
    /// </summary>
    public double Quantile(double probability)
    {
        double position = probability * Steps;
        double step = probability < 0.5 ? Math.Floor(position + Rounding) : Math.Ceiling(position - Rounding);
        return grid[Math.Clamp((int)step - 1, 0, grid.Length - 1)];
    }
}
