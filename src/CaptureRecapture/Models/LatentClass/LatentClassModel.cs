namespace CaptureRecapture;

/// <summary>
/// Manrique-Vallier's Bayesian latent-class model, with the priors of the R package LCMCR. The population is a mixture
/// of unknown classes, within each of which the lists are independent. Chains are run until they converge; if they do
/// not within the budget, there is no estimate.
/// </summary>
public sealed class LatentClassModel : PopulationModel
{
    private const string RatioOption = "LatentClassModel.MaxUnobservedRatio";

    private const int MostClasses = 50;
    private const int MostEffectiveDraws = 100_000;

    /// <summary>The most classes, up to 50; 10 by default. The prior leaves empty those that are not needed.</summary>
    public int Classes
    {
        get;
        init => field = Require.Between(1, MostClasses, value, "LatentClassModel.Classes");
    } = 10;

    /// <summary>The most individuals that can be unobserved for each one observed; 20 by default.</summary>
    public double MaxUnobservedRatio
    {
        get;
        init => field = UnobservedLimit.Check(value, RatioOption);
    } = 20;

    /// <summary>
    /// The least effective number of draws to run for, in the bulk and the tails; 2,000 by default. Four times as many
    /// halve the Monte Carlo error. If the budget ends first, 400 are enough for an estimate.
    /// </summary>
    public int EffectiveDraws
    {
        get;
        init =>
            field = Require.Between(
                ChainRun.LeastEffectiveDraws,
                MostEffectiveDraws,
                value,
                "LatentClassModel.EffectiveDraws"
            );
    } = 2000;

    /// <summary>
    /// The budget: the most sweeps of each chain, counting each temperature's. By default it depends on the size of the
    /// table, and is about a minute of one core's time.
    /// </summary>
    public int? MaxSweeps
    {
        get;
        init =>
            field = value is { } sweeps
                ? Require.AtLeast(LatentClassSampler.LeastBudget, sweeps, "LatentClassModel.MaxSweeps")
                : null;
    }

    /// <summary>The seed of the chains; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    internal UnobservedLimit Limit => new(MaxUnobservedRatio, RatioOption);

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new LatentClassModel WithThreads(int? threads) => (LatentClassModel)base.WithThreads(threads);

    /// <inheritdoc/>
    public override LatentClassFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        CaptureData.RequirePlain(data);
        LatentClassFit fit = LatentClassFit.Of(this, data, progress, cancellationToken);
        progress?.Report(1);
        return fit;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string budget = MaxSweeps is { } sweeps ? $" within {Show.Count(sweeps)} sweeps" : "";
        return $"Bayesian latent classes (up to {Classes}; {Limit}; "
            + $"{Show.Count(EffectiveDraws)} effective draws{budget}; seed {Show.Exact(Seed)})";
    }

    /// <summary>A model that does no more than some work on some data, or null if that is too little to try.</summary>
    internal static LatentClassModel? Within(double work, CaptureData data)
    {
        int sweeps = LatentClassSampler.SweepsFor(work, new HistoryTree(HistoryCounts.Of(data)));
        if (sweeps < LatentClassSampler.LeastBudget)
            return null;
        return new LatentClassModel { EffectiveDraws = ChainRun.LeastEffectiveDraws, MaxSweeps = sweeps };
    }

    internal override ModelTraits Describe(CaptureData data) =>
        PosteriorChecks.OfTableModel(
            this,
            data,
            "The population is made of a few classes, within each of which the lists are independent. The data cannot "
                + "show a class that every list nearly always misses, so the prior decides how large one may be."
        );
}
