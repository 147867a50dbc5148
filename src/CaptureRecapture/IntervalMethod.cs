namespace CaptureRecapture;

/// <summary>
/// How a confidence interval is made. Percentile, BCa, studentized and double come from a bootstrap, and the others
/// from a fit. f₀ is the number unobserved.
/// </summary>
public enum IntervalMethod
{
    /// <summary>The estimate ± z standard errors. It ignores the skew, and covers poorly in small studies.</summary>
    Wald,

    /// <summary>Chao's interval, which takes f₀ as log-normal.</summary>
    LogNormal,

    /// <summary>log f₀ ± z standard errors, from the coefficients' uncertainty alone.</summary>
    LogWald,

    /// <summary>The multinomial profile likelihood of a log-linear model or a removal estimator.</summary>
    Profile,

    /// <summary>Quantiles of the replicates.</summary>
    Percentile,

    /// <summary>Quantiles corrected for bias, and for skew as measured by a jackknife.</summary>
    Bca,

    /// <summary>The bootstrap-t, on the scale of log f₀.</summary>
    Studentized,

    /// <summary>Quantiles calibrated by a second bootstrap within each replicate.</summary>
#pragma warning disable CA1720 // The method's name in the literature, not the type's.
    Double,
#pragma warning restore CA1720

    /// <summary>
    /// With no strata: the hypergeometric limits of two independent lists, from the Petersen or Chapman estimator; or
    /// the Poisson limits of the recaptures, from Schnabel's.
    /// </summary>
    Exact,

    /// <summary>
    /// The central part of a posterior distribution. A Bayesian model has this interval, and no other.
    /// </summary>
    Credible,

    /// <summary>
    /// Limits for 1/N, inverted: the published ones of the Schnabel and Schumacher-Eschmeyer estimators, with no
    /// strata.
    /// </summary>
    Reciprocal,

    /// <summary>
    /// The log-normal interval, with a lower limit that takes the number missed as a Poisson count, and so can allow
    /// that nobody was. It replaces the log-normal one by default where f₀ is below 20.
    /// </summary>
    PoissonLogNormal,

    /// <summary>
    /// A credible interval, widened by an <see cref="Allowance"/> for what no data can test. It is given beside the
    /// credible one, and is not asked for by name.
    /// </summary>
    Calibrated,
}
