namespace CaptureRecapture.Reports;

/// <summary>The profile likelihood of the population size, with the cut-off that gives its interval.</summary>
internal static class ProfileChart
{
    private const int Steps = 40;

    // The curve bends most near its lower end, so the points crowd there.
    private const double Crowding = 1.7;

    // An upper limit beyond this many times the estimate is cut.
    private const double Reach = 20;

    public static Chart Of(LogLinearFit fit, double level)
    {
        ProfileLikelihood profile = fit.Profile();

        // The curve covers an interval with a tenth of the tails, so that it runs past the cut-off.
        ConfidenceInterval wide = profile.Interval(1 - ((1 - Require.Level(level)) / 10));
        double span = Math.Min(wide.Upper, Reach * fit.Estimate.Total) - wide.Lower;
        double[] totals = Vectors.Generate(Steps + 1, step =>
            wide.Lower + (span * Math.Pow((double)step / Steps, Crowding))
        );
        double[] values = Array.ConvertAll(totals, profile.Relative);
        double drop = Math.Pow(Special.Deviate(level), 2) / 2;

        void Draw(Canvas canvas)
        {
            double lowest = values.Where(double.IsFinite).Append(-drop).Min();
            Plot plot = canvas.Numbers(
                Axis.Linear("Population size", totals[0], totals[^1]),
                Axis.Linear("Log-likelihood less its maximum", 1.05 * lowest, -0.05 * lowest)
            );
            plot.Line(totals.Zip(values), Colour.Ink);
            plot.LimitUp(-drop);
        }

        string caption =
            $"The sizes at which the curve is above the dashed line make up the {Show.Percent(level)} profile "
            + "interval.";
        return new Chart("Profile likelihood", caption, fit.Data, Draw);
    }
}
