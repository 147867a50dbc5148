using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Each row's unseen individuals m(1 − φ)/φ as the value, their variance m(1 − φ)/φ² as the spare, and their gradient
/// as the score.
/// </summary>
internal sealed unsafe class HugginsUnseenKernel(int lists) : RowKernel
{
    [MethodImpl(Jit.Hot)]
    public override void Evaluate<T>(in Tile tile)
    {
        double* individuals = tile.Response(0);
        double* unseen = tile.Value;
        double* variance = tile.Spare;

        // This leaves 1/φ in the variance's column, and 1 − φ in that of the unseen.
        HugginsKernel.Detection<T>(tile, lists, variance, unseen);
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            T weight = T.Load(variance + i);
            T number = T.Load(individuals + i) * T.Load(unseen + i) * weight;
            number.Store(unseen + i);
            (number * weight).Store(variance + i);
        }

        if (!tile.NeedValue)
            return;

        // The scores of the recapture predictors stay zero: the total does not depend on them.
        for (int k = 0; k < lists; k++)
        {
            double* score = tile.Score(k);
            double* p = tile.Left(k);
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
                (default(T) - (T.Load(variance + i) * T.Load(p + i))).Store(score + i);
        }
    }
}
