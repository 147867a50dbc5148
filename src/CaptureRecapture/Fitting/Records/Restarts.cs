namespace CaptureRecapture;

/// <summary>
/// Looks for the highest of several maxima. It fits the model without its optional terms, and then with each set of
/// them from each of their starts. A term stays out unless it raises the likelihood.
/// </summary>
/// <param name="solver">The solver, which is left at the answer with only the terms that stay in active.</param>
/// <param name="active">The coefficients that are not aliased.</param>
/// <param name="terms">The optional terms.</param>
internal sealed class Restarts(NewtonSolver solver, int[] active, OptionalTerm[] terms)
{
    // A smaller rise in the log-likelihood is the solver's error: this much, and this many times its flat tolerance.
    private const double LeastRise = 1e-6;
    private const double FlatMargin = 100;

    private double Rounding => LeastRise + (FlatMargin * solver.FlatTolerance);

    public NewtonOutcome Maximise(IObjective objective, double tolerance)
    {
        Peak Climb(ulong included, double[] start)
        {
            Activate(included);
            start.CopyTo(solver.Coefficients, 0);
            NewtonOutcome outcome = solver.Maximise(objective, tolerance);
            return new Peak(included, [.. solver.Coefficients], solver.PenalisedValue, outcome);
        }

        Peak best = Climb(0, Starts(0, solver.Coefficients).Single());
        if (best.Outcome == NewtonOutcome.Failed)
            return best.Outcome;

        double[] plain = best.Coefficients;
        for (ulong included = 1; included < 1UL << terms.Length; included++)
        {
            foreach (double[] start in Starts(included, plain))
            {
                // One that got higher and did not converge shows that the others are not the maximum.
                Peak peak = Climb(included, start);
                bool settlesIt = best.Outcome == NewtonOutcome.Failed && peak.Outcome != NewtonOutcome.Failed;
                if (peak.Value > best.Value + (settlesIt ? -Rounding : Rounding))
                    best = peak;
            }
        }

        // This leaves the solver with the information at the answer.
        Peak again = Climb(best.Included, Relabelled(best.Coefficients));
        if (!(again.Value > best.Value - Rounding))
            again = Climb(best.Included, best.Coefficients);
        return best.Outcome == NewtonOutcome.Boundary ? best.Outcome : again.Outcome;
    }

    private double[] Relabelled(double[] coefficients) =>
        terms.Aggregate(coefficients, (current, term) => term.Relabel?.Invoke(current) ?? current);

    private void Activate(ulong included)
    {
        IEnumerable<int> leftOut = terms.Where((_, t) => !Subsets.Has(included, t)).SelectMany(term => term.Columns);
        solver.Activate([.. active.Except(leftOut)]);
    }

    // Every combination of the included terms' starts.
    private List<double[]> Starts(ulong included, double[] plain)
    {
        double[] bare = [.. plain];
        foreach (int column in terms.SelectMany(term => term.Columns))
            bare[column] = 0;

        List<double[]> starts = [bare];
        foreach ((int t, OptionalTerm term) in terms.Index())
        {
            double[][] steps = Subsets.Has(included, t) ? term.Starts : [term.Absent];
            starts = [.. starts.SelectMany(start => steps.Select(step => Sum(start, step)))];
        }
        return starts;
    }

    private static double[] Sum(double[] start, double[] step) => [.. start.Zip(step, (a, b) => a + b)];

    private sealed record Peak(ulong Included, double[] Coefficients, double Value, NewtonOutcome Outcome);
}
