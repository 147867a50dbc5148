using System.Diagnostics;
using CaptureRecapture.IO;
using MathNet.Numerics;

namespace CaptureRecapture.Samples;

/// <summary>
/// The commonest published design: three registries of about 30,000 cases, with some ages and sexes missing. Band the
/// ages, impute, fit all eight models in each band and sex, and average them.
/// </summary>
internal static class Registries
{
    private const int Size = 40_000;
    private const string Bands = "cut(age, c(-Inf, 17, 39, 64, Inf))";

    private static readonly string[] Lists = ["hospital", "lab", "gp"];

    private static readonly Analysis Analysis = new(
        new MultipleImputation(new StratifiedModel(new ModelAverage(new AllModelsSearch()), "band", "sex"))
    );

    // What the warning of a shared bias advises.
    private static readonly Analysis Pairwise = new(
        new MultipleImputation(new StratifiedModel(LogLinearModel.Pairwise(), "band", "sex"))
    );

    private static readonly Setting[] Settings =
    [
        new("independent lists", 0, 0, 0),
        new("one strong dependence", 0.5, 0, 0),
        new("one strong and one weak", 0.5, 0.15, 0),
        new("all three pairs, weakly", 0.15, 0.15, 0.15),
        new("all three pairs, strongly", 0.5, 0.5, 0.5),
    ];

    public static void Example()
    {
        CaptureData cases = Simulate(new Random(1), new Setting("", 0.5, 0, 0)).Data;
        var clock = Stopwatch.StartNew();
        AnalysisResult result = Analysis.Run(cases.Define("band", Bands));
        Console.WriteLine($"{result}\n\nThere are {Size:#,0}. The analysis took {clock.Elapsed.TotalSeconds:0.00} s.");
    }

    /// <summary>Writes the example's data as registries.csv, with equal rows counted.</summary>
    public static void Export()
    {
        CaptureData cases = Simulate(new Random(1), new Setting("", 0.5, 0, 0)).Data;
        (int[] rows, int[] counts) = Tally(cases);
        ResultFile.WriteData(
            "registries.csv",
            CaptureData.FromArrays(
                Lists.Select((name, k) => (name, rows.Select(row => cases.IsOnList(row, k)).ToArray())),
                [
                    Covariate.FromNumbers("age", rows.Select(cases.GetCovariate("age").NumberAt)),
                    Covariate.FromText("sex", rows.Select(cases.GetCovariate("sex").TextAt)),
                ],
                counts
            )
        );
    }

    /// <summary>
    /// The coverage of the total and of the strata, where lists depend on each other in several ways.
    /// </summary>
    public static void Study(int runs)
    {
        Console.WriteLine(
            "| dependence | bias % | width, % of the total | total covered % | strata covered % | `shared-bias` % | "
                + "pairwise, total covered % |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        foreach ((int index, Setting setting) in Settings.Index())
        {
            var outcomes = new Outcome[runs];
            Parallel.For(0, runs, run => outcomes[run] = Try(setting, new Random((1_000_000 * (index + 1)) + run)));
            Console.WriteLine(
                $"{Row(setting, outcomes)} "
                    + $"{100 * outcomes.Average(one => one.Warned):0} | "
                    + $"{100 * outcomes.Average(one => one.PairwiseCovers):0.0} |"
            );
        }
    }

    /// <summary>The same for the recommended model in each stratum, with five imputations.</summary>
    public static void StudyRecommended(int runs)
    {
        var analysis = new Analysis(
            new MultipleImputation(new StratifiedModel(new RecommendedModel(), "band", "sex"))
            {
                Imputations = 5,
                Threads = 1,
            }
        );
        Console.WriteLine(
            "| dependence | bias % | width, % of the total | total covered % | strata covered % |\n"
                + "|---|--:|--:|--:|--:|"
        );
        foreach ((int index, Setting setting) in Settings.Index())
        {
            var outcomes = new Outcome[runs];
            void RunOne(int run)
            {
                (CaptureData cases, Dictionary<string, int> truth) = Simulate(
                    new Random((1_000_000 * (index + 1)) + run),
                    setting
                );
                outcomes[run] = Measure(analysis.Run(cases.Define("band", Bands)), truth);
            }

            Parallel.For(0, runs, RunOne);
            Console.WriteLine(Row(setting, outcomes));
        }
    }

    private static string Row(Setting setting, Outcome[] outcomes) =>
        $"| {setting.Name} | {100 * outcomes.Average(one => one.Error):0.0} | "
        + $"{100 * outcomes.Average(one => one.Width):0.0} | {100 * outcomes.Average(one => one.Covers):0.0} | "
        + $"{100 * outcomes.Average(one => one.StrataCovered):0.0} |";

    private static Outcome Try(Setting setting, Random random)
    {
        (CaptureData cases, Dictionary<string, int> truth) = Simulate(random, setting);
        Outcome outcome = Measure(Analysis.Run(cases.Define("band", Bands)), truth);
        return outcome with { PairwiseCovers = Covers(Pairwise.Run(cases.Define("band", Bands)), Size) };
    }

    private static double Covers(AnalysisResult result, double size) =>
        result.Interval!.Lower <= size && size <= result.Interval.Upper ? 1 : 0;

    private static Outcome Measure(AnalysisResult result, Dictionary<string, int> truth) =>
        new(
            (result.Fit.Estimate.Total / Size) - 1,
            (result.Interval!.Upper - result.Interval.Lower) / Size,
            Covers(result, Size),
            result.Strata.Average(stratum => Covers(stratum.Value, truth[stratum.Key])),
            result.Warnings.Any(warning => warning.Code == "shared-bias") ? 1 : 0
        );

    private static (CaptureData Data, Dictionary<string, int> Truth) Simulate(Random random, Setting setting)
    {
        string[] bands = ["(-Inf,17]", "(17,39]", "(39,64]", "(64,Inf]"];
        List<(string History, double Age, string? Sex)> seen = [];
        Dictionary<string, int> truth = [];
        for (int i = 0; i < Size; i++)
        {
            int age = random.Next(90);
            int band = (age > 17 ? 1 : 0) + (age > 39 ? 1 : 0) + (age > 64 ? 1 : 0);
            string sex = random.Next(2) == 0 ? "f" : "m";
            truth[$"{bands[band]}, {sex}"] = truth.GetValueOrDefault($"{bands[band]}, {sex}") + 1;

            // The old are more often in hospital, and women at the doctor's. Those on more lists have fewer gaps.
            int history = DrawHistory(random, [-0.7 + (0.25 * band), -0.6, sex == "f" ? -0.5 : -0.9], setting);
            double gaps = 0.12 / int.PopCount(history);
            string text = $"{history & 1}{(history >> 1) & 1}{history >> 2}";
            if (history > 0)
            {
                seen.Add(
                    (text, random.NextDouble() < gaps ? double.NaN : age, random.NextDouble() < gaps / 2 ? null : sex)
                );
            }
        }

        Covariate[] columns =
        [
            Covariate.FromNumbers("age", seen.Select(one => one.Age)),
            Covariate.FromText("sex", seen.Select(one => one.Sex)),
        ];
        return (CaptureData.FromHistories(seen.Select(one => one.History), null, Lists, columns), truth);
    }

    private static int DrawHistory(Random random, double[] effects, Setting setting)
    {
        double Weight(int history)
        {
            int a = history & 1;
            int b = (history >> 1) & 1;
            int c = history >> 2;
            double pairs = (setting.HospitalLab * a * b) + (setting.LabGp * b * c) + (setting.HospitalGp * a * c);
            return Math.Exp((effects[0] * a) + (effects[1] * b) + (effects[2] * c) + pairs);
        }

        return MathNet.Numerics.Distributions.Categorical.Sample(
            random,
            Generate.Map(Generate.LinearRangeInt32(0, 7), Weight)
        );
    }

    private static (int[] Rows, int[] Counts) Tally(CaptureData cases)
    {
        string Key(int row) =>
            string.Join(
                ',',
                [
                    .. cases.Covariates.Select(column => column.TextAt(row)?.PadLeft(2)),
                    .. Lists.Select((_, k) => $"{cases.IsOnList(row, k)}"),
                ]
            );
        IGrouping<string, int>[] alike =
        [
            .. Enumerable.Range(0, cases.RowCount).GroupBy(Key).OrderBy(rows => rows.Key, StringComparer.Ordinal),
        ];
        return (Array.ConvertAll(alike, rows => rows.First()), Array.ConvertAll(alike, rows => rows.Count()));
    }

    /// <summary>The log odds ratio of each pair of lists.</summary>
    private sealed record Setting(string Name, double HospitalLab, double LabGp, double HospitalGp);

    private sealed record Outcome(
        double Error,
        double Width,
        double Covers,
        double StrataCovered,
        double Warned,
        double PairwiseCovers = 0
    );
}
