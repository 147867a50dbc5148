namespace CaptureRecapture;

/// <summary>The result of a <see cref="ModelSearch"/>. Its estimate is the chosen model's.</summary>
public sealed class SearchFit : PopulationFit
{
    private readonly SearchPlan plan;

    internal SearchFit(
        ModelSearch search,
        SearchPlan plan,
        bool[] chosen,
        LogLinearFit best,
        ModelComparison comparison
    )
        : base(
            search,
            best.Data,
            best.Verdict,
            [.. best.Warnings, .. comparison.Warnings, .. Cautions(best, comparison)]
        )
    {
        this.plan = plan;
        Chosen = best;
        Comparison = comparison;
        Interactions =
        [
            .. plan.Space.Interactions(chosen).Select(name => name.Replace("`", "", StringComparison.Ordinal)),
        ];
    }

    /// <summary>The chosen model's fit. If no model has an estimate, that of main effects.</summary>
    public LogLinearFit Chosen { get; }

    /// <summary>The chosen model's interactions, such as <c>A:B</c>.</summary>
    public IReadOnlyList<string> Interactions { get; }

    /// <summary>
    /// The models considered, ranked, with weights and their average. For a stepwise or forward search these are the
    /// models on its way and those one term from its choice; the stepwise search's are ranked by AIC.
    /// </summary>
    public ModelComparison Comparison { get; }

    internal override LikelihoodFit Likelihood => Chosen;

    internal override string? WhyNoSimulation => null;

    // Simulating from the chosen model would favour choosing it again.
    internal override bool PrefersSimulation => false;

    internal override IEnumerable<string> Assumptions => Chosen.Assumptions;

    /// <summary>
    /// The chosen model's interval, which ignores that the model was chosen. Bootstrap this fit for one that does not.
    /// </summary>
    /// <inheritdoc/>
    public override ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null) =>
        Chosen.Interval(level, method);

    internal override IEnumerable<string> Notes() =>
        [
            Show.Lines([.. Model is AllModelsSearch ? Comparison.Average() : [], $"Chosen: {Chosen.Model}"]),
            .. Chosen.Notes(),
        ];

    internal override IEnumerable<string> Details() => [Show.Table(Comparison.Table(5)), .. base.Details()];

    internal override Refitter CreateRefitter(Targets targets, CancellationToken cancellationToken) =>
        plan.CreateRefitter(targets, Chosen, cancellationToken);

    internal override PopulationEstimate[] Evaluate(Targets targets) => Chosen.Evaluate(targets);

    private static IEnumerable<AnalysisWarning> Cautions(LogLinearFit best, ModelComparison comparison)
    {
        if (best.Status == FitStatus.Estimated && comparison.Models.Count > 1)
        {
            yield return new AnalysisWarning(
                "selection-ignored",
                "The standard error and the fit's own interval treat the chosen model as known, and are too narrow.",
                "Bootstrap the search (--interval bca), which repeats it in every replicate."
            );
        }

        if (comparison.Models.Count(model => model.Status == FitStatus.NotConverged) is > 0 and var failed)
        {
            yield return new AnalysisWarning(
                "models-not-converged",
                $"{Show.Count(failed, "model")} did not converge, and could not be chosen."
            );
        }
    }
}
