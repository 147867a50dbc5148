using ScottPlot;

namespace CaptureRecapture.Reports;

/// <summary>Pearson residuals against the fitted counts, on a log scale.</summary>
internal static class ResidualChart
{
    // About one sound cell in twenty is beyond this.
    private const double Large = 2;
    private const int MostTicks = 10;

    public static Chart Of(LogLinearFit fit)
    {
        IEnumerable<TableCell> cells = fit.ListCells(onlyObserved: fit.HasManyCells).Where(cell => cell.Fitted > 0);
        TableCell[] worstFirst = [.. cells.OrderByDescending(cell => Math.Abs(cell.PearsonResidual))];
        string caption =
            "A cell beyond the dashed lines is one that the model fits badly, or one with a tiny fitted count; "
            + "the worst is named.";
        if (fit.HasManyCells)
            caption += " Empty cells are left off.";
        caption += Chart.Partial(Chart.MostPoints, worstFirst.Length, "the largest");
        return new Chart("Residuals", caption, Chart.UsualHeight, fit.Data, plot => Draw(plot, worstFirst));
    }

    private static void Draw(Canvas plot, TableCell[] worstFirst)
    {
        (double X, double Y)[] points =
        [
            .. worstFirst.Take(Chart.MostPoints).Select(cell => (Math.Log10(cell.Fitted), cell.PearsonResidual)),
        ];
        plot.Dots(points, Canvas.Ink, 7);
        foreach (double limit in (double[])[-Large, Large])
            plot.Add.HorizontalLine(limit, 1.5f, Canvas.Accent, LinePattern.Dashed);
        double worst = Math.Abs(points[0].Y);
        if (worst > Large)
            plot.Write(worstFirst[0].ToString(), points[0].X, points[0].Y, Alignment.LowerCenter);

        // The ticks are at whole powers of ten.
        int from = (int)Math.Floor(points.Min(point => point.X) - 0.05);
        int to = (int)Math.Ceiling(points.Max(point => point.X) + 0.05);
        int step = 1 + ((to - from) / MostTicks);
        double[] powers = [.. Enumerable.Range(from, to - from + 1).Where(power => power % step == 0)];
        double reach = 1.2 * Math.Max(2.5, worst);
        plot.Axes.Bottom.SetTicks(
            powers,
            Array.ConvertAll(powers, power => Show.Number(Math.Pow(10, power), power >= 0 ? "#,0" : "G1"))
        );
        plot.Axes.SetLimits(from, to, -reach, reach);
        plot.AxisTitle(plot.Axes.Bottom, "Fitted count");
        plot.AxisTitle(plot.Axes.Left, "Pearson residual");
    }
}
