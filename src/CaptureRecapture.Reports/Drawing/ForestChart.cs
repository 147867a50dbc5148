using ScottPlot;

namespace CaptureRecapture.Reports;

/// <summary>
/// A row for each estimate: a dot, and a line for its interval that ends in an arrow if it runs off the chart.
/// </summary>
internal static class ForestChart
{
    private const string Key =
        "The dot is the estimate, the line its interval and the grey tick the number observed. "
        + "An arrow marks a limit that is infinite or off the chart.";
    private const int MostModels = 15;

    // Limits far beyond the estimates would squash them, so they are cut at these multiples of the estimate.
    private const double FiniteReach = 6;
    private const double InfiniteReach = 2;

    public static Chart OfModels(ModelComparison comparison)
    {
        Row[] rows =
        [
            .. comparison
                .First(MostModels)
                .Select(model => new Row(
                    model.IsChosen ? $"{model.Name} (chosen)" : model.Name,
                    model.Estimate,
                    model.Interval
                )),
        ];
        string caption = Key + Chart.Partial(rows.Length, comparison.Models.Count, "the first");
        return Of("Estimates across models", caption, null, rows, "Population size");
    }

    public static Chart OfGroups(AnalysisResult result)
    {
        result.RequireGroups();
        Row[] rows = [.. result.Groups.Select(group => new Row(group.Key, group.Value.Estimate, group.Value.Interval))];
        return OfLargest($"Totals by {result.Requests.By}", result.Fit.Data, rows, "Subgroup size");
    }

    public static Chart OfStrata(AnalysisResult result) =>
        OfLargest(
            "Totals of the strata",
            result.Fit.Data,
            [.. result.Strata.Select(pair => RowOf(pair.Key, pair.Value))],
            "Stratum size"
        );

    public static Chart OfXi(AnalysisResult result)
    {
        if (result.Sensitivity.Count == 0)
        {
            throw new InvalidOperationException(
                "Only an analysis of a SensitivityModel with several values has a range."
            );
        }

        static string Label(double xi) => $"missed × {Show.Number(1 / xi, "G3")} (xi = {Show.Exact(xi)})";

        Row[] rows = [.. result.Sensitivity.Select(pair => RowOf(Label(pair.Key), pair.Value))];
        double least = result.Sensitivity.Keys.First();
        double most = result.Sensitivity.Keys.Last();
        string caption =
            $"At the top, {XiRange.Meaning(result, least)}; at the bottom, {XiRange.Meaning(result, most)}. {Key}";
        return Of("If the untestable assumption is wrong", caption, null, rows, "Population size");
    }

    public static Chart OfThresholds(IReadOnlyDictionary<double, IPopulationFit> fits, double level)
    {
        Row At(double threshold, IPopulationFit fit) =>
            RowOf(
                $"threshold {Show.Exact(threshold)}",
                new AnalysisResult(fit, null, new Requests(level, null, null, []))
            );

        Row[] rows = [.. fits.OrderBy(pair => pair.Key).Select(pair => At(pair.Key, pair.Value))];
        string caption = "A higher threshold accepts fewer links, which raises the estimate. " + Key;
        return Of("Linkage sensitivity", caption, null, rows, "Population size");
    }

    private static Row RowOf(string name, AnalysisResult result) =>
        new(name, result.Fit.Status == FitStatus.Estimated ? result.Fit.Estimate : null, result.Interval);

    private static Chart OfLargest(string title, CaptureData data, Row[] all, string axis)
    {
        Row[] rows =
            all.Length > Chart.MostRows
                ? [.. all.OrderByDescending(row => row.Estimate?.Total).Take(Chart.MostRows)]
                : all;
        return Of(title, Key + Chart.Partial(rows.Length, all.Length, "the largest"), data, rows, axis);
    }

    private static Chart Of(string title, string caption, CaptureData? data, Row[] rows, string axis) =>
        new(title, caption, 80 + (26 * rows.Length), data, plot => Draw(plot, rows, axis));

    // How far the axis must go to show a row.
    private static double Reach(Row row)
    {
        double total = row.Estimate?.Total ?? 0;
        if (row.Interval is not { } interval)
            return total;
        double cut = (double.IsFinite(interval.Upper) ? FiniteReach : InfiniteReach) * total;
        return Math.Max(total, Math.Min(interval.Upper, cut));
    }

    private static void Draw(Canvas plot, Row[] rows, string axis)
    {
        double reach = 1.08 * rows.Select(Reach).Append(1).Max();
        foreach ((int i, (_, PopulationEstimate? estimate, ConfidenceInterval? interval)) in rows.Index())
        {
            double y = -1 - i;
            if (estimate is null)
            {
                plot.Write("no estimate", 0.02 * reach, y, Alignment.MiddleLeft);
                continue;
            }

            if (interval is not null)
                plot.Line(interval.Lower, y, Math.Min(interval.Upper, reach), y, Canvas.Ink);
            if (interval?.Upper > reach)
            {
                plot.Line(0.98 * reach, y + 0.2, reach, y, Canvas.Ink);
                plot.Line(0.98 * reach, y - 0.2, reach, y, Canvas.Ink);
            }

            plot.Add.Marker(estimate.Observed, y, MarkerShape.VerticalBar, 12, Colors.Gray);
            plot.Add.Marker(estimate.Total, y, MarkerShape.FilledCircle, 9, Canvas.Accent);
        }

        plot.RowLabels(rows.Select(row => row.Name));
        plot.AxisTitle(plot.Axes.Bottom, axis);
        plot.Axes.SetLimits(0, 1.01 * reach, -rows.Length - 0.6, -0.4);
    }

    private sealed record Row(string Name, PopulationEstimate? Estimate, ConfidenceInterval? Interval);
}
