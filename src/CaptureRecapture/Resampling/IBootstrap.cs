namespace CaptureRecapture;

/// <summary>A way to measure a fit's uncertainty by fitting its model to resampled data.</summary>
public interface IBootstrap
{
    /// <summary>Draws and fits the replicates.</summary>
    /// <param name="fit">A fit that has an estimate.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The fit has no estimate.</exception>
    /// <exception cref="NotSupportedException">
    /// The model cannot be resampled in this way; the message says what to use.
    /// </exception>
    BootstrapResult Run(
        IPopulationFit fit,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    );
}
