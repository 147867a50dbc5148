namespace CaptureRecapture;

/// <summary>One row of a <see cref="ModelComparison"/>.</summary>
public sealed class ComparedModel
{
    // A search can have 100,000 rows, so each is named, and given its interval, only when that is asked for.
    private readonly Func<string> name;
    private readonly Func<ConfidenceInterval>? ownInterval;

    internal ComparedModel(
        Func<string> name,
        FitStatus status,
        PopulationEstimate? estimate,
        double aic,
        double bic,
        double deviance,
        Func<ConfidenceInterval>? ownInterval = null
    )
    {
        this.name = name;
        Status = status;
        Estimate = estimate;
        Aic = aic;
        Bic = bic;
        Deviance = deviance;
        this.ownInterval = ownInterval;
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
            return field ??= ownInterval?.Invoke() ?? Estimate.Interval();
        }
    }

    /// <summary>The AIC, or NaN for a model with no likelihood.</summary>
    public double Aic { get; }

    /// <summary>The BIC, or NaN for a model with no likelihood.</summary>
    public double Bic { get; }

    /// <summary>The deviance, or NaN for a model that is not log-linear.</summary>
    public double Deviance { get; }

    /// <summary>
    /// The model's share of the evidence, exp(−criterion/2) normalised: 0 with no estimate, and NaN if the likelihoods
    /// cannot be compared.
    /// </summary>
    public double Weight { get; internal set; } = double.NaN;

    /// <summary>The name and the estimate.</summary>
    public override string ToString() => $"{Name}: {Estimate?.ToString() ?? Show.Kebab(Status)}";

    internal static ComparedModel Of(string name, IPopulationFit fit)
    {
        LikelihoodFit? likelihood = FitParts.Of(fit).Likelihood;
        return new ComparedModel(
            () => name,
            fit.Status,
            fit.Status == FitStatus.Estimated ? fit.Estimate : null,
            likelihood?.Aic ?? double.NaN,
            likelihood?.Bic ?? double.NaN,
            likelihood?.Result.Deviance?.Value ?? double.NaN,
            () => fit.Interval()
        );
    }

    internal static ComparedModel Of(Func<string> name, CandidateFit fit, double observed)
    {
        PopulationEstimate? estimate = double.IsNaN(fit.Total)
            ? null
            : new PopulationEstimate(observed, fit.Total, Math.Sqrt(fit.Variance));
        return new ComparedModel(name, fit.Status, estimate, fit.Aic, fit.Bic(observed), fit.Deviance);
    }

    /// <summary>The criterion, or +∞ with no estimate.</summary>
    internal double Criterion(InformationCriterion criterion)
    {
        if (Estimate is null)
            return double.PositiveInfinity;
        return criterion == InformationCriterion.Aic ? Aic : Bic;
    }
}
