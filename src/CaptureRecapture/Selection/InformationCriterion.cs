namespace CaptureRecapture;

/// <summary>How a model's fit is traded against its number of parameters.</summary>
public enum InformationCriterion
{
    /// <summary>Akaike's: 2 for each parameter.</summary>
    Aic,

    /// <summary>
    /// The Bayesian: the log of the number observed for each parameter, which favours simpler models.
    /// </summary>
    Bic,
}
