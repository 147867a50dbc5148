namespace CaptureRecapture;

/// <summary>One run of a bootstrap: the replicates, and whatever else its interval needs.</summary>
internal sealed class BootstrapRun
{
    private readonly Bootstrap options;
    private readonly IPopulationFit fit;
    private readonly CancellationToken cancellationToken;
    private readonly Targets targets;
    private readonly PopulationEstimate[] estimates;
    private readonly SamplingUnits? units;
    private readonly double[][] totals;
    private readonly double[][] pivots;
    private readonly string?[] choices;

    public BootstrapRun(Bootstrap options, IPopulationFit fit, CancellationToken cancellationToken)
    {
        this.options = options;
        this.fit = fit;
        this.cancellationToken = cancellationToken;
        if (fit.Status != FitStatus.Estimated)
            throw new InvalidOperationException($"A fit with no estimate cannot be bootstrapped. {fit.Reason}");
        if ((fit as PopulationFit)?.WhyNoResampling is { } why)
            throw new NotSupportedException(why);
        if (options.Method == IntervalMethod.Studentized && double.IsNaN(fit.Estimate.StandardError))
        {
            throw new NotSupportedException(
                "The studentized interval needs a standard error, which this model does not give. "
                    + "Use the bca or double interval."
            );
        }
        targets = new Targets(fit.Data, options.By, options.Sums);
        estimates = targets.Read(fit);
        units = options.Prepare(fit, targets);
        totals = Array.ConvertAll(estimates, _ => new double[options.Replicates]);
        pivots = Array.ConvertAll(estimates, _ => new double[NeedsPivots ? options.Replicates : 0]);
        choices = new string?[options.Replicates];
    }

    private bool NeedsPivots => options.Method is IntervalMethod.Studentized or IntervalMethod.Double;

    public BootstrapResult Run(IProgress<double>? progress)
    {
        SamplingUnits? jackknife = options.Method == IntervalMethod.Bca ? units ?? options.Units(fit, targets) : null;
        double share = (double)options.Replicates / (options.Replicates + (jackknife?.JackknifeFits ?? 0));
        Workers.For(
            options.Replicates,
            options.Threads,
            _ => new Worker(this).Replicate,
            Workers.Stage(progress, 0, share),
            cancellationToken
        );
        List<AnalysisWarning> warnings = [.. units?.Warnings ?? []];
        double[] accelerations = jackknife is null
            ? new double[estimates.Length]
            : Accelerations(jackknife, warnings, Workers.Stage(progress, share, 1));
        BootstrapDistribution[] distributions =
        [
            .. estimates.Select(
                (estimate, t) =>
                    new BootstrapDistribution(estimate, totals[t], options.Method, accelerations[t], pivots[t])
            ),
        ];
        return new BootstrapResult(fit, distributions, targets, choices, warnings) { Options = options };
    }

    private Refitter CreateRefitter() =>
        (fit as PopulationFit)?.CreateRefitter(targets, cancellationToken)
        ?? new ModelRefitter(fit, targets, cancellationToken);

    // a = Σ d³ / (6 (Σ d²)^1.5), where d is the mean of the leave-one-out estimates less each one.
    private double[] Accelerations(SamplingUnits jackknife, List<AnalysisWarning> warnings, IProgress<double>? progress)
    {
        var results = new (double Weight, double[] Totals)[jackknife.JackknifeFits];
        Workers.For(
            results.Length,
            options.Threads,
            _ =>
            {
                Refitter refitter = CreateRefitter();
                SamplingUnits.Sample sample = new(jackknife);
                Replicate result = new(targets.Count, wantsVariance: false);
                return index =>
                {
                    double weight = jackknife.LeaveOut(index, sample);
                    refitter.Refit(sample.Counts, result);
                    results[index] = (weight, [.. result.Total]);
                };
            },
            progress,
            cancellationToken
        );

        if (results.Count(result => !double.IsFinite(result.Totals[0])) is > 0 and var lost)
        {
            warnings.Add(
                new AnalysisWarning(
                    "jackknife-failed",
                    $"The estimate disappears when one record is left out, in {Show.Count(lost)} of "
                        + $"{Show.Count(results.Length)} jackknife fits; the BCa correction ignores those.",
                    "The estimate hangs on single records. Treat the interval with caution."
                )
            );
        }

        return
        [
            .. estimates.Select(
                (_, t) =>
                {
                    var usable = results.Where(result => double.IsFinite(result.Totals[t])).ToList();
                    double mean =
                        usable.Sum(result => result.Weight * result.Totals[t]) / usable.Sum(result => result.Weight);
                    double Moment(int power) =>
                        usable.Sum(result => result.Weight * Math.Pow(mean - result.Totals[t], power));
                    return Moment(2) > 1e-18 * mean * mean ? Moment(3) / (6 * Math.Pow(Moment(2), 1.5)) : 0;
                }
            ),
        ];
    }

    private sealed class Worker(BootstrapRun run)
    {
        private readonly RandomStream random = new(0, 0);
        private readonly Level outer = new(run, run.NeedsPivots);
        private readonly Level? inner = run.options.Method == IntervalMethod.Double ? new Level(run, false) : null;
        private readonly double[] below = new double[run.targets.Count];
        private readonly double[] usable = new double[run.targets.Count];

        public void Replicate(int index)
        {
            random.Reset(run.options.Seed, index);
            Replicate result = outer.Draw(null, random);
            run.choices[index] = result.Choice;
            if (inner is not null)
                Calibrate(result);
            for (int t = 0; t < result.Total.Length; t++)
            {
                run.totals[t][index] = result.Total[t];
                if (run.NeedsPivots)
                {
                    run.pivots[t][index] =
                        inner is null ? Studentize(result, t)
                        : double.IsPositiveInfinity(result.Total[t]) ? 0
                        : below[t] / usable[t];
                }
            }
        }

        // What the replicate is estimating: the population that it was drawn from.
        private double Truth(Replicate result, int t) =>
            run.units is null ? result.Observed[t] + result.Missed[t] : run.estimates[t].Total;

        private double Studentize(Replicate result, int t)
        {
            double total = result.Total[t];
            double error = Math.Sqrt(Math.Max(0, result.Variance[t]));
            double unseen = total - result.Observed[t];
            double truth = Truth(result, t);
            if (!double.IsFinite(total))
                return total;

            // As a replicate's f₀ goes to zero, its standard error on the log scale outgrows its logarithm, and the
            // statistic goes to zero.
            if (
                total == truth
                || (run.estimates[t].HasLogScale && Math.Abs(unseen) < 1e-6 * run.estimates[t].Unobserved)
            )
            {
                return 0;
            }
            return run.estimates[t].HasLogScale && unseen > 0
                ? Math.Log(unseen / Math.Max(0, truth - result.Observed[t])) * unseen / error
                : (total - truth) / error;
        }

        // Counts the second-level replicates that fall below the truth.
        private void Calibrate(Replicate result)
        {
            Array.Clear(below);
            Array.Clear(usable);
            for (int i = 0; i < run.options.InnerReplicates && double.IsFinite(result.Total[0]); i++)
            {
                run.cancellationToken.ThrowIfCancellationRequested();
                double[] totals = inner!.Draw(outer, random).Total;
                for (int t = 0; t < totals.Length; t++)
                {
                    usable[t] += double.IsNaN(totals[t]) ? 0 : 1;
                    below[t] += BootstrapDistribution.ShareBelow(totals[t], Truth(result, t));
                }
            }
        }
    }

    private sealed class Level(BootstrapRun run, bool wantsVariance)
    {
        private readonly Refitter refitter = run.CreateRefitter();
        private readonly SamplingUnits.Sample? sample = run.units is null ? null : new SamplingUnits.Sample(run.units);
        private readonly Replicate result = new(run.targets.Count, wantsVariance);

        public Replicate Draw(Level? parent, RandomStream random)
        {
            if (sample is null)
            {
                refitter.Simulate(parent?.refitter, random, result);
                return result;
            }

            run.units!.Draw(parent?.sample ?? run.units.Start, random, sample);
            refitter.Refit(sample.Counts, result);
            return result;
        }
    }
}
