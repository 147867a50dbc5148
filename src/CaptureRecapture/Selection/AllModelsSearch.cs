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
        init => field = value is { } order ? CheckOrder(order) : null;
    }

    private protected override InformationCriterion Ranking => Criterion;

    /// <inheritdoc/>
    public override string ToString() =>
        $"All hierarchical models by {Criterion.ToString().ToUpperInvariant()}"
        + $"{(MaxOrder is null ? "" : $", to order {MaxOrder}")}{Setting}";

    private protected override SearchPlan Plan(CaptureData data)
    {
        // Any set of pairs is a model, which settles most refusals without listing anything.
        var pairs = new TermSpace(data, Covariates, StructuralZeros, Math.Min(2, MaxOrder ?? 2), listsOnly: false);
        return Math.Pow(2, pairs.Terms.Length) > MostModels
            ? throw TooMany()
            : new Census(
                new TermSpace(data, Covariates, StructuralZeros, MaxOrder ?? int.MaxValue, listsOnly: false),
                Criterion
            );
    }

    private static NotSupportedException TooMany() =>
        new(
            $"There are over {Show.Count(MostModels)} models to fit. "
                + "Lower the highest order (--max-order 2), merge lists, or use the stepwise or forward search."
        );

    private sealed class Census : SearchPlan
    {
        private const int Batch = 32;

        private readonly InformationCriterion criterion;
        private readonly List<bool[]> models = [];

        public Census(TermSpace space, InformationCriterion criterion)
            : base(space)
        {
            this.criterion = criterion;
            Extend(new bool[space.Terms.Length], 0);
        }

        public override (bool[] Chosen, IReadOnlyList<(bool[] Model, Score Score)> Considered) Explore(
            int? threads,
            IProgress<double>? progress,
            CancellationToken cancellationToken
        )
        {
            var results = new (bool[] Model, Score Score)[models.Count];
            Workers.For(
                (models.Count + Batch - 1) / Batch,
                threads,
                _ =>
                {
                    TermFitter fitter = Space.CreateFitter(threads, cancellationToken).Load();
                    return batch =>
                    {
                        for (int i = batch * Batch; i < Math.Min(models.Count, (batch + 1) * Batch); i++)
                            results[i] = (models[i], fitter.Fit(models[i], withVariance: true));
                    };
                },
                progress,
                cancellationToken
            );

            int best = 0;
            double lowest = double.PositiveInfinity;
            for (int i = 0; i < results.Length; i++)
                Keep(i, results[i].Score, Space.Data.Observed, ref best, ref lowest);
            return (models[best], results);
        }

        protected override void Choose(TermFitter fitter, Func<bool[], Score> fit, bool[] model, double[] scratch)
        {
            int best = 0;
            double lowest = double.PositiveInfinity;
            for (int i = 0; i < models.Count; i++)
                Keep(i, fit(models[i]), fitter.Observed, ref best, ref lowest);
            models[best].CopyTo(model, 0);
        }

        private void Keep(int index, Score score, double observed, ref int best, ref double lowest)
        {
            if (Criterion(score, criterion, observed) is var value && Beats(value, lowest))
            {
                best = index;
                lowest = value;
            }
        }

        // Lists a model, then each that adds later terms to it.
        private void Extend(bool[] model, int from)
        {
            models.Add(models.Count < MostModels ? [.. model] : throw TooMany());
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
