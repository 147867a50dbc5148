namespace CaptureRecapture;

/// <summary>
/// A model and an interval to try in a <see cref="SimulationStudy"/>. Methods that share a model or a bootstrap object
/// share that work.
/// </summary>
/// <param name="name">The method's name in the results.</param>
/// <param name="model">Any model.</param>
public sealed class StudyMethod(string name, IPopulationModel model)
{
    /// <summary>The method's name in the results.</summary>
    public string Name => name;

    /// <summary>The model.</summary>
    public IPopulationModel Model => model;

    /// <summary>
    /// The bootstrap to take the interval from, or null for the fit's own. A built-in one gets a new seed in each run.
    /// </summary>
    public IBootstrap? Bootstrap { get; init; }

    /// <summary>The interval; by default that of the bootstrap or the fit.</summary>
    public IntervalMethod? Interval { get; init; }
}
