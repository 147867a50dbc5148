namespace CaptureRecapture;

/// <summary>A fitted <see cref="HugginsModel"/>.</summary>
public sealed class HugginsFit : RecordFit
{
    private readonly LogitSolution solution;
    private readonly ModelTraits traits;

    internal HugginsFit(HugginsModel model, ModelTraits traits, LogitSolution solution)
        : base(model, solution.Likelihood.Data, Tested(solution, traits))
    {
        this.solution = solution;
        this.traits = traits;
    }

    /// <inheritdoc/>
    public override double CaptureProbabilityAt(int row, int list)
    {
        if ((uint)list >= Data.ListNames.Length)
            throw new ArgumentOutOfRangeException(nameof(list));
        return LaneMath.Logistic(solution.Logits[list][row]);
    }

    /// <inheritdoc/>
    public override double WeightAt(int row) => solution.Likelihood.Weight(row, solution.Logits);

    internal override FitParts Describe() =>
        new(Verdict, traits)
        {
            Likelihood = this,
            Evaluate = targets => solution.Evaluate(targets.Complete()).Estimates(targets),
            CreateRefitter = (targets, token) => new LogitRefitter(solution, targets.Complete(), token),
        };

    private static LikelihoodResult Tested(LogitSolution solution, ModelTraits traits)
    {
        LikelihoodResult result = solution.Result;
        return HistoryTest.Check(solution, traits.Columns) is { } poorFit
            ? result with
            {
                Warnings = [.. result.Warnings, poorFit],
            }
            : result;
    }
}
