namespace CaptureRecapture;

/// <summary>
/// The options that the bootstraps share. They are immutable, and the same seed gives the same result on any number of
/// threads. A replicate whose estimate is unbounded counts as +∞, one that fails otherwise is counted and left out, and
/// none is drawn again.
/// </summary>
public abstract class Bootstrap : IBootstrap
{
    private const int MostReplicates = 10_000_000;

    private protected Bootstrap() { }

    /// <summary>The number of replicates; 1,000 by default.</summary>
    public int Replicates
    {
        get => Settings.Replicates;
        init =>
            Settings = Settings with { Replicates = Require.Between(2, MostReplicates, value, "Bootstrap.Replicates") };
    }

    /// <summary>The seed; 1 by default.</summary>
    public int Seed
    {
        get => Settings.Seed;
        init => Settings = Settings with { Seed = value };
    }

    /// <summary>The most threads to use; by default, one for each core.</summary>
    public int? Threads
    {
        get => Settings.Threads;
        init => Settings = Settings with { Threads = Require.Threads(value, "Bootstrap.Threads") };
    }

    /// <summary>
    /// The interval to prepare for: percentile (the default), BCa, studentized or double. The percentile interval is
    /// always available too.
    /// </summary>
    public IntervalMethod Method
    {
        get => Settings.Method;
        init => Settings = Settings with { Method = CheckMethod(value) };
    }

    /// <summary>For the double bootstrap, the number of replicates within each replicate; 200 by default.</summary>
    public int InnerReplicates
    {
        get => Settings.InnerReplicates;
        init =>
            Settings = Settings with
            {
                InnerReplicates = Require.Between(2, MostReplicates, value, "Bootstrap.InnerReplicates"),
            };
    }

    /// <summary>A covariate whose subgroups get intervals too.</summary>
    public string? By
    {
        get => Settings.By;
        init => Settings = Settings with { By = value };
    }

    /// <summary>Numeric covariates whose totals get intervals too.</summary>
    public IReadOnlyList<string> Sums
    {
        get => Settings.Sums;
        init => Settings = Settings with { Sums = Require.Names(value, "Bootstrap.Sums") };
    }

    internal BootstrapSettings Settings { get; private set; } = new();

    private protected abstract string Name { get; }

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
    public override string ToString() => Settings.Describe(Name);

    /// <summary>Whether an interval comes from a bootstrap, and not from a fit.</summary>
    internal static bool Gives(IntervalMethod? method) =>
        method
            is IntervalMethod.Percentile
                or IntervalMethod.Bca
                or IntervalMethod.Studentized
                or IntervalMethod.Double;

    internal static IntervalMethod CheckMethod(IntervalMethod method)
    {
        if (!Gives(method))
        {
            throw new ArgumentException(
                $"The {Show.Kebab(method)} interval does not come from a bootstrap. "
                    + "Ask for it without one, or choose percentile, bca, studentized or double."
            );
        }
        return method;
    }

    /// <summary>How the replicates of a model with these traits are drawn.</summary>
    internal abstract ResamplingScheme SchemeFor(ModelTraits traits);

    internal Bootstrap With(int seed, int? threads) => With(Settings with { Seed = seed, Threads = threads });

    /// <summary>The same kind of bootstrap, with other settings.</summary>
    internal Bootstrap With(BootstrapSettings settings)
    {
        var copy = (Bootstrap)MemberwiseClone();
        copy.Settings = settings;
        return copy;
    }
}
