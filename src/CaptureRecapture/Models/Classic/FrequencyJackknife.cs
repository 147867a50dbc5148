using System.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// Burnham and Overton's jackknife. Each order gives a weighted sum of the frequencies. Tests of each against the next
/// choose an order, and the total is interpolated between that and the one before.
/// </summary>
internal sealed class FrequencyJackknife
{
    // The chi-squared 5% point, as the method rounds it for choosing, and for the chance of stopping at an order.
    private const double Critical = 3.84;
    private const double PreciseCritical = 3.8415;

    private readonly int highest;

    // What each order adds to the total for an individual caught r times, beyond 1, indexed [order][r].
    private readonly double[][] extras;

    public FrequencyJackknife(int occasions)
    {
        highest = Math.Min(CaptureSummary.MostTimes, occasions);
        extras = Vectors.Generate(highest + 1, k => Vectors.Generate(highest + 1, r => Extra(occasions, k, r)));
    }

    public ClosedForm Estimate(CaptureSummary summary)
    {
        double n = summary.Observed;
        double Sum(Func<int, double> weight) =>
            Enumerable.Range(1, highest).Sum(r => weight(r) * summary.Frequencies[r]);

        double[] totals = Vectors.Generate(highest + 1, k => n + Sum(r => extras[k][r]));
        double[] variances = Vectors.Generate(highest + 1, k => Sum(r => extras[k][r] * (1 + extras[k][r])));
        double Test(int k)
        {
            double once = summary.Frequencies[1];
            if (k == 0)
                return totals[1] * once / (totals[1] - once);
            if (k == highest)
                return 0;
            double step = Math.Pow(totals[k + 1] - totals[k], 2);
            double squares = Sum(r => Math.Pow(extras[k + 1][r] - extras[k][r], 2));
            return step == 0 || n == 1 ? 0 : step * (n - 1) / Math.Max(0, (n * squares) - step);
        }

        double[] tests = Vectors.Generate(highest + 1, Test);
        int order = Array.FindIndex(tests, 1, test => test < Critical);
        double before = tests[order - 1];
        double share = before > Critical && double.IsFinite(before) ? (before - Critical) / (before - tests[order]) : 1;
        double total = (share * totals[order]) + ((1 - share) * totals[order - 1]);
        return total < n
            ? new ClosedForm(totals[1], variances[1], IsMakeshift: true)
            : new ClosedForm(total, Variance(totals, variances, tests));
    }

    // The sum alternates over powers of t, so it is taken in whole numbers.
    private static double Extra(int occasions, int order, int times)
    {
        static BigInteger Choose(int n, int k) => k == 0 ? 1 : Choose(n - 1, k - 1) * n / k;

        BigInteger sum = 0;
        BigInteger factorial = 1;
        for (int j = 0; j <= order; j++)
        {
            BigInteger term = Choose(order, j) * BigInteger.Pow(occasions - j, order) * Choose(j, times);
            sum += j % 2 == 0 ? -term : term;
            factorial *= Math.Max(1, j);
        }
        return (double)sum / (double)(factorial * Choose(occasions, times));
    }

    // The chance that a test gives less than the critical value, if its noncentrality is what it seems.
    private static double ChanceOfStopping(double test)
    {
        double centre = Math.Sqrt(Math.Max(0, test - 1));
        double limit = Math.Sqrt(PreciseCritical);
        return Normal.CDF(0, 1, limit - centre) - Normal.CDF(0, 1, -limit - centre);
    }

    // Each order's variance and distance from the mean, weighted by its chance of being chosen.
    private double Variance(double[] totals, double[] variances, double[] tests)
    {
        var weights = new double[highest + 1];
        double reached = 1;
        for (int k = 1; k <= highest; k++)
        {
            weights[k] = reached * (k == highest ? 1 : ChanceOfStopping(tests[k]));
            reached -= weights[k];
        }

        double mean = Vectors.Dot(weights, totals);
        return Enumerable.Range(1, highest).Sum(k => weights[k] * (variances[k] + Math.Pow(totals[k] - mean, 2)));
    }
}
