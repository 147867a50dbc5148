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
        init => field = Require.AtLeast(2, value, "SimulationStudy.Runs");
    } = 1000;

    /// <summary>The seed; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The intervals' confidence level; 0.95 by default.</summary>
    public double Level
    {
        get;
        init => field = Require.Level(value, "SimulationStudy.Level");
    } = 0.95;

    /// <summary>The most threads to use; by default, one for each core.</summary>
    public int? Threads
    {
        get;
        init => field = Require.Threads(value, "SimulationStudy.Threads");
    }

    /// <summary>
    /// A directory in which to keep finished runs, so that a study that is stopped can go on, and shards can divide it.
    /// A generator or model of your own must say in its <c>ToString</c> how it is set up, or a change may go unnoticed.
    /// </summary>
    public string? StateDirectory
    {
        get;
        init => field = StateFolder.CheckPath(value, "SimulationStudy.StateDirectory");
    }

    /// <summary>
    /// Runs the study. A fit with no estimate is counted; an exception from a model or generator ends the study.
    /// </summary>
    /// <param name="progress">Receives the share of the runs done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The state belongs to another study.</exception>
    public SimulationResult Run(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        LongJob? job = StateDirectory is null
            ? null
            : new LongJob(OpenState(StateDirectory, cancellationToken), Shard.Whole);
        Trial[][] runs = LongJob.Run(job, () => TryRuns(progress, cancellationToken));
        MethodSummary Summarise(StudyMethod method, int m) =>
            new(method.Name, Array.ConvertAll(runs, trials => trials[m]));
        return new SimulationResult([.. methods.Select(Summarise)]);
    }

    /// <summary>
    /// Does one share of the runs, and keeps them in <see cref="StateDirectory"/>. <see cref="Run"/> then does any that
    /// are missing, and gives the same result as it would have alone.
    /// </summary>
    /// <param name="shard">The share.</param>
    /// <param name="progress">Receives how much of that share is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The number of pieces that the state holds for this share.</returns>
    /// <exception cref="ArgumentException">There is no state, or it belongs to another study.</exception>
    public int RunShard(Shard shard, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(shard);
        StateFolder folder = OpenState(
            StateDirectory ?? throw StateFolder.Needed("SimulationStudy.StateDirectory"),
            cancellationToken
        );
        LongJob.Run(new LongJob(folder, shard), () => TryRuns(progress, cancellationToken));
        progress?.Report(1);
        return folder.PiecesUsed;
    }

    private StateFolder OpenState(string directory, CancellationToken cancellationToken)
    {
        static string Describe(StudyMethod method)
        {
            string? aims = (method.Bootstrap as Bootstrap)?.Settings.DescribeAims();
            string?[] parts = [$"{method.Model}", method.Bootstrap?.ToString(), aims, method.Interval?.ToString()];
            return string.Join(", ", parts.OfType<string>());
        }

        return new StateFolder(
            directory,
            ("generator", $"{generator}"),
            ("seed", Show.Exact(Seed)),
            ("number of runs", Show.Exact(Runs)),
            ("level", Show.Exact(Level)),
            ("set of methods", string.Join(" | ", methods.Select(Describe))),
            ("first run", DescribeFirstRun(cancellationToken))
        );
    }

    // This shows most changes to a user's generator or model that its name does not.
    private string DescribeFirstRun(CancellationToken cancellationToken)
    {
        SimulatedPopulation first = generator.Generate(new RandomStream(Seed, 0));
        if (first.Data is not { } data)
            return $"{Show.Exact(first.Size)}, none seen";

        IEnumerable<string> estimates = methods
            .Select(method => method.Model)
            .Distinct()
            .Where(model => ModelTraits.Of(model, data).IsOpaque)
            .Select(model => DelegatedFit.Signature(DelegatedFit.Of(model, data, null, cancellationToken)));
        return string.Join(", ", [Show.Exact(first.Size), Fingerprint.Of(data), .. estimates]);
    }

    private Trial[][] TryRuns(IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var runs = new Trial[Runs][];
        void RunOne(int run) => runs[run] = TryAll(new RandomStream(Seed, run), cancellationToken);
        var kept = new KeptItems(
            () => "runs",
            (writer, run) => writer.WriteAll(runs[run], Trial.Write),
            (reader, run) => runs[run] = reader.ReadAll(Trial.Read)
        );

        LongJob.For(Runs, Threads, _ => RunOne, kept, progress, cancellationToken);
        return runs;
    }

    // Makes one population, and tries every method on it.
    private Trial[] TryAll(RandomStream random, CancellationToken cancellationToken)
    {
        SimulatedPopulation population = generator.Generate(random);
        if (population.Data is not { } data)
            return Array.ConvertAll(methods, _ => new Trial(population.Size, double.NaN, null));

        // Methods that share a model or a bootstrap share that work.
        int seed = random.Next();
        var fits = new Dictionary<IPopulationModel, IPopulationFit>();
        var resampled = new Dictionary<(IPopulationModel, IBootstrap), BootstrapResult>();

        ConfidenceInterval? IntervalOf(StudyMethod method, IPopulationFit fit)
        {
            if (method.Bootstrap is not { } bootstrap)
            {
                bool hasNone = method.Interval is null && !fit.Estimate.HasStandardError;
                return hasNone ? null : fit.Interval(Level, method.Interval);
            }

            if (!resampled.TryGetValue((method.Model, bootstrap), out BootstrapResult? result))
            {
                IBootstrap seeded = bootstrap is Bootstrap builtIn ? builtIn.With(seed, threads: 1) : bootstrap;
                result = seeded.Run(fit, null, cancellationToken);
                resampled[(method.Model, bootstrap)] = result;
            }

            return result.Interval(Level, method.Interval);
        }

        Trial Try(StudyMethod method)
        {
            if (!fits.TryGetValue(method.Model, out IPopulationFit? fit))
            {
                fit = DelegatedFit.Of(method.Model, data, null, cancellationToken);
                fits[method.Model] = fit;
            }

            if (fit.Status != FitStatus.Estimated)
                return new Trial(population.Size, fit.IsUnbounded ? double.PositiveInfinity : double.NaN, null);
            return new Trial(population.Size, fit.Estimate.Total, IntervalOf(method, fit));
        }

        return Array.ConvertAll(methods, Try);
    }
}
