using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// Zwane and van der Heijden's population: a standard normal covariate <c>x</c>, and two lists <c>first</c> and
/// <c>second</c> with the logits intercept + x/2 and 1/2 + x.
/// </summary>
/// <param name="size">The population size.</param>
/// <param name="intercept">The first list's intercept, which the paper calls A.</param>
public sealed class LogisticGenerator(int size, double intercept) : IPopulationGenerator
{
    private readonly int size =
        size > 0
            ? size
            : throw new ArgumentException($"The population size must be positive, but is {Show.Exact(size)}.");

    /// <inheritdoc/>
    public SimulatedPopulation Generate(Random random)
    {
        double[] x = [.. Normal.Samples(random, 0, 1).Take(size)];
        ulong[] histories = Array.ConvertAll(x, value =>
            SimulatedPopulation.DrawHistory(random, intercept + (value / 2), 0.5 + value)
        );
        return SimulatedPopulation.Of(["first", "second"], histories, new Covariate("x", x));
    }

    /// <summary>The population in words, with all that is needed to set it up again.</summary>
    public override string ToString() =>
        $"Logistic population of {Show.Count(size)}, intercept {Show.Exact(intercept)}";
}
