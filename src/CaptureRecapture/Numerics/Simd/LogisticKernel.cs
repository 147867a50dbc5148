using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>Logistic regression, with the trials and the successes in two of the responses.</summary>
internal sealed unsafe class LogisticKernel(int trials, int successes) : RowKernel
{
    /// <summary>
    /// Writes the score and curvature of predictor k, and adds its log-likelihood to the value. The inputs may be its
    /// left and right columns.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Binomial<T>(in Tile tile, int k, double* trials, double* successes)
        where T : struct, ILanes<T>
    {
        double* score = tile.Score(k);
        double* curvature = tile.Curvature(k);
        tile.Probabilities<T>(k, score, curvature);
        if (tile.NeedValue)
            AddLogLikelihood<T>(tile, k, trials, successes, curvature);
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            T expected = T.Load(trials + i) * T.Load(score + i);
            (T.Load(successes + i) - expected).Store(score + i);
            (expected * T.Load(curvature + i)).Store(curvature + i);
        }
    }

    /// <summary>value += successes·logit + trials·log(complement).</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddLogLikelihood<T>(in Tile tile, int k, double* trials, double* successes, double* complement)
        where T : struct, ILanes<T>
    {
        double* value = tile.Value;
        double* logit = tile.Predictor(k);
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            T term = T.MultiplyAdd(
                T.Load(successes + i),
                T.Load(logit + i),
                T.Load(trials + i) * LaneMath.Log(T.Load(complement + i))
            );
            (T.Load(value + i) + term).Store(value + i);
        }
    }

    public override void Evaluate<T>(in Tile tile)
    {
        if (tile.NeedValue)
            tile.Fill(tile.Value, 0);
        Binomial<T>(tile, 0, tile.Response(trials), tile.Response(successes));
    }
}
