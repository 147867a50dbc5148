namespace CaptureRecapture;

/// <summary>The estimators that have a closed form.</summary>
public enum ClassicEstimator
{
    /// <summary>Lincoln-Petersen, for two independent lists: n₁n₂/m. Within strata it is Sekar and Deming's.</summary>
    Petersen,

    /// <summary>Chapman's nearly unbiased version, (n₁ + 1)(n₂ + 1)/(m + 1) − 1.</summary>
    Chapman,

    /// <summary>
    /// Chao and Tsay's sample-coverage estimator, for three or more lists that may depend on each other.
    /// </summary>
    SampleCoverage,

    /// <summary>
    /// Its one-step version: more stable where coverage is low, and a lower bound where the lists are positively
    /// related.
    /// </summary>
    SampleCoverageOneStep,
}

/// <summary>A closed-form estimator, applied to all the data or within strata.</summary>
/// <param name="estimator">Which one.</param>
public sealed class ClassicModel(ClassicEstimator estimator) : PopulationModel
{
    /// <summary>The estimator.</summary>
    public ClassicEstimator Estimator { get; } =
        Enum.IsDefined(estimator)
            ? estimator
            : throw new ArgumentException($"There is no estimator numbered {estimator}.");

    /// <summary>A covariate within whose values the estimator is applied, the results being added up.</summary>
    public string? Stratum { get; init; }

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
            throw new CaptureDataException(
                $"The {Show.Kebab(Estimator)} estimator needs {(IsForTwoLists ? "exactly two" : "three or more")} "
                    + $"lists, but there are {data.ListNames.Length}. "
                    + (
                        IsForTwoLists
                            ? "Choose two, merge some, or use sample coverage or a log-linear model."
                            : "Use Petersen's or Chapman's."
                    )
            );
        }

        PopulationFit fit = ClassicFit.Create(this, data);
        progress?.Report(1);
        return fit;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Estimator switch
        {
            ClassicEstimator.Petersen => Stratum is null ? "Lincoln-Petersen" : "Sekar-Deming (Lincoln-Petersen)",
            ClassicEstimator.Chapman => "Chapman",
            ClassicEstimator.SampleCoverage => "Chao-Tsay sample coverage",
            _ => "Chao-Tsay sample coverage, one step",
        } + (Stratum is null ? "" : $" within {Stratum}");

    internal override IEnumerable<string> Reads(CaptureData data) => Stratum is null ? [] : [Stratum];
}
