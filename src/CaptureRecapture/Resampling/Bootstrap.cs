namespace CaptureRecapture;

/// <summary>
/// The options that both bootstraps share. They are immutable, and the same seed gives the same result on any number of
/// threads. A replicate whose estimate is unbounded counts as +∞, one that fails otherwise is counted and left out, and
/// none is drawn again.
/// </summary>
public abstract class Bootstrap : IBootstrap
{
    private int seed = 1;
    private int? threads;

    private protected Bootstrap() { }

    /// <summary>The number of replicates; 1,000 by default.</summary>
    public int Replicates
    {
        get;
        init => field = CheckReplicates(value);
    } = 1000;

    /// <summary>The seed; 1 by default.</summary>
    public int Seed
    {
        get => seed;
        init => seed = value;
    }

    /// <summary>The most threads to use; by default, one for each core.</summary>
    public int? Threads
    {
        get => threads;
        init => threads = Workers.CheckThreads(value);
    }

    /// <summary>
    /// The interval to prepare for: percentile (the default), BCa, studentized or double. The percentile interval is
    /// always available too.
    /// </summary>
    public IntervalMethod Method
    {
        get;
        init =>
            field = value is >= IntervalMethod.Percentile and <= IntervalMethod.Double
                ? value
                : throw new ArgumentException(
                    $"The {Show.Kebab(value)} interval does not come from a bootstrap. "
                        + "Ask the fit for it, or choose percentile, bca, studentized or double."
                );
    } = IntervalMethod.Percentile;

    /// <summary>For the double bootstrap, the number of replicates within each replicate; 200 by default.</summary>
    public int InnerReplicates
    {
        get;
        init => field = CheckReplicates(value);
    } = 200;

    /// <summary>A covariate whose subgroups get intervals too.</summary>
    public string? By { get; init; }

    /// <summary>Numeric covariates whose totals get intervals too.</summary>
    public IReadOnlyList<string> Sums
    {
        get;
        init => field = [.. value];
    } = [];

    /// <inheritdoc/>
    public BootstrapResult Run(
        IPopulationFit fit,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(fit);
        return new BootstrapRun(this, fit, cancellationToken).Run(progress);
    }

    /// <summary>The bootstrap in words, with all that is needed to repeat it.</summary>
    public override string ToString() =>
        $"{Kind} bootstrap, {Show.Count(Replicates, "replicate")}"
        + $"{(Method == IntervalMethod.Double ? $" with {Show.Count(InnerReplicates)} within each" : "")}, seed "
        + $"{Show.Exact(Seed)}";

    private protected abstract string Kind { get; }

    /// <summary>The units that are resampled, or left out one at a time in the jackknife.</summary>
    internal virtual SamplingUnits Units(IPopulationFit fit, Targets targets) => new(fit, targets);

    /// <summary>
    /// Checks that the fit can be resampled in this way, and gives the units to draw; null to simulate from the model
    /// instead.
    /// </summary>
    internal abstract SamplingUnits? Prepare(IPopulationFit fit, Targets targets);

    internal Bootstrap With(int seed, int? threads)
    {
        var copy = (Bootstrap)MemberwiseClone();
        copy.seed = seed;
        copy.threads = threads;
        return copy;
    }

    private static int CheckReplicates(int count) =>
        count is >= 2 and <= 10_000_000
            ? count
            : throw new ArgumentException(
                $"The number of replicates must be from 2 to 10,000,000, but is {Show.Exact(count)}."
            );
}
