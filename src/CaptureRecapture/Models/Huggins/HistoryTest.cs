namespace CaptureRecapture;

/// <summary>
/// Compares the capture histories seen, and the numbers of captures, with those that a Huggins fit expects. From three
/// lists on, that shows whether the lists depend on each other.
/// </summary>
internal sealed class HistoryTest
{
    // With more lists than this, nearly every history is too rare to test.
    private const int MostListsByHistory = 8;

    private readonly CaptureCells byCaptures;
    private readonly CaptureCells? byHistory;
    private readonly TestedRows tested;

    private HistoryTest(LogitSolution solution, Covariate[] columns)
    {
        CaptureData data = solution.Likelihood.Data;
        int lists = data.ListNames.Length;
        byCaptures = new CaptureCells(lists, CaptureCells.Kind.Captures);
        byHistory = lists <= MostListsByHistory ? new CaptureCells(lists, CaptureCells.Kind.History) : null;
        tested = new TestedRows(data, columns);

        RowHistories histories = RowHistories.For(solution.Likelihood);
        foreach ((int row, double count) in tested.Rows)
        {
            histories.Set(solution.Coefficients, row);
            byCaptures.Observe(data.Histories[row], count);
            histories.Expect(byCaptures, count);
            if (byHistory is null)
                continue;
            byHistory.Observe(data.Histories[row], count);
            histories.Expect(byHistory, count);
        }
    }

    /// <summary>A warning if a fit that has an estimate fits badly.</summary>
    /// <param name="solution">The fit.</param>
    /// <param name="columns">The covariates that it read.</param>
    public static AnalysisWarning? Check(LogitSolution solution, Covariate[] columns)
    {
        if (!FitCheck.Applies(solution.Likelihood.Data) || solution.Result.Verdict.Estimate is null)
            return null;
        var test = new HistoryTest(solution, columns);

        // Each coefficient that is the same for everyone, such as a list's intercept, makes the fit match one margin
        // of these tables. The others match none, and counting them would raise false alarms.
        int matched = test.tested.IsSample ? 0 : solution.FiniteBlocks.Count(block => block.IsSameForAllRows);

        // Pooling hides the margins, so that only the moments of the number of captures are still about matched.
        int moments = Math.Min(FitCheck.MatchedMoments(solution), matched);
        DevianceTest Test(CaptureCells cells, int margins) =>
            CellTests.Deviance(cells.Observed, cells.Expected, margins, moments);

        List<(string What, DevianceTest Test)> tests = [("numbers of captures", Test(test.byCaptures, moments))];
        if (test.byHistory is not null)
            tests.Insert(0, ("capture histories", Test(test.byHistory, matched)));

        // Each test gets its share of the chance of a false alarm.
        return tests
            .Where(entry => entry.Test.PValue * tests.Count < DevianceTest.PoorFitPValue)
            .Select(entry =>
                entry.Test.PoorFit(
                    $"the deviance of the {entry.What}{test.tested.OfSample}",
                    Remedy(solution.Likelihood)
                )
            )
            .FirstOrDefault();
    }

    private static string Remedy(LogitLikelihood likelihood)
    {
        string heterogeneity = OptionNames.Of(HeterogeneityFit.Option);
        if (likelihood is MixedLikelihood)
        {
            return $"Add terms such as '{HugginsNames.List}' or '{HugginsNames.Previous}', or try the other "
                + $"{heterogeneity}.";
        }

        string[] remedies =
        [
            "Add covariates",
            $"name dependent lists with {OptionNames.Of(Dependence.Option)}",
            .. likelihood is HugginsLikelihood
                ? [$"let individuals differ with {heterogeneity}"]
                : Array.Empty<string>(),
            .. likelihood.InPlay is null ? [$"use {OptionNames.Of("RecommendedModel")}"] : Array.Empty<string>(),
        ];
        return "Given its covariates, this model takes the lists to be independent, unless it names their dependence. "
            + $"{string.Join(", ", remedies[..^1])}, or {remedies[^1]}.";
    }
}
