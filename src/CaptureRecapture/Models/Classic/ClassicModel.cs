namespace CaptureRecapture;

/// <summary>
/// A closed-form estimator, applied to all the data or within strata. Besides histories, most take the totals that they
/// read, from <see cref="CaptureData.FromCatches"/> or <see cref="CaptureData.FromTimes"/>.
/// </summary>
/// <param name="estimator">Which one.</param>
public sealed class ClassicModel(ClassicEstimator estimator)
    : PopulationModel(estimator == ClassicEstimator.Petersen ? SekarDeming : null)
{
    private const string SekarDeming = "Sekar-Deming (Lincoln-Petersen)";

    /// <summary>The estimator.</summary>
    public ClassicEstimator Estimator { get; } =
        Enum.IsDefined(estimator)
            ? estimator
            : throw new ArgumentException($"There is no estimator numbered {estimator}.");

    /// <summary>A covariate within whose values the estimator is applied, the results being added up.</summary>
    public string? Stratum
    {
        get;
        init
        {
            field = value;

            // Its own name then has these strata in it, which further ones must not hide.
            if (value is not null)
                NameWithinStrata = null;
        }
    }

    internal bool IsForTwoLists => Estimator is ClassicEstimator.Petersen or ClassicEstimator.Chapman;

    /// <summary>
    /// The usual estimator for some data: Chapman's for two lists or occasions, and sample coverage for more lists;
    /// Schnabel's in Chapman's form for more catches, and Carle and Strub's for removals; and Chao's, bias-corrected,
    /// for one list.
    /// </summary>
    /// <param name="data">The captures.</param>
    public static ClassicModel For(CaptureData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return data switch
        {
            { Details.AreCatches: true } => UsualForCatches(data)[0],
            { Details.Times: not null } => new ClassicModel(ClassicEstimator.ChaoBiasCorrected),
            { ListNames.Length: 2 } => new ClassicModel(ClassicEstimator.Chapman),
            _ => new ClassicModel(ClassicEstimator.SampleCoverage),
        };
    }

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new ClassicModel WithThreads(int? threads) => (ClassicModel)base.WithThreads(threads);

    /// <inheritdoc/>
    public override PopulationFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        cancellationToken.ThrowIfCancellationRequested();
        data.Details.RequireNoGapsOrLosses(data.Origin);
        if (data.Details.AreCatches)
            data = FromCatches(data);
        if (SummaryEstimator.Applies(Estimator))
            new SummaryEstimator(Estimator, data).CheckData();
        else
            CheckLists(data);

        PopulationFit fit = ClassicFit.Create(this, data);
        progress?.Report(1);
        return fit;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string name = Estimator switch
        {
            ClassicEstimator.Petersen => Stratum is null ? "Lincoln-Petersen" : SekarDeming,
            ClassicEstimator.Chapman => "Chapman",
            ClassicEstimator.SampleCoverage => "Chao-Tsay sample coverage",
            ClassicEstimator.SampleCoverageOneStep => "Chao-Tsay sample coverage, one step",
            ClassicEstimator.Schnabel => "Schnabel",
            ClassicEstimator.SchnabelChapman => "Schnabel, in Chapman's form",
            ClassicEstimator.SchumacherEschmeyer => "Schumacher-Eschmeyer",
            ClassicEstimator.Zippin => "Zippin's removal estimator",
            ClassicEstimator.CarleStrub => "Carle-Strub removal estimator",
            ClassicEstimator.Jackknife => "Burnham-Overton jackknife",
            ClassicEstimator.Chao => "Chao's lower bound",
            _ => "Chao's lower bound, bias-corrected",
        };
        return Stratum is null ? name : $"{name} within {Stratum}";
    }

    /// <summary>The estimators that suit a row for each occasion, the usual one first.</summary>
    internal static ClassicModel[] UsualForCatches(CaptureData data)
    {
        ClassicEstimator[] estimators = data switch
        {
            { Details.Recaptures: null } => [ClassicEstimator.CarleStrub, ClassicEstimator.Zippin],
            { RowCount: 2 } => [ClassicEstimator.Chapman, ClassicEstimator.Petersen],
            _ => [ClassicEstimator.SchnabelChapman, ClassicEstimator.Schnabel, ClassicEstimator.SchumacherEschmeyer],
        };
        return Array.ConvertAll(estimators, one => new ClassicModel(one));
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        bool readsRecaptures = IsForTwoLists || SummaryEstimator.ReadsRecaptures(Estimator);
        Covariate[] strata = data.FindCovariates(Stratum);
        return new ModelTraits(data, strata)
        {
            Categorical = strata,
            MayHaveExactInterval = IsForTwoLists,
            IsBiasCorrected =
                Estimator
                    is ClassicEstimator.Chapman
                        or ClassicEstimator.SchnabelChapman
                        or ClassicEstimator.ChaoBiasCorrected,
            WhyNoResampling =
                data.Details.AreCatches && readsRecaptures
                    ? "Each occasion's totals do not say which individuals were recaptured, so they cannot be "
                        + "bootstrapped. Use the estimator's own interval."
                    : null,
            HowToModel = static (_, column) =>
                $"estimate within it, with {OptionNames.Setting("ClassicModel.Stratum", column.Name)}",
            Assumptions = [Assumption()],
        };
    }

    private string Assumption() =>
        Estimator switch
        {
            ClassicEstimator.Petersen or ClassicEstimator.Chapman =>
                "Within each stratum, if there are any, the two lists are independent, and everyone is equally likely "
                    + "to be on at least one of them.",
            ClassicEstimator.SampleCoverage or ClassicEstimator.SampleCoverageOneStep =>
                "The lists depend on each other in pairs, as measured among those seen; "
                    + "any dependence among three or more is negligible.",
            ClassicEstimator.Zippin or ClassicEstimator.CarleStrub =>
                "Everyone not yet caught has the same chance of capture, on every occasion.",
            _ when SummaryEstimator.ReadsRecaptures(Estimator) =>
                "On each occasion everyone, marked or not, has the same chance of capture.",
            _ => "Individuals may differ in their chance of capture, but being caught does not change it. "
                + "Where they differ much, the total is too low.",
        };

    private CaptureData FromCatches(CaptureData data)
    {
        if (Stratum is not null)
        {
            throw new NotSupportedException(
                $"With a row for each occasion, give the strata to {OptionNames.Of("StratifiedModel")}."
            );
        }

        CatchChecks.RequireMarks(data);
        return IsForTwoLists ? CatchChecks.AsTwoLists(data, $"The {Show.Kebab(Estimator)} estimator") : data;
    }

    private void CheckLists(CaptureData data)
    {
        if (data.Details.LacksHistories)
        {
            throw new CaptureDataException(
                $"The {Show.Kebab(Estimator)} estimator needs each individual's lists, and two lists or more. "
                    + $"Use {OptionNames.Setting("ClassicModel.Estimator", For(data).Estimator)}."
            );
        }
        if (IsForTwoLists != (data.ListNames.Length == 2))
        {
            string needed = IsForTwoLists ? "exactly two" : "three or more";
            string advice = IsForTwoLists
                ? "Choose two, merge some, or use sample coverage or a log-linear model."
                : "Use Petersen's or Chapman's.";
            throw new CaptureDataException(
                $"The {Show.Kebab(Estimator)} estimator needs {needed} lists, but there are {data.ListNames.Length}. "
                    + advice
            );
        }
    }
}
