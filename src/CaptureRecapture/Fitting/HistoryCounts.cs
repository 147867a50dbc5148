namespace CaptureRecapture;

/// <summary>How many individuals have each history that was seen: all that a model with no covariates reads.</summary>
/// <param name="Lists">The number of lists.</param>
/// <param name="Histories">The histories, in increasing order.</param>
/// <param name="Counts">Each one's count.</param>
internal sealed record HistoryCounts(int Lists, ulong[] Histories, double[] Counts)
{
    public double Observed { get; } = Vectors.Sum(Counts);

    /// <inheritdoc cref="CaptureData.HasNoOverlap"/>
    public bool HasNoOverlap => Histories.All(ulong.IsPow2);

    public static HistoryCounts Of(CaptureData data)
    {
        Dictionary<ulong, double> counts = [];
        for (int row = 0; row < data.RowCount; row++)
            counts[data.Histories[row]] = counts.GetValueOrDefault(data.Histories[row]) + data.CountAt(row);

        ulong[] seen = [.. counts.Keys.Where(history => counts[history] > 0).Order()];
        return new HistoryCounts(data.ListNames.Length, seen, Array.ConvertAll(seen, history => counts[history]));
    }

    /// <summary>
    /// The counts by history on some of the lists alone, where there are any. Those on none of them have history 0.
    /// </summary>
    public Dictionary<ulong, double> Margin(ulong lists) =>
        Histories
            .Zip(Counts)
            .AggregateBy(cell => cell.First & lists, 0.0, (sum, cell) => sum + cell.Second)
            .ToDictionary();
}
