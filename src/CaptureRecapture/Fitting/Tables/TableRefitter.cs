namespace CaptureRecapture;

/// <summary>Replicates of a log-linear model, or of a search among several on one table.</summary>
/// <param name="fitter">The workspace.</param>
/// <param name="targets">The totals wanted.</param>
/// <param name="original">The original fit's counts.</param>
/// <param name="fit">Fits the counts loaded in the workspace, and says whether that worked.</param>
internal sealed class TableRefitter(TableFitter fitter, Targets targets, double[] original, Func<Replicate, bool> fit)
    : CellRefitter(fitter.Table.Map, targets, original, fitter.Counts)
{
    protected override double[] Expected => fitter.Fitted;

    protected override double ParameterVariance(ReadOnlySpan<double> weights) => fitter.ParameterVariance(weights);

    protected override bool Fit(Replicate result)
    {
        fitter.Load();
        return fit(result);
    }
}
