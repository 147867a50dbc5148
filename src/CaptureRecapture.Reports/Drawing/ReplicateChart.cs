using ScottPlot;

namespace CaptureRecapture.Reports;

/// <summary>A histogram of a bootstrap's replicates, with the estimate and an interval marked.</summary>
internal static class ReplicateChart
{
    private const int Bins = 40;

    // The long right tail is cut at this quantile, and at so many times the estimate's distance from the left edge.
    private const double LastQuantile = 0.995;
    private const double LongestTail = 10;

    public static Chart Of(BootstrapDistribution bootstrap, ConfidenceInterval interval)
    {
        double total = bootstrap.Estimate.Total;
        double[] finite = [.. bootstrap.Totals.Where(double.IsFinite).Append(total).Order()];
        double from = Math.Min(finite[0], interval.Lower);
        double wanted = Math.Max(
            Special.Quantile(finite, LastQuantile),
            double.IsFinite(interval.Upper) ? interval.Upper : from
        );
        double to = Math.Min(wanted, total + (LongestTail * (total - from)) + 1);

        // A little wider, so that a replicate at the very end is in the last bin.
        double width = Math.Max(to - from, 1) * 1.001 / Bins;
        Dictionary<int, int> counts = bootstrap
            .Totals.Where(value => value < from + (Bins * width))
            .CountBy(value => (int)((value - from) / width))
            .ToDictionary();
        int beyond = bootstrap.Replicates - bootstrap.Failed - counts.Values.Sum();

        void Draw(Canvas plot)
        {
            Bar BarOf(int bin, int count) =>
                new()
                {
                    Position = from + ((bin + 0.5) * width),
                    Value = count,
                    Size = 0.92 * width,
                    FillColor = Canvas.Ink,
                    LineWidth = 0,
                };

            plot.Add.Bars(counts.Select(bin => BarOf(bin.Key, bin.Value)).ToArray());
            plot.Add.VerticalLine(total, 2, Canvas.Accent);
            foreach (double limit in new[] { interval.Lower, interval.Upper }.Where(limit => limit <= to))
                plot.Add.VerticalLine(limit, 1.5f, Canvas.Accent, LinePattern.Dashed);
            plot.Axes.SetLimits(from - width, from + ((Bins + 1) * width), 0, 1.05 * counts.Values.Append(1).Max());
            plot.AxisTitle(plot.Axes.Bottom, "Estimate");
            plot.AxisTitle(plot.Axes.Left, "Replicates");
        }

        string caption =
            $"The solid line is the estimate, and dashed lines are the limits of the {Show.Percent(interval.Level)} "
            + "interval.";
        if (beyond > 0)
        {
            caption +=
                $" Off the right edge are {Show.Count(beyond, "replicate")}, {Show.Count(bootstrap.Unbounded)} of "
                + "them infinite.";
        }
        return new Chart("Bootstrap distribution", caption, Chart.UsualHeight, null, Draw);
    }
}
