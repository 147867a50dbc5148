using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace CaptureRecapture.Benchmarks;

/// <summary>
/// Times one workload with BenchmarkDotNet. Each runs in a process of its own, so that its peak memory is its own.
/// </summary>
public class Timings
{
    private static Func<double> step = () => 0;

    /// <summary>Runs the timed step.</summary>
    [Benchmark]
#pragma warning disable CA1822 // BenchmarkDotNet needs an instance method.
    public double Run() => step();
#pragma warning restore CA1822

    /// <summary>
    /// Prints the median seconds, the answer, the bytes that one step allocates, and the peak bytes after the first
    /// step.
    /// </summary>
    internal static void Measure(string name)
    {
        step = Workloads.All[name]();
        long before = GC.GetTotalAllocatedBytes(precise: true);
        long start = Stopwatch.GetTimestamp();
        double answer = step();
        bool slow = Stopwatch.GetElapsedTime(start).TotalSeconds > 2;
        long allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;

        Job job = Job
            .Default.WithToolchain(InProcessNoEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(250))
            .WithWarmupCount(slow ? 0 : 4)
            .WithIterationCount(slow ? 3 : 9)
            .WithUnrollFactor(1)
            .WithEvaluateOverhead(false);
        IConfig config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(Workloads.Scratch)
            .WithOptions(ConfigOptions.DisableLogFile);
        BenchmarkReport report = BenchmarkRunner.Run<Timings>(config).Reports.Single();
        Console.WriteLine($"{report.ResultStatistics!.Median / 1e9} {answer} {allocated} {peak}");
    }
}
