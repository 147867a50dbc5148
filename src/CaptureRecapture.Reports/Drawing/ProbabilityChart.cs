namespace CaptureRecapture.Reports;

/// <summary>
/// Records' fitted probabilities against a covariate. Numbers go along the bottom, and levels down the side, where long
/// names have room.
/// </summary>
internal sealed class ProbabilityChart
{
    private const string AxisName = "Capture probability";

    private readonly RecordFit fit;
    private readonly Covariate column;

    // How many rows have a value, and those of them that are shown.
    private readonly int known;
    private readonly int[] rows;
    private readonly (string Name, double[] Values)[] series;

    public ProbabilityChart(RecordFit fit, Covariate column)
    {
        this.fit = fit;
        this.column = column;
        int[] usable = Vectors.Positions(column.Length, row =>
            !column.IsMissing(row) && double.IsFinite(column.Numbers?[row] ?? 0)
        );
        known = usable.Length;
        int step = 1 + (known / Chart.MostPoints);
        rows = [.. usable.Where((_, i) => i % step == 0)];

        double[] OnList(int k) => Array.ConvertAll(rows, row => fit.CaptureProbabilityAt(row, k));
        if (fit.Data.Lists.Count <= Canvas.SeriesColours)
            series = [.. fit.Data.Lists.Select((list, k) => (list, OnList(k)))];
        else
            series = [("any list", Array.ConvertAll(rows, fit.InclusionProbabilityAt))];
    }

    private bool NamesLevels => !column.IsNumeric && column.Levels.Count <= Chart.MostRows;

    public Chart ToChart()
    {
        string caption =
            "Each dot is a record. Those with low probabilities stand for many who were missed."
            + Chart.Partial(rows.Length, known, "evenly spaced rows");
        int height = NamesLevels ? 150 + (34 * column.Levels.Count) : Chart.UsualHeight + 30;
        return new Chart($"{AxisName} by {column.Name}", caption, height, fit.Data, Draw);
    }

    private void Draw(Canvas plot)
    {
        if (column.IsNumeric)
            DrawByNumber(plot);
        else
            DrawByLevel(plot);
        IEnumerable<int> drawn = Enumerable.Range(0, series.Length).Where(k => Points(k).Any());
        plot.Key(drawn.Select(k => (series[k].Name, Canvas.Series(k))));
    }

    // A list that the model gives no probabilities has no points.
    private IEnumerable<(int Row, double Probability)> Points(int k) =>
        rows.Zip(series[k].Values).Where(point => !double.IsNaN(point.Second));

    private void DrawByNumber(Canvas plot)
    {
        for (int k = 0; k < series.Length; k++)
        {
            var points = Points(k).Select(point => (column.Numbers![point.Row], point.Probability));
            plot.Dots(points.Distinct(), Canvas.Series(k).WithAlpha(0.55), 5);
        }

        plot.AxisTitle(plot.Axes.Bottom, column.Name);
        plot.AxisTitle(plot.Axes.Left, AxisName);
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(-0.02, 1.02);
    }

    private void DrawByLevel(Canvas plot)
    {
        for (int k = 0; k < series.Length; k++)
        {
            // Each list has a line of its own within the level's row.
            double shift = 0.7 * (((k + 0.5) / series.Length) - 0.5);
            var points = Points(k).Select(point => (point.Probability, -1.0 - column.Codes![point.Row] + shift));
            plot.Dots(points.Distinct(), Canvas.Series(k).WithAlpha(0.8), 7);
        }

        plot.RowLabels(NamesLevels ? column.Levels : []);
        plot.AxisTitle(plot.Axes.Left, NamesLevels ? "" : column.Name);
        plot.AxisTitle(plot.Axes.Bottom, AxisName);
        plot.Axes.SetLimits(-0.02, 1.02, -column.Levels.Count - 0.6, -0.4);
    }
}
