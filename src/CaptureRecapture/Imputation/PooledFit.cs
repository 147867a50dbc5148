namespace CaptureRecapture;

/// <summary>
/// Fits to several plausible versions of the data, from imputation or linkage, pooled by Rubin's rules on the scale of
/// log f₀. If any of them has no estimate, neither has this: leaving it out would hide the uncertainty.
/// </summary>
public sealed class PooledFit : PopulationFit
{
    private readonly PoolingSource source;

    internal PooledFit(IPopulationModel model, CaptureData data, IPopulationFit[] fits, PoolingSource source)
        : base(model, data, Pool(fits, source.Noun), Gather(data, fits, source.Noun))
    {
        Fits = fits.AsReadOnly();
        this.source = source;
        FractionOfMissingInformation =
            Status == FitStatus.Estimated
                ? Rubin.Pool(Array.ConvertAll(fits, fit => fit.Estimate)).MissingInformation
                : double.NaN;
    }

    /// <summary>The fit to each version of the data.</summary>
    public IReadOnlyList<IPopulationFit> Fits { get; }

    /// <summary>
    /// The share of the variance of log f₀ that is due to what is not known about the data. NaN if there is no
    /// estimate.
    /// </summary>
    public double FractionOfMissingInformation { get; }

    internal override string WhyNoSimulation =>
        "A pooled fit has no model of which values go missing, and cannot generate data";

    internal override string? WhyNoResampling => source.WhyNoResampling;

    internal override IEnumerable<string> Assumptions =>
        [.. (Fits[0] as PopulationFit)?.Assumptions ?? [], source.Assumption];

    internal override IEnumerable<string> Notes() =>
        [
            Show.Lines(
                source.Note,
                Status == FitStatus.Estimated && Fits.Count > 1
                    ? $"Pooled over {Fits.Count} {source.Noun}; "
                        + $"fraction of missing information {Show.Number(FractionOfMissingInformation, "0.00")}"
                    : null
            ),
        ];

    internal override PopulationEstimate[] Evaluate(Targets targets)
    {
        if (
            targets.Columns.FirstOrDefault(column => Fits[0].Data.GetCovariate(column.Name).MissingCount > 0) is
            { } incomplete
        )
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(incomplete.Name)} has missing values, and was not imputed. "
                    + "Name it among the imputation's Auxiliary columns."
            );
        }
        PopulationEstimate[][] each = [.. Fits.Select(targets.Read)];
        return
        [
            .. Enumerable
                .Range(0, targets.Count)
                .Select(target => Rubin.Pool(Array.ConvertAll(each, estimates => estimates[target])).Estimate),
        ];
    }

    private static Verdict Pool(IPopulationFit[] fits, string noun)
    {
        IPopulationFit[] failed =
        [
            .. fits.Where(fit => fit.Status != FitStatus.Estimated).OrderByDescending(fit => fit.IsUnbounded),
        ];
        return failed.Length == 0
            ? Verdict.Of(Rubin.Pool(Array.ConvertAll(fits, fit => fit.Estimate)).Estimate)
            : new Verdict(
                failed[0].Status,
                null,
                (fits.Length == 1 ? "" : $"{failed.Length} of the {fits.Length} {noun} have no estimate. ")
                    + failed[0].Reason,
                failed[0].IsUnbounded
            );
    }

    // One warning of each kind, with how often it came up.
    private static IEnumerable<AnalysisWarning> Gather(CaptureData data, IPopulationFit[] fits, string noun) =>
        fits.SelectMany(fit =>
                fit.Warnings.Where(warning => data.Warnings.All(own => own.Code != warning.Code))
                    .Select(warning => (Fit: fit, Warning: warning))
            )
            .GroupBy(entry => entry.Warning.Code)
            .SelectMany(alike =>
                alike
                    .Where(entry => entry.Fit == alike.First().Fit)
                    .Select(entry =>
                        alike.DistinctBy(other => other.Fit).Count() is var times && times == fits.Length
                            ? entry.Warning
                            : new AnalysisWarning(
                                alike.Key,
                                $"In {times} of the {fits.Length} {noun}: {entry.Warning.Message}",
                                entry.Warning.Advice
                            )
                    )
            );
}

/// <summary>Where the versions of the data came from.</summary>
internal sealed record PoolingSource(string Noun, string Note, string Assumption, string? WhyNoResampling = null);
