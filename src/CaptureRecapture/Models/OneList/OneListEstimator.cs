namespace CaptureRecapture;

/// <summary>How the number never seen on one list is inferred from the repeats.</summary>
public enum OneListEstimator
{
    /// <summary>
    /// Individuals with the same covariates have the same rate. If they differ, the total is too low.
    /// </summary>
    Poisson,

    /// <summary>Their rates vary as an exponential distribution does.</summary>
    Geometric,

    /// <summary>Their rates vary as a gamma distribution, of fitted spread. It often has no estimate.</summary>
    NegativeBinomial,

    /// <summary>From those seen once or twice alone. Where rates vary, it is a lower bound.</summary>
    Chao,

    /// <summary>The Poisson total, with its rate from those seen once or twice alone.</summary>
    Zelterman,
}
