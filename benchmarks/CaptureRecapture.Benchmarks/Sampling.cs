using System.Diagnostics;
using CaptureRecapture.Samples;

namespace CaptureRecapture.Benchmarks;

/// <summary>The latent-class sampler's speed, in effective draws for each second of processor time.</summary>
internal static class Sampling
{
    private const int Seeds = 5;

    // The same measure for LCMCR 0.4.14, which is not in Debian and so is not run here.
    private static readonly (string Table, string Folder, double Lcmcr)[] Tables =
    [
        ("kosovo", "public", 68),
        ("new-orleans", "own", 1310),
        ("uk-5", "public", 3),
        ("netherlands", "public", 0.24),
    ];

    public static void Print()
    {
        Console.WriteLine(
            "| table | seconds to converge | effective draws for each CPU second | LCMCR's | ratio |\n"
                + "|---|--:|--:|--:|--:|"
        );
        foreach ((string table, string folder, double lcmcr) in Tables)
        {
            string path = Path.Combine(Synthetic.Root, "..", "shared", "data", folder, $"{table}.csv");
            if (!File.Exists(path))
            {
                Console.WriteLine($"| {table} | skipped: ../shared is not there | | | |");
                continue;
            }

            CaptureData data = KnownTotals.Read(path);
            (double Seconds, double Rate)[] runs = Vectors.Generate(Seeds, seed => Measure(data, seed + 1));
            double[] seconds = [.. runs.Select(run => run.Seconds).Order()];
            double[] rates = [.. runs.Select(run => run.Rate).Order()];
            Console.WriteLine(
                $"| {table} | {seconds[Seeds / 2]:0.00} ({seconds[0]:0.00} to {seconds[^1]:0.00}) | "
                    + $"{rates[Seeds / 2]:#,0} ({rates[0]:#,0} to {rates[^1]:#,0}) | {lcmcr:#,0.##} | "
                    + $"{rates[Seeds / 2] / lcmcr:#,0}× |"
            );
        }

        long start = Stopwatch.GetTimestamp();
        FitStatus status = ImputedStrata().Status;
        Console.WriteLine(
            $"\n32 strata × 10 imputations: {status}, in {Stopwatch.GetElapsedTime(start).TotalSeconds:0} s"
        );
    }

    // 32 strata of about 1,000 records on five lists, with a tenth of the strata's labels missing.
    private static PooledFit ImputedStrata()
    {
        CaptureData records = Synthetic.Records(32_000, 5, 1, levels: 32);
        Covariate region = records.GetCovariate("region");
        IEnumerable<string?> labels = Enumerable
            .Range(0, records.RowCount)
            .Select(row => row % 10 == 0 ? null : region.TextAt(row));
        CaptureData data = records.WithColumns([Covariate.FromText("region", labels)]);
        var model = new MultipleImputation(new StratifiedModel(new LatentClassModel(), "region")) { Imputations = 10 };
        return model.Fit(data);
    }

    // The whole fit counts: warm-up, any try that was given up, and the diagnostics.
    private static (double Seconds, double Rate) Measure(CaptureData data, int seed)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        long start = Stopwatch.GetTimestamp();
        LatentClassFit fit = new LatentClassModel { Seed = seed }.Fit(data);
        double seconds =
            fit.Status == FitStatus.Estimated ? Stopwatch.GetElapsedTime(start).TotalSeconds : double.PositiveInfinity;
        return (seconds, fit.BulkEffectiveDraws / (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }
}
