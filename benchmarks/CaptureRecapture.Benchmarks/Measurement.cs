namespace CaptureRecapture.Benchmarks;

/// <summary>What <see cref="Timings.Measure"/> prints of a workload. The sizes are in bytes.</summary>
internal sealed record Measurement(double Seconds, double Answer, double Allocated, double PeakMemory)
{
    public static string Time(double seconds) =>
        seconds switch
        {
            < 1e-3 => $"{1e6 * seconds:0.0} µs",
            < 0.1 => $"{1e3 * seconds:0.0} ms",
            < 1 => $"{1e3 * seconds:0} ms",
            _ => $"{seconds:0.00} s",
        };
}
