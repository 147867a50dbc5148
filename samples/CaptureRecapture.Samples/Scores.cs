namespace CaptureRecapture.Samples;

/// <summary>A simulated study, and the truth of the totals and the coefficients that are measured.</summary>
/// <param name="Data">Those seen.</param>
/// <param name="Size">The population's size.</param>
/// <param name="Truths">The true size of some subgroups, totals of some variables, and coefficients, by name.</param>
internal sealed record KnownPopulation(CaptureData Data, double Size, IReadOnlyDictionary<string, double> Truths);

/// <summary>How an analysis did over many populations, for each kind of quantity.</summary>
/// <param name="Total">The population's size.</param>
/// <param name="Subgroups">Its subgroups or, with none, its strata.</param>
/// <param name="Sums">The totals of variables.</param>
/// <param name="Slopes">The coefficients.</param>
/// <param name="Estimated">The share of the runs that had an estimate. The others are left out.</param>
internal sealed record Scores(Score Total, Score Subgroups, Score Sums, Score Slopes, double Estimated)
{
    public static Scores Of(Func<Random, KnownPopulation> generate, Func<int, Analysis> analysis, int runs, int seed)
    {
        var outcomes = new Outcome[]?[runs];
        Parallel.For(0, runs, run =>
        {
            KnownPopulation population = generate(new Random((1_000_000 * seed) + run));
            AnalysisResult result = analysis(1 + run).Run(population.Data);
            if (result.Fit.Status == FitStatus.Estimated)
                outcomes[run] = [.. Outcomes(result, population)];
        });

        Outcome[][] estimated = [.. outcomes.OfType<Outcome[]>()];
        ILookup<Quantity, Outcome> byKind = estimated.SelectMany(run => run).ToLookup(outcome => outcome.Kind);
        return new Scores(
            ScoreOf(byKind[Quantity.Total]),
            ScoreOf(byKind[Quantity.Subgroup]),
            ScoreOf(byKind[Quantity.Sum]),
            ScoreOf(byKind[Quantity.Slope]),
            (double)estimated.Length / runs
        );
    }

    private static Score ScoreOf(IEnumerable<Outcome> outcomes)
    {
        if (!outcomes.Any())
            return new Score(double.NaN, double.NaN, double.NaN);
        double[] widths =
        [
            .. outcomes.Select(one => (one.Interval.Upper - one.Interval.Lower) / Math.Abs(one.Truth)).Order(),
        ];
        return new Score(
            outcomes.Average(one => (one.Estimate / one.Truth) - 1),
            outcomes.Average(one => Holds(one.Interval, one.Truth) ? 1.0 : 0),
            widths[widths.Length / 2]
        );
    }

    // A sum of which nothing was missed is its own lower limit, but for the order in which it was added up.
    private static bool Holds(ConfidenceInterval interval, double truth) =>
        interval.Lower <= truth + (1e-9 * Math.Abs(truth)) && truth <= interval.Upper;

    private static IEnumerable<Outcome> Outcomes(AnalysisResult result, KnownPopulation population)
    {
        IEnumerable<Outcome> Of(Quantity kind, string name, double estimate, ConfidenceInterval? interval) =>
            interval is not null && population.Truths.TryGetValue(name, out double truth)
                ? [new Outcome(kind, truth, estimate, interval)]
                : [];

        IEnumerable<Outcome> subgroups = result.By is null
            ? result.Strata.SelectMany(one =>
                Of(Quantity.Subgroup, one.Key, one.Value.Fit.Estimate.Total, one.Value.Interval)
            )
            : result.Groups.SelectMany(one =>
                Of(Quantity.Subgroup, one.Key, one.Value.Estimate.Total, one.Value.Interval)
            );
        IReadOnlyList<Coefficient> coefficients = (result.Fit as PooledFit)?.Coefficients ?? [];
        Outcome[] total = result.Interval is null
            ? []
            : [new Outcome(Quantity.Total, population.Size, result.Fit.Estimate.Total, result.Interval)];
        return
        [
            .. total,
            .. subgroups,
            .. result.Sums.SelectMany(one => Of(Quantity.Sum, one.Key, one.Value.Estimate.Total, one.Value.Interval)),
            .. coefficients.SelectMany(one => Of(Quantity.Slope, one.Name, one.Estimate, one.Interval())),
        ];
    }

    private enum Quantity
    {
        Total,
        Subgroup,
        Sum,
        Slope,
    }

    private sealed record Outcome(Quantity Kind, double Truth, double Estimate, ConfidenceInterval Interval);
}

/// <summary>
/// The mean relative bias, the coverage, and the median width over the truth. NaN if none was measured.
/// </summary>
internal sealed record Score(double Bias, double Coverage, double Width)
{
    /// <summary>The coverage, as a percentage.</summary>
    public override string ToString() => double.IsNaN(Coverage) ? "" : $"{100 * Coverage:0.0}";

    public string WithBias() => double.IsNaN(Coverage) ? "" : $"{this} ({100 * Bias:+0.0;−0.0;0.0})";
}
