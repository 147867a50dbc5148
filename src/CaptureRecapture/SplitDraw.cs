namespace CaptureRecapture;

/// <summary>
/// One draw of a total, and of the part of it that was missed. What comes from data with two lists is kept apart from
/// the rest, since each has its own <see cref="Allowance"/>.
/// </summary>
internal readonly record struct SplitDraw(
    double TotalOnTwo,
    double MissedOnTwo,
    double TotalOnMore,
    double MissedOnMore
)
{
    public double Total => TotalOnTwo + TotalOnMore;

    /// <summary>One of an estimate's <see cref="PosteriorDraws.Size"/> draws.</summary>
    public static SplitDraw Of(PopulationEstimate estimate, int index)
    {
        if (estimate.SplitDraws is { } draws)
            return draws[index];
        double total = estimate.Posterior?.ValueAt(index) ?? estimate.Total;
        double missed = total - estimate.Observed;
        return estimate.TwoListShare == 1 ? new(total, missed, 0, 0) : new(0, 0, total, missed);
    }

    /// <summary>The draws of a mixture, which come from each of its parts in turn.</summary>
    public static SplitDraw[] OfMixture(PopulationEstimate[] parts) =>
        Vectors.Generate(PosteriorDraws.Size, index => Of(parts[index % parts.Length], index));

    /// <summary>The draws of a sum of a few independent parts.</summary>
    public static SplitDraw[] OfSum(PopulationEstimate[] parts)
    {
        var random = new RandomStream(0, 0);
        var sums = new SplitDraw[PosteriorDraws.Size];

        // A posterior's values are in order, so the sums are shuffled before each part is added. The least certain part
        // comes last, and so keeps its even spread over the allowance's draws.
        foreach (PopulationEstimate part in parts.OrderBy(part => part.StandardError))
        {
            random.Shuffle(sums);
            for (int index = 0; index < sums.Length; index++)
                sums[index] = sums[index].Plus(Of(part, index));
        }
        return sums;
    }

    public static SplitDraw Read(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

    public static void Write(BinaryWriter writer, SplitDraw draw)
    {
        writer.Write(draw.TotalOnTwo);
        writer.Write(draw.MissedOnTwo);
        writer.Write(draw.TotalOnMore);
        writer.Write(draw.MissedOnMore);
    }

    private SplitDraw Plus(SplitDraw other) =>
        new(
            TotalOnTwo + other.TotalOnTwo,
            MissedOnTwo + other.MissedOnTwo,
            TotalOnMore + other.TotalOnMore,
            MissedOnMore + other.MissedOnMore
        );
}
