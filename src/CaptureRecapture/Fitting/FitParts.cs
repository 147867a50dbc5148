namespace CaptureRecapture;

/// <summary>
/// What a fit offers the rest of the library, beyond its public interface. A fit that stands for another, as a search's
/// does for its choice, copies this with <c>with</c>.
/// </summary>
/// <param name="Verdict">The estimate, or why there is none.</param>
/// <param name="Traits">What the model read, and what can be done with it.</param>
internal sealed record FitParts(Verdict Verdict, ModelTraits Traits)
{
    /// <summary>Estimates each target. It is called only where there is an estimate.</summary>
    public required Func<Targets, PopulationEstimate[]> Evaluate { get; init; }

    /// <summary>Makes one thread's workspace for replicates.</summary>
    public required Func<Targets, CancellationToken, Refitter> CreateRefitter { get; init; }

    /// <summary>Whether its replicates have a <see cref="Replicate.Noise"/>.</summary>
    public bool HasNoisyReplicates { get; init; }

    /// <summary>
    /// The covariates that the chance of being on a list depends on in this fit; by default, all that it read.
    /// </summary>
    public string[] Modelled { get; init; } = [.. Traits.Columns.Select(column => column.Name)];

    /// <summary>The likelihood fit whose coefficients stand behind the estimate, if there is just one.</summary>
    public LikelihoodFit? Likelihood { get; init; }

    /// <summary>The coefficients: that fit's, or those pooled from several.</summary>
    public CoefficientTable? Coefficients
    {
        get => field ?? Likelihood?.Table;
        init;
    }

    /// <summary>For a choice or an average among models, the estimate of the one that assumes least.</summary>
    public PopulationEstimate? Fullest { get; init; }

    /// <summary>The Markov chains behind the estimate, or the worst of several fits'; or null.</summary>
    public ChainRun? Chains { get; init; }

    /// <summary>For one posterior that is cut off, its limit, which matters more at a higher level.</summary>
    public UnobservedLimit? Limit { get; init; }

    /// <summary>For a sum of strata, their fits. They are there even if the sum has no estimate.</summary>
    public StrataFits? Strata { get; init; }

    /// <summary>
    /// Gives, for each row of some covariates, the logits that <see cref="CapturePrediction"/> takes.
    /// </summary>
    public Func<RecordTable, Coefficient[][]>? Predict { get; init; }

    /// <summary>Checks the fit, given the number of replicates (null for the usual) and a seed.</summary>
    public Func<int?, int, CancellationToken, GoodnessOfFit>? Check { get; init; }

    /// <summary>What more a fit that weighs records has for each, for the file of records.</summary>
    public (string Name, Func<int, double> Value)[] RecordColumns { get; init; } = [];

    /// <summary>Paragraphs on how the fit came about, for the summary and the report.</summary>
    public Func<string[]> Notes { get; init; } = () => [];

    /// <summary>For a fit that was chosen among others, the best few as a table with a header row.</summary>
    public Func<string[][]>? Candidates { get; init; }

    /// <summary>The chances of capture for each row of some covariates.</summary>
    public IReadOnlyList<CapturePrediction> Predictions(CaptureData data, RecordTable covariates, double level)
    {
        ArgumentNullException.ThrowIfNull(covariates);
        Require.Level(level);
        if (Verdict.Estimate is null)
            throw new InvalidOperationException(Verdict.Reason);
        if (Predict is null)
        {
            throw new NotSupportedException(
                "Only a Huggins model, imputed or not, predicts capture probabilities. "
                    + "For strata, make them a covariate."
            );
        }
        return [.. Predict(covariates).Select(logits => new CapturePrediction(data.ListNames, logits, level))];
    }

    /// <summary>The parts of any fit.</summary>
    public static FitParts Of(IPopulationFit fit) => fit is PopulationFit known ? known.Describe() : OfOutsider(fit);

    /// <summary>
    /// For a fit made outside the library: its model is fitted afresh to each replicate, and cannot generate data.
    /// </summary>
    public static FitParts OfOutsider(IPopulationFit fit)
    {
        PopulationEstimate? estimate = fit.Status == FitStatus.Estimated ? fit.Estimate : null;
        var verdict = new Verdict(fit.Status, estimate, fit.Reason, fit.IsUnbounded);
        ModelTraits traits = ModelTraits.Of(fit.Model, fit.Data) with
        {
            WhyNoSimulation = ModelTraits.CannotSimulate(fit.Model),
        };
        return new FitParts(verdict, traits)
        {
            Evaluate = _ => throw PopulationEstimate.NoSubtotals(fit.Model),
            CreateRefitter = (targets, token) => new ModelRefitter(fit, targets, token),
        };
    }
}
