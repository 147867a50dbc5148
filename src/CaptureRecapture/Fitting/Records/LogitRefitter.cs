namespace CaptureRecapture;

/// <summary>Fits replicates of a record likelihood on the original design, from the fitted coefficients.</summary>
internal sealed class LogitRefitter : Refitter
{
    private readonly LogitSolution solution;
    private readonly Targets targets;
    private readonly LogitFitter workspace;
    private readonly double[] counts;
    private readonly Response[] resampled;
    private HistorySampler? sampler;
    private long fits;
    private long aimedAt = -1;

    public LogitRefitter(LogitSolution solution, Targets targets, CancellationToken cancellationToken)
    {
        this.solution = solution;
        this.targets = targets;
        workspace = solution.CreateWorkspace(targets, cancellationToken);
        counts = new double[solution.Likelihood.Design.Rows];
        resampled = solution.Likelihood.Responses(counts);
    }

    public override void Refit(double[] counts, Replicate result)
    {
        counts.CopyTo(this.counts, 0);
        Fit(resampled, solution.Start, result);
    }

    public override void Simulate(Refitter? parent, RandomStream random, Replicate result)
    {
        var source = (LogitRefitter?)parent;
        sampler ??= solution.Likelihood.CreateSampler()!;
        if (aimedAt != (source?.fits ?? 0))
        {
            sampler.Aim(
                source?.workspace.Solver.Coefficients ?? solution.Coefficients,
                source?.workspace.Objective.Responses[0] ?? new Response(solution.Likelihood.Data.Counts)
            );
        }
        aimedAt = source?.fits ?? 0;
        sampler.Draw(random, targets, result.WantsVariance ? result.Missed : null);
        Fit(
            sampler.Responses,
            source is null || source.workspace.IsFlat ? solution.Start : source.workspace.Solver.Coefficients,
            result
        );
    }

    private void Fit(Response[] responses, double[] start, Replicate result)
    {
        fits++;
        workspace.Objective.Responses = responses;
        start.CopyTo(workspace.Solver.Coefficients, 0);
        workspace.Maximise(exactly: false);
        workspace.Summarise(result);
    }
}
