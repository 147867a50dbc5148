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
            field = value is >= 0 and <= 1
                ? value
                : throw new ArgumentException($"The threshold is a p-value from 0 to 1, but is {Show.Exact(value)}.");
    } = 0.02;

    /// <inheritdoc/>
    public override string ToString() =>
        $"Stepwise search over pairs of lists, at p < {Show.Exact(Threshold)}{Setting}";

    private protected override SearchPlan Plan(CaptureData data) =>
        new Steps(new TermSpace(data, Covariates, StructuralZeros, 2, listsOnly: true), Threshold);

    private sealed class Steps(TermSpace space, double threshold) : SearchPlan(space)
    {
        protected override void Choose(TermFitter fitter, Func<bool[], Score> fit, bool[] model, double[] scratch)
        {
            while (fit(model).Converged)
            {
                fitter.OverlapPValues(scratch);
                if (!AddBest(fitter, model, scratch))
                    return;
            }
        }

        private bool AddBest(TermFitter fitter, bool[] model, double[] pValues)
        {
            while (true)
            {
                int best = -1;
                for (int term = 0; term < model.Length; term++)
                {
                    best =
                        !model[term] && pValues[term] < (best < 0 ? threshold : pValues[best] * (1 - 1e-6))
                            ? term
                            : best;
                }
                if (best < 0)
                    return false;
                model[best] = true;
                if (fitter.PassesStrictCheck(model))
                    return true;
                model[best] = false;
                pValues[best] = 1;
            }
        }
    }
}
