using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// Draws the number unobserved, given the chance of being seen: a negative binomial, cut off at a limit.
/// </summary>
internal static class MissedDraws
{
    // After so many draws beyond the limit, it is taken to lie in the lower tail, and the rest is summed.
    private const int Tries = 20;

    // A term below this share of the sum adds nothing to it.
    private const double Negligible = 1e-17;

    public static double Next(double observed, double chanceSeen, double most, RandomStream random)
    {
        double missedForEachSeen = Math.Max(0, (1 / chanceSeen) - 1);
        for (int tried = 0; tried < Tries; tried++)
        {
            double missed = random.Poisson(Gamma.Sample(random, observed, 1) * missedForEachSeen);
            if (missed <= most)
                return missed;
        }

        // Walks down from the limit until the probabilities, relative to the limit's, add up to a goal.
        (double Missed, double Sum) Walk(double goal)
        {
            double missed = most;
            double term = 1;
            double sum = 1;
            for (; missed > 0 && sum < goal && term > Negligible * sum; missed--)
            {
                term *= missed / ((observed + missed - 1) * (1 - chanceSeen));
                sum += term;
            }
            return (missed, sum);
        }

        return Walk(random.NextDouble() * Walk(double.PositiveInfinity).Sum).Missed;
    }
}
