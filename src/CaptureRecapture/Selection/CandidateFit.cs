namespace CaptureRecapture;

/// <summary>What a search knows of a fitted model. The total is NaN if the model has no estimate.</summary>
internal readonly record struct CandidateFit(
    double LogLikelihood,
    int Parameters,
    double Total,
    double Variance,
    double Deviance,
    bool Converged
)
{
    public static readonly CandidateFit Failed = new(
        double.NaN,
        0,
        double.NaN,
        double.NaN,
        double.NaN,
        Converged: false
    );

    public FitStatus Status
    {
        get
        {
            if (!Converged)
                return FitStatus.NotConverged;
            return double.IsNaN(Total) ? FitStatus.NotEstimable : FitStatus.Estimated;
        }
    }

    public Criteria Criteria(double observed) => new(LogLikelihood, Parameters, observed);

    /// <summary>The criterion, or +∞ for a model with no estimate, which can never be chosen.</summary>
    public double Criterion(InformationCriterion criterion, double observed)
    {
        if (double.IsNaN(Total))
            return double.PositiveInfinity;
        return criterion.Of(Criteria(observed));
    }
}

/// <summary>A search's choice, and every model that it weighed. A model is a flag for each interaction.</summary>
internal sealed record Exploration(bool[] Chosen, IReadOnlyList<(bool[] Model, CandidateFit Fit)> Considered);
