namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for the replicates of a fit with so much data that they all lie close to it. The information
/// only steers the steps, so the fit's own serves, and a step needs only the score. The same pass gives the total.
/// </summary>
internal sealed class NearbyFitter
{
    // A replicate's standardised coefficients must typically move by less than this, or its steps shrink too slowly.
    private const double LargestError = 0.02;

    // The error to leave in the coefficients, which is what Newton's steps leave in a replicate.
    private const double Tolerance = 1e-6;

    // After so many, Newton's steps would have been faster.
    private const int MostSteps = 4;

    private readonly LogitFitter fitted;
    private readonly double[] start;
    private readonly double[] gradient;
    private readonly double[] before;
    private readonly RowObjective score;
    private readonly TotalsPass? totals;

    private NearbyFitter(LogitFitter fitted, LogitLikelihood likelihood, Targets targets)
    {
        this.fitted = fitted;
        start = [.. fitted.Solver.Coefficients];
        gradient = fitted.GradientOfTotal();
        before = new double[start.Length];
        score = fitted.Objective.ScoreAlone(likelihood.ScoreAndUnseenKernel!);
        if (targets.Count > 1)
            totals = fitted.CreatePass(targets, withGradient: false);
    }

    /// <summary>A workspace, or null if the fit's replicates lie too far from it.</summary>
    public static NearbyFitter? For(LogitSolution solution, Targets targets, CancellationToken cancellationToken)
    {
        if (solution.Likelihood.ScoreAndUnseenKernel is null || !solution.HasErrorsBelow(LargestError))
            return null;
        return new NearbyFitter(solution.Reopen(cancellationToken), solution.Likelihood, targets);
    }

    /// <summary>Fits a replicate, with no variances. False if its steps do not shrink fast enough.</summary>
    public bool TryFit(Response[] responses, Replicate result)
    {
        NewtonSolver solver = fitted.Solver;
        score.Responses = responses;
        start.CopyTo(solver.Coefficients, 0);
        double first = solver.StepByScore(score);
        double previous = first;
        for (int steps = 2; steps <= MostSteps; steps++)
        {
            solver.Coefficients.CopyTo(before, 0);
            double length = solver.StepByScore(score);

            // What is left is this step times the rate at which they shrink, or times the gradient's own error.
            double rate = Math.Max(first, length == 0 ? 0 : length / previous);
            if (length * rate < Tolerance)
            {
                Summarise(responses, result);
                return true;
            }
            previous = length;
        }
        return false;
    }

    private void Summarise(Response[] responses, Replicate result)
    {
        double[] coefficients = fitted.Solver.Coefficients;
        if (totals is not null)
        {
            totals.Run(coefficients, responses, result);
            return;
        }

        // The pass summed the unseen before the last step, which is short enough for a straight line.
        double change = Vectors.Dot(gradient, coefficients) - Vectors.Dot(gradient, before);
        result.Observed[0] = score.Individuals;
        result.Total[0] = score.Individuals + fitted.Solver.Value + change;
    }
}
