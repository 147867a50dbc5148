namespace CaptureRecapture;

/// <summary>
/// Finds the values of a formula's variables about which the data says so little that the prior decides.
/// </summary>
internal static class CovariateChecks
{
    // A record is an outlier if it holds over this share of a variable's variance, among at least so many.
    private const double OutlyingShare = 0.5;
    private const int LeastForOutlier = 30;

    /// <summary>A warning for a category with no overlap, or for an outlier; or null.</summary>
    public static AnalysisWarning? Of(CaptureData data, string name, Variable variable)
    {
        if (!variable.ByRow || variable.Basis is not null)
            return null;
        if (variable.Factor is not null || !variable.Numbers![0].Distinct().Skip(2).Any())
            return NoOverlap(data, name, variable.AsFactor());
        return data.Observed < LeastForOutlier ? null : Outlier(data, name, variable.Numbers[0]);
    }

    private static AnalysisWarning? NoOverlap(CaptureData data, string name, Covariate groups)
    {
        bool[] overlaps = new bool[groups.LevelNames.Length];
        for (int row = 0; row < data.RowCount; row++)
            overlaps[groups.Codes![row]] |= !ulong.IsPow2(data.Histories[row]);

        string[] apart = [.. groups.LevelNames.Where((_, level) => !overlaps[level])];
        if (apart.Length == 0 || apart.Length == overlaps.Length)
            return null;

        return new AnalysisWarning(
            PriorInfluence.Code,
            $"Nobody with {Show.List(apart, most: 5)} for {Show.Quote(name)} is on more than one list, so the data "
                + "sets no upper limit on their number. "
                + "The prior sets it, and the estimate can be several times too high.",
            "Rely on the lower limit alone, or merge them with a group that is found about as easily."
        );
    }

    private static AnalysisWarning? Outlier(CaptureData data, string name, double[] values)
    {
        double[]? counts = data.Counts;
        double mean = (counts is null ? Vectors.Sum(values) : Vectors.Dot(values, counts)) / data.Observed;
        double squares = 0;
        double largest = 0;
        int farthest = 0;
        for (int row = 0; row < values.Length; row++)
        {
            double square = (values[row] - mean) * (values[row] - mean);
            squares += (counts?[row] ?? 1) * square;
            if (square > largest)
            {
                largest = square;
                farthest = row;
            }
        }

        if (largest <= OutlyingShare * squares)
            return null;

        return new AnalysisWarning(
            "influential-records",
            $"One record holds most of the variance of {Show.Quote(name)}: {data.Origin.Where(farthest)}, where it "
                + $"is {Show.Number(values[farthest])}. The estimate and its upper limit can rest on that record.",
            "Correct it if it is a slip or a code for a missing value. "
                + "Otherwise transform the covariate, as with log()."
        );
    }
}
