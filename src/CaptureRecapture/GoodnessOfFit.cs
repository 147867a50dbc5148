namespace CaptureRecapture;

/// <summary>
/// Compares the numbers of captures, and the occasions of first captures, with those that a fit expects. One list has
/// no first captures, and NaN for their test.
/// </summary>
public sealed class GoodnessOfFit
{
    internal GoodnessOfFit() { }

    /// <summary>Those caught once, twice, and so on. Too many at both ends means that individuals differ.</summary>
    public IReadOnlyList<ExpectedCount> Frequencies { get; internal init; } = [];

    /// <summary>Pearson's statistic on those, with the upper tail pooled until it expects 5.</summary>
    public double FrequencyChiSquare { get; internal init; }

    /// <summary>The chance of so large a statistic if the model is right. NaN if too few were seen to tell.</summary>
    public double FrequencyPValue { get; internal init; }

    /// <summary>
    /// Those first caught on each list. A misfit suggests a response to capture, or an open population.
    /// </summary>
    public IReadOnlyList<ExpectedCount> FirstCaptures { get; internal init; } = [];

    /// <summary>Pearson's statistic on those, pooled in the same way.</summary>
    public double FirstCaptureChiSquare { get; internal init; }

    /// <summary>The chance of so large a statistic if the model is right. NaN if too few were seen to tell.</summary>
    public double FirstCapturePValue { get; internal init; }

    /// <summary>The refits behind the p-values; or 0 if they come from the chi-squared distribution.</summary>
    public int Replicates { get; internal init; }

    /// <summary>The two tests.</summary>
    public override string ToString()
    {
        static string Test(double statistic, double pValue) =>
            $"X² = {Show.Number(statistic, "0.00")}, p = {Show.Number(pValue, "g2")}";
        string source = Replicates > 0 ? Show.Count(Replicates, "refit") : "the chi-squared distribution";
        string first =
            FirstCaptures.Count == 0 ? "" : $"; first captures {Test(FirstCaptureChiSquare, FirstCapturePValue)}";
        return $"Goodness of fit, from {source}: times caught {Test(FrequencyChiSquare, FrequencyPValue)}{first}";
    }

    internal static int? CheckReplicates(int? replicates, string option) =>
        replicates is { } count ? Require.Between(0, 1_000_000, count, option) : null;

    internal static NotSupportedException NoRefits(string when) =>
        new(
            $"{when}, the test of fit comes from the chi-squared distribution. "
                + $"Leave out {OptionNames.Of("Analysis.FitReplicates")}."
        );

    /// <summary>The counts, under a header.</summary>
    internal string[][] Table()
    {
        static string[] Cells(ExpectedCount count) =>
            [Show.Count(count.Observed), Show.Number(count.Expected, "#,0.0")];
        if (FirstCaptures.Count == 0)
        {
            string Times(int k) => k == Frequencies.Count ? $"{k} or more" : Show.Exact(k);
            return
            [
                ["Times seen:", "Individuals", "Expected"],
                .. Frequencies.Select((count, k) => (string[])[Times(k + 1), .. Cells(count)]),
            ];
        }
        return
        [
            ["k:", "Caught k times", "Expected", "First on list k", "Expected"],
            .. Frequencies.Select(
                (count, k) => (string[])[Show.Exact(k + 1), .. Cells(count), .. Cells(FirstCaptures[k])]
            ),
        ];
    }
}
