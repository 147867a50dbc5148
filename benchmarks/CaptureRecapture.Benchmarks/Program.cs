// Times every workload, or those named, beside its peers, and prints a Markdown table. --no-peers leaves the peers out.
// The argument latent-classes measures that sampler instead, and waits measures what people wait for.
using System.Runtime.Intrinsics;
using CaptureRecapture.Benchmarks;
using static CaptureRecapture.Benchmarks.Measurement;

if (args is ["--measure", string one])
{
    Timings.Measure(one);
    return 0;
}

if (args is ["latent-classes"])
{
    Sampling.Print();
    return 0;
}

if (args is ["waits"])
{
    Waits.Print();
    return 0;
}

string[] names = [.. args.Except(["--no-peers"])];
if (names.Except(Workloads.All.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no workload '{unknown}'. Choose from: {string.Join(", ", Workloads.All.Keys)}");
    return 2;
}

// Each workload's measurements with the widest vectors, and without AVX-512.
Dictionary<string, Measurement> wide = [];
Dictionary<string, Measurement> narrow = [];
Console.WriteLine(
    "| workload | time | without AVX-512 | allocated | peak memory | peer's time for the same work, and its ratio "
        + "to ours (and without AVX-512) |\n|---|--:|--:|--:|--:|---|"
);
foreach (string name in names.Length > 0 ? names : [.. Workloads.All.Keys])
{
    // The file is written here, so that writing it does not count in the workload's peak memory.
    if (name.StartsWith("csv", StringComparison.Ordinal))
        Workloads.All[name]();
    Measurement ours = Measure(name, avx512: null);
    Measurement without = Vector512.IsHardwareAccelerated ? Measure(name, avx512: "0") : ours;
    wide[name] = ours;
    narrow[name] = without;

    IEnumerable<Peer> peers = args.Contains("--no-peers") ? [] : Peer.All.Where(peer => peer.Workload == name);
    string[] cells =
    [
        name,
        Time(ours.Seconds),
        Time(without.Seconds),
        $"{ours.Allocated / 1e6:#,0.0} MB",
        $"{ours.PeakMemory / 1e6:#,0} MB",
        string.Join("; ", peers.Select(peer => Compare(peer, ours, without))),
    ];
    Console.WriteLine($"| {string.Join(" | ", cells)} |");
}

Console.WriteLine("\n| ratio | value | without AVX-512 |\n|---|--:|--:|");
Ratio("two threads over one, large fit", "two-lists-one-thread", "two-lists", run => run.Seconds);
Ratio("two threads over one, bootstrap", "bootstrap-one-thread", "bootstrap", run => run.Seconds);
Ratio("information pass over the FMA peak", "information-pass", "fma-peak", run => run.Answer / run.Seconds);
Ratio("ten times the rows: time", "two-lists-tenfold", "two-lists", run => run.Seconds);
Ratio("ten times the rows: peak memory", "two-lists-tenfold", "two-lists", run => run.PeakMemory);
Ratio("100 levels over 10: time", "pass-with-factor-100", "pass-with-factor-10", run => run.Seconds);
Ratio("recommended over Huggins, two lists", "recommended-two-lists", "two-lists", run => run.Seconds);
Ratio("recommended over Huggins, five lists", "recommended-five-lists", "five-lists", run => run.Seconds);
Ratio("one dependence over none, five lists", "dependent-lists", "five-lists", run => run.Seconds);
Ratio("ten times the CSV rows: time", "csv-tenfold", "csv", run => run.Seconds);

return 0;

static Measurement Measure(string name, string? avx512)
{
    string? line = Shell.Run(
        "dotnet",
        [typeof(Timings).Assembly.Location, "--measure", name],
        ("DOTNET_EnableAVX512", avx512)
    );
    double[] numbers = Shell.Numbers(line ?? throw new InvalidOperationException($"The workload {name} failed."));
    return new Measurement(numbers[0], numbers[1], numbers[2], numbers[3]);
}

static string Compare(Peer peer, Measurement ours, Measurement without)
{
    Func<double?> time = peer.Timer();
    if (time() * peer.Scale is not { } seconds)
        return $"{peer.Job} did not run";
    return $"{peer.Job} {Time(seconds)}: {seconds / ours.Seconds:#,0.#}× ({seconds / without.Seconds:#,0.#}×)";
}

void Ratio(string label, string first, string second, Func<Measurement, double> figure)
{
    double Of(Dictionary<string, Measurement> runs) => figure(runs[first]) / figure(runs[second]);

    if (wide.ContainsKey(first) && wide.ContainsKey(second))
        Console.WriteLine($"| {label} | {Of(wide):0.00} | {Of(narrow):0.00} |");
}
