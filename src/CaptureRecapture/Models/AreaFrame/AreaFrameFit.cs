namespace CaptureRecapture;

/// <summary>
/// A fitted <see cref="AreaFrameModel"/> (JAS). A must case has weight 1 and no capture probabilities. Under the
/// conditional method the inclusion probability is the census's, and a record that only the survey saw has weight 0.
/// </summary>
public sealed class AreaFrameFit : RecordFit
{
    // A number of individuals this close to zero is rounding error.
    private const double Nobody = 1e-6;

    private readonly ModelTraits traits;
    private readonly MustCases cases;
    private readonly LogitSolution solution;
    private readonly int census;
    private readonly bool isConditional;

    internal AreaFrameFit(AreaFrameModel model, ModelTraits traits, MustCases cases, LogitSolution solution)
        : base(model, cases.Data, WithMustCases(model, solution.Result, cases))
    {
        this.traits = traits;
        this.cases = cases;
        this.solution = solution;
        census = cases.Data.ListIndex(model.Census);
        isConditional = model.Method == AreaFrameMethod.Conditional;
    }

    /// <inheritdoc/>
    public override double CaptureProbabilityAt(int row, int list)
    {
        if (list is not (0 or 1))
            throw new ArgumentOutOfRangeException(nameof(list));

        // This comes first because it throws where there is no estimate, for a must case too.
        double[][] logits = solution.Logits;
        int position = cases.Position(row);
        if (position < 0 || (isConditional && list != census))
            return double.NaN;
        return LaneMath.Logistic(logits[isConditional ? 0 : list][position]);
    }

    /// <inheritdoc/>
    public override double InclusionProbabilityAt(int row) =>
        isConditional && cases.Position(row) >= 0
            ? CaptureProbabilityAt(row, census)
            : base.InclusionProbabilityAt(row);

    /// <inheritdoc/>
    public override double WeightAt(int row)
    {
        double[][] logits = solution.Logits;
        int position = cases.Position(row);
        return position < 0 ? 1 : solution.Likelihood.Weight(position, logits);
    }

    internal static Verdict NothingToWeight(string census) =>
        Verdict.NotEstimable($"The list {Show.Quote(census)} has nobody on it, so there is nothing to weight up.");

    internal override FitParts Describe() =>
        new(Verdict, traits)
        {
            Likelihood = this,
            Notes = cases.Notes,
            Evaluate = targets => cases.Evaluate(solution, targets).Estimates(targets),
            CreateRefitter = (targets, token) =>
                cases.CreateRefitter(targets, others => solution.CreateRefitter(others, token)),
        };

    // Turns the result for the other records into that for all.
    private static LikelihoodResult WithMustCases(AreaFrameModel model, LikelihoodResult result, MustCases cases)
    {
        CaptureData data = cases.Data;
        int census = data.ListIndex(model.Census);

        // With no must cases, the other methods' likelihood is a Huggins model's, and can be compared with one.
        if (model.Method == AreaFrameMethod.Conditional)
        {
            result = result with
            {
                Basis = $"conditional {census} {model.SurveyWeight} {model.TractRatio} {cases.Others.Observed}",
            };
        }
        else if (cases.Flags is not null)
            result = result with { Basis = $"area frame {cases.Others.Observed}" };

        if (result.Verdict.Estimate is not { } others)
            return result;
        if (others.Total < Nobody)
            return result with { Verdict = NothingToWeight(data.ListNames[census]) };

        List<AnalysisWarning> warnings = [.. result.Warnings];
        if (others.Unobserved < -Nobody)
        {
            warnings.Add(
                new AnalysisWarning(
                    "below-observed",
                    "The weighted census comes to fewer units than were seen on the two lists together, which "
                        + "cannot be right.",
                    "The census misses some kind of unit entirely, or the model fits badly. "
                        + "Use a method that counts the survey's records too."
                )
            );
        }

        var estimate = new PopulationEstimate(data.Observed, data.Observed + others.Unobserved, others.StandardError);
        return result with { Verdict = Verdict.Of(estimate), Warnings = warnings };
    }
}
