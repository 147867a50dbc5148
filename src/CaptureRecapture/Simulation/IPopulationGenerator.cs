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
