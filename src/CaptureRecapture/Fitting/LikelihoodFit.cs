namespace CaptureRecapture;

/// <summary>A fit by maximum likelihood, with its coefficients and information criteria.</summary>
public abstract class LikelihoodFit : PopulationFit
{
    private protected LikelihoodFit(IPopulationModel model, CaptureData data, LikelihoodResult result)
        : base(model, data, result.Verdict, result.Warnings)
    {
        Result = result;
        Coefficients = result.Coefficients.AsReadOnly();
    }

    /// <summary>The coefficients, without the aliased ones. Empty if the solver did not converge.</summary>
    public IReadOnlyList<Coefficient> Coefficients { get; }

    /// <summary>
    /// The maximised log-likelihood (its supremum, on a boundary), without any prior. NaN if the solver did not
    /// converge.
    /// </summary>
    public double LogLikelihood => Result.LogLikelihood;

    /// <summary>The number of coefficients that the information criteria count.</summary>
    public int ParameterCount => Result.Parameters;

    /// <summary>Akaike's information criterion.</summary>
    public double Aic => Result.Criteria.Aic;

    /// <summary>AIC corrected for small samples, with the individuals in the likelihood as the sample size.</summary>
    public double Aicc => Result.Criteria.Aicc;

    /// <summary>
    /// The Bayesian information criterion, with the individuals in the likelihood as the sample size.
    /// </summary>
    public double Bic => Result.Criteria.Bic;

    internal LikelihoodResult Result { get; }

    internal CoefficientTable Table => new(Result.Coefficients, Result.Covariance);

    /// <summary>
    /// A new covariance matrix of the <see cref="Coefficients"/>, in their order. It has NaN for any with no finite
    /// value.
    /// </summary>
    public double[,] Covariance() => Result.Covariance();
}
