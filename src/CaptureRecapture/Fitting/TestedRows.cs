namespace CaptureRecapture;

/// <summary>
/// The individuals that a fit is tested on unasked: one row for each kind; or, where there are so many kinds that the
/// test would outlast the fit, a random sample.
/// </summary>
internal sealed class TestedRows
{
    /// <summary>The most kinds, and about the size of a sample.</summary>
    public const int Most = 10_000;

    /// <param name="data">The rows.</param>
    /// <param name="columns">The covariates that the fit read.</param>
    public TestedRows(CaptureData data, Covariate[] columns)
    {
        (int[] rows, double[] counts) = RowClasses.Of(data, columns, _ => true, Most);
        IsSample = rows.Length > Most;
        Rows = IsSample ? [.. Sample(data)] : [.. rows.Zip(counts)];
    }

    public (int Row, double Count)[] Rows { get; }

    public bool IsSample { get; }

    /// <summary>Words that say so, if it is a sample.</summary>
    public string OfSample => IsSample ? $" of a sample of {Show.Count(Most)}" : "";

    private static IEnumerable<(int Row, double Count)> Sample(CaptureData data)
    {
        var random = new RandomStream(0, 0);
        double share = (double)Most / data.Observed;
        for (int row = 0; row < data.RowCount; row++)
        {
            double count = random.Binomial(data.CountAt(row), share);
            if (count > 0)
                yield return (row, count);
        }
    }
}
