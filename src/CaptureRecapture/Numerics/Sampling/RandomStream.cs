using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// A xoshiro256++ generator whose state depends on (seed, index) alone, with the samplers that resampling needs.
/// It is a <see cref="Random"/> so that MathNet and users' generators can draw from it.
/// </summary>
internal sealed class RandomStream : Random
{
    // Up to this many trials are drawn one by one. Inversion takes about as many steps as the mean, so it serves only a
    // small one.
    private const int MostSingleTrials = 8;
    private const double LargestInvertedMean = 30;

    // A binomial with this many trials is Poisson to nine digits up to the mean below, beyond which that is normal.
    private const double ManyTrials = 1L << 52;
    private const double LargestPoissonMean = 1e7;

    // Normal draws come in pairs. NaN if the last pair is used up.
    private double spareNormal;

    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    public RandomStream(long seed, long index)
        : base(0) => Reset(seed, index);

    /// <summary>An imputation's stream, which no replicate, linkage or batch of draws of that number shares.</summary>
    public static RandomStream ForImputation(long seed, int index) => new(seed, (1L << 48) + index);

    /// <summary>Starts the stream of another seed and index, so that one object serves every replicate.</summary>
    public void Reset(long seed, long index)
    {
        ulong state = (ulong)seed;
        state = SplitMix(ref state) ^ (ulong)index;
        state = SplitMix(ref state);
        s0 = SplitMix(ref state);
        s1 = SplitMix(ref state);
        s2 = SplitMix(ref state);
        s3 = SplitMix(ref state);
        spareNormal = double.NaN;
    }

    [MethodImpl(Jit.Inline)]
    public ulong NextBits() => Advance(ref s0, ref s1, ref s2, ref s3);

    [MethodImpl(Jit.Inline)]
    public override double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    public override int Next() => Next(int.MaxValue);

    [MethodImpl(Jit.Inline)]
    public override int Next(int maxValue) => (int)Math.BigMul(NextBits(), (ulong)maxValue, out _);

    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    public override long NextInt64() => NextInt64(long.MaxValue);

    public override long NextInt64(long maxValue) => NextInt64(0, maxValue);

    public override long NextInt64(long minValue, long maxValue) =>
        minValue + (long)Math.BigMul(NextBits(), (ulong)(maxValue - minValue), out _);

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref byte b in buffer)
            b = (byte)(NextBits() >> 56);
    }

    /// <summary>Fills a buffer with random bits, faster than one call for each word.</summary>
    [MethodImpl(Jit.Hot)]
    public void Fill(Span<ulong> words)
    {
        ulong a = s0;
        ulong b = s1;
        ulong c = s2;
        ulong d = s3;
        foreach (ref ulong word in words)
            word = Advance(ref a, ref b, ref c, ref d);
        s0 = a;
        s1 = b;
        s2 = c;
        s3 = d;
    }

    /// <summary>Rounds down, and up with probability equal to the fraction.</summary>
    public double Round(double value) => Math.Floor(value + NextDouble());

    /// <summary>A standard normal draw, by Marsaglia's polar method. MathNet's throws away half of each pair.</summary>
    [MethodImpl(Jit.Hot)]
    public double Normal()
    {
        double spare = spareNormal;
        spareNormal = double.NaN;
        while (double.IsNaN(spare))
        {
            double x = (2 * NextDouble()) - 1;
            double y = (2 * NextDouble()) - 1;
            double square = (x * x) + (y * y);
            if (square is 0 or >= 1)
                continue;

            double factor = Math.Sqrt(-2 * Math.Log(square) / square);
            spare = x * factor;
            spareNormal = y * factor;
        }
        return spare;
    }

    /// <summary>A gamma draw with a rate of 1. Several, over their sum, are a Dirichlet draw.</summary>
    public double Gamma(double shape) => shape > 0 ? MathNet.Numerics.Distributions.Gamma.Sample(this, shape, 1) : 0;

    /// <summary>A Poisson draw, whose mean may be beyond any integer type.</summary>
    public double Poisson(double mean) =>
        mean < LargestPoissonMean
            ? Binomial(ManyTrials, mean / ManyTrials)
            : Math.Round(mean + (Math.Sqrt(mean) * Normal()));

    /// <summary>A binomial draw in time that does not grow with the number of trials.</summary>
    [MethodImpl(Jit.Hot)]
    public double Binomial(double trials, double probability)
    {
        if (trials <= 0 || !(probability > 0))
            return 0;
        if (probability > 0.5)
            return trials - Binomial(trials, 1 - probability);
        if (trials <= MostSingleTrials)
        {
            int successes = 0;
            for (int i = (int)trials; i > 0; i--)
                successes += NextDouble() < probability ? 1 : 0;
            return successes;
        }

        return trials * probability < LargestInvertedMean
            ? BinomialByInversion(trials, probability)
            : BinomialByRejection(trials, probability);
    }

    /// <summary>
    /// Shares out <paramref name="trials"/> in proportion to the weights. What <paramref name="totalWeight"/> has over
    /// their sum takes the rest.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Multinomial(double trials, ReadOnlySpan<double> weights, double totalWeight, Span<double> counts)
    {
        // Rounding in the running total must not leave anybody over after the last weight.
        double slack = 1e-12 * totalWeight;
        for (int i = 0; i < weights.Length; i++)
        {
            double weight = weights[i];
            if (weight <= 0)
                counts[i] = 0;
            else if (totalWeight - weight <= slack)
                counts[i] = trials;
            else
                counts[i] = Binomial(trials, weight / totalWeight);
            trials -= counts[i];
            totalWeight -= weight;
        }
    }

    protected override double Sample() => NextDouble();

    [MethodImpl(Jit.Inline)]
    private static ulong Advance(ref ulong a, ref ulong b, ref ulong c, ref ulong d)
    {
        ulong result = BitOperations.RotateLeft(a + d, 23) + a;
        ulong shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return result;
    }

    private static ulong SplitMix(ref ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        ulong z = state;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    // Walks up from zero, taking each count's probability off a uniform draw.
    private double BinomialByInversion(double n, double p)
    {
        double odds = p / (1 - p);
        double mass = Math.Exp(n * SpecialFunctions.Log1p(-p));
        double u = NextDouble();
        double k = 0;
        while (u > mass && k < n && mass > 0)
        {
            u -= mass;
            mass *= odds * (n - k) / (k + 1);
            k++;
        }

        return k;
    }

    // Hörmann's transformed rejection with squeeze (BTRS, 1993), with his constants and letters.
    private double BinomialByRejection(double n, double p)
    {
        double sd = Math.Sqrt(n * p * (1 - p));
        double b = 1.15 + (2.53 * sd);
        double a = -0.0873 + (0.0248 * b) + (0.01 * p);
        double mode = Math.Floor((n + 1) * p);
        while (true)
        {
            double u = NextDouble() - 0.5;
            double v = NextDouble();
            double edge = 0.5 - Math.Abs(u);
            double k = Math.Floor((((2 * a / edge) + b) * u) + (n * p) + 0.5);
            if (!(k >= 0 && k <= n))
                continue;

            // Most draws fall in a box that lies wholly under the distribution.
            if (edge >= 0.07 && v <= 0.92 - (4.2 / b))
                return k;

            // The log probability of k over that of the mode.
            double logRatio =
                Special.LogFactorialRatio(k, mode - k)
                + Special.LogFactorialRatio(n - k, k - mode)
                + ((k - mode) * Math.Log(p / (1 - p)));
            if (Math.Log(v * (2.83 + (5.1 / b)) * sd / ((a / (edge * edge)) + b)) <= logRatio)
                return k;
        }
    }
}
