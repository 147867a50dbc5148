namespace CaptureRecapture;

/// <summary>One thread's share of a bootstrap: it draws and fits replicates, and works out the pivot of each.</summary>
internal sealed class ReplicateWorker
{
    // A replicate's f₀ below this share of the original's has gone to zero, as nearly as the solver takes it.
    private const double VanishedShare = 1e-6;

    private readonly BootstrapRun run;
    private readonly Draws draws;
    private readonly RandomStream random = new(0, 0);
    private readonly Tier outer;
    private readonly Tier? inner;

    // For each target, how many of the inner replicates had an estimate, and how many of those fell below the truth.
    private readonly double[] usable;
    private readonly double[] below;

    // For each target, how many the data missed, and how many the last outer replicate did. Both stay zero unless the
    // number seen is drawn.
    private readonly double[] unseenInData;
    private readonly double[] unseenInReplicate;

    public ReplicateWorker(BootstrapRun run, Draws draws)
    {
        this.run = run;
        this.draws = draws;
        outer = CreateTier(run.CreateRefitter(), wantsVariance: run.NeedsPivots);
        if (run.Settings.Method == IntervalMethod.Double)
            inner = CreateTier(outer.Refitter.CreateInner(), wantsVariance: false);
        usable = new double[run.Targets.Count];
        below = new double[run.Targets.Count];
        unseenInData = Array.ConvertAll(run.Estimates, estimate => Unseen(estimate.Unobserved));
        unseenInReplicate = new double[run.Targets.Count];
    }

    public void Run(int index)
    {
        random.Reset(run.Settings.Seed + run.Targets.Data.Stream, index);
        Replicate result = Draw(outer, run.Units?.Start, unseenInData);
        draws.Choices[index] = result.Choice;
        if (inner is not null)
            Calibrate(result, inner);
        for (int target = 0; target < result.Total.Length; target++)
        {
            draws.Totals[target][index] = result.Total[target];
            if (draws.Noise[target].Length > 0)
                draws.Noise[target][index] = result.Noise[target];
            if (run.NeedsPivots)
                draws.Pivots[target][index] = inner is null ? Studentize(result, target) : Rank(result, target);
        }
    }

    private double Unseen(double unobserved) =>
        run.DrawsNumberSeen && double.IsFinite(unobserved) ? Math.Max(0, unobserved) : 0;

    private Tier CreateTier(Refitter refitter, bool wantsVariance)
    {
        SamplingUnits.Sample? sample = run.Units is null ? null : new SamplingUnits.Sample(run.Units);
        return new Tier(refitter, sample, new Replicate(run.Targets.Count, wantsVariance));
    }

    // The sample to draw from, and the number that its fit says it missed, matter only where individuals are resampled.
    private Replicate Draw(Tier tier, SamplingUnits.Sample? from, double[] unseen)
    {
        if (run.Units is null)
        {
            tier.Refitter.Simulate(random, tier.Result);
            return tier.Result;
        }

        run.Units.Draw(from!, unseen, random, tier.Sample!);

        // In a tiny study a replicate may see nobody, and no model expects that.
        if (tier.Sample!.Seen > 0)
        {
            tier.Refitter.Refit(tier.Sample.Counts, tier.Result);
        }
        else
        {
            tier.Result.Fail();
            tier.Result.Choice = null;
        }

        return tier.Result;
    }

    // What the replicate is estimating: the population that it was drawn from.
    private double Truth(Replicate result, int target) =>
        run.Units is null ? result.Observed[target] + result.Missed[target] : run.Estimates[target].Total;

    // The t statistic, on the scale of log f₀ where there is one.
    private double Studentize(Replicate result, int target)
    {
        double total = result.Total[target];
        if (!double.IsFinite(total))
            return total;

        PopulationEstimate original = run.Estimates[target];
        double truth = Truth(result, target);
        double unseen = total - result.Observed[target];

        // As a replicate's f₀ goes to zero, its standard error on the log scale outgrows its logarithm, and the
        // statistic goes to zero.
        bool vanished = original.HasLogScale && Math.Abs(unseen) < VanishedShare * original.Unobserved;
        if (total == truth || vanished)
            return 0;

        double error = result.StandardError(target);
        if (original.HasLogScale && unseen > 0)
        {
            double trulyUnseen = Math.Max(0, truth - result.Observed[target]);
            return Math.Log(unseen / trulyUnseen) * unseen / error;
        }

        return (total - truth) / error;
    }

    // The share of the inner replicates below the truth. Those of an unbounded replicate would all be above it.
    private double Rank(Replicate result, int target) =>
        double.IsPositiveInfinity(result.Total[target]) ? 0 : below[target] / usable[target];

    // Draws the inner replicates from an outer one, and counts those that fall below the truth.
    private void Calibrate(Replicate result, Tier tier)
    {
        Array.Clear(below);
        Array.Clear(usable);
        if (!double.IsFinite(result.Total[0]))
            return;
        for (int target = 0; target < unseenInReplicate.Length; target++)
            unseenInReplicate[target] = Unseen(result.Total[target] - result.Observed[target]);
        for (int i = 0; i < run.Settings.InnerReplicates; i++)
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            double[] totals = Draw(tier, outer.Sample, unseenInReplicate).Total;
            for (int target = 0; target < totals.Length; target++)
            {
                usable[target] += double.IsNaN(totals[target]) ? 0 : 1;
                below[target] += BootstrapDistribution.ShareBelow(totals[target], Truth(result, target));
            }
        }
    }

    /// <summary>The buffers of the outer replicates, or of the inner ones.</summary>
    private sealed record Tier(Refitter Refitter, SamplingUnits.Sample? Sample, Replicate Result);
}
