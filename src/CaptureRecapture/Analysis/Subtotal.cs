namespace CaptureRecapture;

/// <summary>The size of a subgroup or the total of a variable, with its interval.</summary>
public sealed class Subtotal
{
    internal Subtotal(PopulationEstimate estimate, ConfidenceInterval? interval)
    {
        Estimate = estimate;
        Interval = interval;
    }

    /// <summary>The total, the part of it that was seen, and its standard error.</summary>
    public PopulationEstimate Estimate { get; }

    /// <summary>The interval, or null if there is neither a standard error nor a bootstrap.</summary>
    public ConfidenceInterval? Interval { get; }

    /// <summary>The estimate and the interval.</summary>
    public override string ToString() => Interval is null ? $"{Estimate}" : $"{Estimate}, {Interval}";
}
