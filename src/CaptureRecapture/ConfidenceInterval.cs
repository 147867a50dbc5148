namespace CaptureRecapture;

/// <summary>
/// The limits of a confidence interval. No limit of a population size is below the number observed, but for a
/// <see cref="CensusModel"/>'s, which can observe some who do not belong.
/// </summary>
public sealed record ConfidenceInterval
{
    /// <summary>Creates an interval.</summary>
    /// <param name="lower">The lower limit.</param>
    /// <param name="upper">The upper limit.</param>
    /// <param name="level">The confidence level, between 0 and 1.</param>
    /// <param name="method">How it was made.</param>
    public ConfidenceInterval(double lower, double upper, double level, IntervalMethod method)
    {
        Lower = lower;
        Upper = upper;
        Level = Require.Level(level);
        Method = method;
    }

    /// <summary>The lower limit.</summary>
    public double Lower { get; }

    /// <summary>The upper limit: positive infinity where the data sets none.</summary>
    public double Upper { get; }

    /// <summary>The confidence level, such as 0.95.</summary>
    public double Level { get; }

    /// <summary>How the interval was made.</summary>
    public IntervalMethod Method { get; }

    /// <summary>
    /// For a credible interval, how far a limit typically moves with the seed: the larger of their Monte Carlo standard
    /// errors. Otherwise null.
    /// </summary>
    public double? MonteCarloError => LimitErrors is { } errors ? Math.Max(errors.Lower, errors.Upper) : null;

    /// <summary>For a credible interval, each limit's Monte Carlo standard error.</summary>
    internal (double Lower, double Upper)? LimitErrors { get; init; }

    /// <summary>The limits, level and method.</summary>
    public override string ToString() => $"{Limits} ({Name})";

    /// <summary>Such as "95% profile interval".</summary>
    internal string Name => NameOf(Level, Method);

    internal string Limits
    {
        get
        {
            string upper = double.IsPositiveInfinity(Upper) ? "infinity" : Show.Size(Upper);
            return $"{Show.Size(Lower)} to {upper}";
        }
    }

    internal static string NameOf(double level, IntervalMethod method) =>
        $"{Show.Percent(level)} {Show.Kebab(method)} interval";
}
