namespace CaptureRecapture;

/// <summary>The limits of a confidence interval. No limit of a population size is below the number observed.</summary>
/// <param name="Lower">The lower limit.</param>
/// <param name="Upper">The upper limit: positive infinity where the data sets none.</param>
/// <param name="Level">The confidence level, such as 0.95.</param>
/// <param name="Method">How the interval was made.</param>
public sealed record ConfidenceInterval(double Lower, double Upper, double Level, IntervalMethod Method)
{
    /// <summary>The limits, level and method.</summary>
    public override string ToString() => $"{Limits} ({Show.Percent(Level)} {Show.Kebab(Method)} interval)";

    internal string Limits => $"{Show.Size(Lower)} to {(double.IsPositiveInfinity(Upper) ? "infinity" : Show.Size(Upper))}";

    internal static double CheckLevel(double level) => level is > 0 and < 1
        ? level
        : throw new ArgumentException($"The confidence level must be between 0 and 1, such as 0.95, but is {Show.Exact(level)}.");
}
