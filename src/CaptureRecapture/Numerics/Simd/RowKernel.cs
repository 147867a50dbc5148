namespace CaptureRecapture;

/// <summary>
/// A likelihood, as a map from each row's linear predictors to its score and curvature. The information between a row's
/// predictors is diag(curvature) − left·rightᵀ, and any crossed curvatures. Rows that pad a tile have zero responses,
/// and must give zeros.
/// </summary>
internal abstract class RowKernel
{
    /// <summary>How many of the predictors, from the first, have the rank-one part.</summary>
    public virtual int Coupled => 0;

    /// <summary>How many pairs of predictors have a curvature between them, beyond the rank-one part.</summary>
    public virtual int CrossedCount => 0;

    /// <summary>The position of two predictors among those pairs, or −1.</summary>
    public virtual int Crossed(int a, int b) => -1;

    public abstract void Evaluate<T>(in Tile tile)
        where T : struct, ILanes<T>;
}
