namespace CaptureRecapture.Cli;

/// <summary>Holds the last report, for another thread to show.</summary>
internal sealed class LatestProgress : IProgress<double>
{
    public double Value { get; private set; }

    public void Report(double value) => Value = value;
}
