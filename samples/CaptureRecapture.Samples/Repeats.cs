using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Samples;

/// <summary>A population on one list with repeats, whose log rate is an intercept plus half a normal x.</summary>
/// <param name="size">The number of individuals.</param>
/// <param name="rate">The mean number of times at x = 0.</param>
internal sealed class Repeats(int size, double rate) : IPopulationGenerator
{
    /// <summary>
    /// The variance of a gamma factor in the rate, which is not recorded: 1 makes the counts geometric.
    /// </summary>
    public double Dispersion { get; init; }

    /// <summary>How a fifth of the individuals come to be seen just once, or null.</summary>
    public OneInflation? Inflation { get; init; }

    public SimulatedPopulation Generate(Random random)
    {
        List<(int Times, double X, int Number)> seen = [];
        for (int i = 0; i < size; i++)
        {
            double x = Normal.Sample(random, 0, 1);
            double factor = Dispersion == 0 ? 1 : Gamma.Sample(random, 1 / Dispersion, 1 / Dispersion);
            int times = Poisson.Sample(random, rate * Math.Exp(x / 2) * factor);
            if (Inflation is not null && random.NextDouble() < 0.2)
                times = Inflation == OneInflation.BeforeTruncation ? 1 : Math.Min(1, times);
            if (times > 0)
                seen.Add((times, x, i));
        }

        Covariate[] covariates =
        [
            Covariate.FromNumbers("x", seen.Select(row => row.X)),
            .. Labels.Columns(seen.Select(row => row.Number)),
        ];
        return new SimulatedPopulation(CaptureData.FromTimes(seen.Select(row => row.Times), null, covariates), size);
    }
}
