using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace CaptureRecapture;

/// <summary>
/// The posterior of one total, as equally likely values in batches that were drawn independently. How much the batches
/// differ is the Monte Carlo error, and sums and mixtures keep them apart so that theirs is known too.
/// </summary>
/// <remarks>
/// A whole number's chance is spread evenly from half below it to half above. Quantiles then move smoothly, where they
/// would jump by one with the seed, and an interval holds the truth about as often as it says, not more often.
/// </remarks>
internal sealed class PosteriorDraws
{
    public const int Batches = 16;

    /// <summary>Beyond this level, a limit would rest on fewer than four of the values kept.</summary>
    public const double HighestLevel = 0.999;

    /// <summary>The number of values kept.</summary>
    public const int Size = Batches * BatchSize;

    private const int BatchSize = 512;

    // A sum pairs its parts' values at random, this many times over, so that the pairing adds little error.
    private const int Pairings = 8;

    // Enough to reach the precision of a double from the widest range.
    private const int MostHalvings = 400;

    private readonly double[][] batches;
    private readonly bool isWhole;

    /// <param name="batches">What <see cref="Summarise"/> made of each batch.</param>
    /// <param name="isWhole">Whether the total is a whole number.</param>
    /// <param name="priorShare">The share of its variance that comes from the priors, if that is known.</param>
    public PosteriorDraws(double[][] batches, bool isWhole, double? priorShare = null)
    {
        PriorShare = priorShare;
        this.batches = batches;
        this.isWhole = isWhole;
    }

    /// <summary>
    /// The share of the variance that comes from the priors, and not from chance in the data; or null.
    /// </summary>
    public double? PriorShare { get; }

    /// <summary>For a posterior that was summed and not sampled, what is known of it exactly. Otherwise null.</summary>
    public ExactPosterior? Exact { get; private init; }

    public double StandardDeviation => Exact?.StandardDeviation ?? AllValues().StandardDeviation();

    /// <summary>
    /// The standard deviation of the normal whose central two thirds are as wide. A long tail leaves it be.
    /// </summary>
    public double CentralSpread => (Quantile(0.8413) - Quantile(0.1587)) / 2;

    /// <summary>Reduces one batch's draws to its evenly spaced quantiles. It reorders both arrays.</summary>
    /// <param name="values">The draws.</param>
    /// <param name="weights">Their weights, or null if those are equal.</param>
    /// <param name="batch">The batch's number.</param>
    /// <param name="isWhole">Whether the draws are whole numbers.</param>
    [MethodImpl(Jit.Hot)]
    public static double[] Summarise(double[] values, double[]? weights, int batch, bool isWhole)
    {
        Array.Sort(values, weights);
        double step = (weights is null ? values.Length : Vectors.Sum(weights)) / BatchSize;
        double[] quantiles = new double[BatchSize];
        double below = 0;
        int found = 0;
        for (int next = 0; next < values.Length; )
        {
            double value = values[next];
            double weight = 0;
            do weight += weights?[next] ?? 1;
            while (++next < values.Length && values[next] == value);

            for (; found < BatchSize && Rank(found, batch) * step < below + weight; found++)
            {
                double shareOfTie = ((Rank(found, batch) * step) - below) / weight;
                quantiles[found] = isWhole ? value + shareOfTie - 0.5 : value;
            }
            below += weight;
        }
        return quantiles;
    }

    /// <summary>The posterior of a total that is known.</summary>
    public static PosteriorDraws Constant(double value, bool isWhole) =>
        new(Vectors.Generate(Batches, batch => Summarise([value], null, batch, isWhole)), isWhole);

    /// <summary>The posterior of a count, from a Markov chain for each batch.</summary>
    public static PosteriorDraws OfChains(double[][] chains) =>
        new(
            Vectors.Generate(Batches, batch => Summarise([.. chains[batch]], null, batch, isWhole: true)),
            isWhole: true
        );

    /// <summary>The posterior of a count that is known exactly, with draws for sums and mixtures.</summary>
    public static PosteriorDraws Of(ExactPosterior exact)
    {
        double[] Batch(int batch) => Summarise(exact.Quantiles(), null, batch, isWhole: true);
        return new PosteriorDraws(Vectors.Generate(Batches, Batch), isWhole: true) { Exact = exact };
    }

    /// <summary>
    /// The posterior of the sum of totals from separate data. What each owes to chance is independent of the others.
    /// But what the priors allow for in one, such as hidden heterogeneity, is likely to be in all, so that share of
    /// their variances, where it is known, moves together.
    /// </summary>
    public static PosteriorDraws Sum(PosteriorDraws[] parts)
    {
        double[] Add(int batch)
        {
            var random = new RandomStream(0, batch);
            double[] common = Vectors.Generate(Pairings * BatchSize, _ => random.Normal());
            double[] sums = new double[common.Length];
            foreach (PosteriorDraws part in parts)
                part.AddTo(sums, common, batch, random);
            return sums;
        }

        return Combine(parts, Add);
    }

    /// <summary>The posterior of a total that is equally likely to follow each of several.</summary>
    public static PosteriorDraws Mixture(PosteriorDraws[] parts) =>
        Combine(parts, batch => [.. parts.SelectMany(part => part.Values(batch))]);

    public static PosteriorDraws Read(BinaryReader reader) =>
        new(reader.ReadAll(BinaryForms.ReadNumbers), reader.ReadBoolean(), reader.ReadNumberIfAny())
        {
            Exact = reader.ReadIfAny(ExactPosterior.Read),
        };

    public static void Write(BinaryWriter writer, PosteriorDraws posterior)
    {
        writer.WriteAll(posterior.batches, BinaryForms.WriteNumbers);
        writer.Write(posterior.isWhole);
        writer.WriteIfAny(posterior.PriorShare);
        writer.WriteIfAny(posterior.Exact, (_, exact) => exact.Write(writer));
    }

    /// <summary>The posterior of another total, which is drawn given this one.</summary>
    public PosteriorDraws Given(Func<double, RandomStream, double> draw, bool isCount, long seed)
    {
        double[] Batch(int batch)
        {
            var random = new RandomStream(seed, batch);
            double[] values = Values(batch);
            double[] draws = Vectors.Generate(Pairings * BatchSize, i => draw(values[i % BatchSize], random));
            return Summarise(draws, null, batch, isCount);
        }

        return new PosteriorDraws(Vectors.Generate(Batches, Batch), isCount, PriorShare);
    }

    /// <summary>A new array of a batch's values in increasing order, with whole numbers whole again.</summary>
    public double[] Values(int batch) => Array.ConvertAll(batches[batch], value => isWhole ? Math.Round(value) : value);

    /// <summary>One of the <see cref="Size"/> values, batch after batch.</summary>
    public double ValueAt(int index)
    {
        double value = batches[index / BatchSize][index % BatchSize];
        return isWhole ? Math.Round(value) : value;
    }

    /// <summary>The values of every batch.</summary>
    public IEnumerable<double> AllValues() => Enumerable.Range(0, Batches).SelectMany(Values);

    /// <summary>The chance of more than a value.</summary>
    public double ShareAbove(double value) => Exact?.ShareAbove(value) ?? 1 - SharesBelow(value).Average();

    public double Quantile(double probability)
    {
        if (Exact is not null)
            return Exact.Quantile(probability);

        double low = batches.Min(batch => batch[0]);
        double high = batches.Max(batch => batch[^1]);
        if (SharesBelow(low).Average() >= probability)
            return low;

        for (int halving = 0; halving < MostHalvings; halving++)
        {
            double middle = (low + high) / 2;
            if (middle == low || middle == high)
                break;
            if (SharesBelow(middle).Average() < probability)
                low = middle;
            else
                high = middle;
        }
        return high;
    }

    /// <summary>The Monte Carlo standard error of a quantile.</summary>
    public double ErrorOf(double probability)
    {
        if (Exact is not null)
            return 0;

        // The error of the share below it is measured, and then read back through the quantiles.
        double error = ArrayStatistics.StandardDeviation(SharesBelow(Quantile(probability))) / Math.Sqrt(Batches);
        return (Quantile(probability + (2 * error)) - Quantile(probability - (2 * error))) / 4;
    }

    /// <summary>The largest error of the median and the 95% limits, as a share of that interval's width.</summary>
    public double RelativeError()
    {
        double error = Math.Max(ErrorOf(0.5), Math.Max(ErrorOf(0.025), ErrorOf(0.975)));
        return error == 0 ? 0 : error / (Quantile(0.975) - Quantile(0.025));
    }

    private static PosteriorDraws Combine(PosteriorDraws[] parts, Func<int, double[]> draws)
    {
        bool isWhole = parts.All(part => part.isWhole);
        double[][] batches = Vectors.Generate(Batches, batch => Summarise(draws(batch), null, batch, isWhole));
        return new PosteriorDraws(batches, isWhole, parts.Average(part => part.PriorShare));
    }

    // Each batch's quantiles are offset from the others', so that together they reach further into the tails.
    private static double Rank(double position, int batch) => position + ((batch + 0.5) / Batches);

    // A normal copula: each run of sums takes the batch's values, in the order of normals that are partly common.
    [MethodImpl(Jit.Hot)]
    private void AddTo(double[] sums, double[] common, int batch, RandomStream random)
    {
        double[] values = Values(batch);
        double[] normals = new double[BatchSize];
        int[] order = new int[BatchSize];
        double shared = Math.Sqrt(PriorShare ?? 0);
        double own = Math.Sqrt(1 - (PriorShare ?? 0));
        for (int start = 0; start < sums.Length; start += BatchSize)
        {
            for (int i = 0; i < BatchSize; i++)
            {
                order[i] = start + i;
                normals[i] = (shared * common[start + i]) + (own * random.Normal());
            }

            Array.Sort(normals, order);
            for (int i = 0; i < BatchSize; i++)
                sums[order[i]] += values[i];
        }
    }

    // For each batch, the chance of a value or less.
    private double[] SharesBelow(double value) => Vectors.Generate(Batches, batch => ShareBelow(value, batch));

    private double ShareBelow(double value, int batch)
    {
        double[] sorted = batches[batch];
        if (value < sorted[0])
            return 0;
        if (value >= sorted[^1])
            return 1;

        int below = 0;
        int above = BatchSize - 1;
        while (above - below > 1)
        {
            int middle = (below + above) / 2;
            if (sorted[middle] <= value)
                below = middle;
            else
                above = middle;
        }
        return Rank(below + ((value - sorted[below]) / (sorted[above] - sorted[below])), batch) / BatchSize;
    }
}
