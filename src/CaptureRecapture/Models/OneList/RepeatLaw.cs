using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// A distribution of the times seen, and where its parameters are among a row's predictors. The base has the mean λ and
/// the variance λ + αλ², with α = 0 for the Poisson and 1 for the geometric. A share ω may be moved to 1.
/// </summary>
internal sealed record RepeatLaw(OneListEstimator Estimator, OneInflation? Kind)
{
    /// <summary>The predictor that is log λ.</summary>
    public const int Rate = 0;

    /// <summary>Predictors are held within ± this, so that no product of their exponentials overflows.</summary>
    public const double Limit = 100;

    /// <summary>The predictor that is log α, if α is fitted.</summary>
    public int? Dispersion => Estimator == OneListEstimator.NegativeBinomial ? 1 : null;

    /// <summary>The predictor that is logit ω, if there is inflation.</summary>
    public int? Inflation => Kind is null ? null : 1 + (Dispersion ?? 0);

    public int Predictors => 1 + (Inflation ?? Dispersion ?? 0);

    public bool IsPoisson => Estimator == OneListEstimator.Poisson;

    public static double Exp(double predictor) => Math.Exp(Math.Clamp(predictor, -Limit, Limit));

    public RepeatChances At(ReadOnlySpan<double> predictors)
    {
        double fixedSpread = IsPoisson ? 0 : 1;
        double spread = Dispersion is { } dispersion ? Exp(predictors[dispersion]) : fixedSpread;
        double share = Inflation is { } inflation ? LaneMath.Logistic(predictors[inflation]) : 0;
        return new RepeatChances(Exp(predictors[Rate]), spread, share, Kind == OneInflation.BeforeTruncation);
    }
}

/// <summary>One individual's chances: the plain counterpart of <see cref="RepeatKernel"/>.</summary>
internal struct RepeatChances
{
    private readonly double spread;

    // P(y + 1)/P(y) is this times (1 + αy)/(y + 1).
    private readonly double ratio;

    // Given that it was seen: the chance that is moved to 1, and what the base's chances are multiplied by.
    private readonly double extraOnes;
    private readonly double factor;

    // The last count, and the logarithm of its chance in the base, which does not underflow where λ is large.
    private int times;
    private double logChance;

    public RepeatChances(double rate, double spread, double share, bool inflatesBefore)
    {
        this.spread = spread;
        ratio = rate / (1 + (spread * rate));
        logChance = spread == 0 ? -rate : -SpecialFunctions.Log1p(spread * rate) / spread;

        // 1 − eˣ through tanh keeps all its digits when it is tiny, which MathNet's Expm1 does not.
        double half = Math.Tanh(-logChance / 2);
        double seenInBase = 2 * half / (1 + half);
        Seen = inflatesBefore ? share + ((1 - share) * seenInBase) : seenInBase;
        extraOnes = inflatesBefore ? share / Seen : share;
        factor = (1 - share) / Seen;
    }

    /// <summary>The chance of being seen at all.</summary>
    public double Seen { get; }

    /// <summary>Given that, the chance of being seen once; at the next call, twice; and so on.</summary>
    public double Next()
    {
        logChance += Math.Log(ratio * (1 + (spread * times)) / (times + 1));
        times++;
        return (factor * Math.Exp(logChance)) + (times == 1 ? extraOnes : 0);
    }
}
