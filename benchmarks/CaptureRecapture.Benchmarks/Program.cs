// Times every workload, or those named, beside its peers, and prints a Markdown table. --no-peers leaves the peers out.
using System.Diagnostics;
using System.Runtime.Intrinsics;
using CaptureRecapture.Benchmarks;

if (args is ["--measure", var one])
{
    Timings.Measure(one);
    return 0;
}

string[] names = [.. args.Except(["--no-peers"])];
if (names.Except(Workloads.All.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no workload '{unknown}'. Choose from: {string.Join(", ", Workloads.All.Keys)}");
    return 2;
}

Dictionary<string, double[]> wide = [];
Dictionary<string, double[]> narrow = [];
Console.WriteLine(
    "| workload | time | without AVX-512 | allocated | peak memory | peer's time for the same work, and its ratio "
        + "to ours (and without AVX-512) |\n|---|--:|--:|--:|--:|---|"
);
foreach (string name in names.Length > 0 ? names : [.. Workloads.All.Keys])
{
    if (name.StartsWith("csv", StringComparison.Ordinal))
        Workloads.All[name]();
    double[] ours = wide[name] = Measure(name, null);
    double[] without = narrow[name] = Vector512.IsHardwareAccelerated ? Measure(name, "0") : ours;
    IEnumerable<string> peers = Peer
        .All.Where(peer => peer.Workload == name && !args.Contains("--no-peers"))
        .Select(peer =>
            peer.Time() * peer.Scale is { } seconds
                ? $"{peer.Job} {Time(seconds)}: {seconds / ours[0]:#,0.#}× ({seconds / without[0]:#,0.#}×)"
                : $"{peer.Job} did not run"
        );
    Console.WriteLine(
        $"| {name} | {Time(ours[0])} | {Time(without[0])} | {ours[2] / 1e6:#,0.0} MB | {ours[3] / 1e6:#,0} MB | "
            + $"{string.Join("; ", peers)} |"
    );
}

Console.WriteLine("\n| ratio | value | without AVX-512 |\n|---|--:|--:|");
Ratio("two threads over one, large fit", "two-lists-one-thread", "two-lists", (a, b) => a[0] / b[0]);
Ratio("two threads over one, bootstrap", "bootstrap-one-thread", "bootstrap", (a, b) => a[0] / b[0]);
Ratio("information pass over the FMA peak", "information-pass", "fma-peak", (a, b) => a[1] / a[0] / (b[1] / b[0]));
Ratio("ten times the rows: time", "two-lists-tenfold", "two-lists", (a, b) => a[0] / b[0]);
Ratio("ten times the rows: peak memory", "two-lists-tenfold", "two-lists", (a, b) => a[3] / b[3]);
Ratio("100 levels over 10: time", "pass-with-factor-100", "pass-with-factor-10", (a, b) => a[0] / b[0]);
Ratio("ten times the CSV rows: time", "csv-tenfold", "csv", (a, b) => a[0] / b[0]);
if (names.Length == 0)
{
    Console.WriteLine(
        "\nCold start of caprec huggins with 1,000 replicates: "
            + $"{Time(Enumerable.Range(0, 9).Select(_ => ColdStart()).Order().ElementAt(4))}"
    );
}
return 0;

static double[] Measure(string name, string? avx512) =>
    Shell.Numbers(
        Shell.Run("dotnet", [typeof(Timings).Assembly.Location, "--measure", name], ("DOTNET_EnableAVX512", avx512))
            ?? throw new InvalidOperationException($"The workload {name} failed.")
    );

static string Time(double seconds) => seconds < 1 ? $"{1000 * seconds:0.0} ms" : $"{seconds:0.00} s";

static double ColdStart()
{
    long start = Stopwatch.GetTimestamp();
    string farms = Path.Combine(Synthetic.Root, "samples", "data", "farms.csv");
    _ = Shell.Run(
        "dotnet",
        [
            Path.Combine(AppContext.BaseDirectory, "caprec.dll"),
            "huggins",
            farms,
            "--lists",
            "jas,census",
            "--per-list",
            "log(acres) + x2 + x3",
            "--bootstrap",
            "parametric",
        ]
    ) ?? throw new InvalidOperationException("caprec failed.");
    return Stopwatch.GetElapsedTime(start).TotalSeconds;
}

void Ratio(string label, string first, string second, Func<double[], double[], double> ratio)
{
    if (wide.TryGetValue(first, out double[]? a) && wide.TryGetValue(second, out double[]? b))
        Console.WriteLine($"| {label} | {ratio(a, b):0.00} | {ratio(narrow[first], narrow[second]):0.00} |");
}
