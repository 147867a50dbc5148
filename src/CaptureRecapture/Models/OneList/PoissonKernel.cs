using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The zero-truncated Poisson, which is common enough to be written out: it is several times faster than
/// <see cref="RepeatKernel"/>. Those seen have the mean μ = λ/φ and the variance μ(1 + λ − μ).
/// </summary>
internal sealed unsafe class PoissonKernel : RowKernel
{
    [MethodImpl(Jit.Hot)]
    public override void Evaluate<T>(in Tile tile)
    {
        double* predictor = tile.Predictor(0);
        double* counts = tile.Response(0);
        double* times = tile.Response(1);
        double* score = tile.Score(0);
        double* curvature = tile.Curvature(0);
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            T logRate = LaneMath.Within(T.Load(predictor + i), RepeatLaw.Limit);
            T rate = LaneMath.Exp(logRate);
            T seen = LaneMath.Decay(rate).Gone;
            T mean = rate / seen;
            T individuals = T.Load(counts + i);
            T y = T.Load(times + i);
            (individuals * (y - mean)).Store(score + i);
            (individuals * mean * (T.Of(1) + (rate - mean))).Store(curvature + i);
            if (tile.NeedValue)
                (individuals * ((y * logRate) - rate - LaneMath.Log(seen))).Store(tile.Value + i);
        }
    }
}

/// <summary>
/// For the Poisson, Chao and Zelterman: each row's unseen individuals as the value, their variance as the spare, and
/// their gradient as the score.
/// </summary>
internal sealed unsafe class RateUnseenKernel(OneListEstimator estimator) : RowKernel
{
    [MethodImpl(Jit.Hot)]
    public override void Evaluate<T>(in Tile tile)
    {
        bool isChao = estimator == OneListEstimator.Chao;
        double* weighted = tile.Response(isChao ? OnesAndTwosLikelihood.Trials : 0);
        T multiple = T.Of(estimator == OneListEstimator.Poisson ? 1 : 2);
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            // m is the number unseen for each one seen, and `fall` is minus the slope of log m in log λ.
            T rate = multiple * LaneMath.Exp(LaneMath.Within(T.Load(tile.Predictor(0) + i), RepeatLaw.Limit));
            T m;
            T fall;
            if (isChao)
            {
                m = T.Of(1) / (rate + (T.Of(0.5) * rate * rate));
                fall = m * (rate + (rate * rate));
            }
            else
            {
                (T missed, T seen) = LaneMath.Decay(rate);
                m = missed / seen;
                fall = rate / seen;
            }

            T unseen = T.Load(weighted + i) * m;
            unseen.Store(tile.Value + i);
            (unseen * (T.Of(1) + m)).Store(tile.Spare + i);
            (default(T) - (unseen * fall)).Store(tile.Score(0) + i);
        }
    }
}
