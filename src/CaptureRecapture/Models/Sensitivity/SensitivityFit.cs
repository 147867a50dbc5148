namespace CaptureRecapture;

/// <summary>A <see cref="SensitivityModel"/>, fitted at its first ξ.</summary>
internal sealed class SensitivityFit : PopulationFit
{
    // The estimate divides by cells, and is biased and unstable if one has fewer than this.
    private const int LeastInCell = 5;

    private readonly ModelTraits traits;
    private readonly Func<Targets, CellRefitter> createRefitter;

    private SensitivityFit(
        SensitivityModel model,
        CaptureData data,
        Verdict verdict,
        IEnumerable<AnalysisWarning> warnings,
        Func<Targets, CellRefitter> createRefitter
    )
        : base(model, data, verdict, warnings)
    {
        traits = model.Describe(data);
        this.createRefitter = createRefitter;
    }

    // The estimate as the margin's lists alone would give it.
    private PopulationEstimate? OfMargin { get; init; }

    public static SensitivityFit Of(SensitivityModel model, CaptureData data)
    {
        ulong lists = model.ListsOf(data);
        var table = HistoryCounts.Of(data);
        ulong[] histories = table.Histories;
        var map = new CellMap(data, [], histories.Length + 1, history =>
            Math.Max(0, Array.BinarySearch(histories, history) + 1)
        );
        var solved = new MarginFormula(histories, lists, model.Xi[0]);
        CellRefitter Refitter(Targets targets) => new(map, targets, solved.Expected, solved.CreateAnother);
        if (EmptyCells(table, lists) > 0)
            return new SensitivityFit(model, data, Empty(model, data, table), [], Refitter);

        Replicate result = new CellRefitter(map, Targets.Total(data), [], () => solved).FitObserved();
        if (solved.IsContradicted)
            return new SensitivityFit(model, data, Contradicted(solved, model.Xi[0]), [], Refitter);

        PopulationEstimate estimate = result.Estimate(0);
        AnalysisWarning[] warnings = solved.SmallestCell < LeastInCell ? [SmallCell(model, data, table, solved)] : [];
        return new SensitivityFit(model, data, Verdict.Of(estimate), warnings, Refitter)
        {
            OfMargin = new PopulationEstimate(
                estimate.Observed - solved.SeenOffMargin,
                estimate.Total,
                estimate.StandardError
            )
            {
                LogSpread = Math.Sqrt(solved.LogVariance + Math.Log(1 + (1 / solved.OffMargin))),
            },
        };
    }

    // The interval is the margin's own. But those seen on the other lists exist, whatever it says.
    public override ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null)
    {
        double seen = Estimate.Observed;
        ConfidenceInterval interval = OfMargin!.Interval(level, method);
        return new ConfidenceInterval(Math.Max(interval.Lower, seen), interval.Upper, level, interval.Method);
    }

    internal override FitParts Describe() =>
        new(Verdict, traits)
        {
            Evaluate = targets => [Estimate, .. createRefitter(targets).FitObserved().Estimates(targets)[1..]],
            CreateRefitter = (targets, _) => createRefitter(targets),
        };

    private static double EmptyCells(HistoryCounts table, ulong lists) =>
        Math.Pow(2, ulong.PopCount(lists)) - 1 - table.Margin(lists).Keys.Count(history => history != 0);

    private static Verdict Empty(SensitivityModel model, CaptureData data, HistoryCounts table)
    {
        ulong lists = model.ListsOf(data);
        string cells = Show.Count(Math.Pow(2, ulong.PopCount(lists)) - 1);
        return Verdict.NotEstimable(
            $"The formula needs somebody in each of the {cells} combinations of these lists, but nobody is in "
                + $"{Show.Count(EmptyCells(table, lists))} of them, so it would give zero or infinity at any xi. "
                + Advice(model, data, table, least: 1)
        );
    }

    private static Verdict Contradicted(MarginFormula solved, double xi)
    {
        double largest = xi * solved.OffMargin / solved.SeenOffMargin;

        // Rounded down to three figures, so that it is itself allowed.
        double unit = Math.Pow(10, Math.Floor(Math.Log10(largest)) - 2);
        return Verdict.Vanishing(
            $"The data contradict xi = {Show.Exact(xi)}: it puts {Show.Size(solved.OffMargin)} on none of the "
                + $"margin's lists, but the other lists saw {Show.Count(solved.SeenOffMargin, "such individual")}. "
                + $"The largest xi that they allow is {Show.Number(Math.Floor(largest / unit) * unit, "G3")}."
        );
    }

    private static AnalysisWarning SmallCell(
        SensitivityModel model,
        CaptureData data,
        HistoryCounts table,
        MarginFormula solved
    ) =>
        new(
            "small-cell",
            $"One combination of the lists holds only {Show.Count(solved.SmallestCell)}, and with fewer than "
                + $"{LeastInCell} the estimate is unstable.",
            Advice(model, data, table, LeastInCell)
        );

    // Names the pair of lists whose smallest cell is the largest, if that is large enough and the data allow its ξ.
    private static string Advice(SensitivityModel model, CaptureData data, HistoryCounts table, int least)
    {
        double SmallestCell(ulong pair)
        {
            var formula = new MarginFormula(table.Histories, pair, model.Xi[0]);
            table.Counts.CopyTo(formula.Counts, 1);
            formula.Solve();
            return EmptyCells(table, pair) > 0 || formula.IsContradicted ? 0 : formula.SmallestCell;
        }

        if (table.HasNoOverlap)
            return "The lists do not overlap at all, so no model sets an upper limit.";

        ulong best = Subsets.Of(table.Lists, 2).MaxBy(SmallestCell);
        if (SmallestCell(best) < least)
        {
            return $"No pair of lists would serve better, but {OptionNames.Of("RecommendedModel")} needs no such "
                + "counts.";
        }

        string[] names = data.ListsIn(best);
        return $"Make the assumption about two lists, as with {OptionNames.Setting("SensitivityModel.Margin", names)}.";
    }
}
