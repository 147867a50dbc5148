namespace CaptureRecapture;

/// <summary>A log-linear model as replicates see it.</summary>
/// <param name="fitter">The workspace.</param>
/// <param name="fit">Loads and fits the workspace's counts, and says whether that worked.</param>
internal sealed class TableEstimator(TableFitter fitter, Func<Replicate, bool> fit) : ICellEstimator
{
    public double[] Counts => fitter.Counts;

    public double[] Expected => fitter.Fitted;

    public bool Fit(Replicate result) => fit(result);

    public double ParameterVariance(ReadOnlySpan<double> weights) => fitter.ParameterVariance(weights);
}
