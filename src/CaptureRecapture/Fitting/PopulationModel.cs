namespace CaptureRecapture;

/// <summary>
/// What the built-in models share. They are immutable. For a model of your own, implement
/// <see cref="IPopulationModel"/>.
/// </summary>
public abstract class PopulationModel : IPopulationModel
{
    private int? threads;

    private protected PopulationModel() { }

    /// <summary>
    /// The most threads that a fit uses; by default, one for each core. The result does not depend on it.
    /// </summary>
    public int? Threads
    {
        get => threads;
        init => threads = Workers.CheckThreads(value);
    }

    /// <summary>
    /// A copy with a limit on threads: the way to set <see cref="Threads"/> on a model from a factory method.
    /// </summary>
    /// <param name="threads">A positive number, or null for one thread for each core.</param>
    public PopulationModel WithThreads(int? threads)
    {
        var copy = (PopulationModel)MemberwiseClone();
        copy.threads = Workers.CheckThreads(threads);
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

    /// <summary>The names of the covariates that the model may read, or null if it could read any.</summary>
    internal virtual IEnumerable<string>? Reads(CaptureData data) => null;

    /// <summary>The columns in which a blank is not an unknown value, and so must not be imputed.</summary>
    internal virtual IEnumerable<string> MeaningfulBlanks => [];

    /// <summary>The covariates that any model may read.</summary>
    internal static Covariate[] ColumnsRead(IPopulationModel model, CaptureData data)
    {
        HashSet<string>? names = (model as PopulationModel)?.Reads(data)?.ToHashSet(StringComparer.OrdinalIgnoreCase);
        names?.UnionWith([
            .. data
                .ListCovariates.Where(covariate => names.Contains(covariate.Name))
                .SelectMany(covariate => covariate.Columns),
        ]);
        return Array.FindAll(data.Columns, column => names?.Contains(column.Name) ?? true);
    }
}
