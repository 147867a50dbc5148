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
        init => field = Require.Names(value, "ModelSearch.Covariates");
    } = [];

    /// <summary>Cells that cannot occur.</summary>
    public IReadOnlyList<StructuralZero> StructuralZeros
    {
        get;
        init => field = [.. value];
    } = [];

    private protected virtual InformationCriterion Ranking => InformationCriterion.Aic;

    /// <summary>The covariates and structural zeros, as the end of the search's description.</summary>
    private protected string Setting
    {
        get
        {
            string covariates = Covariates.Count == 0 ? "" : $", with covariates {string.Join(", ", Covariates)}";
            return covariates + StructuralZero.Describe(StructuralZeros);
        }
    }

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
        (bool[] chosen, var considered) = plan.Explore(Threads, progress, cancellationToken);
        LogLinearFit best = plan.Space.Model(chosen).FitOn(data, Threads, cancellationToken);
        IEnumerable<ComparedModel> rows = considered.Select(entry =>
            ComparedModel.Of(() => plan.Label(entry.Model), entry.Fit, data.Observed)
        );
        AnalysisWarning[] rivals = [.. RivalModels.Check(plan.Space, chosen, best, Threads, cancellationToken)];
        progress?.Report(1);
        return new SearchFit(this, plan, chosen, best, ModelComparison.Ranked(rows, Ranking), rivals);
    }

    // Every candidate is the model of main effects with more terms over the same columns.
    internal override ModelTraits Describe(CaptureData data)
    {
        ModelTraits mainEffects = LogLinearModel.Independence().WithStructuralZeros(StructuralZeros).Describe(data);
        Covariate[] classifiers = data.FindCovariates(Covariates);
        return mainEffects.AlsoReading(classifiers) with
        {
            Categorical = [.. mainEffects.Categorical, .. classifiers],
            Chooses = true,
        };
    }

    private protected abstract SearchPlan Plan(CaptureData data);
}
