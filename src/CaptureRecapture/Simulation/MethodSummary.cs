namespace CaptureRecapture;

/// <summary>
/// How one method did in a <see cref="SimulationStudy"/>. Runs with no estimate are counted, and are in none of the
/// means.
/// </summary>
public sealed class MethodSummary
{
    internal MethodSummary(string name, Trial[] trials)
    {
        Name = name;
        Totals = Array.ConvertAll(trials, trial => trial.Total).AsReadOnly();
        Unbounded = Totals.Count(double.IsPositiveInfinity);
        Failed = Totals.Count(double.IsNaN);

        double[] errors = Array.ConvertAll(trials, trial => trial.Total - trial.Size);
        double[] finiteErrors = Array.FindAll(errors, double.IsFinite);
        Bias = new MonteCarloMean(finiteErrors);
        MeanSquaredError = new MonteCarloMean(Array.ConvertAll(finiteErrors, error => error * error));
        MedianBias = Median(errors.Where(error => !double.IsNaN(error)));

        Trial[] limited = Array.FindAll(trials, trial => trial.Interval is not null);
        double[] widths = Array.ConvertAll(limited, trial => trial.Interval!.Upper - trial.Interval.Lower);
        Coverage = new MonteCarloMean(Array.ConvertAll(limited, trial => trial.Covers ? 1.0 : 0));
        MeanWidth = new MonteCarloMean(Array.FindAll(widths, double.IsFinite));
        MedianWidth = Median(widths);
        InfiniteIntervals = widths.Count(double.IsInfinity);
    }

    /// <summary>The method's name.</summary>
    public string Name { get; }

    /// <summary>Each run's estimate, in order: +∞ if it was unbounded, and NaN if it failed.</summary>
    public IReadOnlyList<double> Totals { get; }

    /// <summary>The runs whose estimate was unbounded.</summary>
    public int Unbounded { get; }

    /// <summary>The runs that had no estimate for another reason.</summary>
    public int Failed { get; }

    /// <summary>The mean of the estimate less the true size.</summary>
    public MonteCarloMean Bias { get; }

    /// <summary>Its median, with unbounded runs as +∞.</summary>
    public double MedianBias { get; }

    /// <summary>
    /// The mean squared error. A few wild runs can dominate it, and its Monte Carlo error is then a poor guide.
    /// </summary>
    public MonteCarloMean MeanSquaredError { get; }

    /// <summary>The share of the intervals that held the true size, from 0 to 1.</summary>
    public MonteCarloMean Coverage { get; }

    /// <summary>The mean width of the finite intervals.</summary>
    public MonteCarloMean MeanWidth { get; }

    /// <summary>The median width of all the intervals.</summary>
    public double MedianWidth { get; }

    /// <summary>The intervals that had no upper limit.</summary>
    public int InfiniteIntervals { get; }

    private static double Median(IEnumerable<double> values) => Special.Quantile([.. values.Order()], 0.5);
}
