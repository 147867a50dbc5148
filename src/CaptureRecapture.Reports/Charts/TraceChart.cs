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
        double[][] chains = Array.ConvertAll(run.Totals, totals => Vectors.Pick(totals, shown));

        void Draw(Canvas canvas)
        {
            string size = run.Fits == 1 ? "Population size" : "Size in that one fit";
            Plot plot = canvas.Numbers(
                Axis.Linear("Draw", 0, numbers[^1], leastStep: 1),
                Axis.Linear(size, chains.Min(Enumerable.Min), chains.Max(Enumerable.Max), leastStep: 1)
            );
            foreach ((int chain, double[] totals) in chains.Index())
            {
                Colour colour = Colour.Series[chain % Colour.Series.Count] with { Opacity = 0.6 };
                plot.Line(numbers.Zip(totals), colour, width: 1);
            }
        }

        string which = run.Fits == 1 ? "" : $"This is the worst of {Show.Count(run.Fits)} fits. ";
        string thinned = step == 1 ? "" : $", of which one draw in {step} is shown";
        string caption =
            $"{which}Each line is a chain{thinned}. Chains that have converged cover the same band; "
            + "one that stays apart has not.";
        return new Chart("The chains", caption, null, Draw);
    }
}
