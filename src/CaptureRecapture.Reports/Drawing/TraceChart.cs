namespace CaptureRecapture.Reports;

/// <summary>Each Markov chain's draws of the population's size, in order.</summary>
internal static class TraceChart
{
    // More points only blacken the chart, and swell the page.
    private const int MostPoints = 150;

    public static Chart Of(ChainRun run)
    {
        int step = (run.Totals[0].Length + MostPoints - 1) / MostPoints;
        int[] shown = Vectors.Positions(run.Totals[0].Length, draw => draw % step == 0);
        double[] numbers = Array.ConvertAll(shown, draw => draw + 1.0);

        void Draw(Canvas plot)
        {
            foreach ((int chain, double[] totals) in run.Totals.Index())
            {
                ScottPlot.Color colour = Canvas.Series(chain % Canvas.SeriesColours).WithAlpha(0.6);
                plot.Add.ScatterLine(numbers, Vectors.Pick(totals, shown), colour).LineWidth = 1;
            }
            plot.AxisTitle(plot.Axes.Bottom, "Draw");
            plot.AxisTitle(plot.Axes.Left, run.Fits == 1 ? "Population size" : "Size in that one fit");
        }

        string which = run.Fits == 1 ? "" : $"This is the worst of {Show.Count(run.Fits)} fits. ";
        string thinned = step == 1 ? "" : $", of which one draw in {step} is shown";
        string caption =
            $"{which}Each line is a chain{thinned}. Chains that have converged cover the same band; "
            + "one that stays apart has not.";
        return new Chart("The chains", caption, Chart.UsualHeight, null, Draw);
    }
}
