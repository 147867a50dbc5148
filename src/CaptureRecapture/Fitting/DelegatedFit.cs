namespace CaptureRecapture;

/// <summary>
/// The fit of a user's model that handed back another model's fit, as one that picks among several does. A bootstrap
/// refits a fit's own model, so without this it would never repeat the picking.
/// </summary>
internal sealed class DelegatedFit : PopulationFit
{
    private readonly IPopulationFit inner;

    private DelegatedFit(IPopulationModel model, CaptureData data, IPopulationFit inner)
        : base(model, data, FitParts.Of(inner).Verdict, inner.Warnings)
    {
        this.inner = inner;
    }

    /// <summary>Fits any model, and gives a fit whose model is that one.</summary>
    public static IPopulationFit Of(
        IPopulationModel model,
        CaptureData data,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        cancellationToken.ThrowIfCancellationRequested();
        IPopulationFit Fit() => model.Fit(data, progress, cancellationToken);

        // A user's model may read the fits that it makes, so a shard must not leave any out.
        IPopulationFit fit = model is PopulationModel ? Fit() : LongJob.Whole(Fit);
        return model.Equals(fit.Model) ? fit : new DelegatedFit(model, data, fit);
    }

    /// <summary>
    /// What shows a long job that a user's model has changed, though its name has not. It is rounded because processors
    /// can differ in the last digits.
    /// </summary>
    public static string Signature(IPopulationFit fit) =>
        fit.Status == FitStatus.Estimated
            ? $"{Show.Number(fit.Estimate.Total, "G6")} ± {Show.Number(fit.Estimate.StandardError, "G4")}"
            : "no estimate";

    /// <summary>Stands for a fit that another shard makes. Nobody sees it, since a shard gives no result.</summary>
    public static IPopulationFit LeftToOthers(IPopulationModel model, CaptureData data) =>
        NotEstimable(model, data, "Another shard makes this fit.");

    public override ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null) =>
        inner.Interval(level, method);

    internal override FitParts Describe() =>
        FitParts.OfOutsider(this) with
        {
            Evaluate = targets => targets.Read(inner),
            Notes = () => [Show.Lines($"Fitted as: {inner.Model}")],
        };
}
