namespace CaptureRecapture;

/// <summary>
/// A fitted <see cref="AreaFrameModel"/> (JAS). A must case has weight 1 and no capture probabilities. Under the
/// conditional method the inclusion probability is the census's, and a record that only the survey saw has weight 0.
/// </summary>
public sealed class AreaFrameFit : RecordFit
{
    private readonly MustCases cases;
    private readonly LogitSolution solution;
    private readonly int census;

    internal AreaFrameFit(AreaFrameModel model, MustCases cases, LogitSolution solution)
        : base(model, cases.Data, Complete(solution.Result, cases, cases.Data.ListIndex(model.Census)))
    {
        this.cases = cases;
        this.solution = solution;
        census = cases.Data.ListIndex(model.Census);
    }

    internal override string? WhyNoSimulation =>
        IsConditional
            ? "The conditional model leaves the survey's probabilities unknown and cannot generate capture histories"
            : null;

    internal override bool[]? CertainRows => cases.Flags;

    internal override string Basis =>
        IsConditional
            ? $"conditional {census} {((AreaFrameModel)Model).SurveyWeight} {((AreaFrameModel)Model).TractRatio} "
                + $"{cases.Others.Observed}"
        : cases.Flags is null ? nameof(HugginsFit)
        : $"area frame {cases.Others.Observed}";

    internal override IEnumerable<string> Assumptions =>
        [
            "Given the covariates, being in the survey says nothing about being in the census, and the census "
                + "probability is logistic in the formula.",
            IsConditional
                ? "Every kind of unit has some chance of being in the census."
                : "The survey's probabilities follow the chosen method, for the unseen as for the seen.",
        ];

    private bool IsConditional => solution.Likelihood is ConditionalLikelihood;

    /// <inheritdoc/>
    public override double CaptureProbabilityAt(int row, int list)
    {
        double[][] logits = list is 0 or 1 ? solution.Logits : throw new ArgumentOutOfRangeException(nameof(list));
        return cases.Position(row) is >= 0 and var position && (!IsConditional || list == census)
            ? LaneMath.Logistic(logits[IsConditional ? 0 : list][position])
            : double.NaN;
    }

    /// <inheritdoc/>
    public override double InclusionProbabilityAt(int row) =>
        IsConditional && cases.Position(row) >= 0
            ? CaptureProbabilityAt(row, census)
            : base.InclusionProbabilityAt(row);

    /// <inheritdoc/>
    public override double WeightAt(int row) =>
        solution.Logits is var logits && cases.Position(row) is >= 0 and var position
            ? solution.Likelihood.Weight(position, logits)
            : 1;

    internal override IEnumerable<string> Notes() =>
        cases.Flags is null
            ? []
            : [$"Must cases: {Show.Count(Data.Observed - cases.Others.Observed)}, each counted once"];

    internal override Refitter CreateRefitter(Targets targets, CancellationToken cancellationToken) =>
        cases.CreateRefitter(solution, targets, cancellationToken);

    internal override PopulationEstimate[] Evaluate(Targets targets) =>
        cases.Evaluate(solution, targets).Estimates(targets);

    private static LikelihoodResult Complete(LikelihoodResult result, MustCases cases, int census)
    {
        if (result.Verdict.Estimate is not { } others)
            return result;
        if (others.Total < 1e-6)
        {
            return result with
            {
                Verdict = Verdict.NotEstimable(
                    $"The list {Show.Quote(cases.Data.ListNames[census])} has nobody on it, so there is nothing to "
                        + "weight up."
                ),
            };
        }
        return result with
        {
            Verdict = Verdict.Of(
                new PopulationEstimate(
                    cases.Data.Observed,
                    cases.Data.Observed + others.Unobserved,
                    others.StandardError
                )
            ),
            Warnings =
                others.Unobserved >= -1e-6
                    ? result.Warnings
                    : result.Warnings.Append(
                        new AnalysisWarning(
                            "below-observed",
                            "The weighted census comes to fewer units than were seen on the two lists together, "
                                + "which cannot be right.",
                            "The census misses some kind of unit entirely, or the model fits badly. "
                                + "Use a method that counts the survey's records too."
                        )
                    ),
        };
    }
}
