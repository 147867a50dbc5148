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

    /// <summary>Schnabel's, from the marked share of each of several catches.</summary>
    Schnabel,

    /// <summary>Chapman's less biased form of it, which adds 1 to the recaptures.</summary>
    SchnabelChapman,

    /// <summary>Schumacher and Eschmeyer's regression of the marked share on the marks at large.</summary>
    SchumacherEschmeyer,

    /// <summary>Zippin's removal estimator, from how the first captures fall off.</summary>
    Zippin,

    /// <summary>Carle and Strub's steadier version, with a uniform prior on the chance of capture.</summary>
    CarleStrub,

    /// <summary>Burnham and Overton's jackknife, for individuals who differ in their chance of capture.</summary>
    Jackknife,

    /// <summary>Chao's lower bound for such individuals, n + f₁²/(2f₂), from those caught once and twice.</summary>
    Chao,

    /// <summary>Its bias-corrected form, which has a value even where nobody was caught twice.</summary>
    ChaoBiasCorrected,
}
