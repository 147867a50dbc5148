namespace CaptureRecapture;

/// <summary>
/// The estimator to start with, for 2 to 64 lists, with or without covariates. It is Bayesian: no dependence among the
/// lists is ruled out and none is left free, and the interval carries the doubt about them all. The estimate is the
/// posterior's median, and the credible interval is its central part. The calibrated interval, which is the one to
/// report, adds an <see cref="Allowance"/> for what no data can test.
/// </summary>
public sealed class RecommendedModel : PopulationModel
{
    private const string NoCovariates = "1";

    private readonly Formula formula;

    /// <summary>Creates the model with no covariates.</summary>
    public RecommendedModel()
        : this(NoCovariates) { }

    /// <summary>Creates the model with covariates that may bear on who is found.</summary>
    /// <param name="formula">The individuals' covariates, in R's notation: <c>log(acres) + region</c>.</param>
    /// <exception cref="FormulaException">The formula is malformed.</exception>
    public RecommendedModel(string formula) => this.formula = Formula.Parse(formula);

    /// <summary>The priors.</summary>
    public RecommendedPriors Priors
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = new();

    /// <summary>The seed of the draws from the posterior; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new RecommendedModel WithThreads(int? threads) => (RecommendedModel)base.WithThreads(threads);

    /// <inheritdoc/>
    /// <exception cref="NotSupportedException">The formula has over 200 columns.</exception>
    public override PopulationFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        CaptureData.RequirePlain(data);
        PopulationFit fit = RecommendedFit.Of(this, data, cancellationToken);
        progress?.Report(1);
        return fit;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string covariates = formula.RightSide == NoCovariates ? "" : $", covariates {formula.RightSide}";
        string priors = Priors.Changes() is { Length: > 0 } changes ? $"priors {changes}" : "default priors";
        return $"Recommended Bayesian model{covariates} ({priors}; seed {Show.Exact(Seed)})";
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        Formula whole = formula.Over(data.ColumnNames);
        Covariate[] columns = [.. whole.Resolve(data.ColumnNames).Select(position => data.Columns[position])];
        int lists = InformativeLists.Of(data).Data.ListNames.Length;
        string untestable = Untestable(lists, hasCovariates: columns.Length > 0);
        return new ModelTraits(data, columns)
        {
            Categorical = whole.Categorical(data),
            Terms = () => FormulaTerms.Of(data, whole),
            WeighsRecords = true,
            HowToModel = static (_, _) => "put it in the formula",
            Covariates = columns.Length > 0 ? formula.RightSide : null,
            Untestable = untestable,
            IsCalibrated = true,
            Assumptions =
            [
                untestable,
                "The order of the lists does not matter: "
                    + "being caught once does not make anybody seek or shun later capture.",
            ],
            WhyNoSimulation = ModelTraits.CannotSimulate(this),
            WhyNoResampling = PosteriorChecks.WhyNoResampling,
        };
    }

    internal CovariateClasses Classes(CaptureData data, CancellationToken cancellationToken) =>
        new(data, formula.Over(data.ColumnNames), Describe(data).Columns, Threads, cancellationToken);

    private static string Untestable(int lists, bool hasCovariates)
    {
        if (lists > 2)
        {
            return "No data can test whether those on no list follow the pattern of those who were seen. The "
                + "credible interval allows for a modest departure from it, but not for a group that every list "
                + "nearly always misses.";
        }

        string given = hasCovariates ? ", given the covariates" : "";
        return $"With two lists, independence is assumed{given}, and no data can test it. If being on one list makes "
            + "it likelier to be on the other, the estimate is too low; if less likely, too high.";
    }
}
