namespace CaptureRecapture;

/// <summary>Pearson's statistic, and the number of cells that it is summed over.</summary>
internal readonly record struct Pearson(double Statistic, int Cells)
{
    /// <summary>The chi-squared tail, for a fit that matches so many features of the cells besides their sum.</summary>
    public double PValue(int matched) => new DevianceTest(Statistic, Cells - 1 - matched).PValue;
}

/// <summary>Tests of observed counts against expected ones. In each array, cell 0 is for the unseen.</summary>
internal static class CellTests
{
    // The usual least expected count for a chi-squared test. Rarer cells are pooled.
    private const double LeastExpected = 5;

    // A cell that expects less than this is fitted as zero on a boundary, and does not count.
    private const double Impossible = 1e-6;

    /// <summary>Pearson's statistic, with the upper tail pooled until it expects enough.</summary>
    public static Pearson WithTailPooled(double[] observed, double[] expected)
    {
        static double Term(double observed, double expected) =>
            expected > 0 ? Math.Pow(observed - expected, 2) / expected : 0;
        int tail = expected.Length - 1;
        while (tail > 1 && Vectors.Sum(expected.AsSpan(tail)) < LeastExpected)
            tail--;

        double statistic = Term(Vectors.Sum(observed.AsSpan(tail)), Vectors.Sum(expected.AsSpan(tail)));
        for (int cell = 1; cell < tail; cell++)
            statistic += Term(observed[cell], expected[cell]);
        return new Pearson(statistic, tail);
    }

    /// <summary>The deviance, with the rare cells pooled.</summary>
    /// <param name="observed">The counts.</param>
    /// <param name="expected">What the fit expects.</param>
    /// <param name="matched">How many features of the cells the fit matches, besides their sum.</param>
    /// <param name="matchedIfPooled">How many of those it still about matches once cells are pooled.</param>
    public static DevianceTest Deviance(double[] observed, double[] expected, int matched, int matchedIfPooled)
    {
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

        if (groups.Count < possible.Length)
            matched = matchedIfPooled;
        double deviance =
            2
            * groups
                .Where(group => group.Observed > 0)
                .Sum(group => group.Observed * Math.Log(group.Observed / group.Expected));
        return new DevianceTest(Math.Max(0, deviance), groups.Count - 1 - matched);
    }

    /// <summary>The cells of those seen, side by side.</summary>
    public static IReadOnlyList<ExpectedCount> Counts(double[] observed, double[] expected) =>
        [.. observed.Zip(expected, (count, mean) => new ExpectedCount(count, mean)).Skip(1)];
}
