namespace CaptureRecapture;

/// <summary>One row of a <see cref="ModelComparison"/>.</summary>
public sealed class ComparedModel
{
    // A search can have 100,000 rows, so each is named, fitted in full and given its interval only when that is asked
    // for.
    private readonly Func<string> name;
    private readonly Func<IPopulationFit> fit;
    private readonly Criteria criteria;

    private ComparedModel(
        Func<string> name,
        Func<IPopulationFit> fit,
        FitStatus status,
        PopulationEstimate? estimate,
        Criteria criteria,
        double deviance
    )
    {
        this.name = name;
        this.fit = fit;
        this.criteria = criteria;
        Status = status;
        Estimate = estimate;
        Deviance = deviance;
    }

    /// <summary>The model's name; in a search, its interactions.</summary>
    public string Name => name();

    /// <summary>Whether the model has an estimate.</summary>
    public FitStatus Status { get; }

    /// <summary>The estimate, or null if there is none.</summary>
    public PopulationEstimate? Estimate { get; }

    /// <summary>A 95% interval: the fit's own, or in a search the log-normal one. Null if there is none.</summary>
    public ConfidenceInterval? Interval
    {
        get
        {
            if (Estimate is null || !Estimate.HasStandardError)
                return null;
            return field ??= IsFitted ? Fit.Interval() : Estimate.Interval();
        }
    }

    /// <summary>The AIC, or NaN for a model with no likelihood.</summary>
    public double Aic => criteria.Aic;

    /// <summary>The AIC corrected for small samples, or NaN for a model with no likelihood.</summary>
    public double Aicc => criteria.Aicc;

    /// <summary>The BIC, or NaN for a model with no likelihood.</summary>
    public double Bic => criteria.Bic;

    /// <summary>The deviance, or NaN for a model that is not log-linear.</summary>
    public double Deviance { get; }

    /// <summary>
    /// The model's share of the evidence within its set, exp(−criterion/2) normalised: 0 with no estimate, and NaN if
    /// it can be compared with none of the others.
    /// </summary>
    public double Weight { get; internal set; } = double.NaN;

    /// <summary>
    /// The number, from 1, of the set of models whose criteria can be compared with this one's. Null with no
    /// likelihood.
    /// </summary>
    public int? ComparableSet { get; private init; } = 1;

    /// <summary>Whether a search chose this model.</summary>
    public bool IsChosen { get; private init; }

    internal IPopulationFit Fit => field ??= fit();

    internal int Parameters => criteria.Parameters;

    /// <summary>Whether it was fitted in full, as a search's candidates are not.</summary>
    internal bool IsFitted { get; private init; }

    /// <summary>Its fit's warnings, apart from the data's.</summary>
    internal IEnumerable<AnalysisWarning> OwnWarnings => IsFitted ? Fit.Warnings.Except(Fit.Data.Warnings) : [];

    /// <summary>The name and the estimate.</summary>
    public override string ToString() => $"{Name}: {Estimate?.ToString() ?? Show.Kebab(Status)}";

    internal static ComparedModel Of(string name, IPopulationFit fit, Criteria criteria, int? set)
    {
        PopulationEstimate? estimate = fit.Status == FitStatus.Estimated ? fit.Estimate : null;
        double deviance = FitParts.Of(fit).Likelihood?.Result.Deviance?.Value ?? double.NaN;
        return new ComparedModel(() => name, () => fit, fit.Status, estimate, criteria, deviance)
        {
            ComparableSet = set,
            IsFitted = true,
        };
    }

    internal static ComparedModel Of(
        Func<string> name,
        CandidateFit candidate,
        double observed,
        Func<IPopulationFit> fit,
        bool isChosen
    )
    {
        PopulationEstimate? estimate = double.IsNaN(candidate.Total)
            ? null
            : new PopulationEstimate(observed, candidate.Total, Math.Sqrt(candidate.Variance));
        return new ComparedModel(
            name,
            fit,
            candidate.Status,
            estimate,
            candidate.Criteria(observed),
            candidate.Deviance
        )
        {
            IsChosen = isChosen,
        };
    }

    /// <summary>The criterion, or +∞ with no estimate.</summary>
    internal double Criterion(InformationCriterion criterion) =>
        Estimate is null ? double.PositiveInfinity : CriterionOfFit(criterion);

    /// <summary>The criterion, whether or not there is an estimate.</summary>
    internal double CriterionOfFit(InformationCriterion criterion) => criterion.Of(criteria);
}
