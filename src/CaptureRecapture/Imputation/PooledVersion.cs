namespace CaptureRecapture;

/// <summary>
/// All that pooling takes from the fit to one version of the data. Unlike the fit it holds no records, so a long job
/// can keep it. One that was read back makes its fit again only if more is asked of it.
/// </summary>
internal sealed class PooledVersion
{
    private readonly Lazy<IPopulationFit> fit;
    private readonly Lazy<VersionParts> parts;

    /// <summary>Takes it from a fit.</summary>
    public PooledVersion(IPopulationFit fit)
    {
        this.fit = new Lazy<IPopulationFit>(fit);
        parts = new Lazy<VersionParts>(() => VersionParts.Of(fit), LazyThreadSafetyMode.PublicationOnly);
        Verdict = fit.Status == FitStatus.Estimated ? Verdict.Of(fit.Estimate) : FitParts.Of(fit).Verdict;
        Warnings = fit.Warnings;
    }

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    /// <param name="reader">Where from.</param>
    /// <param name="refit">Makes the fit again.</param>
    public PooledVersion(BinaryReader reader, Func<IPopulationFit> refit)
    {
        fit = new Lazy<IPopulationFit>(refit);
        Verdict = Verdict.Read(reader, ReadEstimate);
        Warnings = reader.ReadAll(_ => new AnalysisWarning(
            reader.ReadString(),
            reader.ReadString(),
            reader.ReadString()
        ));
        parts = new Lazy<VersionParts>(VersionParts.Read(reader, () => FitParts.Of(Fit)));
    }

    public Verdict Verdict { get; }

    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    public VersionParts Parts => parts.Value;

    public IPopulationFit Fit => fit.Value;

    /// <summary>Tells it from every other piece of a long job; or null, if its subtotals are not to be kept.</summary>
    public Func<string>? Name { get; set; }

    public static void Write(BinaryWriter writer, PooledVersion version)
    {
        version.Verdict.Write(writer, WriteEstimate);
        writer.WriteAll([.. version.Warnings], (_, warning) =>
        {
            writer.Write(warning.Code);
            writer.Write(warning.Message);
            writer.Write(warning.Advice);
        });
        version.Parts.Write(writer);
    }

    /// <summary>Each target's estimate.</summary>
    public PopulationEstimate[] Totals(Targets targets) => targets.Read(Verdict.Estimate!, TotalsBy, TotalOf);

    // A version is read back without its fit, which alone knows how many lists each part of a total rests on.
    private static void WriteEstimate(BinaryWriter writer, PopulationEstimate estimate)
    {
        PopulationEstimate.Write(writer, estimate);
        writer.Write(estimate.TwoListShare);
        writer.WriteIfAny(estimate.SplitDraws, (_, draws) => writer.WriteAll(draws, SplitDraw.Write));
    }

    private static PopulationEstimate ReadEstimate(BinaryReader reader) =>
        PopulationEstimate
            .Read(reader)
            .WithSplit(reader.ReadDouble(), reader.ReadIfAny(_ => reader.ReadAll(SplitDraw.Read)));

    private IReadOnlyDictionary<string, PopulationEstimate> TotalsBy(string column) =>
        Keep(
            $"by {column}",
            () => Fit.TotalsBy(column),
            (writer, totals) => writer.WriteNamed(totals, WriteEstimate),
            reader => reader.ReadNamed((_, _) => ReadEstimate(reader))
        );

    private PopulationEstimate TotalOf(string column) =>
        Keep($"sum of {column}", () => Fit.TotalOf(column), WriteEstimate, ReadEstimate);

    private T Keep<T>(string what, Func<T> make, Action<BinaryWriter, T> write, Func<BinaryReader, T> read) =>
        Name is null ? make() : LongJob.KeepAround(() => $"{Name()}; {what}", make, write, read);
}
