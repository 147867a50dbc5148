namespace CaptureRecapture;

/// <summary>
/// A fitted <see cref="OneListModel"/>. The log-likelihood of Chao's and Zelterman's estimators is that of their
/// logistic regression, and cannot be compared with the others'.
/// </summary>
public sealed class OneListFit : RecordFit
{
    private readonly ModelTraits traits;
    private readonly LogitSolution solution;

    internal OneListFit(OneListModel model, ModelTraits traits, LogitSolution solution)
        : base(model, solution.Likelihood.Data, RepeatCheck.Tested(model, solution, traits.Columns))
    {
        this.traits = traits;
        this.solution = solution;
    }

    /// <inheritdoc/>
    public override double CaptureProbabilityAt(int row, int list) =>
        list == 0 ? InclusionProbabilityAt(row) : throw new ArgumentOutOfRangeException(nameof(list));

    /// <inheritdoc/>
    public override double WeightAt(int row) => solution.Likelihood.Weight(row, solution.Logits);

    /// <summary>
    /// Compares the numbers seen once, twice and so on with those that the fit expects. The last frequency takes in all
    /// higher ones, the p-value is from the chi-squared distribution, and there are no first captures.
    /// </summary>
    /// <exception cref="InvalidOperationException">The fit has no estimate.</exception>
    /// <exception cref="NotSupportedException">The estimator is Chao's or Zelterman's.</exception>
    public GoodnessOfFit CheckFit()
    {
        if (Status != FitStatus.Estimated)
            throw new InvalidOperationException(Reason);
        if (solution.Likelihood is not RepeatLikelihood)
            throw new NotSupportedException("Chao's and Zelterman's estimators have no model of the counts to check.");
        return RepeatCheck.Of(solution);
    }

    internal override FitParts Describe() =>
        new(Verdict, traits)
        {
            Likelihood = this,
            Check = solution.Likelihood is RepeatLikelihood ? Check : null,
            Evaluate = targets => solution.Evaluate(targets.Complete()).Estimates(targets),
            CreateRefitter = (targets, token) => solution.CreateRefitter(targets.Complete(), token),
        };

    private GoodnessOfFit Check(int? replicates, int seed, CancellationToken cancellationToken) =>
        replicates > 0 ? throw GoodnessOfFit.NoRefits("On one list") : CheckFit();
}
