namespace CaptureRecapture;

/// <summary>Measures how much of an answer comes from the priors, and warns where they decide it.</summary>
internal static class PriorInfluence
{
    /// <summary>The priors are compared with ones this many times as wide.</summary>
    public const double Widening = 2;

    private const string Code = "prior-decides";

    // They decide the answer if that moves the estimate, or the upper limit, by these factors.
    private const double LargeShift = 1.5;
    private const double LargeShiftOfLimit = 2;

    // They decide the interval's width if they give this share of the variance.
    private const double LargeShare = 0.9;

    // The normal deviate of a 95% interval.
    private const double Deviate = 1.96;

    /// <summary>
    /// The share of the variance of the log number missed that comes from the priors, and not from chance.
    /// </summary>
    public static double ShareOfVariance(Peak[] peaks, double observed)
    {
        double fromPrior = 0;
        double all = 0;
        foreach ((Peak peak, double weight) in peaks.Zip(Peak.Weights(peaks)))
        {
            // Even with the coefficients known, the number missed is a negative binomial.
            fromPrior += weight * peak.VarianceFromPrior();
            all += weight * (Math.Pow(peak.Spread, 2) + Math.Exp(-peak.LogUnseen) + (1 / observed));
        }
        return Math.Min(1, fromPrior / all);
    }

    /// <summary>A warning for the first reason, if there is any, to say that the priors decide the answer.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="columns">The covariates that the model reads.</param>
    /// <param name="peaks">The posterior's peaks.</param>
    /// <param name="wider">Its peaks under the wider priors, or null if they have none.</param>
    public static AnalysisWarning? Check(CaptureData data, Covariate[] columns, Peak[] peaks, Peak[]? wider) =>
        GroupsWithNoOverlap(data, columns) ?? Shift(data, peaks, wider) ?? Width(data, peaks);

    private static AnalysisWarning? GroupsWithNoOverlap(CaptureData data, Covariate[] columns)
    {
        foreach (Covariate column in columns)
        {
            Covariate groups = column.AsFactor();
            bool[] overlaps = new bool[groups.LevelNames.Length];
            for (int row = 0; row < data.RowCount; row++)
                overlaps[groups.Codes![row]] |= !ulong.IsPow2(data.Histories[row]);

            string[] apart = [.. groups.LevelNames.Where((_, level) => !overlaps[level])];
            if (apart.Length == 0)
                continue;
            return new AnalysisWarning(
                Code,
                $"Nobody with {Show.List(apart, most: 5)} for {Show.Quote(column.Name)} is on more than one list, so "
                    + "the data sets no upper limit on their number. "
                    + "The prior sets it, and the estimate can be several times too high.",
                "Rely on the lower limit alone, or merge them with a group that is found about as easily."
            );
        }
        return null;
    }

    private static AnalysisWarning? Shift(CaptureData data, Peak[] peaks, Peak[]? wider)
    {
        (double Total, double Upper) now = Approximate(data, peaks);
        (double Total, double Upper) then = wider is null
            ? (now.Total, double.PositiveInfinity)
            : Approximate(data, wider);
        double ofTotal = Math.Max(then.Total / now.Total, now.Total / then.Total);
        double ofLimit = then.Upper / now.Upper;
        if (ofTotal < LargeShift && ofLimit < LargeShiftOfLimit)
            return null;

        string change =
            ofLimit >= LargeShiftOfLimit ? "at least double the upper limit" : "change the estimate by half or more";
        return new AnalysisWarning(
            Code,
            $"The priors, more than the data, decide this answer: priors twice as wide would {change}.",
            "Too few are on several lists for so many unknowns. "
                + "Rely on the lower limit most, and report the priors with the result."
        );
    }

    private static AnalysisWarning? Width(CaptureData data, Peak[] peaks)
    {
        double share = ShareOfVariance(peaks, data.Observed);
        if (share < LargeShare)
            return null;

        return new AnalysisWarning(
            Code,
            $"The priors decide the interval's width: {Show.Percent(Math.Round(share, 2))} of the variance is their "
                + "allowance for what these lists cannot measure.",
            "More records on the same lists would hardly narrow it. Report the priors with the result."
        );
    }

    // The median and the upper limit, if the log number missed is normal with the peaks' mean and variance.
    private static (double Total, double Upper) Approximate(CaptureData data, Peak[] peaks)
    {
        double[] weights = Peak.Weights(peaks);
        double mean = Vectors.Dot(weights, Array.ConvertAll(peaks, peak => peak.LogUnseen));
        double[] squares = Array.ConvertAll(peaks, peak =>
            Math.Pow(peak.Spread, 2) + Math.Pow(peak.LogUnseen - mean, 2)
        );
        double spread = Math.Sqrt(Vectors.Dot(weights, squares));
        return (data.Observed + Math.Exp(mean), data.Observed + Math.Exp(mean + (Deviate * spread)));
    }
}
