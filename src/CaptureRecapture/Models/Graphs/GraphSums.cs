namespace CaptureRecapture;

/// <summary>What a <see cref="GraphPosterior"/> found.</summary>
/// <param name="Totals">The posterior of the population's size.</param>
/// <param name="Probabilities">That of each graph.</param>
internal sealed record GraphSums(ExactPosterior Totals, double[] Probabilities)
{
    public static void Write(BinaryWriter writer, GraphSums sums)
    {
        sums.Totals.Write(writer);
        writer.WriteNumbers(sums.Probabilities);
    }

    public static GraphSums Read(BinaryReader reader) => new(ExactPosterior.Read(reader), reader.ReadNumbers());
}
