namespace CaptureRecapture;

/// <summary>A maximised log-likelihood, and the information criteria that come from it.</summary>
/// <param name="LogLikelihood">NaN if there is none.</param>
/// <param name="Parameters">The number of coefficients.</param>
/// <param name="SampleSize">The number of individuals in the likelihood.</param>
internal readonly record struct Criteria(double LogLikelihood, int Parameters, double SampleSize)
{
    public static readonly Criteria None = new(double.NaN, 0, double.NaN);

    public double Aic => (2 * Parameters) - (2 * LogLikelihood);

    public double Bic => (Math.Log(SampleSize) * Parameters) - (2 * LogLikelihood);

    // With no more individuals than coefficients, the correction is infinite.
    public double Aicc => Aic + (2.0 * Parameters * (Parameters + 1) / Math.Max(0, SampleSize - Parameters - 1));
}
