namespace CaptureRecapture;

/// <summary>
/// Chan, Silverman and Vincent's search for sparse tables. From main effects, it keeps adding the pair of lists whose
/// overlap is least likely under the current fit, among those that leave a model whose estimate exists and is
/// identifiable.
/// </summary>
public sealed class StepwiseSearch : ModelSearch
{
    /// <summary>A pair is added only if its p-value is below this; 0.02 by default.</summary>
    public double Threshold
    {
        get;
        init =>
            field = Require.That(value is >= 0 and <= 1, value, "StepwiseSearch.Threshold", "a p-value from 0 to 1");
    } = 0.02;

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new StepwiseSearch WithThreads(int? threads) => (StepwiseSearch)base.WithThreads(threads);

    /// <inheritdoc/>
    public override string ToString() =>
        $"Stepwise search over pairs of lists, at p < {Show.Exact(Threshold)}{Setting}";

    private protected override SearchPlan Plan(CaptureData data) =>
        new Steps(new TermSpace(data, this, 2, listsOnly: true), Threshold);

    private sealed class Steps(TermSpace space, double threshold) : SearchPlan(space)
    {
        // A p-value must be smaller by more than the solver's error, so that a tie goes to the earlier pair.
        private const double ClearlyBelow = 1 - 1e-6;

        protected override void Choose(
            TermFitter fitter,
            Func<bool[], CandidateFit> fit,
            bool[] model,
            double[] scratch
        )
        {
            for (CandidateFit current = fit(model); current.Converged; current = fit(model))
            {
                fitter.OverlapPValues(scratch);
                if (Space.HeterogeneityTerm is { } term && !model[term])
                    scratch[term] = LikelihoodRatioPValue(current, fit, model, term);
                if (!AddBest(fitter, model, scratch))
                    return;
            }
        }

        // Heterogeneity is no overlap to count, so it is tested by the gain in likelihood.
        private static double LikelihoodRatioPValue(
            CandidateFit without,
            Func<bool[], CandidateFit> fit,
            bool[] model,
            int term
        )
        {
            model[term] = true;
            CandidateFit with = fit(model);
            model[term] = false;
            return double.IsNaN(with.Total)
                ? 1
                : new DevianceTest(Math.Max(0, 2 * (with.LogLikelihood - without.LogLikelihood)), 1).PValue;
        }

        // Adds the least likely pair that leaves a sound model. False if there is none.
        private bool AddBest(TermFitter fitter, bool[] model, double[] pValues)
        {
            while (true)
            {
                int best = LeastLikely(model, pValues);
                if (best < 0)
                    return false;
                model[best] = true;
                if (fitter.PassesStrictCheck(model))
                    return true;
                model[best] = false;
                pValues[best] = 1;
            }
        }

        // The absent pair with the smallest p-value below the threshold, or −1.
        private int LeastLikely(bool[] model, double[] pValues)
        {
            int best = -1;
            double bar = threshold;
            for (int term = 0; term < model.Length; term++)
            {
                if (!model[term] && pValues[term] < bar && Space.Allows(model, term))
                {
                    best = term;
                    bar = pValues[term] * ClearlyBelow;
                }
            }

            return best;
        }
    }
}
