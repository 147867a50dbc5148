using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>The tails of the Poisson distribution, at a cost that does not grow with the counts.</summary>
internal static class PoissonTails
{
    // The exact series takes about the root of the count in steps. From here on the expansion is right to nine digits.
    private const double LargeCount = 1e5;

    /// <summary>The smaller of the chances of at most a count, and of at least that; 1 if the mean is zero.</summary>
    public static double Smaller(double count, double mean)
    {
        if (!(mean > 0))
            return 1;
        if (count == 0)
            return Math.Exp(-mean);
        if (count >= LargeCount)
            return Math.Min(LargeGammaTail(count + 1, mean, side: 1), LargeGammaTail(count, mean, side: -1));

        double atMost = SpecialFunctions.GammaUpperRegularized(count + 1, mean);
        double atLeast = SpecialFunctions.GammaLowerRegularized(count, mean);
        return Math.Min(atMost, atLeast);
    }

    // Temme's uniform expansion, to its first term (DLMF 8.12): the upper tail on side 1, and the lower on side −1.
    private static double LargeGammaTail(double shape, double x, int side)
    {
        // Near the centre both formulas lose their digits, and their series take over.
        double gap = (x - shape) / shape;
        bool isCentral = Math.Abs(gap) < 1e-3;
        double eta = isCentral
            ? gap * (1 - (gap / 3) + (7 * gap * gap / 36) - (73 * gap * gap * gap / 540))
            : Math.Sign(gap) * Math.Sqrt(2 * (gap - Math.Log(x / shape)));
        double correction = isCentral ? (-1.0 / 3) + (eta / 12) : (1 / gap) - (1 / eta);

        double root = Math.Sqrt(shape);
        return Normal.CDF(0, 1, -side * eta * root) + (side * Normal.PDF(0, 1, eta * root) * correction / root);
    }
}
