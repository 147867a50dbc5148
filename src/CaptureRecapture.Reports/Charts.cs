using ScottPlot;

namespace CaptureRecapture.Reports;

/// <summary>
/// The charts of capture data and of fits. A PNG sets each axis in one of the machine's fonts; use SVG for mixed or
/// joined scripts.
/// </summary>
public static class Charts
{
    private const int Height = 340;
    private const int MostRows = 30;
    private const int MostHistories = 20;
    private const int MostPoints = 1500;
    private const string ForestKey =
        "The dot is the estimate, the line its interval and the grey tick the number observed. "
        + "An arrow marks a limit that is infinite or off the chart.";

    /// <summary>An UpSet plot: how many individuals are on each combination of lists.</summary>
    /// <param name="data">The captures.</param>
    public static Chart Overlaps(CaptureData data)
    {
        KeyValuePair<ulong, long>[] all =
        [
            .. Enumerable
                .Range(0, data.RowCount)
                .AggregateBy(row => data.Histories[row], 0L, (sum, row) => sum + data.CountAt(row))
                .OrderByDescending(pair => pair.Value),
        ];
        int lists = data.Lists.Count;
        int shown = Math.Min(all.Length, MostHistories);
        string caption =
            "Each bar counts the individuals on exactly the lists marked below it."
            + Partial(shown, all.Length, "the commonest");
        return new Chart("List overlaps", caption, 220 + (20 * lists), data, plot =>
        {
            // The bars stand on zero, and the lists' rows hang below it.
            foreach ((int x, (ulong history, long count)) in all.Take(shown).Index())
            {
                double top = 8.0 * count / all[0].Value;
                plot.Add.Bar(
                    new Bar
                    {
                        Position = x,
                        Value = top,
                        FillColor = Canvas.Ink,
                        LineWidth = 0,
                        Size = 0.7,
                    }
                );
                plot.Write(Show.Count(count), x, top, Alignment.LowerCenter, shown > 12 && count >= 10_000 ? 8 : 11);
                ILookup<bool, (double, double Y)> dots = Enumerable
                    .Range(0, lists)
                    .ToLookup(k => (history >> k & 1) == 1, k => ((double)x, -1.0 - k));
                plot.Dots(dots[false], Canvas.Faint, 10);
                plot.Line(x, dots[true].First().Y, x, dots[true].Last().Y, Colors.Black);
                plot.Dots(dots[true], Colors.Black, 10);
            }

            plot.RowLabels(data.Lists);
            plot.HideGrid();
            plot.Axes.Bottom.SetTicks([], []);
            plot.Axes.Left.FrameLineStyle.Width = plot.Axes.Bottom.FrameLineStyle.Width = 0;
            plot.Axes.SetLimits(-0.6, Math.Max(shown, 6) - 0.4, -lists - 0.6, 9.2);
        });
    }

    /// <summary>The estimates and 95% intervals of several models.</summary>
    /// <param name="comparison">The models.</param>
    public static Chart Estimates(ModelComparison comparison)
    {
        (string, PopulationEstimate?, ConfidenceInterval?)[] rows =
        [
            .. comparison.Models.Take(MostRows / 2).Select(model => (model.Name, model.Estimate, model.Interval)),
        ];
        return new Chart(
            "Estimates across models",
            ForestKey + Partial(rows.Length, comparison.Models.Count, "the first"),
            80 + (26 * rows.Length),
            null,
            plot => plot.Forest(rows, "Population size")
        );
    }

    /// <summary>Each subgroup's total and interval.</summary>
    /// <param name="fit">A fit that has an estimate.</param>
    /// <param name="by">The covariate whose values are the subgroups.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="bootstrap">A bootstrap of the same subgroups, to take the intervals from.</param>
    public static Chart Subgroups(
        IPopulationFit fit,
        string by,
        double level = 0.95,
        BootstrapResult? bootstrap = null
    ) => Subgroups(Findings.OfGroups(fit, by, level, bootstrap));

    /// <summary>A histogram of a bootstrap's replicates.</summary>
    /// <param name="bootstrap">The replicates of any total.</param>
    /// <param name="level">The level of the interval to mark.</param>
    public static Chart Replicates(BootstrapDistribution bootstrap, double level = 0.95) =>
        Replicates(bootstrap, bootstrap.Interval(level));

    /// <summary>The profile likelihood of the population size.</summary>
    /// <param name="fit">A fit that has an estimate.</param>
    /// <param name="level">The level of the interval to mark.</param>
    public static Chart Profile(LogLinearFit fit, double level = 0.95)
    {
        ProfileLikelihood profile = fit.Profile();
        ConfidenceInterval wide = profile.Interval(1 - ((1 - ConfidenceInterval.CheckLevel(level)) / 10));
        double end = Math.Min(wide.Upper, 20 * fit.Estimate.Total);
        double drop = Math.Pow(Special.Deviate(level), 2) / 2;
        double[] totals =
        [
            .. Enumerable.Range(0, 41).Select(step => wide.Lower + ((end - wide.Lower) * Math.Pow(step / 40.0, 1.7))),
        ];
        double[] values = Array.ConvertAll(totals, profile.Relative);
        return new Chart(
            "Profile likelihood",
            $"The sizes at which the curve is above the dashed line make up the {Show.Percent(level)} profile "
                + "interval.",
            Height,
            fit.Data,
            plot =>
            {
                plot.Add.ScatterLine(totals, values, Canvas.Ink).LineWidth = 2;
                plot.Add.HorizontalLine(-drop, 1.5f, Canvas.Accent, LinePattern.Dashed);
                plot.AxisTitle(plot.Axes.Bottom, "Population size");
                plot.AxisTitle(plot.Axes.Left, "Log-likelihood less its maximum");
            }
        );
    }

    /// <summary>Each cell's Pearson residual against its fitted count.</summary>
    /// <param name="fit">A fit that converged.</param>
    public static Chart Residuals(LogLinearFit fit)
    {
        TableCell[] all =
        [
            .. fit.ListCells(onlyObserved: fit.HasManyCells)
                .Where(cell => cell.Fitted > 0)
                .OrderByDescending(cell => Math.Abs(cell.PearsonResidual)),
        ];
        string caption =
            "A cell beyond the dashed lines is one that the model fits badly, or one with a tiny fitted count; "
            + "the worst is named."
            + (fit.HasManyCells ? " Empty cells are left off." : "")
            + Partial(MostPoints, all.Length, "the largest");
        return new Chart("Residuals", caption, Height, fit.Data, plot =>
        {
            (double X, double Y)[] points =
            [
                .. all.Take(MostPoints).Select(cell => (Math.Log10(cell.Fitted), cell.PearsonResidual)),
            ];
            plot.Dots(points, Canvas.Ink, 7);
            foreach (int limit in (int[])[-2, 2])
                plot.Add.HorizontalLine(limit, 1.5f, Canvas.Accent, LinePattern.Dashed);
            if (Math.Abs(points[0].Y) > 2)
                plot.Write(all[0].ToString(), points[0].X, points[0].Y, Alignment.LowerCenter);

            int from = (int)Math.Floor(points.Min(point => point.X) - 0.05);
            int to = (int)Math.Ceiling(points.Max(point => point.X) + 0.05);
            double[] powers =
            [
                .. Enumerable
                    .Range(from, to - from + 1)
                    .Where(power => power % (1 + ((to - from) / 10)) == 0)
                    .Select(power => (double)power),
            ];
            double reach = 1.2 * Math.Max(2.5, Math.Abs(points[0].Y));
            plot.Axes.Bottom.SetTicks(
                powers,
                Array.ConvertAll(powers, power => Show.Number(Math.Pow(10, power), power >= 0 ? "#,0" : "G1"))
            );
            plot.Axes.SetLimits(from, to, -reach, reach);
            plot.AxisTitle(plot.Axes.Bottom, "Fitted count");
            plot.AxisTitle(plot.Axes.Left, "Pearson residual");
        });
    }

    /// <summary>
    /// Each record's fitted capture probabilities against a covariate; with more than six lists, its chance of being on
    /// any.
    /// </summary>
    /// <param name="fit">A fit that has an estimate.</param>
    /// <param name="covariate">A covariate.</param>
    public static Chart CaptureProbability(RecordFit fit, string covariate)
    {
        Covariate column = fit.Data.GetCovariate(covariate);
        int[] known =
        [
            .. Enumerable
                .Range(0, column.Length)
                .Where(row => !column.IsMissing(row) && double.IsFinite(column.Numbers?[row] ?? 0)),
        ];
        int[] rows = [.. known.Where((_, i) => i % (1 + (known.Length / MostPoints)) == 0)];
        (string Name, double[] Values)[] series =
            fit.Data.Lists.Count <= Canvas.SeriesColours
                ?
                [
                    .. fit.Data.Lists.Select(
                        (list, k) => (list, Array.ConvertAll(rows, row => fit.CaptureProbabilityAt(row, k)))
                    ),
                ]
                : [("any list", Array.ConvertAll(rows, fit.InclusionProbabilityAt))];
        string caption =
            "Each dot is a record. Those with low probabilities stand for many who were missed."
            + Partial(rows.Length, known.Length, "evenly spaced rows");
        bool named = !column.IsNumeric && column.Levels.Count <= MostRows;
        return new Chart(
            $"Capture probability by {column.Name}",
            caption,
            named ? 150 + (34 * column.Levels.Count) : Height + 30,
            fit.Data,
            plot =>
            {
                // Levels go down the side, where long names have room.
                foreach ((int k, (_, double[] values)) in series.Index())
                {
                    IEnumerable<(double, double)> points = Enumerable
                        .Range(0, rows.Length)
                        .Where(i => !double.IsNaN(values[i]))
                        .Select(i =>
                            column.IsNumeric
                                ? (column.Numbers![rows[i]], values[i])
                                : (
                                    values[i],
                                    -1.0 - column.Codes![rows[i]] + (0.7 * (((k + 0.5) / series.Length) - 0.5))
                                )
                        )
                        .Distinct();
                    plot.Dots(
                        points,
                        Canvas.Series(k).WithAlpha(column.IsNumeric ? 0.55 : 0.8),
                        column.IsNumeric ? 5 : 7
                    );
                }

                if (!column.IsNumeric)
                    plot.RowLabels(named ? column.Levels : []);
                plot.AxisTitle(column.IsNumeric ? plot.Axes.Bottom : plot.Axes.Left, named ? "" : column.Name);
                plot.AxisTitle(column.IsNumeric ? plot.Axes.Left : plot.Axes.Bottom, "Capture probability");
                plot.Axes.AutoScale();
                plot.Axes.SetLimitsY(
                    column.IsNumeric ? -0.02 : -column.Levels.Count - 0.6,
                    column.IsNumeric ? 1.02 : -0.4
                );
                if (!column.IsNumeric)
                    plot.Axes.SetLimitsX(-0.02, 1.02);
                plot.Key(
                    series
                        .Index()
                        .Where(entry => !entry.Item.Values.All(double.IsNaN))
                        .Select(entry => (entry.Item.Name, Canvas.Series(entry.Index)))
                );
            }
        );
    }

    /// <summary>How an estimate changes with the threshold at which records are linked.</summary>
    /// <param name="fits">The fit at each threshold, as a linkage's <c>Sensitivity</c> gives them.</param>
    /// <param name="level">The confidence level.</param>
    public static Chart LinkageSensitivity(IReadOnlyDictionary<double, IPopulationFit> fits, double level = 0.95)
    {
        (string, PopulationEstimate?, ConfidenceInterval?)[] rows =
        [
            .. fits.OrderBy(pair => pair.Key)
                .Select(pair =>
                    (
                        $"threshold {Show.Exact(pair.Key)}",
                        pair.Value.Status == FitStatus.Estimated ? pair.Value.Estimate : null,
                        new Findings(pair.Value, null, level, null, null, []).Interval
                    )
                ),
        ];
        return new Chart(
            "Linkage sensitivity",
            "A higher threshold accepts fewer links, which raises the estimate. " + ForestKey,
            80 + (26 * rows.Length),
            null,
            plot => plot.Forest(rows, "Population size")
        );
    }

    internal static Chart Subgroups(Findings findings)
    {
        (string, PopulationEstimate?, ConfidenceInterval?)[] rows =
        [
            .. findings
                .Groups.OrderByDescending(group => findings.Groups.Length > MostRows ? group.Estimate.Total : 0)
                .Take(MostRows)
                .Select(group => (group.Name, (PopulationEstimate?)group.Estimate, group.Interval)),
        ];
        return new Chart(
            $"Totals by {findings.By}",
            ForestKey + Partial(rows.Length, findings.Groups.Length, "the largest"),
            80 + (26 * rows.Length),
            findings.Fit.Data,
            plot => plot.Forest(rows, "Subgroup size")
        );
    }

    internal static Chart Replicates(BootstrapDistribution bootstrap, ConfidenceInterval interval)
    {
        const int Bins = 40;
        double total = bootstrap.Estimate.Total;
        double[] finite = [.. bootstrap.Totals.Where(double.IsFinite).Append(total).Order()];
        double from = Math.Min(finite[0], interval.Lower);
        double to = Math.Min(
            Math.Max(Special.Quantile(finite, 0.995), double.IsFinite(interval.Upper) ? interval.Upper : from),
            total + (10 * (total - from)) + 1
        );
        double width = Math.Max(to - from, 1) * 1.001 / Bins;
        Dictionary<int, int> counts = bootstrap
            .Totals.Where(value => value < from + (Bins * width))
            .CountBy(value => (int)((value - from) / width))
            .ToDictionary();
        int beyond = bootstrap.Replicates - bootstrap.Failed - counts.Values.Sum();
        string caption =
            $"The solid line is the estimate, and dashed lines are the limits of the {Show.Percent(interval.Level)} "
            + "interval."
            + (
                beyond == 0
                    ? ""
                    : $" Off the right edge are {Show.Count(beyond, "replicate")}, {Show.Count(bootstrap.Unbounded)} "
                        + "of them infinite."
            );
        return new Chart("Bootstrap distribution", caption, Height, null, plot =>
        {
            plot.Add.Bars(
                counts
                    .Select(bin => new Bar
                    {
                        Position = from + ((bin.Key + 0.5) * width),
                        Value = bin.Value,
                        Size = 0.92 * width,
                        FillColor = Canvas.Ink,
                        LineWidth = 0,
                    })
                    .ToArray()
            );
            plot.Add.VerticalLine(total, 2, Canvas.Accent);
            foreach (double limit in new[] { interval.Lower, interval.Upper }.Where(limit => limit <= to))
                plot.Add.VerticalLine(limit, 1.5f, Canvas.Accent, LinePattern.Dashed);
            plot.Axes.SetLimits(from - width, from + ((Bins + 1) * width), 0, 1.05 * counts.Values.Append(1).Max());
            plot.AxisTitle(plot.Axes.Bottom, "Estimate");
            plot.AxisTitle(plot.Axes.Left, "Replicates");
        });
    }

    private static string Partial(int shown, int all, string which) =>
        shown >= all ? "" : $" Shown are {Show.Count(shown)} of {Show.Count(all)}: {which}.";
}
