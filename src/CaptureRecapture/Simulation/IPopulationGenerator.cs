namespace CaptureRecapture;

/// <summary>Makes populations of known size, and captures from them, for a <see cref="SimulationStudy"/>.</summary>
public interface IPopulationGenerator
{
    /// <summary>
    /// Makes one. It is called from several threads at once, and must draw only from the generator given.
    /// </summary>
    /// <param name="random">This run's random numbers.</param>
    SimulatedPopulation Generate(Random random);
}

/// <summary>One simulated study.</summary>
/// <param name="data">What the lists saw, or null if they saw nobody.</param>
/// <param name="size">The true population size.</param>
public sealed class SimulatedPopulation(CaptureData? data, double size)
{
    /// <summary>What the lists saw, or null if they saw nobody.</summary>
    public CaptureData? Data => data;

    /// <summary>The true population size.</summary>
    public double Size => size;

    /// <summary>Keeps those who were on some list.</summary>
    internal static SimulatedPopulation Of(string[] lists, ulong[] histories, params Covariate[] columns)
    {
        int[] seen = [.. Enumerable.Range(0, histories.Length).Where(row => histories[row] != 0)];
        return new(
            seen.Length == 0
                ? null
                : CaptureData.Create(
                    lists,
                    Vectors.Pick(histories, seen),
                    null,
                    Array.ConvertAll(columns, column => column.Pick(seen)),
                    new RowOrigin(),
                    [],
                    []
                ),
            histories.Length
        );
    }

    /// <summary>A history whose lists are independent, with these logits.</summary>
    internal static ulong DrawHistory(Random random, params ReadOnlySpan<double> logits)
    {
        ulong history = 0;
        for (int k = 0; k < logits.Length; k++)
            history |= random.NextDouble() < LaneMath.Logistic(logits[k]) ? 1UL << k : 0;
        return history;
    }
}
