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
    public double Aic => AicOf(LogLikelihood, ParameterCount);

    /// <summary>
    /// The Bayesian information criterion, with the individuals in the likelihood as the sample size.
    /// </summary>
    public double Bic => BicOf(LogLikelihood, ParameterCount, Result.SampleSize);

    internal LikelihoodResult Result { get; }

    internal static double AicOf(double logLikelihood, int parameters) => (2 * parameters) - (2 * logLikelihood);

    internal static double BicOf(double logLikelihood, int parameters, double sampleSize) =>
        (Math.Log(sampleSize) * parameters) - (2 * logLikelihood);
}
