namespace CaptureRecapture;

/// <summary>
/// A likelihood, as a map from each row's linear predictors to its score and curvature. The information between a row's
/// predictors is diag(curvature) − left·rightᵀ. Rows that pad a tile have zero responses, and must give zeros.
/// </summary>
internal abstract class RowKernel
{
    /// <summary>How many of the predictors, from the first, have the rank-one part.</summary>
    public virtual int Coupled => 0;

    public abstract void Evaluate<T>(in Tile tile)
        where T : struct, ILanes<T>;
}
