using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace CaptureRecapture;

/// <summary>
/// Stanley and Burnham's test of closure: Mt against a model in which individuals leave, and that against one in which
/// they join too.
/// </summary>
internal sealed class StanleyBurnham
{
    // A table of two by two in which some cell expects fewer than this is left out.
    private const double LeastExpected = 2;

    // With no root below this many times the number seen, Mt has no estimate.
    private const double HighestInflation = 1e7;

    private readonly int occasions;
    private readonly double seen;

    // For each occasion: those caught; of them, the new ones and those caught again later; those missed between two
    // captures; and those first caught after it.
    private readonly double[] caught;
    private readonly double[] fresh;
    private readonly double[] caughtAgain;
    private readonly double[] passedOver;
    private readonly double[] stillToCome;

    public StanleyBurnham(CaptureData data)
    {
        occasions = data.ListNames.Length;
        seen = data.Observed;
        caught = new double[occasions];
        fresh = new double[occasions];
        caughtAgain = new double[occasions];
        passedOver = new double[occasions];
        stillToCome = new double[occasions];
        for (int row = 0; row < data.RowCount; row++)
            Add(data.Histories[row], data.CountAt(row));
    }

    public (double ChiSquare, int Freedom) Overall()
    {
        if (caught.Contains(0) || TotalUnderMt() is not { } total)
            return (double.NaN, 0);

        double[] tables = [.. Enumerable.Range(1, occasions - 2).Select(NoRecruitment).OfType<double>()];
        return (AgainstMt(total) + tables.Sum(), occasions - 2 + tables.Length);
    }

    // The squared residual of a binomial count. One that is certain has none.
    private static double Binomial(double count, double trials, double chance)
    {
        double variance = trials * chance * (1 - chance);
        return variance > 1e-12 ? Math.Pow(count - (trials * chance), 2) / variance : 0;
    }

    private void Add(ulong history, double count)
    {
        int first = BitOperations.TrailingZeroCount(history);
        int last = BitOperations.Log2(history);
        fresh[first] += count;
        for (int j = 0; j <= last; j++)
        {
            bool isCaught = Subsets.Has(history, j);
            caught[j] += isCaught ? count : 0;
            caughtAgain[j] += isCaught && j < last ? count : 0;
            passedOver[j] += !isCaught && j > first ? count : 0;
            stillToCome[j] += j < first ? count : 0;
        }
    }

    // Of those known to be there at an occasion or later, whether the marked are caught at it as often as the unmarked.
    private double? NoRecruitment(int j)
    {
        double a = caught[j] - fresh[j];
        double b = passedOver[j];
        double c = fresh[j];
        double d = stillToCome[j];
        double all = a + b + c + d;
        if (Math.Min(a + b, c + d) * Math.Min(a + c, b + d) / all < LeastExpected)
            return null;
        return all * Math.Pow((a * d) - (b * c), 2) / ((a + b) * (c + d) * (a + c) * (b + d));
    }

    private double AgainstMt(double total)
    {
        // The chance of being caught from each occasion on.
        var from = new double[occasions + 1];
        for (int j = occasions - 1; j >= 0; j--)
            from[j] = 1 - ((1 - (caught[j] / total)) * (1 - from[j + 1]));

        double Of(int j) =>
            Binomial(caughtAgain[j], caught[j], from[j + 1])
            + Binomial(caught[j], caught[j] + passedOver[j] + stillToCome[j], caught[j] / total / from[j]);
        return Enumerable.Range(0, occasions - 1).Sum(Of);
    }

    // The maximum of the full likelihood, with the total as a real number.
    private double? TotalUnderMt()
    {
        double Slope(double total) =>
            SpecialFunctions.DiGamma(total + 1)
            - SpecialFunctions.DiGamma(total - seen + 1)
            + caught.Sum(count => double.LogP1(-count / total));
        if (!(Slope(seen) > 0))
            return seen;

        double above = 2 * seen;
        while (Slope(above) > 0 && above < HighestInflation * seen)
            above *= 2;
        bool hasRecaptures = Vectors.Sum(caught) > seen;
        return hasRecaptures && Brent.TryFindRoot(Slope, seen, above, 1e-10 * seen, 200, out double root) ? root : null;
    }
}
