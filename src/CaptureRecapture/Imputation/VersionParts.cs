namespace CaptureRecapture;

/// <summary>What pooling takes from a fit's <see cref="FitParts"/>, whose members have the same names.</summary>
internal sealed record VersionParts(
    string[] Modelled,
    CoefficientTable? Coefficients,
    ChainRun? Chains,
    bool HasExactInterval,
    Func<RecordTable, Coefficient[][]>? Predict,
    string? StrataBy,
    IReadOnlyDictionary<string, PooledVersion> Strata
)
{
    public static VersionParts Of(IPopulationFit fit)
    {
        FitParts parts = FitParts.Of(fit);
        IReadOnlyDictionary<string, IPopulationFit> strata = parts.Strata?.Fits
            ?? new Dictionary<string, IPopulationFit>();
        return new VersionParts(
            parts.Modelled,
            parts.Coefficients,
            parts.Chains,
            parts.Traits.MayHaveExactInterval && DefaultsToExact(fit),
            parts.Predict,
            parts.Strata?.By,
            Named.Dictionary(strata.Keys, strata.Values.Select(stratum => new PooledVersion(stratum)))
        );
    }

    /// <param name="reader">Where from.</param>
    /// <param name="whole">Gives the fit's own parts, for what is not kept.</param>
    public static VersionParts Read(BinaryReader reader, Func<FitParts> whole)
    {
        string[] modelled = reader.ReadAll(_ => reader.ReadString());
        Coefficient[]? rows = reader.ReadIfAny(_ => reader.ReadAll(ReadCoefficient));
        ChainRun? chains = reader.ReadIfAny(ChainRun.Read);
        bool hasExactInterval = reader.ReadBoolean();
        bool predicts = reader.ReadBoolean();
        return new VersionParts(
            modelled,
            rows is null ? null : new CoefficientTable(rows, () => whole().Coefficients!.Covariance()),
            chains,
            hasExactInterval,
            predicts ? covariates => whole().Predict!(covariates) : null,
            reader.ReadIfAny(_ => reader.ReadString()),
            reader.ReadNamed((_, name) => new PooledVersion(reader, () => whole().Strata!.Fits[name]))
        );
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteAll(Modelled, (_, name) => writer.Write(name));
        writer.WriteIfAny(Coefficients, (_, table) => writer.WriteAll(table.Rows, WriteCoefficient));
        writer.WriteIfAny(Chains, ChainRun.Write);
        writer.Write(HasExactInterval);
        writer.Write(Predict is not null);
        writer.WriteIfAny(StrataBy, (_, by) => writer.Write(by));
        writer.WriteNamed(Strata, PooledVersion.Write);
    }

    private static bool DefaultsToExact(IPopulationFit fit) =>
        fit is { Status: FitStatus.Estimated, Estimate.HasStandardError: true }
        && fit.Interval().Method == IntervalMethod.Exact;

    private static void WriteCoefficient(BinaryWriter writer, Coefficient coefficient)
    {
        writer.Write(coefficient.Name);
        writer.Write(coefficient.Estimate);
        writer.Write(coefficient.StandardError);
        writer.Write(coefficient.DegreesOfFreedom);
    }

    private static Coefficient ReadCoefficient(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadDouble(), reader.ReadDouble()) { DegreesOfFreedom = reader.ReadDouble() };
}
