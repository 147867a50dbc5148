namespace CaptureRecapture;

/// <summary>
/// The rows that were left out for being on none of the chosen lists. They are unobserved, but known to exist.
/// </summary>
/// <param name="pieces">The rows of each time that lists were chosen.</param>
internal sealed class LeftOutRows(params CaptureData[] pieces)
{
    private readonly CaptureData[] pieces = pieces;

    public long Individuals => pieces.Sum(piece => piece.Observed);

    public LeftOutRows And(LeftOutRows later) => new([.. pieces, .. later.pieces]);

    /// <summary>
    /// The rows after a change to the data. They only serve a check, so any that cannot take it are forgotten.
    /// </summary>
    public LeftOutRows Map(Func<CaptureData, CaptureData> change)
    {
        try
        {
            return new LeftOutRows(Array.ConvertAll(pieces, piece => change(piece)));
        }
        catch (ArgumentException)
        {
            return new LeftOutRows();
        }
    }

    /// <summary>The number of individuals in each subgroup of some columns.</summary>
    public Dictionary<string, double> By(string columns)
    {
        Dictionary<string, double> counts = [];
        foreach (CaptureData piece in pieces)
        {
            Covariate column = Subgroups.Of(piece, columns).Factor;
            for (int row = 0; row < piece.RowCount; row++)
            {
                if (column.TextAt(row) is { } value)
                    counts[value] = counts.GetValueOrDefault(value) + piece.CountAt(row);
            }
        }

        return counts;
    }
}
