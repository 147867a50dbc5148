namespace CaptureRecapture;

/// <summary>The result of a <see cref="ModelSearch"/>. Its estimate is the chosen model's.</summary>
public sealed class SearchFit : PopulationFit
{
    /// <summary>The code of the warning that the interval treats the chosen model as known.</summary>
    internal const string SelectionIgnored = "selection-ignored";

    private const int MostModelsShown = 5;

    private readonly ModelTraits traits;
    private readonly SearchPlan plan;

    internal SearchFit(
        ModelSearch search,
        SearchPlan plan,
        bool[] chosen,
        LogLinearFit best,
        ModelComparison comparison,
        AnalysisWarning[] rivals
    )
        : base(
            search,
            best.Data,
            best.Verdict,
            [.. best.Warnings, .. comparison.Warnings, .. rivals, .. Cautions(best, comparison)]
        )
    {
        traits = search.Describe(best.Data);
        this.plan = plan;
        Chosen = best;
        Comparison = comparison;
        Interactions = [.. plan.Space.Interactions(chosen).Select(TermSpace.Plain)];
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

    /// <summary>
    /// The model-averaged total, where every model was fitted. An average over the few on a search's way is not shown.
    /// </summary>
    internal PopulationEstimate? Average => plan.IsExhaustive ? Comparison.AveragedEstimate : null;

    /// <summary>
    /// The chosen model's interval, which ignores that the model was chosen. Bootstrap this fit for one that does not.
    /// </summary>
    /// <inheritdoc/>
    public override ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null) =>
        Chosen.Interval(level, method);

    internal override FitParts Describe()
    {
        FitParts chosen = Chosen.Describe();
        string? average = Average is null ? null : ModelComparison.DescribeAverage(Average);
        return chosen with
        {
            Traits = traits,
            Fullest = Comparison.Fullest,
            Notes = () => [Show.Lines(average, $"Chosen: {Chosen.Model}"), .. chosen.Notes()],
            Candidates = () => Comparison.Table(MostModelsShown),
            CreateRefitter = (targets, token) => plan.CreateRefitter(targets, Chosen.Solution.Fitted, token),
        };
    }

    private static IEnumerable<AnalysisWarning> Cautions(LogLinearFit best, ModelComparison comparison)
    {
        if (best.Status == FitStatus.Estimated && comparison.Models.Count > 1)
        {
            yield return new AnalysisWarning(
                SelectionIgnored,
                "The standard error and the fit's own interval treat the chosen model as known, and are too narrow.",
                $"Bootstrap the search ({OptionNames.Setting("Analysis.Interval", IntervalMethod.Bca)}), which "
                    + "repeats it in every replicate."
            );
        }

        int failed = comparison.Models.Count(model => model.Status == FitStatus.NotConverged);
        if (failed > 0)
        {
            yield return new AnalysisWarning(
                "models-not-converged",
                $"{Show.Count(failed, "model")} did not converge, and could not be chosen."
            );
        }
    }
}
