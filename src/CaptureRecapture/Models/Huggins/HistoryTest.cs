namespace CaptureRecapture;

/// <summary>
/// Compares the capture histories seen, and the numbers of captures, with those that a Huggins fit expects. From three
/// lists on, that shows whether the lists depend on each other.
/// </summary>
internal sealed class HistoryTest
{
    // With more lists than this, nearly every history is too rare to test.
    private const int MostListsByHistory = 8;

    // Data with more distinct rows is tested on a random sample of about this many individuals, or the test would
    // outlast the fit.
    public const int MostRows = 10_000;

    // The usual least expected count for a chi-squared test. Rarer cells are pooled.
    private const double LeastExpected = 5;

    // A cell that expects less than this is fitted as zero on a boundary, and does not count.
    private const double Impossible = 1e-6;

    private readonly CaptureCells byCaptures;
    private readonly CaptureCells? byHistory;
    private readonly bool isSample;

    private HistoryTest(LogitSolution solution, Covariate[] columns)
    {
        CaptureData data = solution.Likelihood.Data;
        int lists = data.ListNames.Length;
        byCaptures = new CaptureCells(lists, CaptureCells.Kind.Captures);
        byHistory = lists <= MostListsByHistory ? new CaptureCells(lists, CaptureCells.Kind.History) : null;
        (int[] rows, double[] counts) = RowClasses.Of(data, columns, _ => true, MostRows);
        isSample = rows.Length > MostRows;

        RowHistories histories = RowHistories.For(solution.Likelihood);
        foreach ((int row, double count) in isSample ? Sample(data) : rows.Zip(counts))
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
        if (solution.Likelihood.Data.ListNames.Length < 3 || solution.Result.Verdict.Estimate is null)
            return null;
        var test = new HistoryTest(solution, columns);

        // Each coefficient that is the same for everyone, such as a list's intercept, makes the fit match one margin
        // of these tables. The others match none, and counting them would raise false alarms.
        int matched = test.isSample ? 0 : solution.FiniteBlocks.Count(block => block.IsSameForAllRows);
        List<(string What, DevianceTest Test)> tests =
        [
            ("numbers of captures", Test(test.byCaptures, Math.Min(1, matched))),
        ];
        if (test.byHistory is not null)
            tests.Insert(0, ("capture histories", Test(test.byHistory, matched)));

        // Each test gets its share of the chance of a false alarm.
        string sample = test.isSample ? $" of a sample of {Show.Count(MostRows)}" : "";
        return tests
            .Where(entry => entry.Test.PValue * tests.Count < DevianceTest.PoorFitPValue)
            .Select(entry =>
                entry.Test.PoorFit(
                    $"the deviance of the {entry.What}{sample}",
                    "Given its covariates, this model takes the lists to be independent, unless it names their "
                        + "dependence. Add covariates, name dependent lists with "
                        + $"{OptionNames.Of(Dependence.Option)}, or use {OptionNames.Of("RecommendedModel")}."
                )
            )
            .FirstOrDefault();
    }

    private static IEnumerable<(int Row, double Count)> Sample(CaptureData data)
    {
        var random = new RandomStream(0, 0);
        double share = (double)MostRows / data.Observed;
        for (int row = 0; row < data.RowCount; row++)
        {
            double count = random.Binomial(data.CountAt(row), share);
            if (count > 0)
                yield return (row, count);
        }
    }

    private static DevianceTest Test(CaptureCells cells, int matched)
    {
        double[] observed = cells.Observed;
        double[] expected = cells.Expected;
        int[] possible = Vectors.Positions(expected.Length, cell => expected[cell] > Impossible);

        // The rare cells make one pool, which takes in the next rarest too if it still expects too few.
        List<(double Observed, double Expected)> groups = [];
        foreach (int cell in possible.OrderBy(cell => expected[cell]))
        {
            if (groups.Count == 1 && Math.Min(groups[0].Expected, expected[cell]) < LeastExpected)
                groups[0] = (groups[0].Observed + observed[cell], groups[0].Expected + expected[cell]);
            else
                groups.Add((observed[cell], expected[cell]));
        }

        // Pooling hides the margins, so that only the number of captures is still about matched.
        if (groups.Count < possible.Length)
            matched = Math.Min(1, matched);
        double deviance =
            2
            * groups
                .Where(group => group.Observed > 0)
                .Sum(group => group.Observed * Math.Log(group.Observed / group.Expected));
        return new DevianceTest(Math.Max(0, deviance), groups.Count - 1 - matched);
    }
}
