using MathNet.Numerics.Statistics;

namespace CaptureRecapture;

/// <summary>A mean over simulated runs, with its Monte Carlo error.</summary>
public sealed class MonteCarloMean
{
    internal MonteCarloMean(double[] values)
    {
        Value = ArrayStatistics.Mean(values);
        StandardError = ArrayStatistics.StandardDeviation(values) / Math.Sqrt(values.Length);
    }

    /// <summary>The mean, or NaN if no run had a value.</summary>
    public double Value { get; }

    /// <summary>Its standard error.</summary>
    public double StandardError { get; }

    /// <summary>The mean, with its standard error in brackets.</summary>
    public override string ToString() => $"{Show.Size(Value)} ({Show.Size(StandardError)})";
}
