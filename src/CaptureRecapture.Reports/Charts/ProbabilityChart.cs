namespace CaptureRecapture.Reports;

/// <summary>
/// Records' fitted probabilities against a covariate. Numbers go along the bottom, and levels and codes down the side,
/// where long names have room.
/// </summary>
internal sealed class ProbabilityChart
{
    private const string AxisName = "Capture probability";

    // So few whole numbers are taken for codes, even where the model does not make them a factor.
    private const int MostCodes = 10;

    // Numbers get a log scale if their median is within this share of their range, and they span this ratio.
    private const double CrowdedShare = 0.15;
    private const double LeastLogRatio = 100;

    private readonly RecordFit fit;
    private readonly Covariate column;

    // How many rows have a value, and those of them that are shown.
    private readonly int known;
    private readonly int[] rows;
    private readonly (string Name, double[] Values)[] series;

    public ProbabilityChart(RecordFit fit, Covariate column)
    {
        this.fit = fit;
        this.column = HoldsCodes(fit, column) ? column.AsFactor() : column;
        int[] usable = Vectors.Positions(column.Length, row =>
            !column.IsMissing(row) && double.IsFinite(column.Numbers?[row] ?? 0)
        );
        known = usable.Length;
        rows = Sample(usable);

        double[] OnList(int k) => Array.ConvertAll(rows, row => fit.CaptureProbabilityAt(row, k));
        if (fit.Data.Lists.Count <= Colour.Series.Count)
            series = [.. fit.Data.Lists.Select((list, k) => (list, OnList(k)))];
        else
            series = [("any list", Array.ConvertAll(rows, fit.InclusionProbabilityAt))];
    }

    public Chart ToChart()
    {
        string caption =
            "Each dot is a record. Those with low probabilities stand for many who were missed."
            + Chart.Partial(rows.Length, known, column.IsNumeric ? "a random sample" : "a random sample of each level");
        if (!column.IsNumeric)
            caption += Chart.Partial(Chart.MostRows, column.LevelNames.Length, "the commonest levels");
        return new Chart($"{AxisName} by {column.Name}", caption, fit.Data, Draw);
    }

    private static bool HoldsCodes(RecordFit fit, Covariate column)
    {
        if (FitParts.Of(fit).Traits.Categorical.Any(category => category.Name == column.Name))
            return true;
        return column is { IsNumeric: true, HasFractions: false }
            && !column.Numbers!.Where(double.IsFinite).Distinct().Skip(MostCodes).Any();
    }

    // Evenly spaced rows could fall in step with the file's order, and miss a whole group.
    private int[] Sample(int[] usable)
    {
        if (usable.Length <= Chart.MostPoints)
            return usable;

        new Random(1).Shuffle(usable);
        if (column.IsNumeric)
            return usable[..Chart.MostPoints];
        int each = Chart.MostPoints / Math.Min(column.LevelNames.Length, Chart.MostRows);
        return [.. usable.GroupBy(row => column.Codes![row]).SelectMany(level => level.Take(each))];
    }

    private void Draw(Canvas canvas)
    {
        IEnumerable<int> drawn = Enumerable.Range(0, series.Length).Where(k => Points(k).Any());
        canvas.Key(drawn.Select(k => (series[k].Name, Colour.Series[k])));
        if (column.IsNumeric)
            DrawByNumber(canvas);
        else
            DrawByLevel(canvas);
    }

    // A list that the model gives no probabilities has no points.
    private IEnumerable<(int Row, double Probability)> Points(int k) =>
        rows.Zip(series[k].Values).Where(point => !double.IsNaN(point.Second));

    private void DrawByNumber(Canvas canvas)
    {
        Plot plot = canvas.Numbers(NumberAxis(), Axis.Linear(AxisName, -0.02, 1.02));
        for (int k = 0; k < series.Length; k++)
        {
            var points = Points(k).Select(point => (column.Numbers![point.Row], point.Probability));
            plot.Dots(points, Colour.Series[k] with { Opacity = 0.6 }, diameter: 4);
        }
    }

    private Axis NumberAxis()
    {
        double[] values = [.. rows.Select(row => column.Numbers![row]).DefaultIfEmpty().Order()];
        double least = values[0];
        double range = values[^1] - least;
        double leastPositive = Array.Find(values, value => value > 0);
        bool isCrowded = values[values.Length / 2] - least < CrowdedShare * range;
        if (least >= 0 && isCrowded && values[^1] >= LeastLogRatio * leastPositive)
        {
            double shift = least == 0 ? leastPositive : 0;
            return Axis.Logarithmic($"{column.Name} (log scale)", least / 1.2, 1.2 * values[^1], shift);
        }

        double from = least - (0.03 * range);
        double to = values[^1] + (0.03 * range);
        if (column.IsDate)
            return Axis.Linear(column.Name, from, to, leastStep: 1).WrittenAs(days => DateText.Shown(days) ?? "");

        // Years have no comma in them.
        Axis axis = Axis.Linear(column.Name, from, to);
        return least >= 1000 && to < 10_000 ? axis.WrittenAs(value => Show.Number(value, "0.######")) : axis;
    }

    private void DrawByLevel(Canvas canvas)
    {
        int[] codes = column.Codes!;
        int[] levels =
        [
            .. codes
                .Where(code => code >= 0)
                .CountBy(code => code)
                .OrderByDescending(level => level.Value)
                .Take(Chart.MostRows)
                .Select(level => level.Key)
                .Order(),
        ];
        string[] names = Vectors.Pick(column.LevelNames, levels);
        Plot plot = canvas.Rows(Axis.Linear(AxisName, -0.02, 1.02), names, rowHeight: 14 + (8 * series.Length));
        for (int k = 0; k < series.Length; k++)
        {
            // Each list has a line of its own within the level's row.
            double shift = 0.4 * (0.5 - ((k + 0.5) / series.Length));
            var points = Points(k)
                .Where(point => levels.Contains(codes[point.Row]))
                .Select(point => (point.Probability, -1.0 - Array.IndexOf(levels, codes[point.Row]) + shift));
            plot.Dots(points, Colour.Series[k] with { Opacity = 0.8 }, diameter: 6);
        }
    }
}
