namespace CaptureRecapture;

/// <summary>
/// The exact interval for two independent lists. Given their sizes, the number on both is hypergeometric, and the
/// interval holds every population size under which the overlap seen is in neither tail.
/// </summary>
internal sealed class ExactInterval(double firstOnly, double secondOnly, double both)
{
    // A term below this share of a sum no longer changes it, and a sum above the inverse has swamped the rest.
    private const double Negligible = 1e-20;

    public ConfidenceInterval At(double level)
    {
        double tail = (1 - Require.Level(level)) / 2;
        double observed = firstOnly + secondOnly + both;

        // The more are unobserved, the smaller the overlap tends to be.
        double fewest = WholeNumbers.First(unobserved => Tails(unobserved).AtMost > tail);
        double tooMany = WholeNumbers.First(unobserved => Tails(unobserved).AtLeast <= tail);
        return new ConfidenceInterval(observed + fewest, observed + tooMany - 1, level, IntervalMethod.Exact);
    }

    // The chance of the tables that come of moving individuals out of cells a and b of a two-by-two table and into the
    // cells c and d, which keeps its margins, as a multiple of the table's own chance. Ratios need no huge factorials.
    private static double Beyond(double a, double b, double c, double d)
    {
        double sum = 0;
        double term = 1;
        for (double moved = 0; term > Negligible * sum && sum < 1 / Negligible; moved++)
        {
            term *= (a - moved) * (b - moved) / ((c + moved + 1) * (d + moved + 1));
            sum += term;
        }

        return sum;
    }

    // The chances of an overlap at most, and at least, as large as the one seen.
    private (double AtMost, double AtLeast) Tails(double unobserved)
    {
        double smaller = Beyond(both, unobserved, firstOnly, secondOnly);
        double larger = Beyond(firstOnly, secondOnly, both, unobserved);
        double all = smaller + 1 + larger;
        return ((smaller + 1) / all, (1 + larger) / all);
    }
}
