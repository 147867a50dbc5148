namespace CaptureRecapture;

/// <summary>Compares the numbers seen once, twice and so on with those that a fit to one list expects.</summary>
internal static class RepeatCheck
{
    // Higher counts say little of the zeros, and share the last cell.
    private const int MostCells = 12;

    // With fewer seen again than this, the total is biased and the interval unreliable.
    private const int LeastRepeaters = 10;

    public static GoodnessOfFit Of(LogitSolution solution)
    {
        CaptureData data = solution.Likelihood.Data;
        IEnumerable<(int, double)> rows = Enumerable
            .Range(0, data.RowCount)
            .Select(row => (row, (double)data.CountAt(row)));
        (double[] observed, double[] expected) = Tabulate(solution, rows);
        Pearson pearson = CellTests.WithTailPooled(observed, expected);
        return new GoodnessOfFit
        {
            Frequencies = CellTests.Counts(observed, expected),
            FrequencyChiSquare = pearson.Statistic,
            FrequencyPValue = pearson.PValue(Matched(solution)),
            FirstCaptureChiSquare = double.NaN,
            FirstCapturePValue = double.NaN,
        };
    }

    /// <summary>A solution's result, with any warnings that its counts call for.</summary>
    public static LikelihoodResult Tested(OneListModel model, LogitSolution solution, Covariate[] columns)
    {
        LikelihoodResult result = solution.Result;
        if (result.Verdict.Estimate is null)
            return result;
        AnalysisWarning?[] doubts = [FewRepeaters(model, solution), PoorFit(model, solution, columns)];
        return result with { Warnings = [.. result.Warnings, .. doubts.OfType<AnalysisWarning>()] };
    }

    private static AnalysisWarning? FewRepeaters(OneListModel model, LogitSolution solution)
    {
        // The rate comes from those seen twice; or more often, since with inflation the ones say nothing of it.
        CaptureData data = solution.Likelihood.Data;
        int least = model.OneInflation is null || solution.Absent.Length > 0 ? 2 : 3;
        int most = solution.Likelihood is RepeatLikelihood ? int.MaxValue : 2;
        long repeaters = 0;
        for (int row = 0; row < data.RowCount && repeaters < LeastRepeaters; row++)
            repeaters += data.TimesAt(row) >= least && data.TimesAt(row) <= most ? data.CountAt(row) : 0;
        if (repeaters >= LeastRepeaters)
            return null;

        string often = least == most ? "twice" : $"{least} times or more";
        return new AnalysisWarning(
            "few-recaptures",
            $"The total rests on only {Show.Count(repeaters, "individual")} seen {often}.",
            "It is unstable, and its interval cannot be relied on."
        );
    }

    private static AnalysisWarning? PoorFit(OneListModel model, LogitSolution solution, Covariate[] columns)
    {
        if (solution.Likelihood is not RepeatLikelihood)
            return null;

        var tested = new TestedRows(solution.Likelihood.Data, columns);
        (double[] observed, double[] expected) = Tabulate(solution, tested.Rows);
        int matched = tested.IsSample ? 0 : Matched(solution);
        DevianceTest test = CellTests.Deviance(observed, expected, matched, matched);
        if (!(test.PValue < DevianceTest.PoorFitPValue))
            return null;

        string inflation = model.OneInflation is null
            ? $" If being seen puts individuals off, add {OptionNames.Of("OneListModel.OneInflation")}."
            : "";
        return test.PoorFit(
            $"the deviance of the times seen{tested.OfSample}",
            $"Add covariates, or try another {OptionNames.Of("OneListModel.Estimator")}; where rates vary, Chao's "
                + $"gives a lower bound.{inflation}"
        );
    }

    // Each predictor's intercept makes the fit about match one feature of the table.
    private static int Matched(LogitSolution solution) =>
        solution.Likelihood.Design.Predictors - solution.Absent.Length;

    private static (double[] Observed, double[] Expected) Tabulate(
        LogitSolution solution,
        IEnumerable<(int Row, double Count)> rows
    )
    {
        var likelihood = (RepeatLikelihood)solution.Likelihood;
        CaptureData data = likelihood.Data;
        int last = (int)Math.Min(MostCells, Vectors.Longest(data.Details.Times) + 1);
        var observed = new double[last + 1];
        var expected = new double[last + 1];
        var predictors = new double[likelihood.Design.Predictors];
        foreach ((int row, double count) in rows)
        {
            observed[Math.Min(last, data.TimesAt(row))] += count;
            likelihood.Design.PredictRow(solution.Coefficients, row, predictors);
            RepeatChances chances = likelihood.Law.At(predictors);
            double left = 1;
            for (int times = 1; times < last; times++)
            {
                double chance = chances.Next();
                expected[times] += count * chance;
                left -= chance;
            }
            expected[last] += count * Math.Max(0, left);
        }
        return (observed, expected);
    }
}
