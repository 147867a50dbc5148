namespace CaptureRecapture;

/// <summary>
/// Measures what δ and the complete graph do to an average over graphs, and warns where they decide it.
/// </summary>
internal sealed class GraphInfluence
{
    // δ is compared with values this many times smaller and larger.
    private const double DeltaFactor = 4;

    // A choice decides the answer if another would move the estimate, or a 95% limit, by these factors.
    private const double LargeShift = 1.2;
    private const double LargeShiftOfLimit = 1.5;

    // A less probable graph can hardly move a 95% limit, so it is not tried.
    private const double LeastProbability = 0.005;

    private readonly GraphSums posterior;
    private readonly double delta;
    private readonly (double Delta, ExactPosterior Totals)[] others;

    /// <param name="posterior">The average.</param>
    /// <param name="delta">Its δ.</param>
    /// <param name="withDelta">Works it out for another δ.</param>
    public GraphInfluence(GraphSums posterior, double delta, Func<double, ExactPosterior> withDelta)
    {
        this.posterior = posterior;
        this.delta = delta;
        others = Array.ConvertAll([delta / DeltaFactor, delta * DeltaFactor], other => (other, withDelta(other)));
    }

    private double Complete => posterior.Probabilities[^1];

    /// <summary>Lines for the summary.</summary>
    public string Describe() =>
        Show.Lines([
            $"Averaged over {Show.Count(posterior.Probabilities.Length)} graphs, with delta "
                + $"{Show.Number(delta, "G4")}; the complete graph has probability {Show.Number(Complete, "0.000")}",
            .. others.Select(other =>
                $"With delta {Show.Number(other.Delta, "G4")}, the total is {Words(other.Totals)}"
            ),
        ]);

    public AnalysisWarning? OfDelta()
    {
        (double other, ExactPosterior totals) = others.MaxBy(entry => Shift(entry.Totals));
        if (Shift(totals) < 1)
            return null;
        return new AnalysisWarning(
            "delta-decides",
            $"The prior weight delta decides this answer: with {Show.Number(other, "G4")} in place of "
                + $"{Show.Number(delta, "G4")}, the total would be {Words(totals)}.",
            "No value of it is the right one, so report the result at several."
        );
    }

    /// <param name="without">Works out the average over the other graphs.</param>
    /// <param name="lists">The number of lists.</param>
    public AnalysisWarning? OfCompleteGraph(Func<ExactPosterior> without, int lists)
    {
        if (Complete < LeastProbability)
            return null;

        ExactPosterior rest = without();
        if (Shift(rest) < 1 && Complete < 0.5)
            return null;

        string why = lists == 2 ? "Two lists cannot test it" : "The data do not rule it out";
        return new AnalysisWarning(
            "complete-graph-decides",
            $"The complete graph, in which every list depends on every other, has probability "
                + $"{Show.Number(Complete, "0.000")}, and under it only the prior speaks of who was missed. "
                + $"Without it, the total would be {Words(rest)}.",
            $"{why}. To state an assumption in its place, use {OptionNames.Of("SensitivityModel")}."
        );
    }

    private static string Words(ExactPosterior totals) =>
        $"{Show.Count(totals.Quantile(0.5))} (95%: {Show.Count(totals.Quantile(0.025))} to "
        + $"{Show.Count(totals.Quantile(0.975))})";

    // How far another posterior is from this one; 1 or more is far.
    private double Shift(ExactPosterior other)
    {
        double At(double probability, double large) =>
            Math.Abs(Math.Log(other.Quantile(probability) / posterior.Totals.Quantile(probability), large));
        return Math.Max(At(0.5, LargeShift), Math.Max(At(0.025, LargeShiftOfLimit), At(0.975, LargeShiftOfLimit)));
    }
}
