namespace CaptureRecapture;

/// <summary>
/// An analysis at each value of ξ that its model is to be shown over, and what to make of the totals.
/// </summary>
internal static class XiRange
{
    /// <summary>The result at each value, in increasing order, within the same strata and imputation.</summary>
    /// <param name="first">The analysis's own result, which is at the first value.</param>
    /// <param name="run">Runs the analysis with another model.</param>
    public static IReadOnlyDictionary<double, AnalysisResult> Run(
        AnalysisResult first,
        Func<IPopulationModel, AnalysisResult> run
    )
    {
        ModelTraits traits = first.Parts.Traits;
        var results = new SortedDictionary<double, AnalysisResult>();
        foreach ((int position, XiCase one) in traits.XiCases.Index())
            results[one.Xi] = position == 0 ? first : run(traits.Around(one.Model));
        return results.AsReadOnly();
    }

    /// <summary>What a value means, in a few words.</summary>
    public static string Meaning(AnalysisResult result, double xi) =>
        Array.Find(result.Parts.Traits.XiCases, one => one.Xi == xi)!.Meaning;

    /// <summary>The totals, with a header row.</summary>
    public static string[][] Table(AnalysisResult result)
    {
        var intervals = new IntervalColumn(result.Sensitivity.Values.Select(one => one.Interval));
        string[] Row(double xi, AnalysisResult one)
        {
            string[] assumed = [Meaning(result, xi), Show.Exact(xi)];
            if (one.Fit.Status == FitStatus.Estimated)
                return [.. assumed, Show.Size(one.Fit.Estimate.Total), intervals.Cell(one.Interval)];

            bool isContradicted = one.Strata.Values.Append(one).Any(part => part.Parts.Verdict.Vanishes);
            return [.. assumed, "none", isContradicted ? "contradicts the data" : Show.Kebab(one.Fit.Status)];
        }

        return
        [
            ["If:", "xi", "Total", intervals.Heading],
            .. result.Sensitivity.Select(entry => Row(entry.Key, entry.Value)),
        ];
    }

    /// <summary>Whether there is a range to show: several values, of which some has an estimate.</summary>
    public static bool IsShown(AnalysisResult result) => result.Sensitivity.Count > 1 && Totals(result).Length > 0;

    /// <summary>How far the total moves, in a sentence or two.</summary>
    public static string Spread(AnalysisResult result)
    {
        const string Caveat = "Each interval allows only for chance, and holds only if its own assumption does.";
        double[] totals = Totals(result);
        if (totals.Length == 1)
            return Caveat;
        return $"Over these assumptions, the population is estimated at {Show.Count(Math.Round(totals.Min()))} to "
            + $"{Show.Count(Math.Round(totals.Max()))}. {Caveat}";
    }

    private static double[] Totals(AnalysisResult result) =>
        [
            .. result
                .Sensitivity.Values.Where(one => one.Fit.Status == FitStatus.Estimated)
                .Select(one => one.Fit.Estimate.Total),
        ];
}
