namespace CaptureRecapture;

/// <summary>
/// A model, and what is wanted of it: an interval, subgroups and sums. It is immutable, and can be run on any data. The
/// command builds one of these and prints its result.
/// </summary>
/// <param name="model">Any model, your own too.</param>
public sealed class Analysis(IPopulationModel model)
{
    /// <summary>The model.</summary>
    public IPopulationModel Model { get; private set; } = model ?? throw new ArgumentNullException(nameof(model));

    /// <summary>The confidence level; 0.95 by default.</summary>
    public double Level
    {
        get;
        init => field = Require.Level(value, "Analysis.Level");
    } = 0.95;

    /// <summary>
    /// The interval; by default that of the bootstrap, or else the fit's own. One that needs a bootstrap brings an
    /// <see cref="AutomaticBootstrap"/>, unless <see cref="Bootstrap"/> gives another.
    /// </summary>
    public IntervalMethod? Interval
    {
        get;
        init =>
            field = Require.That(value is null || Enum.IsDefined(value.Value), value, "Analysis.Interval", "a method");
    }

    /// <summary>
    /// The allowance behind the calibrated intervals; by default, for a <see cref="RecommendedModel"/>, that for its
    /// number of lists. Any other Bayesian model has calibrated intervals only if this is set.
    /// </summary>
    public Allowance? Allowance { get; init; }

    /// <summary>
    /// A bootstrap to take the intervals from. A built-in one is run for this analysis's interval, subgroups and sums,
    /// so they need not be set on it too.
    /// </summary>
    public IBootstrap? Bootstrap { get; init; }

    /// <summary>
    /// A covariate whose subgroups to estimate, or several with commas between them; by default the bootstrap's.
    /// </summary>
    public string? By { get; init; }

    /// <summary>Numeric covariates whose totals to estimate, besides any that the bootstrap names.</summary>
    public IReadOnlyList<string> Sums
    {
        get;
        init => field = Require.Names(value, "Analysis.Sums");
    } = [];

    /// <summary>
    /// Whether to cross-validate the imputation too. The model must be a <see cref="MultipleImputation"/>.
    /// </summary>
    public bool CheckImputation { get; init; }

    /// <summary>
    /// The refits behind a Huggins fit's <see cref="GoodnessOfFit"/>, or 0 to use the chi-squared distribution. By
    /// default 199, unless the data is large.
    /// </summary>
    public int? FitReplicates
    {
        get;
        init => field = GoodnessOfFit.CheckReplicates(value, "Analysis.FitReplicates");
    }

    /// <summary>
    /// Covariates to predict the chances of capture for, a row for each individual. The model must be a Huggins model.
    /// </summary>
    public RecordTable? PredictFor { get; init; }

    /// <summary>
    /// Whether to fit other reasonable models too, and say if they agree: independence, quasi-symmetry, pairwise and
    /// stepwise, where those suit the data. They share any strata and imputation, and a
    /// <see cref="RecommendedModel"/>'s covariates. The average over graphs and the latent classes join them where they
    /// are quick. A later version may add more.
    /// </summary>
    public bool Alternatives { get; init; }

    /// <summary>Whether the output shows each coefficient's interval, and its odds ratio.</summary>
    public bool OddsRatios { get; init; }

    /// <summary>Whether the output shows the coefficients' covariance matrix.</summary>
    public bool Covariance { get; init; }

    /// <summary>
    /// A directory in which to keep finished replicates, imputations and Bayesian fits, so that an analysis that is
    /// stopped can go on, and shards can divide it. It holds no records, and is refused for other data, another model
    /// or another seed.
    /// </summary>
    public string? StateDirectory
    {
        get;
        init => field = StateFolder.CheckPath(value, "Analysis.StateDirectory");
    }

    /// <summary>
    /// Fits the model, runs any bootstrap, and works out the intervals. Data that cannot answer gives a result whose
    /// fit has a reason, not an exception.
    /// </summary>
    /// <param name="data">The captures.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The requests contradict each other, or do not go with the data or the state; the message says why.
    /// </exception>
    /// <exception cref="NotSupportedException">
    /// The model has no such interval or bootstrap; the message says what to use.
    /// </exception>
    public AnalysisResult Run(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        var run = new AnalysisRun(this, data, cancellationToken);
        if (StateDirectory is null)
            return run.Whole(progress);
        return LongJob.Run(new LongJob(run.OpenState(StateDirectory), Shard.Whole), () => run.Whole(progress));
    }

    /// <summary>
    /// Does one share of the replicates, or else of the imputations and a Bayesian model's strata, and keeps them in
    /// <see cref="StateDirectory"/>. <see cref="Run"/> then does what is missing, and gives the same result as it would
    /// have alone.
    /// </summary>
    /// <param name="data">The captures.</param>
    /// <param name="shard">The share.</param>
    /// <param name="progress">Receives how much of that share is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The number of pieces that the state holds for this share; 0 if it had no work that is kept.</returns>
    /// <exception cref="ArgumentException">
    /// There is no state, or the requests do not go with it, with the data or with each other.
    /// </exception>
    public int RunShard(
        CaptureData data,
        Shard shard,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(shard);
        var run = new AnalysisRun(this, data, cancellationToken);
        StateFolder folder = run.OpenState(StateDirectory ?? throw StateFolder.Needed("Analysis.StateDirectory"));
        LongJob.Run(new LongJob(folder, shard), () => run.Share(progress));
        return folder.PiecesUsed;
    }

    /// <summary>The model and the requests, in words.</summary>
    public override string ToString()
    {
        string method = Interval is { } named ? $" {Show.Kebab(named)}" : "";
        return Show.Lines(
            $"Model: {Model}",
            $"Interval: {Show.Percent(Level)}{method}",
            Allowance is null ? null : $"Allowance: {Allowance}",
            Bootstrap?.ToString(),
            By is null ? null : $"By: {By}",
            Sums.Count == 0 ? null : $"Sums: {string.Join(", ", Sums)}"
        );
    }

    /// <summary>The same requests, of another model.</summary>
    internal Analysis Of(IPopulationModel other)
    {
        var copy = (Analysis)MemberwiseClone();
        copy.Model = other;
        return copy;
    }

    /// <summary>The model as it is fitted: an imputation fills in the columns of the subgroups and sums too.</summary>
    internal IPopulationModel ModelFor(Targets targets) => (Model as MultipleImputation)?.For(targets) ?? Model;
}
