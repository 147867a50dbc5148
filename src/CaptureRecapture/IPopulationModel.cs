namespace CaptureRecapture;

/// <summary>
/// Anything that turns data into a population size. Bootstraps, imputation and simulation studies take any model, your
/// own too. They call <see cref="Fit"/> from several threads at once, and name the model by its
/// <see cref="object.ToString"/>.
/// </summary>
public interface IPopulationModel
{
    /// <summary>
    /// Fits the model. Data that cannot answer gives a fit with a status and a reason, not an exception.
    /// </summary>
    /// <param name="data">The captures.</param>
    /// <param name="progress">
    /// Receives the share of the work done, from 0 to 1, where the work has steps to count.
    /// </param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The model and the data do not go together; the message says why.</exception>
    IPopulationFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    );
}
