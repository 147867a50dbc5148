namespace CaptureRecapture;

/// <summary>A fitted <see cref="HugginsModel"/>.</summary>
public sealed class HugginsFit : RecordFit
{
    private readonly HugginsModel model;
    private readonly LogitSolution solution;
    private readonly ModelTraits traits;

    internal HugginsFit(HugginsModel model, ModelTraits traits, LogitSolution solution)
        : base(model, solution.Likelihood.Data, Tested(solution, traits))
    {
        this.model = model;
        this.solution = solution;
        this.traits = traits;
    }

    /// <inheritdoc/>
    public override double CaptureProbabilityAt(int row, int list)
    {
        if ((uint)list >= Data.ListNames.Length)
            throw new ArgumentOutOfRangeException(nameof(list));
        double chance = solution.Likelihood.OnList(row, list, solution.Logits);
        return Data.WasSurveyed(row, list) ? chance : 0;
    }

    /// <inheritdoc/>
    public override double WeightAt(int row) => solution.Likelihood.Weight(row, solution.Logits);

    /// <summary>
    /// The chances of capture, with Wald intervals on the logit scale, for individuals with other covariates.
    /// </summary>
    /// <param name="covariates">
    /// A row for each, with the columns that the model reads or those that they were defined from.
    /// </param>
    /// <param name="level">The confidence level.</param>
    /// <exception cref="ArgumentException">A column or a value is missing, or a level is not in the data.</exception>
    /// <exception cref="InvalidOperationException">The fit has no estimate.</exception>
    /// <exception cref="NotSupportedException">The fit dropped columns that repeat others.</exception>
    public IReadOnlyList<CapturePrediction> Predict(RecordTable covariates, double level = 0.95) =>
        Describe().Predictions(Data, covariates, level);

    /// <summary>Compares the numbers of captures and the first captures with those that the fit expects.</summary>
    /// <param name="replicates">
    /// The refits for the p-values, or 0 to take them from the chi-squared distribution. By default 199, unless the
    /// data is large.
    /// </param>
    /// <param name="seed">The seed.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The fit has no estimate.</exception>
    /// <exception cref="NotSupportedException">
    /// There are only two lists, or losses on capture; or refits are asked of a model with heterogeneity.
    /// </exception>
    public GoodnessOfFit CheckFit(int? replicates = null, int seed = 1, CancellationToken cancellationToken = default)
    {
        if (Status != FitStatus.Estimated)
            throw new InvalidOperationException(Reason);
        if (Data.ListNames.Length < FitCheck.LeastLists)
            throw new NotSupportedException("Two lists leave nothing to check a fit against. It takes three.");
        if (!FitCheck.Applies(Data))
            throw new NotSupportedException("Losses on capture cut histories short, so the fit cannot be checked.");
        return new FitCheck(solution, traits.Columns).Run(
            GoodnessOfFit.CheckReplicates(replicates, nameof(replicates)),
            seed,
            model.Threads,
            cancellationToken
        );
    }

    internal override FitParts Describe() =>
        new(Verdict, traits)
        {
            Likelihood = this,
            Predict = covariates => HugginsPredictor.Logits(model, solution, covariates),
            Check = FitCheck.Applies(Data) ? CheckFit : null,
            Notes = () => HeterogeneityFit.Notes(solution),
            Evaluate = targets => solution.Evaluate(targets.Complete()).Estimates(targets),
            CreateRefitter = (targets, token) => solution.CreateRefitter(targets.Complete(), token),
        };

    private static LikelihoodResult Tested(LogitSolution solution, ModelTraits traits)
    {
        LikelihoodResult result = solution.Result;
        AnalysisWarning?[] doubts = [HistoryTest.Check(solution, traits.Columns), HeterogeneityFit.Check(solution)];
        return result with { Warnings = [.. result.Warnings, .. doubts.OfType<AnalysisWarning>()] };
    }
}
