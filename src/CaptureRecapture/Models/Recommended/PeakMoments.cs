using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>What the weighted draws from around one peak say of the posterior there.</summary>
internal sealed class PeakMoments(int size)
{
    // The peak as it is counts for this many draws, so that a few heavy ones cannot drag it far.
    private const double Inertia = 30;

    private readonly double[] sums = new double[size];
    private readonly double[] squares = new double[size];
    private double weights;
    private double squaredWeights;

    [MethodImpl(Jit.Hot)]
    public void Add(ReadOnlySpan<double> standard, double weight)
    {
        weights += weight;
        squaredWeights += weight * weight;
        for (int j = 0; j < sums.Length; j++)
        {
            sums[j] += weight * standard[j];
            squares[j] += weight * standard[j] * standard[j];
        }
    }

    public void Add(PeakMoments other)
    {
        weights += other.weights;
        squaredWeights += other.squaredWeights;
        Vectors.AddScaled(sums, 1, other.sums);
        Vectors.AddScaled(squares, 1, other.squares);
    }

    /// <summary>The peak, moved to the draws' mean and with its axes stretched to their spread.</summary>
    public Peak Fitted(Peak peak)
    {
        if (squaredWeights == 0)
            return peak;

        double effective = weights * weights / squaredWeights;
        double trust = effective / (effective + Inertia);
        double[] shift = Array.ConvertAll(sums, sum => trust * sum / weights);
        double Stretch(int j)
        {
            double variance = (squares[j] / weights) - Math.Pow(sums[j] / weights, 2);
            return Math.Sqrt(1 + (trust * (variance - 1)));
        }

        return peak.Moved(shift, Vectors.Generate(size, Stretch));
    }
}
