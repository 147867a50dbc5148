namespace CaptureRecapture;

/// <summary>One method's outcome in one run. The total is +∞ if it was unbounded, and NaN if it failed.</summary>
internal readonly record struct Trial(double Size, double Total, ConfidenceInterval? Interval)
{
    /// <summary>Whether the interval holds the true size.</summary>
    public bool Covers => Interval is not null && Interval.Lower <= Size && Size <= Interval.Upper;
}
