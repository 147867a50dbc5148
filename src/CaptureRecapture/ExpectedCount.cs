namespace CaptureRecapture;

/// <summary>How many individuals were seen to do something, and how many a fit expects.</summary>
public sealed class ExpectedCount
{
    internal ExpectedCount(double observed, double expected)
    {
        Observed = observed;
        Expected = expected;
    }

    /// <summary>The number seen.</summary>
    public double Observed { get; }

    /// <summary>The number expected, among those seen.</summary>
    public double Expected { get; }

    /// <summary>Both numbers.</summary>
    public override string ToString() => $"{Show.Count(Observed)} (expected {Show.Size(Expected)})";
}
