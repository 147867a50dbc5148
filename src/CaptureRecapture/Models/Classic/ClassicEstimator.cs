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
