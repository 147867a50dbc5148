using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Multinomial logits against a reference outcome. Response 0 is the number of trials, and response 1 + k the number
/// with outcome k.
/// </summary>
internal sealed unsafe class MultinomialKernel(int outcomes) : RowKernel
{
    public override int Coupled => outcomes;

    [MethodImpl(Jit.Hot)]
    public override void Evaluate<T>(in Tile tile)
    {
        T lowest = T.Of(-LaneMath.LogitLimit);
        T highest = T.Of(LaneMath.LogitLimit);
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            T trials = T.Load(tile.Response(0) + i);
            T sum = T.Of(1);
            T value = default;
            for (int k = 0; k < outcomes; k++)
            {
                T logit = T.Clamp(T.Load(tile.Predictor(k) + i), lowest, highest);
                T odds = LaneMath.Exp(logit);
                odds.Store(tile.Left(k) + i);
                sum += odds;
                value = T.MultiplyAdd(T.Load(tile.Response(1 + k) + i), logit, value);
            }

            (value - (trials * LaneMath.Log(sum))).Store(tile.Value + i);
            for (int k = 0; k < outcomes; k++)
            {
                T p = T.Load(tile.Left(k) + i) / sum;
                T expected = trials * p;
                (T.Load(tile.Response(1 + k) + i) - expected).Store(tile.Score(k) + i);
                expected.Store(tile.Curvature(k) + i);
                p.Store(tile.Left(k) + i);
                expected.Store(tile.Right(k) + i);
            }
        }
    }
}
