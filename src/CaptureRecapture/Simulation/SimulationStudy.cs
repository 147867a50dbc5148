namespace CaptureRecapture;

/// <summary>
/// Tries methods on populations of known size, to measure their bias and coverage or to plan a study. Every method sees
/// the same populations, and the same seed gives the same result on any number of threads.
/// </summary>
/// <param name="generator">Makes the populations.</param>
/// <param name="methods">The models and intervals to try.</param>
public sealed class SimulationStudy(IPopulationGenerator generator, IEnumerable<StudyMethod> methods)
{
    private readonly StudyMethod[] methods = methods.ToArray() is { Length: > 0 } some
        ? some
        : throw new ArgumentException("A study needs at least one method.");

    /// <summary>The number of populations; 1,000 by default.</summary>
    public int Runs
    {
        get;
        init =>
            field =
                value >= 2
                    ? value
                    : throw new ArgumentException($"A study needs at least 2 runs, not {Show.Exact(value)}.");
    } = 1000;

    /// <summary>The seed; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The intervals' confidence level; 0.95 by default.</summary>
    public double Level
    {
        get;
        init => field = ConfidenceInterval.CheckLevel(value);
    } = 0.95;

    /// <summary>The most threads to use; by default, one for each core.</summary>
    public int? Threads
    {
        get;
        init => field = Workers.CheckThreads(value);
    }

    /// <summary>
    /// Runs the study. A fit with no estimate is counted; an exception from a model or generator ends the study.
    /// </summary>
    /// <param name="progress">Receives the share of the runs done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public SimulationResult Run(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var runs = new Trial[Runs][];
        Workers.For(
            Runs,
            Threads,
            _ => run => runs[run] = Try(new RandomStream(Seed, run), cancellationToken),
            progress,
            cancellationToken
        );
        return new SimulationResult([
            .. methods.Select(
                (method, m) => new MethodSummary(method.Name, Array.ConvertAll(runs, trials => trials[m]))
            ),
        ]);
    }

    private Trial[] Try(RandomStream random, CancellationToken cancellationToken)
    {
        SimulatedPopulation population = generator.Generate(random);
        int seed = random.Next();
        var fits = new Dictionary<IPopulationModel, IPopulationFit>();
        var resampled = new Dictionary<(IPopulationModel, IBootstrap), BootstrapResult>();
        return Array.ConvertAll(methods, method =>
        {
            if (population.Data is null)
                return new Trial(population.Size, double.NaN, null);
            if (!fits.TryGetValue(method.Model, out IPopulationFit? fit))
                fit = fits[method.Model] = method.Model.Fit(population.Data, null, cancellationToken);
            if (fit.Status != FitStatus.Estimated)
                return new Trial(population.Size, fit.IsUnbounded ? double.PositiveInfinity : double.NaN, null);
            if (method.Bootstrap is not { } bootstrap)
            {
                return new Trial(
                    population.Size,
                    fit.Estimate.Total,
                    method.Interval is null && double.IsNaN(fit.Estimate.StandardError)
                        ? null
                        : fit.Interval(Level, method.Interval)
                );
            }
            if (!resampled.TryGetValue((method.Model, bootstrap), out BootstrapResult? result))
            {
                result = resampled[(method.Model, bootstrap)] = (
                    (bootstrap as Bootstrap)?.With(seed, 1) ?? bootstrap
                ).Run(fit, null, cancellationToken);
            }
            return new Trial(population.Size, fit.Estimate.Total, result.Interval(Level, method.Interval));
        });
    }
}

/// <summary>One method's outcome in one run. The total is +∞ if it was unbounded, and NaN if it failed.</summary>
internal readonly record struct Trial(double Size, double Total, ConfidenceInterval? Interval);
