namespace CaptureRecapture;

/// <summary>
/// Fits every hierarchical model, ranks them by AIC or BIC, and takes the best that has an estimate. There are 8, 113
/// and 6,893 for 3, 4 and 5 lists; more than 100,000 are refused.
/// </summary>
public sealed class AllModelsSearch : ModelSearch
{
    private const int MostModels = 100_000;

    /// <summary>The criterion; AIC by default.</summary>
    public InformationCriterion Criterion { get; init; }

    /// <summary>The most lists and covariates in one term; by default there is no limit.</summary>
    public int? MaxOrder
    {
        get;
        init => field = value is { } order ? Require.AtLeast(1, order, "AllModelsSearch.MaxOrder") : null;
    }

    private protected override InformationCriterion Ranking => Criterion;

    /// <summary>Which models they are, in words.</summary>
    internal string Models => $"all hierarchical models{Limit}{Setting}";

    private string Limit => MaxOrder is null ? "" : $", to order {MaxOrder}";

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new AllModelsSearch WithThreads(int? threads) => (AllModelsSearch)base.WithThreads(threads);

    /// <inheritdoc/>
    public override string ToString() => $"All hierarchical models by {Criterion.Abbreviation()}{Limit}{Setting}";

    private protected override SearchPlan Plan(CaptureData data)
    {
        // Any set of pairs is a model, which settles most refusals without listing anything.
        var pairs = new TermSpace(data, this, Math.Min(2, MaxOrder ?? 2), listsOnly: false);
        if (Math.Pow(2, pairs.Terms.Length) > MostModels)
            throw TooMany("Use the stepwise or forward search, or fewer lists and covariates.");
        var space = new TermSpace(data, this, MaxOrder ?? int.MaxValue, listsOnly: false);
        return new Enumeration(space, Criterion);
    }

    private static NotSupportedException TooMany(string remedy) =>
        new($"There are over {Show.Count(MostModels)} models to fit. {remedy}");

    private sealed class Enumeration : SearchPlan
    {
        // One model is too little work to hand to a thread.
        private const int Batch = 32;

        private readonly InformationCriterion criterion;
        private readonly List<bool[]> models = [];

        public Enumeration(TermSpace space, InformationCriterion criterion)
            : base(space)
        {
            this.criterion = criterion;
            Extend(new bool[space.Terms.Length], 0);
        }

        public override bool IsExhaustive => true;

        public override Exploration Explore(
            int? threads,
            IProgress<double>? progress,
            CancellationToken cancellationToken
        )
        {
            var results = new (bool[] Model, CandidateFit Fit)[models.Count];

            Action<int> StartWorker(int worker)
            {
                TermFitter fitter = Space.CreateFitter(threads, cancellationToken).Load();
                return batch =>
                {
                    for (int i = batch * Batch; i < Math.Min(models.Count, (batch + 1) * Batch); i++)
                        results[i] = (models[i], fitter.Fit(models[i], withVariance: true));
                };
            }

            Workers.For((models.Count + Batch - 1) / Batch, threads, StartWorker, progress, cancellationToken);
            var best = new BestSoFar(0, double.PositiveInfinity);
            for (int i = 0; i < results.Length; i++)
                best.Consider(i, results[i].Fit.Criterion(criterion, Space.Data.Observed));
            return new Exploration(models[best.Index], results);
        }

        protected override void Choose(
            TermFitter fitter,
            Func<bool[], CandidateFit> fit,
            bool[] model,
            double[] scratch
        )
        {
            var best = new BestSoFar(0, double.PositiveInfinity);
            for (int i = 0; i < models.Count; i++)
                best.Consider(i, fit(models[i]).Criterion(criterion, fitter.Observed));
            models[best.Index].CopyTo(model, 0);
        }

        // Lists a model, then each that adds later terms to it.
        private void Extend(bool[] model, int from)
        {
            // The models of pairs alone are known to be few enough.
            if (models.Count == MostModels)
            {
                throw TooMany(
                    $"Keep to pairs with {OptionNames.Setting("AllModelsSearch.MaxOrder", 2)}, or use the stepwise "
                        + "or forward search."
                );
            }
            models.Add([.. model]);
            for (int term = from; term < model.Length; term++)
            {
                if (!Space.Allows(model, term))
                    continue;
                model[term] = true;
                Extend(model, term + 1);
                model[term] = false;
            }
        }
    }
}
