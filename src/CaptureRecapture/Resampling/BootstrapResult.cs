namespace CaptureRecapture;

/// <summary>
/// What a bootstrap found: the distribution of the population size, and of any subgroups and sums. It is immutable.
/// </summary>
public sealed class BootstrapResult : BootstrapDistribution
{
    /// <summary>Creates the result of a bootstrap of your own, which gives percentile intervals.</summary>
    /// <param name="fit">The original fit.</param>
    /// <param name="totals">Each replicate's population size: +∞ if it was unbounded, and NaN if it failed.</param>
    public BootstrapResult(IPopulationFit fit, IEnumerable<double> totals)
        : this(
            fit,
            [new BootstrapDistribution(fit.Estimate, [.. totals], IntervalMethod.Percentile, 0, [])],
            Targets.Total(fit.Data),
            [],
            []
        ) { }

    internal BootstrapResult(
        IPopulationFit fit,
        BootstrapDistribution[] distributions,
        Targets targets,
        string?[] choices,
        IEnumerable<AnalysisWarning> warnings
    )
        : base(distributions[0])
    {
        Fit = fit;
        Targets = targets;
        Groups = targets.ByGroup(distributions);
        Sums = targets.BySum(distributions);
        var wins = choices.OfType<string>().CountBy(choice => choice).OrderByDescending(pair => pair.Value);
        SelectedModels = new OrderedDictionary<string, int>(wins).AsReadOnly<string, int>();
        Warnings = [.. warnings, .. Cautions()];
    }

    /// <summary>The original fit.</summary>
    public IPopulationFit Fit { get; }

    /// <summary>The distribution of each subgroup of <see cref="Bootstrap.By"/>.</summary>
    public IReadOnlyDictionary<string, BootstrapDistribution> Groups { get; }

    /// <summary>The distribution of each total in <see cref="Bootstrap.Sums"/>.</summary>
    public IReadOnlyDictionary<string, BootstrapDistribution> Sums { get; }

    /// <summary>For a model search, how many replicates each model won, most first. Empty for other models.</summary>
    public IReadOnlyDictionary<string, int> SelectedModels { get; }

    /// <summary>What to know before relying on the intervals.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    internal Targets Targets { get; }

    /// <summary>The settings that it was run with, or null for a bootstrap of the user's own.</summary>
    internal BootstrapSettings? Settings { get; init; }

    /// <summary>How the replicates were drawn, or null for a bootstrap of the user's own.</summary>
    internal ResamplingScheme? Scheme { get; init; }

    /// <summary>The bootstrap, its 95% interval and its warnings.</summary>
    public override string ToString() =>
        FitText.WithWarnings($"{Describe()}\nInterval:    {Interval()}", Warnings, separator: "\n");

    internal string Describe()
    {
        string what = Scheme?.Describe(Settings!) ?? $"Bootstrap, {Show.Count(Replicates, "replicate")}";
        return $"{what}: {Show.Count(Unbounded)} unbounded, {Show.Count(Failed)} failed";
    }

    private IEnumerable<AnalysisWarning> Cautions()
    {
        if (Unbounded > 0)
        {
            yield return new AnalysisWarning(
                "unbounded-replicates",
                $"{Show.Count(Unbounded)} of {Show.Count(Replicates)} replicates had an unbounded estimate, and "
                    + "count as infinite.",
                "The data barely limits the population from above. A simpler model may do so better."
            );
        }

        if (Failed > 0)
        {
            yield return new AnalysisWarning(
                "failed-replicates",
                $"{Show.Count(Failed)} of {Show.Count(Replicates)} replicates had no estimate, and were left out of "
                    + "the interval.",
                "If they are more than a few in a hundred, the interval may be too narrow: simplify the model."
            );
        }

        if (NeedsMoreReplicates)
        {
            yield return new AnalysisWarning(
                "extreme-replicate",
                "A limit of the 95% interval is the most extreme replicate, so it depends on the seed and may be "
                    + "too tight.",
                Method == IntervalMethod.Double ? "Use more replicates within each." : "Use more replicates."
            );
        }
    }
}
