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
    /// Generates captures from the original fit, and fits them. It is called only if the model's traits allow it.
    /// </summary>
    public abstract void Simulate(RandomStream random, Replicate result);

    /// <summary>
    /// A workspace for a double bootstrap's inner replicates. It generates captures from this one's last fit, not from
    /// the original.
    /// </summary>
    public abstract Refitter CreateInner();
}
