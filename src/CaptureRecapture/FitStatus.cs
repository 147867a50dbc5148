namespace CaptureRecapture;

/// <summary>Whether a fit has an estimate.</summary>
public enum FitStatus
{
    /// <summary>There is a finite estimate.</summary>
    Estimated,

    /// <summary>Under this model the data does not determine the population size.</summary>
    NotEstimable,

    /// <summary>The solver stopped without reaching a maximum, or the Markov chains did not converge.</summary>
    NotConverged,
}
