using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Samples;

/// <summary>The latent-class sampler's calibration, and the coverage of it and of the average over graphs.</summary>
internal static class BayesStudy
{
    private const int Bins = 10;

    // Studies are kept only if they saw this many. Choosing by the data leaves every posterior as it is.
    private const int LeastSeen = 30;
    private const int MostSeen = 300;

    // Positions among the recommended estimator's settings.
    private static readonly int[] Settings = [1, 2, 3, 6, 7];

    public static void Calibrate(int runs)
    {
        Console.WriteLine("| lists | ranks, by tenths | p-value | not converged |\n|--:|---|--:|--:|");
        foreach (int lists in (int[])[3, 5])
        {
            double[] ranks = Ranks(new LatentClassModel { EffectiveDraws = 400 }, lists, runs);
            int[] counts = Tenths(ranks);
            Console.WriteLine(
                $"| {lists} | {string.Join(", ", counts)} | {PValue(counts):0.00} | {ranks.Count(double.IsNaN)} |"
            );
        }
    }

    public static void Coverage(int runs)
    {
        Console.WriteLine(
            "| setting | latent classes | median bias % | graphs | median bias % |\n|---|--:|--:|--:|--:|"
        );
        StudyMethod[] methods =
        [
            new("latent classes", new LatentClassModel { EffectiveDraws = 400 }),
            new("graphs", new GraphAverageModel()),
        ];
        foreach (int index in Settings)
        {
            RecommendedStudy.Setting setting = RecommendedStudy.Settings[index];
            string Cells(MethodSummary summary) =>
                $"{100 * summary.Coverage.Value:0.0} ({100 * summary.MedianWidth / setting.Size:0}) | "
                + $"{100 * summary.MedianBias / setting.Size:0}";

            var study = new SimulationStudy(setting.Population, methods) { Runs = runs, Seed = 700 + index };
            Console.WriteLine($"| {setting.Name} | {string.Join(" | ", study.Run().Methods.Select(Cells))} |");
        }
    }

    /// <summary>
    /// For studies drawn from a model's prior, the share of its draws below the true size; NaN if it did not converge.
    /// They are uniform if the sampler is right.
    /// </summary>
    public static double[] Ranks(LatentClassModel model, int lists, int runs)
    {
        double Rank(int run)
        {
            var random = new Random((1000 * run) + lists);
            while (true)
            {
                if (
                    Study(random, Mixture(random, model.Classes, lists), model.MaxUnobservedRatio)
                    is not
                    (CaptureData data, int size)
                )
                {
                    continue;
                }

                LatentClassFit fit = model.WithThreads(1).Fit(data);
                if (
                    fit.Status == FitStatus.NotEstimable
                    || fit.Warnings.Any(warning => warning.Code == "list-left-out")
                )
                {
                    continue;
                }
                return fit.Status == FitStatus.Estimated
                    ? RankAmong([.. fit.Chains.SelectMany(chain => chain)], size, random)
                    : double.NaN;
            }
        }

        return [.. ParallelEnumerable.Range(0, runs).AsOrdered().Select(Rank)];
    }

    /// <summary>The share of some draws below a value, with ties broken at random.</summary>
    public static double RankAmong(double[] draws, double value, Random random) =>
        (draws.Count(draw => draw < value) + (random.NextDouble() * (draws.Count(draw => draw == value) + 1)))
        / (draws.Length + 1);

    public static int[] Tenths(double[] ranks) =>
        [.. Enumerable.Range(0, Bins).Select(bin => ranks.Count(rank => Math.Floor(Bins * rank) == bin))];

    /// <summary>Pearson's test that some counts have equal means.</summary>
    public static double PValue(int[] counts)
    {
        double mean = counts.Average();
        return 1 - ChiSquared.CDF(counts.Length - 1, counts.Sum(count => Math.Pow(count - mean, 2) / mean));
    }

    /// <summary>
    /// A study of a population whose size has the prior 1/N, or null if it is outside the limits.
    /// </summary>
    /// <param name="random">The stream.</param>
    /// <param name="chances">Each history's chance, from the empty one; the lowest bit is the first list.</param>
    /// <param name="mostRatio">The limit on the unobserved for each one observed.</param>
    public static (CaptureData Data, int Size)? Study(Random random, double[] chances, double mostRatio)
    {
        // This range holds every size that a kept study's posterior allows.
        double largest = (1 + mostRatio) * MostSeen;
        int size = (int)
            Math.Round((LeastSeen - 0.5) * Math.Pow((largest + 0.5) / (LeastSeen - 0.5), random.NextDouble()));
        int[] counts = Multinomial.Sample(random, chances, size);
        int seen = size - counts[0];
        if (seen < LeastSeen || seen > MostSeen || counts[0] > mostRatio * seen)
            return null;

        int lists = int.Log2(chances.Length);
        string History(int bits) => string.Concat(Enumerable.Range(0, lists).Select(list => (bits >> list) & 1));
        int[] found = [.. Enumerable.Range(1, counts.Length - 1).Where(history => counts[history] > 0)];
        return (CaptureData.FromHistories(found.Select(History), found.Select(history => counts[history])), size);
    }

    // Each history's chance, under parameters from the latent-class prior.
    private static double[] Mixture(Random random, int classes, int lists)
    {
        double concentration = Gamma.Sample(random, 0.25, 0.25);
        double[] chances = new double[1 << lists];
        double left = 1;
        for (int k = 0; k < classes; k++)
        {
            double stick = k == classes - 1 ? 1 : 1 - Math.Pow(random.NextDouble(), 1 / concentration);
            double[] onList = [.. Enumerable.Range(0, lists).Select(_ => random.NextDouble())];
            for (int history = 0; history < chances.Length; history++)
            {
                double chance = left * stick;
                for (int list = 0; list < lists; list++)
                    chance *= ((history >> list) & 1) == 1 ? onList[list] : 1 - onList[list];
                chances[history] += chance;
            }
            left *= 1 - stick;
        }
        return chances;
    }
}
