namespace CaptureRecapture.Reports;

/// <summary>
/// A row for each estimate: a dot, and a line for its interval that ends in an arrow if it runs off the chart. A
/// calibrated interval is a pale band behind the line.
/// </summary>
internal static class ForestChart
{
    public const int MostModels = 15;

    private const int RowHeight = 24;

    private const int BandWidth = 12;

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
        string remark = Chart.Partial(rows.Length, comparison.Models.Count, "the first");
        return Of("Estimates across models", remark, null, rows, "Population size");
    }

    public static Chart OfAlternatives(AnalysisResult result)
    {
        if (result.Fit.Status != FitStatus.Estimated)
            throw new InvalidOperationException(result.Fit.Reason);
        if (result.Alternatives.Count == 0)
        {
            throw new InvalidOperationException(
                "The analysis has no other models. "
                    + $"Ask for them with {nameof(Analysis)}.{nameof(Analysis.Alternatives)}."
            );
        }

        Row[] rows =
        [
            RowOf("this estimate", result),
            .. result.Alternatives.Select(other =>
                OtherModels.HasEstimate(other.Value) ? RowOf(other.Key, other.Value) : new Row(other.Key, null, null)
            ),
        ];
        return Of("The estimate beside other models", "", result.Fit.Data, rows, "Population size");
    }

    public static Chart OfPopulation(AnalysisResult result) =>
        Of("The estimate and its two intervals", "", result.Fit.Data, [RowOf("population", result)], "Population size");

    public static Chart OfGroups(AnalysisResult result)
    {
        result.RequireGroups();
        Row[] rows = [.. result.Groups.Select(group => RowOf(group.Key, group.Value))];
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
        string remark =
            $" At the top, {XiRange.Meaning(result, least)}; at the bottom, {XiRange.Meaning(result, most)}.";
        return Of("If the untestable assumption is wrong", remark, null, rows, "Population size");
    }

    public static Chart OfThresholds(IReadOnlyDictionary<double, IPopulationFit> fits, double level)
    {
        Row At(double threshold, IPopulationFit fit) =>
            RowOf(
                $"threshold {Show.Exact(threshold)}",
                new AnalysisResult(fit, null, new Requests(level, null, null, []))
            );

        Row[] rows = [.. fits.OrderBy(pair => pair.Key).Select(pair => At(pair.Key, pair.Value))];
        const string Remark =
            " A higher threshold accepts fewer links, which raises the estimate. "
            + "Each interval takes its links as certain.";
        return Of("Linkage sensitivity", Remark, null, rows, "Population size");
    }

    private static Row RowOf(string name, AnalysisResult result) => RowOf(name, result.Population);

    private static Row RowOf(string name, Subtotal? total) =>
        new(name, total?.Estimate, total?.Interval, total?.CalibratedInterval);

    private static Chart OfLargest(string title, CaptureData data, Row[] all, string axis)
    {
        Row[] rows =
            all.Length > Chart.MostRows
                ? [.. all.OrderByDescending(row => row.Estimate?.Total).Take(Chart.MostRows)]
                : all;
        return Of(title, Chart.Partial(rows.Length, all.Length, "the largest"), data, rows, axis);
    }

    private static Chart Of(string title, string remark, CaptureData? data, Row[] rows, string axis)
    {
        double reach = 1.08 * rows.Select(Reach).Append(1).Max();
        string[] intervals = [.. rows.Select(row => row.Interval?.Name).OfType<string>().Distinct()];
        string line = intervals.Length == 0 ? "" : $", the line its {string.Join(" or ", intervals)},";
        string caption = $"The dot is the estimate{line} and the grey tick the number observed.";
        if (rows.Select(row => row.Calibrated).OfType<ConfidenceInterval>().FirstOrDefault() is { } calibrated)
        {
            caption +=
                $" The line assumes that the model is right. The pale band is the {calibrated.Name}, which is widened "
                + "for errors that no data can reveal. Report the band, unless you have two lists that were made "
                + "independent by design.";
        }
        if (rows.Any(row => row.Widest?.Upper > reach))
            caption += " An arrow marks a limit that is infinite or off the chart.";
        return new Chart(title, caption + remark, data, canvas =>
            Draw(canvas, rows, Axis.Linear(axis, 0, reach), reach)
        );
    }

    // How far the axis must go to show a row.
    private static double Reach(Row row)
    {
        double total = row.Estimate?.Total ?? 0;
        if (row.Widest is not { } interval)
            return total;
        double cut = (double.IsFinite(interval.Upper) ? FiniteReach : InfiniteReach) * total;
        return Math.Max(total, Math.Min(interval.Upper, cut));
    }

    private static void Draw(Canvas canvas, Row[] rows, Axis across, double reach)
    {
        Plot plot = canvas.Rows(across, Array.ConvertAll(rows, row => row.Name), RowHeight);
        foreach ((int i, Row row) in rows.Index())
        {
            double y = -1 - i;
            if (row.Estimate is not { } estimate)
            {
                plot.WriteFrom("no estimate", 0, y);
                continue;
            }

            if (row.Calibrated is { } band)
                plot.Band(band.Lower, band.Upper, y, BandWidth, Colour.Ink with { Opacity = 0.25 });
            if (row.Interval is { } interval)
                plot.Line([(interval.Lower, y), (interval.Upper, y)], Colour.Ink);
            if (row.Widest?.Upper > reach)
                plot.Arrowhead(reach, y, Colour.Ink);
            plot.Tick(estimate.Observed, y, Colour.Grey);
            plot.Dots([(estimate.Total, y)], Colour.Accent, diameter: 9);
        }
    }

    private sealed record Row(
        string Name,
        PopulationEstimate? Estimate,
        ConfidenceInterval? Interval,
        ConfidenceInterval? Calibrated = null
    )
    {
        public ConfidenceInterval? Widest => Calibrated ?? Interval;
    }
}
