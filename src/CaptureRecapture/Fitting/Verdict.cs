namespace CaptureRecapture;

/// <summary>An estimate, or the reason that there is none.</summary>
internal sealed record Verdict(FitStatus Status, PopulationEstimate? Estimate, string? Reason, bool IsUnbounded = false)
{
    public static readonly Verdict NotConverged = new(
        FitStatus.NotConverged,
        null,
        "The solver did not reach a maximum. Try fewer terms, or transform a covariate that has extreme values."
    );

    /// <summary>
    /// Whether there is no estimate because the number unobserved tends to zero. A replicate then counts as the number
    /// observed.
    /// </summary>
    public bool Vanishes { get; private init; }

    public static Verdict Of(PopulationEstimate estimate) => new(FitStatus.Estimated, estimate, null);

    public static Verdict NotEstimable(string reason) => new(FitStatus.NotEstimable, null, reason);

    public static Verdict Unbounded(string reason) => new(FitStatus.NotEstimable, null, reason, IsUnbounded: true);

    public static Verdict Vanishing(string reason) => new(FitStatus.NotEstimable, null, reason) { Vanishes = true };

    public static Verdict Read(BinaryReader reader, Func<BinaryReader, PopulationEstimate> readEstimate) =>
        new(
            (FitStatus)reader.ReadInt32(),
            reader.ReadIfAny(readEstimate),
            reader.ReadIfAny(_ => reader.ReadString()),
            reader.ReadBoolean()
        )
        {
            Vanishes = reader.ReadBoolean(),
        };

    public void Write(BinaryWriter writer, Action<BinaryWriter, PopulationEstimate> writeEstimate)
    {
        writer.Write((int)Status);
        writer.WriteIfAny(Estimate, writeEstimate);
        writer.WriteIfAny(Reason, (_, reason) => writer.Write(reason));
        writer.Write(IsUnbounded);
        writer.Write(Vanishes);
    }
}
