namespace CaptureRecapture.Benchmarks;

/// <summary>What <see cref="Timings.Measure"/> prints of a workload. The sizes are in bytes.</summary>
internal sealed record Measurement(double Seconds, double Answer, double Allocated, double PeakMemory);
