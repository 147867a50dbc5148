namespace CaptureRecapture.Reports;

/// <summary>An UpSet plot. The bars stand on zero, and the lists' rows hang below it.</summary>
internal static class OverlapChart
{
    private const int MostHistories = 20;
    private const int RowHeight = 20;

    // In rows.
    private const double TallestBar = 7;

    public static Chart Of(CaptureData data)
    {
        if (data.Details.LacksHistories)
            return CountChart.Of(data);

        var counts = Enumerable
            .Range(0, data.RowCount)
            .AggregateBy(row => data.Histories[row], 0L, (sum, row) => sum + data.CountAt(row));
        KeyValuePair<ulong, long>[] all = [.. counts.OrderByDescending(pair => pair.Value)];
        KeyValuePair<ulong, long>[] shown = [.. all.Take(MostHistories)];
        string caption =
            "Each bar counts the individuals on exactly the lists marked below it."
            + Chart.Partial(shown.Length, all.Length, "the commonest");
        return new Chart("List overlaps", caption, data, canvas => Draw(canvas, data.Lists, shown));
    }

    private static void Draw(Canvas canvas, IReadOnlyList<string> lists, KeyValuePair<ulong, long>[] shown)
    {
        Axis across = Axis.Bare(0.5, shown.Length + 0.5);

        // The tallest bar's label needs room above it, and may be turned.
        double headroom = 0.5 + (Lettering.Width(Show.Count(shown[0].Value)) / RowHeight);
        Plot plot = canvas.Matrix(across, lists, RowHeight, top: TallestBar + Math.Max(1, headroom));
        plot.LabelledBars([
            .. shown.Select(pair => (TallestBar * pair.Value / shown[0].Value, Show.Count(pair.Value))),
        ]);

        double diameter = Math.Min(10, 0.8 * plot.Width / shown.Length);
        foreach ((int bar, (ulong history, _)) in shown.Index())
        {
            ILookup<bool, (double, double)> dots = Enumerable
                .Range(0, lists.Count)
                .ToLookup(k => Subsets.Has(history, k), k => (bar + 1.0, -1.0 - k));
            plot.Dots(dots[false], Colour.Faint, diameter);
            plot.Line(dots[true], Colour.Text);
            plot.Dots(dots[true], Colour.Text, diameter);
        }
    }
}
