namespace CaptureRecapture;

/// <summary>
/// What the built-in models share. They are immutable. For a model of your own, implement
/// <see cref="IPopulationModel"/>.
/// </summary>
public abstract class PopulationModel : IPopulationModel
{
    private int? threads;

    private protected PopulationModel(string? nameWithinStrata = null)
    {
        NameWithinStrata = nameWithinStrata;
    }

    /// <summary>
    /// The most threads that a fit uses; by default, one for each core. The result does not depend on it.
    /// </summary>
    public int? Threads
    {
        get => threads;
        init => threads = Require.Threads(value, "PopulationModel.Threads");
    }

    /// <summary>The name that the model goes by when it is fitted within strata, if that is not its own.</summary>
    internal string? NameWithinStrata { get; private protected init; }

    /// <summary>
    /// A copy with a limit on threads: the way to set <see cref="Threads"/> on a model from a factory method.
    /// </summary>
    /// <param name="threads">A positive number, or null for one thread for each core.</param>
    public PopulationModel WithThreads(int? threads)
    {
        var copy = (PopulationModel)MemberwiseClone();
        copy.threads = Require.Threads(threads, "PopulationModel.Threads");
        return copy;
    }

    /// <inheritdoc cref="IPopulationModel.Fit"/>
    public abstract PopulationFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>The model in words, with all that is needed to set it up again.</summary>
    public abstract override string ToString();

    IPopulationFit IPopulationModel.Fit(
        CaptureData data,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    ) => Fit(data, progress, cancellationToken);

    /// <summary>Any model's limit on threads. One from outside the library has none that is known.</summary>
    internal static int? ThreadsOf(IPopulationModel model) => (model as PopulationModel)?.Threads;

    /// <summary>
    /// What the model would read from the data, and what can be done with it. A name that the data lacks is left for
    /// the fit to report.
    /// </summary>
    internal abstract ModelTraits Describe(CaptureData data);
}
