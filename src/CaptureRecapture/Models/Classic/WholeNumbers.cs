namespace CaptureRecapture;

/// <summary>Searches among whole numbers, in time that grows with their logarithm.</summary>
internal static class WholeNumbers
{
    /// <summary>Beyond this, doubles no longer count in ones.</summary>
    public const double Largest = 1e15;

    /// <summary>
    /// The least from 0 that passes a test which all larger ones pass too; or +∞ if none does up to about the farthest.
    /// </summary>
    public static double First(Predicate<double> passes, double farthest = Largest)
    {
        double failing = -1;
        double passing = 0;
        while (!passes(passing))
        {
            if (passing > Math.Min(farthest, Largest))
                return double.PositiveInfinity;
            failing = passing;
            passing = (2 * passing) + 1;
        }

        while (passing - failing > 1)
        {
            double middle = Math.Floor((failing + passing) / 2);
            if (passes(middle))
                passing = middle;
            else
                failing = middle;
        }

        return passing;
    }
}
