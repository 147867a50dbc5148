namespace CaptureRecapture;

/// <summary>An estimated share or probability, from 0 to 1.</summary>
public sealed class Proportion
{
    internal Proportion(double value, ConfidenceInterval? interval)
    {
        Value = value;
        Interval = interval;
    }

    /// <summary>The estimate, or NaN if the data does not determine it.</summary>
    public double Value { get; }

    /// <summary>Its interval, or null if there is none.</summary>
    public ConfidenceInterval? Interval { get; }

    /// <summary>The estimate and its limits, as percentages.</summary>
    public override string ToString() =>
        Interval is null
            ? Percent(Value)
            : $"{Percent(Value)} ({Percent(Interval.Lower)} to {Percent(Interval.Upper)})";

    // A small share needs more decimals to show at all.
    private static string Percent(double share)
    {
        string format = share is > 0 and < 0.01 ? "G2" : "0.0";
        return double.IsNaN(share) ? "NA" : Show.Number(100 * share, format) + "%";
    }
}
