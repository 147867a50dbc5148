using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>Special functions in the forms that stay accurate for large populations.</summary>
internal static class Special
{
    // From here on, the terms that Stirling's series leaves out are below rounding error.
    private const double StirlingFrom = 1000;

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
