namespace CaptureRecapture;

/// <summary>A log-likelihood to maximise.</summary>
internal interface IObjective
{
    /// <summary>
    /// Writes the score and the upper triangle of the information. The value returned counts only if
    /// <paramref name="needValue"/>.
    /// </summary>
    double Evaluate(double[] coefficients, bool needValue, double[] score, double[] information);
}
