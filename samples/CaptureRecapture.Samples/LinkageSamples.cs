using CaptureRecapture.Linkage;

namespace CaptureRecapture.Samples;

/// <summary>From three lists with typing errors to an estimate.</summary>
internal static class LinkageSamples
{
    private const int Population = 3000;

    private static readonly ProbabilisticLinker Linker = new([
        new("first", FieldKind.Name),
        new("last", FieldKind.Name),
        new("born", FieldKind.Date),
    ]);
    private static readonly LogLinearModel Model = LogLinearModel.Independence();

    public static void Example()
    {
        LinkageResult linkage = Linker.Link(People.Lists(new Random(1), Population, errorRate: 0.15, 0.35, 0.3, 0.25));
        Console.WriteLine($"{linkage}\n{linkage.Evaluate("true_id")}\n");
        foreach ((double threshold, IPopulationFit fit) in linkage.Sensitivity(Model, [0.1, 0.5, 0.9, 0.99]))
            Console.WriteLine($"At threshold {threshold}: {fit.Estimate}");
        Console.WriteLine($"\n{linkage.Pool(Model)}\n\nThe true size is {Population:#,0}.");
    }

    /// <summary>The bias and coverage of each way of linking.</summary>
    public static void Study(int runs)
    {
        Console.WriteLine(
            "| slips in a field | linkage | bias | its Monte Carlo error | coverage % | mean width |\n"
                + "|--:|---|--:|--:|--:|--:|"
        );
        string[] names = ["true identities", "exact matching", "threshold 0.5", "pooled over 20 draws"];
        foreach (double errorRate in (double[])[0.05, 0.15])
        {
            IPopulationFit[][] fits =
            [
                .. ParallelEnumerable
                    .Range(0, runs)
                    .AsOrdered()
                    .Select(run =>
                    {
                        RecordTable[] lists = People.Lists(new Random(run), Population, errorRate, 0.35, 0.3, 0.25);
                        LinkageResult linkage = Linker.Link(lists);
                        IPopulationFit Exact(params string[] key) =>
                            Model.Fit(new DeterministicLinker([key]).Link(lists).Data);
                        return new[]
                        {
                            Exact("true_id"),
                            Exact("first", "last", "born"),
                            Model.Fit(linkage.Data),
                            linkage.Pool(Model, seed: run),
                        };
                    }),
            ];
            foreach ((int m, string name) in names.Index())
            {
                double[] errors = [.. fits.Select(run => run[m].Estimate.Total - Population)];
                ConfidenceInterval[] intervals =
                [
                    .. fits.Select(run => run[m].Interval(0.95, IntervalMethod.LogNormal)),
                ];
                double bias = errors.Average();
                double error = Math.Sqrt(errors.Sum(e => (e - bias) * (e - bias)) / (runs - 1) / runs);
                Console.WriteLine(
                    $"| {100 * errorRate}% | {name} | {bias:#,0} | {error:0} | "
                        + $"{100.0 * intervals.Count(i => i.Lower <= Population && Population <= i.Upper) / runs:0.0} "
                        + $"| {intervals.Average(i => i.Upper - i.Lower):#,0} |"
                );
            }
        }
    }
}
