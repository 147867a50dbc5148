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

    /// <summary>
    /// One more term to choose, for individuals who differ in catchability: Darroch's, Poisson's or the gamma. By
    /// default there is none.
    /// </summary>
    public Heterogeneity? Heterogeneity
    {
        get;
        init =>
            field = Require.That(
                value is null || (Enum.IsDefined(value.Value) && value != CaptureRecapture.Heterogeneity.Chao),
                value,
                "ModelSearch.Heterogeneity",
                "darroch, poisson or gamma, each of which is one term"
            );
    }

    private protected virtual InformationCriterion Ranking => InformationCriterion.Aic;

    /// <summary>The covariates and structural zeros, as the end of the search's description.</summary>
    private protected string Setting
    {
        get
        {
            string covariates = Covariates.Count == 0 ? "" : $", with covariates {string.Join(", ", Covariates)}";
            string heterogeneity = Heterogeneity is null ? "" : $", with {Heterogeneity} heterogeneity";
            return heterogeneity + covariates + StructuralZero.Describe(StructuralZeros);
        }
    }

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new ModelSearch WithThreads(int? threads) => (ModelSearch)base.WithThreads(threads);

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
        CaptureData.RequirePlain(data);
        SearchPlan plan = Plan(data);
        Exploration found = plan.Explore(Threads, progress, cancellationToken);
        bool[] chosen = found.Chosen;
        LogLinearFit best = plan.Space.Model(chosen).FitOn(data, Threads, cancellationToken);

        AnalysisWarning[] rivals = [.. RivalModels.Check(plan.Space, chosen, best, Threads, cancellationToken)];
        progress?.Report(1);
        return new SearchFit(this, plan, chosen, best, Rank(plan, found, Ranking, marksChoice: true), rivals);
    }

    /// <summary>Fits the models that the search considers, and chooses none.</summary>
    internal ModelComparison Compare(
        CaptureData data,
        InformationCriterion criterion,
        int? threads,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        CaptureData.RequirePlain(data);
        SearchPlan plan = Plan(data);
        return Rank(plan, plan.Explore(threads ?? Threads, progress, cancellationToken), criterion, marksChoice: false);
    }

    // Every candidate is the model of main effects with more terms over the same columns.
    internal override ModelTraits Describe(CaptureData data)
    {
        ModelTraits mainEffects = LogLinearModel.Independence().WithStructuralZeros(StructuralZeros).Describe(data);
        Covariate[] classifiers = data.FindCovariates(Covariates);
        return mainEffects.AlsoReading(classifiers) with
        {
            Categorical = [.. mainEffects.Categorical, .. classifiers],
            Terms = () => [],
            Chooses = true,
        };
    }

    private protected abstract SearchPlan Plan(CaptureData data);

    private ModelComparison Rank(SearchPlan plan, Exploration found, InformationCriterion criterion, bool marksChoice)
    {
        CaptureData data = plan.Space.Data;
        ComparedModel Row(bool[] model, CandidateFit fit) =>
            ComparedModel.Of(
                () => plan.Label(model),
                fit,
                data.Observed,
                () => plan.Space.Model(model).FitOn(data, Threads, CancellationToken.None),
                isChosen: marksChoice && model.AsSpan().SequenceEqual(found.Chosen)
            );
        return ModelComparison.Ranked(found.Considered.Select(entry => Row(entry.Model, entry.Fit)), criterion);
    }
}
