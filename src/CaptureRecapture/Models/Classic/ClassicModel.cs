namespace CaptureRecapture;

/// <summary>A closed-form estimator, applied to all the data or within strata.</summary>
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

    /// <inheritdoc/>
    public override PopulationFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        cancellationToken.ThrowIfCancellationRequested();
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
            _ => "Chao-Tsay sample coverage, one step",
        };
        return Stratum is null ? name : $"{name} within {Stratum}";
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        string assumption = IsForTwoLists
            ? "Within each stratum, if there are any, the two lists are independent, and everyone is equally likely "
                + "to be on at least one of them."
            : "The lists depend on each other in pairs, as measured among those seen; "
                + "any dependence among three or more is negligible.";
        Covariate[] strata = data.FindCovariates(Stratum);
        return new ModelTraits(data, strata)
        {
            Categorical = strata,
            IsBiasCorrected = Estimator == ClassicEstimator.Chapman,
            HowToModel = static (_, column) =>
                $"estimate within it, with {OptionNames.Setting("ClassicModel.Stratum", column.Name)}",
            Assumptions = [assumption],
        };
    }
}
