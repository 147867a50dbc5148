namespace CaptureRecapture;

/// <summary>A fitted <see cref="HugginsModel"/>.</summary>
public sealed class HugginsFit : RecordFit
{
    private readonly LogitSolution solution;

    internal HugginsFit(HugginsModel model, LogitSolution solution)
        : base(model, solution.Likelihood.Data, solution.Result) => this.solution = solution;

    internal override string? WhyNoSimulation => null;

    internal override IEnumerable<string> Assumptions =>
        [
            solution.Likelihood.ExpectedKernel is null
                ? "Given the covariates, being on one list says nothing about being on another."
                : "Given the covariates, one capture affects later ones only as the 'previous' terms say.",
            "The covariates explain the differences in capture probability, on the logit scale, among the unseen as "
                + "among the seen.",
        ];

    /// <inheritdoc/>
    public override double CaptureProbabilityAt(int row, int list) =>
        (uint)list < Data.ListNames.Length
            ? LaneMath.Logistic(solution.Logits[list][row])
            : throw new ArgumentOutOfRangeException(nameof(list));

    /// <inheritdoc/>
    public override double WeightAt(int row) => solution.Likelihood.Weight(row, solution.Logits);

    internal override Refitter CreateRefitter(Targets targets, CancellationToken cancellationToken) =>
        new LogitRefitter(solution, targets.Complete(), cancellationToken);

    internal override PopulationEstimate[] Evaluate(Targets targets) =>
        solution.Evaluate(targets.Complete()).Estimates(targets);
}
