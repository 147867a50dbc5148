namespace CaptureRecapture;

/// <summary>
/// The mean of several models' totals, weighted by an information criterion, with Buckland's standard error, which
/// includes their spread. It is a model itself: it has subgroups, a bootstrap weighs the models afresh in each
/// replicate, and it can be imputed and stratified.
/// </summary>
public sealed class ModelAverage : PopulationModel
{
    private readonly IPopulationModel[] models = [];
    private readonly AllModelsSearch? search;

    /// <summary>Creates the average of some models.</summary>
    /// <param name="models">Huggins or log-linear models whose likelihoods can be compared.</param>
    /// <exception cref="ArgumentException">There are none.</exception>
    public ModelAverage(params IEnumerable<IPopulationModel> models)
    {
        this.models = [.. models];
        if (this.models.Length == 0 || this.models.Contains(null))
            throw new ArgumentException("An average needs at least one model, and none may be null.");
    }

    /// <summary>Creates the average of all the models of a search, by its criterion.</summary>
    /// <param name="search">The search.</param>
    public ModelAverage(AllModelsSearch search)
    {
        this.search = search ?? throw new ArgumentNullException(nameof(search));
        Criterion = search.Criterion;
    }

    /// <summary>The criterion that the weights come from; AIC, or a search's own, by default.</summary>
    public InformationCriterion Criterion { get; init; }

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new ModelAverage WithThreads(int? threads) => (ModelAverage)base.WithThreads(threads);

    /// <inheritdoc/>
    /// <exception cref="NotSupportedException">The models' likelihoods cannot be compared.</exception>
    public override AveragedFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        ModelComparison comparison = search?.Compare(data, Criterion, Threads, progress, cancellationToken)
            ?? ModelComparison.Of(models, data, Criterion, Threads, progress, cancellationToken);
        if (!comparison.IsOneSet)
        {
            throw new NotSupportedException(
                "These models cannot be averaged, because they do not share a likelihood. Leave out closed forms "
                    + "and Bayesian models, and give each log-linear model with covariates a term for every "
                    + "combination of them, such as sex * age."
            );
        }
        return new AveragedFit(this, data, comparison);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string what = search is null
            ? $"{Show.Count(models.Length, "model")} ({string.Join(" | ", models.AsEnumerable())})"
            : search.Models;
        return $"Average by {Criterion.Abbreviation()} of {what}";
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        ModelTraits[] each = search is null
            ? Array.ConvertAll(models, model => ModelTraits.Of(model, data))
            : [search.Describe(data)];
        return each[0].AlsoReading(each.SelectMany(traits => traits.Columns)) with
        {
            Categorical = [.. each.SelectMany(traits => traits.Categorical).Distinct()],
            Terms = () => [.. each.SelectMany(traits => traits.AllTerms())],
            DeclaredZeros = () => [.. each.SelectMany(traits => traits.DeclaredZeros())],
            Assumptions =
            [
                "One of the models is about right. "
                    + "Those that fit equally well count equally, however their totals differ.",
                .. each[0].Assumptions.Where(text => each.All(traits => traits.Assumptions.Contains(text))),
            ],
            WhyNoSimulation = "An average of models cannot generate capture histories",
            Chooses = true,
        };
    }
}
