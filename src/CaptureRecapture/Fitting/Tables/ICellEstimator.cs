namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for a model of a table, which estimates the number unobserved in each class.
/// </summary>
internal interface ICellEstimator
{
    /// <summary>The buffer that <see cref="Fit"/> reads its counts from.</summary>
    double[] Counts { get; }

    /// <summary>
    /// The last fit's expected count in each cell. For the unobserved it may be +∞, or NaN if it is arbitrary.
    /// </summary>
    double[] Expected { get; }

    /// <summary>Fits <see cref="Counts"/>. False if that failed.</summary>
    /// <param name="result">
    /// Says whether the variance is wanted, and takes the name of any model that was chosen.
    /// </param>
    bool Fit(Replicate result);

    /// <summary>The variance that the parameters' uncertainty gives to Σ weight·unobserved over the classes.</summary>
    double ParameterVariance(ReadOnlySpan<double> weights);
}
