namespace CaptureRecapture;

/// <summary>Fits replicates of a logit likelihood on the original design, from the fitted coefficients.</summary>
internal sealed class LogitRefitter : Refitter
{
    private readonly LogitSolution solution;
    private readonly Targets targets;
    private readonly LogitFitter fitter;
    private readonly NearbyFitter? nearby;
    private readonly double[] counts;
    private readonly Response[] resampled;

    // For the inner replicates of a double bootstrap, the workspace whose last fit they are generated from.
    private readonly LogitRefitter? outer;
    private IHistorySampler? sampler;

    // How many fits this has made, and how many the source had made when the sampler was last aimed at it.
    private long fits;
    private long aimedAt = -1;

    public LogitRefitter(LogitSolution solution, Targets targets, CancellationToken cancellationToken)
    {
        this.solution = solution;
        this.targets = targets;
        fitter = solution.CreateFitter(targets, cancellationToken);
        nearby = NearbyFitter.For(solution, targets, cancellationToken);
        counts = new double[solution.Likelihood.Design.Rows];
        resampled = solution.Likelihood.Responses(counts);
    }

    private LogitRefitter(LogitRefitter outer)
        : this(outer.solution, outer.targets, outer.fitter.Solver.CancellationToken)
    {
        this.outer = outer;
    }

    public override void Refit(double[] counts, Replicate result)
    {
        counts.CopyTo(this.counts, 0);
        Fit(resampled, solution.Start, result);
    }

    public override void Simulate(RandomStream random, Replicate result)
    {
        sampler ??= solution.Likelihood.CreateSampler()!;
        long sourceFits = outer?.fits ?? 0;
        if (aimedAt != sourceFits)
        {
            if (outer is null)
                sampler.Aim(solution.Coefficients, new Response(solution.Likelihood.Data.Counts));
            else
                sampler.Aim(outer.fitter.Solver.Coefficients, outer.fitter.Objective.Responses[0]);
            aimedAt = sourceFits;
        }

        sampler.Draw(random, targets, result.WantsVariance ? result.Missed : null);

        // A fit far out on a boundary is a bad start for a replicate that need not share it.
        double[] start = outer is null || outer.fitter.IsFlat ? solution.Start : outer.fitter.Solver.Coefficients;
        Fit(sampler.Responses, start, result);
    }

    public override Refitter CreateInner() => new LogitRefitter(this);

    private void Fit(Response[] responses, double[] start, Replicate result)
    {
        // A replicate that others are generated from wants its variance, and so is always fitted in full.
        if (!result.WantsVariance && nearby?.TryFit(responses, result) == true)
            return;

        fits++;
        fitter.Objective.Responses = responses;
        start.CopyTo(fitter.Solver.Coefficients, 0);
        fitter.Maximise(exactly: false);
        fitter.Summarise(result);
    }
}
