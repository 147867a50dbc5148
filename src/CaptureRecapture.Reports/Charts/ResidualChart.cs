namespace CaptureRecapture.Reports;

/// <summary>Pearson residuals against the fitted counts, on a log scale.</summary>
internal static class ResidualChart
{
    // About one sound cell in twenty is beyond this.
    private const double Large = 2;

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
        return new Chart("Residuals", caption, fit.Data, canvas => Draw(canvas, worstFirst));
    }

    private static void Draw(Canvas canvas, TableCell[] worstFirst)
    {
        TableCell[] cells = [.. worstFirst.Take(Chart.MostPoints)];
        double worst = Math.Abs(cells[0].PearsonResidual);
        double reach = 1.25 * Math.Max(2.5, worst);

        // The axis runs between whole powers of ten.
        double from = Math.Pow(10, Math.Floor(Math.Log10(cells.Min(cell => cell.Fitted)) - 0.05));
        double to = Math.Pow(10, Math.Ceiling(Math.Log10(cells.Max(cell => cell.Fitted)) + 0.05));
        Plot plot = canvas.Numbers(
            Axis.Logarithmic("Fitted count (log scale)", from, to),
            Axis.Linear("Pearson residual", -reach, reach)
        );
        plot.LimitUp(-Large);
        plot.LimitUp(Large);
        plot.Dots(cells.Select(cell => (cell.Fitted, cell.PearsonResidual)), Colour.Ink, diameter: 7);
        if (worst > Large)
            plot.WriteAbove(cells[0].ToString(), cells[0].Fitted, cells[0].PearsonResidual);
    }
}
