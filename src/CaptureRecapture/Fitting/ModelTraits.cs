namespace CaptureRecapture;

/// <summary>
/// What a model reads from some data, and what can be done with it. It is all that a model around it, or a bootstrap,
/// may know of its insides. A model around a model copies this with <c>with</c> and changes only what it must, so a
/// trait added later reaches it unasked.
/// </summary>
internal sealed record ModelTraits
{
    private readonly CaptureData data;

    /// <param name="data">The rows.</param>
    /// <param name="columns">The covariates that the model reads, found in the same way as its fit finds them.</param>
    public ModelTraits(CaptureData data, IEnumerable<Covariate> columns)
    {
        this.data = data;
        Columns = [.. data.Columns.Intersect(columns)];
    }

    /// <summary>
    /// The covariates that the model may read, in the data's order. Rows that agree on them are alike to it.
    /// </summary>
    public Covariate[] Columns { get; private init; }

    /// <summary>
    /// Whether the model does not say what it reads, so that <see cref="Columns"/> has every covariate.
    /// </summary>
    public bool IsOpaque { get; private init; }

    /// <summary>Those that it reads as categories, even if they hold numbers.</summary>
    public Covariate[] Categorical { get; init; } = [];

    /// <summary>The terms of its formulas. They are worked out only for an imputation.</summary>
    public Func<ModelTerm[]> Terms { get; init; } = () => [];

    /// <summary>Its structural zeros, which an imputation must keep to.</summary>
    public Func<DeclaredZero[]> DeclaredZeros { get; init; } = () => [];

    /// <summary>Whether its terms also say which covariates go together, as a log-linear model's do.</summary>
    public bool ModelsCovariates { get; init; }

    /// <summary>Advice on how to let the chance of being on a list depend on a column.</summary>
    public Func<CaptureData, Covariate, string> HowToModel { get; init; } = (_, _) => "put it in the model";

    /// <summary>The columns in which a blank is not an unknown value, and so must not be imputed.</summary>
    public Covariate[] MeaningfulBlanks { get; init; } = [];

    /// <summary>
    /// The rows that are in the data with certainty, which resampling must leave as they are; or null.
    /// </summary>
    public bool[]? CertainRows { get; init; }

    /// <summary>
    /// Whether each record gets a weight of its own, which carries any column along with those that are read.
    /// </summary>
    public bool WeighsRecords { get; init; }

    /// <summary>
    /// Whether its estimate is made to be about unbiased in small samples, so that many can be added.
    /// </summary>
    public bool IsBiasCorrected { get; init; }

    /// <summary>Whether its fits may give an exact interval, which has no variance to pool.</summary>
    public bool MayHaveExactInterval { get; init; }

    /// <summary>
    /// Whether it allows that some who are on a list do not belong to the population, as in a census.
    /// </summary>
    public bool CountsIneligible { get; init; }

    /// <summary>What the estimate rests on, beyond what all capture-recapture assumes.</summary>
    public required string[] Assumptions { get; init; }

    /// <summary>
    /// For a model that is offered to those who have not chosen one: what no data can test, in plain words. Its summary
    /// is then written for them.
    /// </summary>
    public string? Untestable { get; init; }

    /// <summary>Whether the model has been calibrated on real totals, and so has a default allowance.</summary>
    public bool IsCalibrated { get; init; }

    /// <summary>Its covariates as a formula, for other models to be given the same; or null.</summary>
    public string? Covariates { get; init; }

    /// <summary>
    /// For a model that is to be shown over a range of ξ, that model at each value. Its own is the first.
    /// </summary>
    public XiCase[] XiCases { get; init; } = [];

    /// <summary>Puts another model in this one's place, within the same strata and imputation.</summary>
    public Func<IPopulationModel, IPopulationModel> Around { get; init; } = model => model;

    /// <summary>Why the model cannot generate capture histories, or null if it can.</summary>
    public string? WhyNoSimulation { get; init; }

    /// <summary>Why it cannot be bootstrapped at all, or null if it can.</summary>
    public string? WhyNoResampling { get; init; }

    /// <summary>
    /// Whether it chooses among models. Data generated from its choice would favour choosing that again.
    /// </summary>
    public bool Chooses { get; init; }

    /// <summary>The traits of any model. Of one from outside the library, nothing is assumed.</summary>
    public static ModelTraits Of(IPopulationModel model, CaptureData data)
    {
        if (model is PopulationModel builtIn)
            return builtIn.Describe(data);
        return new ModelTraits(data, data.Columns)
        {
            IsOpaque = true,
            MayHaveExactInterval = true,
            Assumptions = [],
            WhyNoSimulation = CannotSimulate(model),
        };
    }

    /// <summary>The <see cref="HowToModel"/> of a model that takes no covariates.</summary>
    public static string EstimateWithin(CaptureData data, Covariate column) =>
        $"estimate within it, with {OptionNames.Setting("StratifiedModel.Columns", new[] { column.Name })}";

    public static string CannotSimulate(IPopulationModel model) =>
        $"The model ({model}) cannot generate capture histories";

    /// <summary>
    /// Its <see cref="Terms"/>, and for each other column a term that may bear on the captures in any way.
    /// </summary>
    public ModelTerm[] AllTerms()
    {
        ModelTerm[] terms = Terms();
        IEnumerable<Covariate> others = Columns.Except(terms.SelectMany(term => term.Columns)).Except(MeaningfulBlanks);
        return
        [
            .. terms,
            .. others.Select(one => new ModelTerm([ModelVariable.Of(one, Categorical.Contains(one))], null)),
        ];
    }

    /// <summary>A copy for a model that reads more columns as well.</summary>
    public ModelTraits AlsoReading(IEnumerable<Covariate> more) =>
        this with
        {
            Columns = [.. data.Columns.Intersect(Columns.Concat(more))],
        };
}

/// <summary>One value of the untestable interaction ξ, what it means in words, and the model that assumes it.</summary>
internal sealed record XiCase(double Xi, string Meaning, PopulationModel Model);
