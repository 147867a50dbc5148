namespace CaptureRecapture;

/// <summary>
/// What a bootstrap found: the distribution of the population size, and of any subgroups and sums. It is immutable.
/// </summary>
public sealed class BootstrapResult : BootstrapDistribution
{
    // A limit is steady enough with this many replicates beyond it.
    private const int ReplicatesBeyondALimit = 10;

    // Each target's distribution, and the warnings that do not depend on the level.
    private readonly BootstrapDistribution[] distributions;
    private readonly string?[] choices;
    private readonly AnalysisWarning[] ofRun;
    private readonly AnalysisWarning[] atAnyLevel;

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
        this.distributions = distributions;
        this.choices = choices;
        ofRun = [.. warnings];
        atAnyLevel = [.. ofRun, .. Cautions()];
        Warnings = [.. WarningsAt(0.95, Method), .. Plausibility.Of(fit.Data, Estimate, Interval())];
    }

    /// <summary>The original fit.</summary>
    public IPopulationFit Fit { get; }

    /// <summary>The distribution of each subgroup of <see cref="Bootstrap.By"/>.</summary>
    public IReadOnlyDictionary<string, BootstrapDistribution> Groups { get; }

    /// <summary>The distribution of each total in <see cref="Bootstrap.Sums"/>.</summary>
    public IReadOnlyDictionary<string, BootstrapDistribution> Sums { get; }

    /// <summary>For a model search, how many replicates each model won, most first. Empty for other models.</summary>
    public IReadOnlyDictionary<string, int> SelectedModels { get; }

    /// <summary>
    /// What to know before relying on the 95% intervals. An <see cref="Analysis"/> checks its own level.
    /// </summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    internal Targets Targets { get; }

    /// <summary>The settings that it was run with, or null for a bootstrap of the user's own.</summary>
    internal BootstrapSettings? Settings { get; init; }

    /// <summary>How the replicates were drawn, or null for a bootstrap of the user's own.</summary>
    internal ResamplingScheme? Scheme { get; init; }

    /// <summary>The bootstrap, its 95% interval and its warnings.</summary>
    public override string ToString() =>
        FitText.WithWarnings($"{Describe()}\nInterval:    {Interval()}", Warnings, separator: "\n");

    /// <summary>One subgroup's replicates, as the bootstrap of a fit that stands for that subgroup.</summary>
    internal BootstrapResult OfGroup(string name, IPopulationFit fit) =>
        new(fit, [Groups[name]], Targets.Total(fit.Data), [], [])
        {
            Settings = Settings! with { By = null, Sums = [] },
            Scheme = Scheme,
        };

    internal BootstrapResult WithoutGroups() =>
        new(Fit, [distributions[0], .. Sums.Values], Targets.Of(Fit.Data, null, Sums.Keys), choices, ofRun)
        {
            Settings = Settings! with { By = null },
            Scheme = Scheme,
        };

    internal string Describe()
    {
        string what = Scheme?.Describe(Settings!) ?? $"Bootstrap, {Show.Count(Replicates, "replicate")}";
        return $"{what}: {Show.Count(Unbounded)} unbounded, {Show.Count(Failed)} failed";
    }

    /// <summary>What to know before relying on the intervals of one level and method.</summary>
    internal IEnumerable<AnalysisWarning> WarningsAt(double level, IntervalMethod method)
    {
        AnalysisWarning?[] ofLimits = [BrokenBca(level, method), ExtremeLimit(level, method)];
        return atAnyLevel.Concat(ofLimits.OfType<AnalysisWarning>());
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
    }

    private AnalysisWarning? BrokenBca(double level, IntervalMethod method)
    {
        bool ofPopulation = BreaksDown(method, level);
        List<string> broken = ofPopulation ? ["the population"] : [];
        string[] subtotals = Targets.SubtotalsWhere(target => distributions[target].BreaksDown(method, level));
        if (subtotals.Length > 0)
            broken.Add(Show.List(subtotals));
        if (broken.Count == 0)
            return null;
        string given = ofPopulation ? $". For the population, it runs {DescribeQuantiles(method, level)}" : "";
        return new AnalysisWarning(
            "bca-breakdown",
            $"The BCa correction breaks down for {string.Join(" and for ", broken)}. The replicates are so biased or "
                + "skewed that it asks for a limit far out in their tail, which more replicates would not settle. "
                + $"A percentile interval that leans the same way is given{given}.",
            "This is usual in sparse or small data. Report the interval as rough."
        );
    }

    private AnalysisWarning? ExtremeLimit(double level, IntervalMethod method)
    {
        const double Rounding = 1e-9;
        double tail = distributions.Min(distribution => distribution.ThinnerTail(method, level));
        if (!(tail * (Replicates - Failed + 1) < 1 - Rounding))
            return null;
        string advice =
            method == IntervalMethod.Double
                ? "Use more replicates, and more within each; or use the percentile interval."
                : $"Use {Show.Count(Math.Round(ReplicatesBeyondALimit / tail))} replicates or more.";
        return new AnalysisWarning(
            "extreme-replicate",
            $"A limit of the {Show.Percent(level)} interval is the most extreme replicate, so it depends on the seed "
                + "and may be too tight.",
            advice
        );
    }
}
