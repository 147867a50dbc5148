namespace CaptureRecapture;

/// <summary>Notices an estimate that rests on a few records with tiny probabilities.</summary>
internal static class InfluentialRecords
{
    // "A few" is one record in twenty, and at most five.
    private const int RecordsForEachOfTheFew = 20;
    private const int MostFew = 5;

    // They are named if they carry over a third of the unobserved, and the heaviest is more than an ordinary weight.
    private const double ShareCarried = 1.0 / 3;
    private const double OrdinaryWeight = 4;

    // With fewer unobserved than this it hardly matters who carries them.
    private const double LeastUnobserved = 3;

    // A few records can carry so much only if the standard error is at least this share of the unobserved, which spares
    // most fits a look at every row.
    private const double LeastRelativeError = 0.1;

    public static AnalysisWarning? Check(
        LogitLikelihood likelihood,
        PopulationEstimate estimate,
        Lazy<double[][]> logits,
        string simpler
    )
    {
        if (estimate.Unobserved < LeastUnobserved || estimate.StandardError < LeastRelativeError * estimate.Unobserved)
            return null;

        CaptureData data = likelihood.Data;
        long few = Math.Clamp(data.Observed / RecordsForEachOfTheFew, 1, MostFew);
        double[] weights = Vectors.Generate(data.RowCount, row => likelihood.Weight(row, logits.Value));
        int[] heaviest = [.. Enumerable.Range(0, data.RowCount).OrderByDescending(row => weights[row]).Take((int)few)];
        double carried = 0;
        long left = few;
        foreach (int row in heaviest)
        {
            long individuals = Math.Min(left, data.CountAt(row));
            carried += individuals * (weights[row] - 1);
            left -= individuals;
        }

        bool influential = carried > ShareCarried * estimate.Unobserved && weights[heaviest[0]] > OrdinaryWeight;
        if (!influential)
            return null;
        double share = Math.Min(1, Math.Round(carried / estimate.Unobserved, 2));
        return new AnalysisWarning(
            "influential-records",
            $"{Show.Percent(share)} of the unobserved rest on {Show.Count(few, "record")}; "
                + $"the heaviest, {data.Origin.Where(heaviest[0])}, stands for {Show.Size(weights[heaviest[0]])} "
                + "individuals.",
            $"Check those records' covariates, and compare with {simpler}."
        );
    }
}
