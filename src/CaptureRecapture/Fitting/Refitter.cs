namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for fitting a model again to new counts on the same rows. This is all that resampling knows
/// of a model. A result must not depend on what the workspace fitted before.
/// </summary>
internal abstract class Refitter
{
    /// <summary>Fits with a count for each row of the data.</summary>
    public abstract void Refit(double[] counts, Replicate result);

    /// <summary>
    /// Generates captures and fits them. They come from the original fit or, for a double bootstrap,
    /// from the last fit of <paramref name="parent"/>, a workspace of the same kind.
    /// </summary>
    public virtual void Simulate(Refitter? parent, RandomStream random, Replicate result) =>
        throw new NotSupportedException("This model cannot generate capture histories.");
}

/// <summary>Refits any model through its public interface.</summary>
internal sealed class ModelRefitter(IPopulationFit original, Targets targets, CancellationToken cancellationToken)
    : Refitter
{
    public override void Refit(double[] counts, Replicate result)
    {
        try
        {
            Read(original.Model.Fit(original.Data.WithCounts(counts), null, cancellationToken), result);
        }
        catch (CaptureDataException)
        {
            // The original data passed, so this replicate lost something that the model needs, such as a column's only
            // known value.
            result.Fail();
        }
    }

    private void Read(IPopulationFit fit, Replicate result)
    {
        if (fit.Status != FitStatus.Estimated)
        {
            result.Fail(fit.IsUnbounded);
            if (fit is PopulationFit { Verdict.Vanishes: true })
            {
                result.Observed[0] = fit.Data.Observed;
                result.Total[0] = fit.Data.Observed;
                result.Variance[0] = 0;
            }
            return;
        }

        foreach ((int target, PopulationEstimate estimate) in targets.Read(fit).Index())
        {
            result.Observed[target] = estimate.Observed;
            result.Total[target] = estimate.Total;
            result.Variance[target] = estimate.StandardError * estimate.StandardError;
        }
    }
}
