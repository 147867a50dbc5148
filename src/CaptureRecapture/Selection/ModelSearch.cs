namespace CaptureRecapture;

/// <summary>
/// A search among hierarchical log-linear models, each with every main effect and none with a term for all the lists
/// together. A search is a model itself: a bootstrap repeats the whole search in each replicate, so its interval allows
/// for the choice.
/// </summary>
public abstract class ModelSearch : PopulationModel
{
    private protected ModelSearch() { }

    /// <summary>Categorical covariates to classify the table by. Their main effects are in every model.</summary>
    public IReadOnlyList<string> Covariates
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Cells that cannot occur.</summary>
    public IReadOnlyList<StructuralZero> StructuralZeros
    {
        get;
        init => field = [.. value];
    } = [];

    private protected virtual InformationCriterion Ranking => InformationCriterion.Aic;

    private protected string Setting =>
        (Covariates.Count == 0 ? "" : $", with covariates {string.Join(", ", Covariates)}")
        + StructuralZero.Describe(StructuralZeros);

    /// <inheritdoc/>
    /// <exception cref="NotSupportedException">
    /// There are too many cells or models; the message says what to use instead.
    /// </exception>
    public override SearchFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        SearchPlan plan = Plan(data);
        (bool[] chosen, IReadOnlyList<(bool[] Model, Score Score)> considered) = plan.Explore(
            Threads,
            progress,
            cancellationToken
        );
        var best = (LogLinearFit)plan.Space.Model(chosen).WithThreads(Threads).Fit(data, null, cancellationToken);
        progress?.Report(1);
        return new SearchFit(
            this,
            plan,
            chosen,
            best,
            ModelComparison.Of(
                data.Observed,
                considered.Select(entry => ((Func<string>)(() => plan.Label(entry.Model)), entry.Score)),
                Ranking
            )
        );
    }

    internal override IEnumerable<string> Reads(CaptureData data) =>
        Covariates.Concat(StructuralZero.CovariatesOf(StructuralZeros));

    private protected static int CheckOrder(int order) =>
        order >= 1
            ? order
            : throw new ArgumentException(
                $"The highest order of interaction must be at least 1, but is {Show.Exact(order)}."
            );

    private protected abstract SearchPlan Plan(CaptureData data);
}
