using ScottPlot;

namespace CaptureRecapture.Reports;

/// <summary>
/// Bars for data with no histories: the numbers seen so many times, or each occasion's first captures.
/// </summary>
internal static class CountChart
{
    private const int MostTimes = 15;
    private const int MostLabelled = 20;

    public static Chart Of(CaptureData data)
    {
        if (data.Details.AreCatches)
        {
            double[] catches = Vectors.Generate(data.RowCount, row => (double)data.CountAt(row));
            const string Caption = "Each bar counts those caught for the first time in one row of the data.";
            return new Chart("First captures", Caption, Chart.UsualHeight, data, plot => Draw(plot, catches, "Row"));
        }

        double most = data.Details.Times!.Max();
        var counts = new double[(int)Math.Min(MostTimes, most)];
        for (int row = 0; row < data.RowCount; row++)
            counts[Math.Min(MostTimes, data.TimesAt(row)) - 1] += data.CountAt(row);
        string caption =
            "Each bar counts the individuals seen so many times."
            + (most > MostTimes ? " The last takes in all those seen more often." : "");
        return new Chart("Times seen", caption, Chart.UsualHeight, data, plot => Draw(plot, counts, "Times seen"));
    }

    private static void Draw(Canvas plot, double[] counts, string axis)
    {
        foreach ((int k, double count) in counts.Index())
        {
            plot.Add.Bar(
                new Bar
                {
                    Position = k + 1,
                    Value = count,
                    FillColor = Canvas.Ink,
                    LineWidth = 0,
                    Size = 0.7,
                }
            );
            if (counts.Length <= MostLabelled)
                plot.Write(Show.Count(count), k + 1, count, Alignment.LowerCenter, size: 11);
        }

        int step = 1 + ((counts.Length - 1) / MostLabelled);
        double[] ticks = [.. Enumerable.Range(0, counts.Length).Where(k => k % step == 0).Select(k => k + 1.0)];
        plot.Axes.Bottom.SetTicks(ticks, Array.ConvertAll(ticks, Show.Exact));
        plot.AxisTitle(plot.Axes.Bottom, axis);
        plot.AxisTitle(plot.Axes.Left, "Individuals");

        // Room for at least six bars, so that two or three are not drawn as slabs.
        plot.Axes.SetLimits(0.4, Math.Max(counts.Length, 6) + 0.6, 0, 1.12 * counts.Max());
    }
}
