namespace CaptureRecapture;

/// <summary>
/// Tries the models that a search overlooks. A search adds one term at a time, so it misses a weak dependence that all
/// the pairs of lists share, which can move the total far.
/// </summary>
internal static class RivalModels
{
    // A total outside the chosen model's interval is clearly different only if it is also this many times larger or
    // smaller.
    private const double ClearRatio = 1.1;

    public static IEnumerable<AnalysisWarning> Check(
        TermSpace space,
        bool[] chosen,
        LogLinearFit best,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        if (best.Status != FitStatus.Estimated || space.Data.ListNames.Length < 3)
            yield break;
        (string Name, LogLinearModel Model)[] rivals =
        [
            ("quasi-symmetry", LogLinearModel.QuasiSymmetry()),
            ("pairwise", LogLinearModel.Pairwise()),
        ];
        string terms = space.CovariateTerms(chosen);
        List<string> found = [];
        foreach ((string name, LogLinearModel model) in rivals)
        {
            LogLinearFit? rival = TryFit(space.OnSameTable(model, terms), space.Data, threads, cancellationToken);
            if (rival is { Status: FitStatus.Estimated } && Contradicts(rival, best))
            {
                found.Add(
                    $"the {name} model gives {Show.Size(rival.Estimate.Total)} (AIC {Show.Number(rival.Aic, "0.0")})"
                );
            }
        }

        if (found.Count == 0)
            yield break;
        string withTerms = terms.Length == 0 ? "" : $", with the terms {Show.Plain(terms)}";
        yield return new AnalysisWarning(
            "rival-model",
            $"The search chose a total of {Show.Size(best.Estimate.Total)} (AIC {Show.Number(best.Aic, "0.0")}), but "
                + $"{string.Join(" and ", found)}, with as good a fit.",
            "A search misses weak dependence among all the lists, as when individuals differ in catchability, and "
                + $"its interval does not allow for that. Fit that model too{withTerms}, and report both."
        );
    }

    private static bool Contradicts(LogLinearFit rival, LogLinearFit best)
    {
        if (rival.Aic > best.Aic + ModelComparison.Close)
            return false;
        ConfidenceInterval interval = best.Estimate.Interval();
        double highest = Math.Max(interval.Upper, best.Estimate.Total * ClearRatio);
        double lowest = Math.Min(interval.Lower, best.Estimate.Total / ClearRatio);
        return rival.Estimate.Total > highest || rival.Estimate.Total < lowest;
    }

    private static LogLinearFit? TryFit(
        LogLinearModel model,
        CaptureData data,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return model.FitOn(data, threads, cancellationToken);
        }
        catch (NotSupportedException)
        {
            // A rival too large to fit is no reason to lose the search's own result.
            return null;
        }
    }
}
