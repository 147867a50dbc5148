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

    /// <summary>AIC with a correction for small samples, which takes the number observed as the sample size.</summary>
    Aicc,
}

/// <summary>What each criterion is.</summary>
internal static class InformationCriteria
{
    public static double Of(this InformationCriterion criterion, Criteria fit) =>
        criterion switch
        {
            InformationCriterion.Aic => fit.Aic,
            InformationCriterion.Aicc => fit.Aicc,
            _ => fit.Bic,
        };

    public static string Abbreviation(this InformationCriterion criterion) =>
        criterion == InformationCriterion.Aicc ? "AICc" : criterion.ToString().ToUpperInvariant();
}
