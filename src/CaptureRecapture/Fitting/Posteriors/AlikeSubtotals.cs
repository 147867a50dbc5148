using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// The posteriors of subgroups and sums under a model with no covariates. Those missed are then like those seen, whose
/// make-up has the posterior of the Bayesian bootstrap.
/// </summary>
internal static class AlikeSubtotals
{
    /// <summary>Each target's estimate, given the population's.</summary>
    public static PopulationEstimate[] Of(PopulationEstimate population, Targets targets, long seed)
    {
        PosteriorChecks.RequireRoom(targets.Complete());
        double[] sums = new double[targets.Count];
        double[] squares = new double[targets.Count];
        for (int row = 0; row < targets.Data.RowCount; row++)
        {
            targets.Add(row, targets.Data.CountAt(row), sums);
            targets.Add(row, targets.Data.CountAt(row), squares, power: 2);
        }

        double seen = population.Observed;
        PopulationEstimate Subtotal(int target)
        {
            TotalKind kind = targets.Kind(target);
            if (kind == TotalKind.Count && sums[target] == seen)
                return population;

            double mean = sums[target] / seen;
            double variance = Math.Max(0, (squares[target] / seen) - (mean * mean));
            double Draw(double total, RandomStream random)
            {
                double missed = Math.Max(0, total - seen);
                if (kind == TotalKind.Count)
                {
                    return sums[target]
                        + random.Binomial(missed, Beta.Sample(random, sums[target], seen - sums[target]));
                }
                return sums[target] + DrawSum(missed * mean, missed * variance * total / (seen + 1), kind, random);
            }

            PosteriorDraws posterior = population.Posterior!.Given(Draw, kind == TotalKind.Count, ~seed);
            return PopulationEstimate.Of(sums[target], posterior, kind);
        }

        return Vectors.Generate(targets.Count, Subtotal);
    }

    // A variable's total among those missed, from its mean and variance.
    private static double DrawSum(double mean, double variance, TotalKind kind, RandomStream random)
    {
        if (kind == TotalKind.SignedSum || variance == 0)
            return mean + (Math.Sqrt(variance) * random.Normal());
        return Gamma.Sample(random, mean * mean / variance, mean / variance);
    }
}
