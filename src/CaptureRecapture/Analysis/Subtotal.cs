namespace CaptureRecapture;

/// <summary>The size of a subgroup or the total of a variable, with its interval.</summary>
public sealed class Subtotal
{
    internal Subtotal(PopulationEstimate estimate, ConfidenceInterval? interval, ConfidenceInterval? calibrated = null)
    {
        Estimate = estimate;
        Interval = interval;
        CalibratedInterval = calibrated;
    }

    /// <summary>The total, the part of it that was seen, and its standard error.</summary>
    public PopulationEstimate Estimate { get; }

    /// <summary>The interval, or null if there is neither a standard error nor a bootstrap.</summary>
    public ConfidenceInterval? Interval { get; }

    /// <inheritdoc cref="AnalysisResult.CalibratedInterval"/>
    public ConfidenceInterval? CalibratedInterval { get; }

    /// <summary>The estimate and its intervals.</summary>
    public override string ToString() =>
        string.Join(", ", new object?[] { Estimate, Interval, CalibratedInterval }.OfType<object>());
}
