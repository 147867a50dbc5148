namespace CaptureRecapture;

/// <summary>
/// Gives XᵀWX as the information, with response 0 as the weights, and Xᵀr as the score, with the last response as r.
/// With <paramref name="weighsEach"/>, response k holds the weights of predictor k.
/// </summary>
internal sealed unsafe class GramKernel(int responses, bool weighsEach = false) : RowKernel
{
    public override void Evaluate<T>(in Tile tile)
    {
        for (int k = 0; k < tile.Predictors; k++)
        {
            tile.Copy(tile.Response(weighsEach ? k : 0), tile.Curvature(k));
            tile.Copy(tile.Response(responses - 1), tile.Score(k));
        }
    }
}
