using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// What a row adds to a target for each one missed: the sums of its individuals' values, squares and cubes.
/// </summary>
internal readonly record struct Share(int Row, int Target, double Sum, double Squares, double Cubes)
{
    public static Share Of(int row, int target, double value, double count) =>
        new(row, target, count * value, count * value * value, count * value * value * value);

    public Share Plus(Share other) => new(Row, Target, Sum + other.Sum, Squares + other.Squares, Cubes + other.Cubes);
}

/// <summary>
/// One thread's workspace for drawing what the lists missed of each target, given the coefficients. Each individual
/// seen stands for a geometric number of others, with mean m.
/// </summary>
/// <remarks>
/// A geometric number is Poisson about an exponential mean. The sum of those means is drawn from the shifted gamma with
/// its first three cumulants, which is exact where the rows are alike or one outweighs the rest. A variable's total is
/// drawn from the shifted gamma with its own.
/// </remarks>
internal sealed class UnseenTotals(Targets targets, Share[] shares)
{
    private const int Draws = DrawKernel.Draws;

    // A gamma with a larger shape is normal to within a thousandth of its spread.
    private const double LargestShape = 1e6;

    private readonly TotalKind[] kinds = Vectors.Generate(targets.Count, targets.Kind);

    // For each target and draw.
    private readonly double[] means = new double[targets.Count * Draws];
    private readonly double[] variances = new double[targets.Count * Draws];
    private readonly double[] thirds = new double[targets.Count * Draws];

    public int Targets => kinds.Length;

    /// <summary>Takes each row's m under a block of draws.</summary>
    [MethodImpl(Jit.Hot)]
    public void Set(double[] missed)
    {
        Array.Clear(means);
        Array.Clear(variances);
        Array.Clear(thirds);
        foreach (Share share in shares)
        {
            // A variable's total takes the geometric number's cumulants, and a count those of its Poisson mean.
            double whole = kinds[share.Target] == TotalKind.Count ? 0 : 1;
            for (int lane = 0; lane < Draws; lane += Vector<double>.Count)
            {
                var m = new Vector<double>(missed, (share.Row * Draws) + lane);
                Vector<double> variance = m * (m + new Vector<double>(whole));
                Vector<double> third = variance * (m + m + new Vector<double>(whole));
                int at = (share.Target * Draws) + lane;
                (new Vector<double>(means, at) + (share.Sum * m)).CopyTo(means, at);
                (new Vector<double>(variances, at) + (share.Squares * variance)).CopyTo(variances, at);
                (new Vector<double>(thirds, at) + (share.Cubes * third)).CopyTo(thirds, at);
            }
        }
    }

    /// <summary>The mean number missed of the whole population, under one of those draws.</summary>
    public double Mean(int draw) => means[draw];

    /// <summary>Draws what was missed of a target, under one of those draws.</summary>
    [MethodImpl(Jit.Hot)]
    public double Draw(int target, int draw, RandomStream random)
    {
        int at = (target * Draws) + draw;
        double value = ShiftedGamma(means[at], variances[at], thirds[at], random);
        return kinds[target] switch
        {
            TotalKind.Count => random.Poisson(value),
            TotalKind.Sum => Math.Max(0, value),
            _ => value,
        };
    }

    private static double ShiftedGamma(double mean, double variance, double third, RandomStream random)
    {
        if (variance == 0)
            return mean;

        double scale = third / (2 * variance);
        double shape = variance / (scale * scale);
        if (!(shape < LargestShape))
            return mean + (Math.Sqrt(variance) * random.Normal());
        return mean + (scale * (Gamma.Sample(random, shape, 1) - shape));
    }
}
