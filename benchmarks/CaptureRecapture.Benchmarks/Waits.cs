using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CaptureRecapture.Benchmarks;

/// <summary>
/// Times what people wait for, each against a yardstick. A machine's speed drifts, so the two are run in turn, and the
/// ratio is taken within each round.
/// </summary>
internal static class Waits
{
    private const int Rounds = 9;
    private const int LargeRows = 900_000;
    private const int LargeReplicates = 200;

    public static void Print()
    {
        string caprec = Publish();
        Func<double?> Command(params string[] args) => () => Seconds(() => Succeed("dotnet", [caprec, .. args]));

        Console.WriteLine("| work | time | yardstick | its time | ratio |\n|---|--:|---|--:|--:|");
        string csv = Workloads.CsvFile(LargeRows, covariates: 9);
        Func<double?> fromFile = Command("huggins", csv, "--lists", "y1,y2", "--per-list", Synthetic.Formula(9));
        const string OfFile = "a CSV of 900,000 × 11, from the command's start to the answer";
        Compare(OfFile, fromFile, "fread on one thread", () => Fread(csv, 1));
        Compare(OfFile, fromFile, "fread on every core", () => Fread(csv, Environment.ProcessorCount));

        string farms = Path.Combine(Synthetic.Root, "samples", "data", "farms.csv");
        Compare(
            "a cold start, with 1,000 replicates",
            Command(
                "huggins",
                farms,
                "--lists",
                "jas,census",
                "--per-list",
                "log(acres) + x2 + x3",
                "--replicates",
                "1000"
            ),
            "`caprec --version`",
            Command("--version")
        );

        string[] Search(CaptureData data, string name)
        {
            string path = Path.Combine(Workloads.Scratch, name);
            ResultFile.WriteData(path, data);
            string[] counts = data.Counts is null ? [] : ["--count", "count"];
            return ["loglinear", path, "--lists", string.Join(',', data.Lists), .. counts];
        }

        string[] rabbits = Search(Synthetic.Occasions(), "occasions.csv");
        Compare(
            "`caprec loglinear` on the rabbits",
            Command(rabbits),
            "the same with no bootstrap",
            Command([.. rabbits, "--select", "stepwise"])
        );
        Compare(
            "`caprec loglinear` on three lists, with counts near 10⁹",
            Command(Search(ThreeLists(10_000_000), "large-counts.csv")),
            "counts near 100",
            Command(Search(ThreeLists(1), "small-counts.csv"))
        );
        CompareImputations(Command);
        CompareFits();
    }

    private static void CompareImputations(Func<string[], Func<double?>> command)
    {
        string registries = Path.Combine(Synthetic.Root, "samples", "data", "registries.csv");
        string complete = Path.Combine(Workloads.Scratch, "complete.csv");
        var layout = new CaptureLayout { Lists = ["hospital", "lab", "gp"], Count = "count" };
        ResultFile.WriteData(complete, CaptureFile.Read(registries, layout).Where("!is.na(age) & !is.na(sex)"));
        string[] options = ["--lists", "hospital,lab,gp", "--count", "count", "--per-list", "sex + age"];
        string[] imputed = ["huggins", registries, .. options, "--impute", "20"];

        Compare(
            "`caprec huggins` on the registries, with 20 imputations",
            command(imputed),
            "their complete rows",
            command(["huggins", complete, .. options])
        );
        Compare(
            "the same, with 1,000 replicates",
            command([.. imputed, "--replicates", "1000"]),
            "no replicates",
            command(imputed)
        );
    }

    private static void CompareFits()
    {
        CaptureData large = Synthetic.Records(LargeRows, 2, 9);
        PopulationModel model = Workloads.Alho(9);
        IPopulationFit fit = model.Fit(large);
        double? Fit() => Seconds(() => model.Fit(large), times: 9);
        double? Replicate() =>
            Seconds(() => new ParametricBootstrap { Replicates = LargeReplicates }.Run(fit)) / LargeReplicates;
        Compare("a replicate of 900,000 × 10", Replicate, "a fit", Fit);
        Compare(
            "a NumPy Newton fit of 900,000 × 10",
            new Peer("900,000 rows", "numpy", () => large, model).Timer(),
            "our fit",
            Fit
        );

        Func<double> bootstrap = Workloads.All["bootstrap"]();
        Func<double?> vgam = Peer.All.Single(peer => peer.Workload == "bootstrap").Timer();
        Compare("a VGAM fit of 750 × 6", vgam, "our replicate", () => Seconds(() => bootstrap(), times: 21) / 1000);
    }

    private static void Compare(string name, Func<double?> work, string against, Func<double?> yardstick)
    {
        // This round only warms both up.
        if (work() is null || yardstick() is null)
        {
            Console.WriteLine($"| {name} | | {against} | | a peer did not run |");
            return;
        }

        (double Work, double Yardstick)[] rounds = Vectors.Generate(Rounds, _ => (work()!.Value, yardstick()!.Value));
        string time = Spread(rounds.Select(round => round.Work), Measurement.Time);
        string other = Spread(rounds.Select(round => round.Yardstick), Measurement.Time);
        string ratio = Spread(rounds.Select(round => round.Work / round.Yardstick), value =>
            value < 100 ? $"{value:0.00}" : $"{value:#,0}"
        );
        Console.WriteLine($"| {name} | {time} | {against} | {other} | {ratio} |");
    }

    private static string Spread(IEnumerable<double> values, Func<double, string> show)
    {
        double[] sorted = [.. values.Order()];
        return $"{show(sorted[sorted.Length / 2])} ({show(sorted[0])} to {show(sorted[^1])})";
    }

    // The median of some runs.
    private static double Seconds(Action work, int times = 1)
    {
        double Once(int run)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        return Vectors.Generate(times, Once).Order().ElementAt(times / 2);
    }

    // The command as its package has it: compiled ahead of time.
    private static string Publish()
    {
        string folder = Path.Combine(Workloads.Scratch, "caprec");
        string project = Path.Combine(Synthetic.Root, "src", "CaptureRecapture.Cli");
        string[] ahead = ["--runtime", RuntimeInformation.RuntimeIdentifier, "-p:PublishReadyToRun=true"];
        Succeed("dotnet", ["publish", project, .. ahead, "--output", folder, "--artifacts-path", folder + "-build"]);
        return Path.Combine(folder, "caprec.dll");
    }

    private static void Succeed(string program, string[] args) =>
        _ = Shell.Run(program, args) ?? throw new InvalidOperationException($"{string.Join(' ', args)} failed.");

    private static double? Fread(string csv, int threads)
    {
        string script = Path.Combine(Synthetic.Root, "benchmarks", "peers", "fread.R");
        return Shell.Run("Rscript", [script, csv, threads]) is { } line ? Shell.Numbers(line)[0] : null;
    }

    private static CaptureData ThreeLists(int scale) =>
        CaptureData.FromHistories(
            ["100", "010", "001", "110", "101", "011", "111"],
            Enumerable.Select([120, 100, 80, 60, 48, 40, 24], count => count * scale),
            ["a", "b", "c"]
        );
}
