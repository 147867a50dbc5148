using ScottPlot;

namespace CaptureRecapture.Reports;

/// <summary>An UpSet plot. The bars stand on zero, and the lists' rows hang below it.</summary>
internal static class OverlapChart
{
    private const int MostHistories = 20;
    private const double TallestBar = 8;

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
        int height = 220 + (20 * data.Lists.Count);
        return new Chart("List overlaps", caption, height, data, plot => Draw(plot, data.Lists, shown));
    }

    private static void Draw(Canvas plot, IReadOnlyList<string> lists, KeyValuePair<ulong, long>[] shown)
    {
        foreach ((int x, (ulong history, long count)) in shown.Index())
        {
            double top = TallestBar * count / shown[0].Value;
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
            bool crowded = shown.Length > 12 && count >= 10_000;
            plot.Write(Show.Count(count), x, top, Alignment.LowerCenter, size: crowded ? 8 : 11);

            ILookup<bool, (double, double Y)> dots = Enumerable
                .Range(0, lists.Count)
                .ToLookup(k => Subsets.Has(history, k), k => ((double)x, -1.0 - k));
            plot.Dots(dots[false], Canvas.Faint, 10);
            plot.Line(x, dots[true].First().Y, x, dots[true].Last().Y, Colors.Black);
            plot.Dots(dots[true], Colors.Black, 10);
        }

        plot.RowLabels(lists);
        plot.HideGrid();
        plot.Axes.Bottom.SetTicks([], []);
        plot.Axes.Left.FrameLineStyle.Width = 0;
        plot.Axes.Bottom.FrameLineStyle.Width = 0;

        // Room for at least six bars, so that two or three are not drawn as slabs.
        plot.Axes.SetLimits(-0.6, Math.Max(shown.Length, 6) - 0.4, -lists.Count - 0.6, TallestBar + 1.2);
    }
}
