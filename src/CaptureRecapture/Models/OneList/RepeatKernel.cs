using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The likelihood of any <see cref="RepeatLaw"/>, without the factorials. It is written once, as a formula in
/// <see cref="Jet{T}"/>s, which carry its derivatives along. Response 0 is the number of individuals, and response 1
/// the times y that each was seen.
/// </summary>
internal sealed unsafe class RepeatKernel(RepeatLaw law) : RowKernel
{
    public override int CrossedCount => law.Predictors * (law.Predictors - 1) / 2;

    // The pairs (0, 1), (0, 2) and (1, 2).
    public override int Crossed(int a, int b) => a == b ? -1 : a + b - 1;

    [MethodImpl(Jit.Hot)]
    public override void Evaluate<T>(in Tile tile)
    {
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            Jet<T> sum = LogLikelihood(new Parts<T>(law, tile, i), tile.Response(1) + i) * T.Load(tile.Response(0) + i);
            sum.Value.Store(tile.Value + i);
            for (int b = 0; b < tile.Predictors; b++)
            {
                sum.Slope(b).Store(tile.Score(b) + i);
                (default(T) - sum.Bend(b, b)).Store(tile.Curvature(b) + i);
                for (int a = 0; a < b; a++)
                    (default(T) - sum.Bend(a, b)).Store(tile.Crossed(Crossed(a, b)) + i);
            }
        }
    }

    // Σ log(1 + jα) over j < y, which stands for the negative binomial's gamma functions and stays exact as α → 0.
    [MethodImpl(Jit.Hot)]
    private static Jet<T> Rising<T>(in Jet<T> logSpread, double* times)
        where T : struct, ILanes<T>
    {
        T spread = LaneMath.Exp(logSpread.Value);
        T value = default;
        T slope = default;
        T bend = default;
        double most = Vectors.Longest(new ReadOnlySpan<double>(times, T.Count));
        for (double j = 1; j < most; j++)
        {
            T term = T.IfPositive(T.Load(times) - T.Of(j), T.Of(j) * spread, default);
            T inverse = T.Of(1) / (T.Of(1) + term);
            value += LaneMath.LogOfOnePlus(term);
            slope += term * inverse;
            bend += term * inverse * inverse;
        }
        return logSpread.Through(value, slope, bend);
    }

    [MethodImpl(Jit.Hot)]
    private Jet<T> LogLikelihood<T>(in Parts<T> parts, double* times)
        where T : struct, ILanes<T>
    {
        T y = T.Load(times);
        Jet<T> logChance = (parts.LogRatio * y) - parts.MinusLogZero;
        if (law.Dispersion is not null)
            logChance += Rising(parts.LogSpread, times);
        Jet<T> truncated = logChance - parts.LogSeenInBase;
        if (law.Kind is null)
            return truncated;

        // Adding ω to (1 − ω)P multiplies it by 1 + odds/P.
        T isOne = T.IfPositive(y - T.Of(1.5), default, T.Of(1));
        if (law.Kind == OneInflation.AfterTruncation)
            return truncated + ((parts.LogitShare - truncated).Softplus() * isOne) - parts.LogitShare.Softplus();
        return truncated
            + ((parts.LogitShare - logChance).Softplus() * isOne)
            - (parts.LogitShare - parts.LogSeenInBase).Softplus();
    }

    /// <summary>
    /// Each row's unseen individuals n(1 − φ)/φ as the value, their variance as the spare, and their gradient as the
    /// score.
    /// </summary>
    public sealed class Unseen(RepeatLaw law) : RowKernel
    {
        [MethodImpl(Jit.Hot)]
        public override void Evaluate<T>(in Tile tile)
        {
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
            {
                // The odds of being missed are P(0)/(1 − P(0)), with the odds of ω added to the divisor if it comes
                // first.
                var parts = new Parts<T>(law, tile, i);
                Jet<T> logOdds = default(Jet<T>) - parts.MinusLogZero - parts.LogSeenInBase;
                if (law.Kind == OneInflation.BeforeTruncation)
                    logOdds -= (parts.LogitShare - parts.LogSeenInBase).Softplus();

                Jet<T> odds = logOdds.Exp();
                Jet<T> unseen = odds * T.Load(tile.Response(0) + i);
                unseen.Value.Store(tile.Value + i);
                (unseen.Value * (T.Of(1) + odds.Value)).Store(tile.Spare + i);
                for (int a = 0; a < tile.Predictors; a++)
                    unseen.Slope(a).Store(tile.Score(a) + i);
            }
        }
    }

    /// <summary>What does not depend on y, for one vector of rows.</summary>
    private readonly struct Parts<T>
        where T : struct, ILanes<T>
    {
        [MethodImpl(Jit.Hot)]
        public Parts(RepeatLaw law, in Tile tile, nint i)
        {
            Jet<T> logRate = Predictor(tile, i, RepeatLaw.Rate);
            LogSpread = Predictor(tile, i, law.Dispersion);
            LogitShare = Predictor(tile, i, law.Inflation);
            if (law.IsPoisson)
            {
                LogRatio = logRate;
                MinusLogZero = logRate.Exp();
            }
            else
            {
                // log(1 + αλ).
                Jet<T> logDivisor = (logRate + LogSpread).Softplus();
                LogRatio = logRate - logDivisor;
                MinusLogZero = logDivisor * (default(Jet<T>) - LogSpread).Exp();
            }

            (T missed, T seen) = LaneMath.Decay(MinusLogZero.Value);
            T odds = missed / seen;
            LogSeenInBase = MinusLogZero.Through(LaneMath.Log(seen), odds, default(T) - (odds / seen));
        }

        /// <summary>log α, which is 0 for the geometric.</summary>
        public Jet<T> LogSpread { get; }

        public Jet<T> LogitShare { get; }

        /// <summary>log(λ/(1 + αλ)).</summary>
        public Jet<T> LogRatio { get; }

        /// <summary>−log P(0), in the base.</summary>
        public Jet<T> MinusLogZero { get; }

        /// <summary>log(1 − P(0)).</summary>
        public Jet<T> LogSeenInBase { get; }

        private static Jet<T> Predictor(in Tile tile, nint i, int? position) =>
            position is { } k
                ? Jet<T>.Variable(k, LaneMath.Within(T.Load(tile.Predictor(k) + i), RepeatLaw.Limit))
                : default;
    }
}
