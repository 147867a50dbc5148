namespace CaptureRecapture;

/// <summary>A fitted <see cref="LatentClassModel"/>. Its chains are there even if they did not converge.</summary>
public sealed class LatentClassFit : PopulationFit
{
    // The sweeps needed grow with the counts, and pass the largest usual budget at about this many.
    private const double ManySeen = 50_000;

    private readonly LatentClassModel model;
    private readonly ChainRun? run;

    private LatentClassFit(
        LatentClassModel model,
        CaptureData data,
        Verdict verdict,
        ChainRun? run,
        IEnumerable<AnalysisWarning?> warnings
    )
        : base(model, data, verdict, warnings.OfType<AnalysisWarning>())
    {
        this.model = model;
        this.run = run;
        Chains = [.. (run?.Totals ?? []).Select(chain => chain.AsReadOnly())];
    }

    /// <summary>
    /// Each chain's draws of the population's size, in order, after its warm-up. Empty if the lists do not overlap.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Chains { get; }

    /// <summary>
    /// The rank-normalised, split R-hat of those draws, which must be below 1.01. NaN with no chains.
    /// </summary>
    public double RHat => run?.Diagnostics.RHat ?? double.NaN;

    /// <summary>Their effective number for the centre of the posterior. NaN with no chains.</summary>
    public double BulkEffectiveDraws => run?.Diagnostics.BulkSize ?? double.NaN;

    /// <summary>The smaller of their effective numbers for the 5% and 95% quantiles. NaN with no chains.</summary>
    public double TailEffectiveDraws => run?.Diagnostics.TailSize ?? double.NaN;

    internal static LatentClassFit Of(
        LatentClassModel model,
        CaptureData data,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        (CaptureData used, AnalysisWarning[] leftOut) = InformativeLists.Of(data);
        var table = HistoryCounts.Of(used);
        if (table.HasNoOverlap)
            return new LatentClassFit(model, data, PosteriorChecks.NoOverlap, null, leftOut);

        var problem = new MixtureProblem(table, model.Classes, model.Limit.Most(table.Observed));
        var sampler = new LatentClassSampler(model, problem, model.Seed + data.Stream, progress, cancellationToken);
        ChainRun run = LongJob.Keep($"{model}", data, sampler.Run, ChainRun.Write, ChainRun.Read);
        if (!run.HasConverged)
            return new LatentClassFit(model, data, NotConverged(run, sampler.Budget, table.Observed), run, leftOut);

        var estimate = PopulationEstimate.Of(table.Observed, PosteriorDraws.OfChains(run.Totals), TotalKind.Count);
        AnalysisWarning?[] warnings =
        [
            .. leftOut,
            model.Limit.Warning(estimate),
            table.Lists == 2 && model.Classes > 1 ? TwoLists() : null,
            run.Diagnostics.LeastSize < model.EffectiveDraws ? BudgetSpent(run, sampler.Budget) : null,
        ];
        return new LatentClassFit(model, data, Verdict.Of(estimate), run, warnings);
    }

    internal override FitParts Describe() =>
        new(Verdict, model.Describe(Data))
        {
            Evaluate = targets => AlikeSubtotals.Of(Estimate, targets, model.Seed + Data.Stream),
            CreateRefitter = (targets, token) => new ModelRefitter(this, targets, token),
            Limit = model.Limit,
            Chains = run,
        };

    // Ten times a small budget is often still too little.
    private static string LargerBudget(int budget) =>
        OptionNames.Setting("LatentClassModel.MaxSweeps", Math.Clamp(10L * budget, 100_000, int.MaxValue));

    private static Verdict NotConverged(ChainRun run, int budget, double observed)
    {
        string first =
            observed < ManySeen
                ? $"Try {LargerBudget(budget)}"
                : "With so many seen, even a far larger budget may not do. Divide the data into strata";
        return new Verdict(
            FitStatus.NotConverged,
            null,
            $"The chains did not converge within the budget of {Show.Count(budget)} sweeps each. "
                + $"R-hat is {run.RHatText}, and must be below {Show.Exact(ChainRun.MostRHat)}; the effective draws "
                + $"are {Show.Count(Math.Floor(run.Diagnostics.LeastSize))}, and must reach "
                + $"{ChainRun.LeastEffectiveDraws}. {first}, or use {OptionNames.Of("RecommendedModel")}."
        );
    }

    private static AnalysisWarning BudgetSpent(ChainRun run, int budget) =>
        new(
            "budget-spent",
            $"The chains converged, but the budget of {Show.Count(budget)} sweeps each gave only "
                + $"{Show.Count(Math.Floor(run.Diagnostics.LeastSize))} effective draws.",
            $"For a smaller Monte Carlo error, try {LargerBudget(budget)}."
        );

    private static AnalysisWarning TwoLists() =>
        new(
            PosteriorChecks.PriorDecides,
            "Two lists cannot show whether there are classes, so the prior alone decides the allowance for them.",
            $"To see what dependence between them would do, use {OptionNames.Of("SensitivityModel")}."
        );
}
