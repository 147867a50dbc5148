using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace CaptureRecapture;

/// <summary>Special functions in the forms that stay accurate for large populations.</summary>
internal static class Special
{
    // From here on, the terms that Stirling's series leaves out are below rounding error.
    private const double StirlingFrom = 1000;

    // With more degrees of freedom than this, Student's t is the normal to five digits.
    private const double NormalFrom = 1e5;

    // A rank this close to a whole number is one.
    private const double RankRounding = 1e-9;

    /// <summary>log((x + gap)!/x!), without subtracting two huge log-gammas.</summary>
    public static double LogFactorialRatio(double x, double gap)
    {
        double y = x + gap;
        if (Math.Min(x, y) < StirlingFrom)
            return SpecialFunctions.GammaLn(y + 1) - SpecialFunctions.GammaLn(x + 1);
        return ((x + 0.5) * SpecialFunctions.Log1p(gap / x))
            + (gap * (Math.Log(y) - 1))
            + (1 / (12 * y))
            - (1 / (12 * x));
    }

    /// <summary>The normal deviate that leaves (1 − level)/2 in each tail.</summary>
    public static double Deviate(double level) => Normal.InvCDF(0, 1, 0.5 + (level / 2));

    /// <summary>
    /// The same for Student's t, with at least one degree of freedom. MathNet's own looks no further than 800.
    /// </summary>
    public static double StudentDeviate(double level, double freedom)
    {
        double normal = Deviate(level);
        double Excess(double logT) =>
            Math.Log(
                SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + Math.Exp(2 * logT)))
                    / (1 - level)
            );

        if (!(freedom < NormalFrom && Excess(Math.Log(normal)) > 0))
            return normal;

        // It lies above the normal's, and doubling soon passes it.
        double above = 2 * normal;
        while (Excess(Math.Log(above)) > 0)
            above *= 2;
        return Math.Exp(Brent.FindRoot(Excess, Math.Log(above / 2), Math.Log(above), accuracy: 1e-10));
    }

    /// <summary>A quantile of the gamma with rate 1. For a large shape, it is Wilson and Hilferty's cube.</summary>
    public static double GammaQuantile(double shape, double probability)
    {
        if (shape < NormalFrom)
            return Gamma.InvCDF(shape, 1, probability);
        double variance = 1 / (9 * shape);
        return shape * Math.Pow(1 - variance + (Math.Sqrt(variance) * Normal.InvCDF(0, 1, probability)), 3);
    }

    /// <summary>
    /// Moves a limit away from the estimate by t/z, for a spread that was itself estimated on few degrees of freedom.
    /// </summary>
    public static double WidenToStudent(double limit, double estimate, double level, double freedom) =>
        freedom < NormalFrom
            ? estimate + ((limit - estimate) * StudentDeviate(level, freedom) / Deviate(level))
            : limit;

    /// <summary>
    /// The quantile of sorted values that may be infinite, interpolated as R's type 6: rank (n + 1)·p.
    /// </summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double probability)
    {
        if (sorted.IsEmpty)
            return double.NaN;
        double rank = Math.Clamp(((sorted.Length + 1) * probability) - 1, 0, sorted.Length - 1);
        int below = (int)Math.Floor(rank + RankRounding);
        double share = rank - below;
        if (share < RankRounding || double.IsInfinity(sorted[below]))
            return sorted[below];
        return sorted[below] + (share * (sorted[below + 1] - sorted[below]));
    }
}
