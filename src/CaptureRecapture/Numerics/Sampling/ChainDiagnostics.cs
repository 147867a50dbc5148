using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CaptureRecapture;

/// <summary>Whether Markov chains agree, and how many independent draws they are worth (Vehtari et al. 2021).</summary>
/// <param name="RHat">
/// The larger of the rank-normalised, split R-hats of the draws and of their distances from the median.
/// </param>
/// <param name="BulkSize">The effective number of draws for the centre.</param>
/// <param name="TailSize">The smaller of those for the 5% and 95% quantiles.</param>
internal sealed record ChainDiagnostics(double RHat, double BulkSize, double TailSize)
{
    public double LeastSize => Math.Min(BulkSize, TailSize);

    /// <summary>The diagnostics of chains of equal length.</summary>
    public static ChainDiagnostics Of(double[][] chains)
    {
        double[] sorted = [.. chains.SelectMany(chain => chain)];
        Array.Sort(sorted);
        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);

        int half = chains[0].Length / 2;
        double[][] halves = [.. chains.SelectMany(chain => new[] { chain[..half], chain[^half..] })];
        double[][] Map(Converter<double, double> map) =>
            Array.ConvertAll(halves, draws => Array.ConvertAll(draws, map));
        double SizeBelow(double limit) => EffectiveSize(Map(draw => draw <= limit ? 1 : 0));

        double median = Quantile(0.5);
        double[][] scores = NormalScores(halves);
        return new ChainDiagnostics(
            Math.Max(BasicRHat(scores), BasicRHat(NormalScores(Map(draw => Math.Abs(draw - median))))),
            EffectiveSize(scores),
            Math.Min(SizeBelow(Quantile(0.05)), SizeBelow(Quantile(0.95)))
        );
    }

    // Equal draws share their mean rank.
    private static double[][] NormalScores(double[][] chains)
    {
        double[] ranks = ArrayStatistics.RanksInplace([.. chains.SelectMany(chain => chain)]);
        double Score(double rank) => Normal.InvCDF(0, 1, (rank - 0.375) / (ranks.Length + 0.25));
        return [.. Array.ConvertAll(ranks, Score).Chunk(chains[0].Length)];
    }

    // The variance within the chains, and the estimate of the posterior's that adds the variance between them.
    private static (double Within, double Whole) Variances(double[][] chains)
    {
        int length = chains[0].Length;
        double within = chains.Average(ArrayStatistics.Variance);
        double between = ArrayStatistics.Variance(Array.ConvertAll(chains, ArrayStatistics.Mean));
        return (within, (within * (length - 1) / length) + between);
    }

    // Draws that never vary, as where nobody can have been missed, leave nothing to disagree on.
    private static double BasicRHat(double[][] chains)
    {
        (double within, double whole) = Variances(chains);
        return whole == 0 ? 1 : Math.Sqrt(whole / within);
    }

    // Geyer's initial monotone sequence, over pairs of autocorrelations.
    private static double EffectiveSize(double[][] chains)
    {
        int length = chains[0].Length;
        int draws = length * chains.Length;
        (double within, double whole) = Variances(chains);
        if (whole == 0)
            return draws;

        double[][] centred = Array.ConvertAll(chains, Centred);
        double Correlation(int lag)
        {
            double covariance = centred.Sum(chain => Vectors.Dot(chain.AsSpan(lag), chain.AsSpan(..^lag))) / draws;
            return lag == 0 ? 1 : 1 - ((within - covariance) / whole);
        }

        double time = -1;
        double smallestPair = double.PositiveInfinity;
        for (int lag = 0; ; lag += 2)
        {
            double even = Correlation(lag);
            double pair = even + Correlation(lag + 1);
            if (!(pair > 0) || lag >= length - 5)
            {
                time += pair >= 0 || even > 0 ? even : 0;
                return draws / Math.Max(time, 1 / Math.Log10(draws));
            }

            smallestPair = Math.Min(smallestPair, pair);
            time += 2 * smallestPair;
        }
    }

    private static double[] Centred(double[] chain)
    {
        double mean = ArrayStatistics.Mean(chain);
        return Array.ConvertAll(chain, draw => draw - mean);
    }
}
