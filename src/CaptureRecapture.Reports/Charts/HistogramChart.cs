namespace CaptureRecapture.Reports;

/// <summary>
/// A histogram of a bootstrap's replicates or a posterior's draws, with the estimate and an interval marked.
/// </summary>
internal static class HistogramChart
{
    private const int Bins = 40;

    // The long right tail is cut at this quantile, and at so many times the estimate's distance from the left edge.
    private const double LastQuantile = 0.995;
    private const double LongestTail = 10;

    public static Chart OfReplicates(BootstrapDistribution bootstrap, ConfidenceInterval interval)
    {
        string Beyond(int count) =>
            $"{Show.Count(count, "replicate")}, {Show.Count(bootstrap.Unbounded)} of them infinite";

        double[] values = [.. bootstrap.Totals.Where(total => !double.IsNaN(total))];
        var words = new Words("Bootstrap distribution", "Estimate", "Replicates", Beyond);
        return Of(words, values, bootstrap.Estimate.Total, interval);
    }

    public static Chart OfPosterior(PopulationEstimate estimate, double level)
    {
        PosteriorDraws posterior = estimate.Posterior
            ?? throw new NotSupportedException("Only a Bayesian estimate has a posterior.");
        double[] values = [.. posterior.AllValues()];
        string Beyond(int count) => $"{Show.Count(count)} of the {Show.Count(values.Length)} draws";

        var words = new Words("Posterior distribution", "Total", "Draws", Beyond);
        return Of(words, values, estimate.Total, estimate.Interval(level));
    }

    private static Chart Of(Words words, double[] values, double total, ConfidenceInterval interval)
    {
        double[] finite = [.. values.Where(double.IsFinite).Append(total).Order()];
        double from = Math.Min(finite[0], interval.Lower);
        double wanted = Math.Max(
            Special.Quantile(finite, LastQuantile),
            double.IsFinite(interval.Upper) ? interval.Upper : from
        );
        double to = Math.Min(wanted, total + (LongestTail * (total - from)) + 1);

        // A little wider, so that a replicate at the very end is in the last bin.
        double width = Math.Max(to - from, 1) * 1.001 / Bins;

        // Whole numbers would fall unevenly into bins of any other width.
        if (values.All(double.IsInteger))
        {
            width = Math.Ceiling(width);
            from = Math.Floor(from) - 0.5;
        }
        Dictionary<int, int> counts = values
            .Where(value => value < from + (Bins * width))
            .CountBy(value => (int)((value - from) / width))
            .ToDictionary();
        int beyond = values.Length - counts.Values.Sum();

        void Draw(Canvas canvas)
        {
            Axis across = Axis.Linear(words.Axis, from - width, from + ((Bins + 1) * width));
            Axis up = Axis.Linear(words.Counted, 0, 1.05 * counts.Values.Append(1).Max(), leastStep: 1);
            Plot plot = canvas.Numbers(across, up);
            foreach ((int bin, int count) in counts)
                plot.Bar(from + ((bin + 0.5) * width), 0.92 * width, count);
            plot.Upright(total, Colour.Accent, width: 2);
            foreach (double limit in new[] { interval.Lower, interval.Upper }.Where(limit => limit <= to))
                plot.LimitAcross(limit);
        }

        string caption = $"The solid line is the estimate, and dashed lines are the limits of the {interval.Name}.";
        if (interval.Upper > to)
        {
            caption += double.IsFinite(interval.Upper)
                ? " The upper limit is off the chart."
                : " It has no upper limit.";
        }
        if (beyond > 0)
            caption += $" Off the right edge are {words.Beyond(beyond)}.";
        return new Chart(words.Title, caption, null, Draw);
    }

    /// <summary>The title, the axes' titles, and what to say of so many values that are off the chart.</summary>
    private sealed record Words(string Title, string Axis, string Counted, Func<int, string> Beyond);
}
