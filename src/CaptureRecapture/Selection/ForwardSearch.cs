namespace CaptureRecapture;

/// <summary>
/// From main effects, keeps adding the interaction of lists or covariates that most lowers AIC or BIC, among those that
/// leave an estimate.
/// </summary>
public sealed class ForwardSearch : ModelSearch
{
    /// <summary>The criterion; AIC by default.</summary>
    public InformationCriterion Criterion { get; init; }

    /// <summary>The most lists and covariates in one term; 2 by default.</summary>
    public int MaxOrder
    {
        get;
        init => field = Require.AtLeast(1, value, "ForwardSearch.MaxOrder");
    } = 2;

    private protected override InformationCriterion Ranking => Criterion;

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new ForwardSearch WithThreads(int? threads) => (ForwardSearch)base.WithThreads(threads);

    /// <inheritdoc/>
    public override string ToString() => $"Forward search by {Criterion.Abbreviation()}, to order {MaxOrder}{Setting}";

    private protected override SearchPlan Plan(CaptureData data) =>
        new Steps(new TermSpace(data, this, MaxOrder, listsOnly: false), Criterion);

    private sealed class Steps(TermSpace space, InformationCriterion criterion) : SearchPlan(space)
    {
        protected override void Choose(
            TermFitter fitter,
            Func<bool[], CandidateFit> fit,
            bool[] model,
            double[] scratch
        )
        {
            double lowest = fit(model).Criterion(criterion, fitter.Observed);
            while (true)
            {
                var best = new BestSoFar(-1, lowest);
                for (int term = 0; term < model.Length; term++)
                {
                    if (model[term] || !Space.Allows(model, term))
                        continue;
                    model[term] = true;
                    best.Consider(term, fit(model).Criterion(criterion, fitter.Observed));
                    model[term] = false;
                }

                if (best.Index < 0)
                    return;
                model[best.Index] = true;
                lowest = best.Criterion;
            }
        }
    }
}
