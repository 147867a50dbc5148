namespace CaptureRecapture;

/// <summary>A logit likelihood, maximised on the data as observed. Nothing in it changes afterwards.</summary>
internal sealed class LogitSolution
{
    // A large fit starts from the fit to about this many of its rows, or this many for each coefficient if that is
    // more.
    private const int SubsampleRows = 32_768;
    private const int SubsampleRowsPerCoefficient = 400;

    // A larger subsample than one row in this many saves no time.
    private const int LeastThinning = 4;

    private readonly LogitFitter solved;
    private readonly int[] active;
    private readonly int? threads;
    private readonly Lazy<double[][]> logits;

    public LogitSolution(
        LogitLikelihood likelihood,
        double? priorSd,
        IEnumerable<AnalysisWarning> warnings,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        Likelihood = likelihood;
        this.threads = threads;
        Design design = likelihood.Design;
        CaptureData data = likelihood.Data;
        int thinning = design.Rows / Math.Max(SubsampleRows, SubsampleRowsPerCoefficient * design.Size);
        active = IndependentColumns(thinning, cancellationToken);
        double[]? penalty = priorSd is { } sd ? SlopePrior.Precisions(design, data.Counts, sd) : null;
        if (penalty?.All(precision => precision == 0) == true)
        {
            warnings = warnings.Append(
                new AnalysisWarning(
                    "prior-unused",
                    "The prior has no effect, because the model has no slopes.",
                    "Leave it out."
                )
            );
        }

        var objective = new RowObjective(design, likelihood.Kernel, likelihood.Responses(data.Counts));
        solved = new LogitFitter(
            likelihood,
            objective,
            active,
            penalty,
            Targets.Total(data),
            threads,
            cancellationToken
        );
        if (thinning >= LeastThinning)
            StartFromSubsample(thinning);
        solved.Maximise(exactly: true);
        var totals = new Replicate(1, wantsVariance: true);
        solved.Summarise(totals);
        logits = new Lazy<double[][]>(() => design.Predict(Coefficients));
        Start = solved.IsFlat ? new double[design.Size] : Coefficients;

        bool hasCoefficients = !solved.Failed && double.IsFinite(totals.Variance[0]);
        Coefficient[] coefficients = hasCoefficients ? Array.ConvertAll(active, Describe) : [];
        string[] runaway = LikelihoodResult.Runaway(coefficients);
        Verdict verdict = Judge(totals, runaway);
        AnalysisWarning[] cautions = verdict.Estimate is { } estimate ? [.. Cautions(estimate, runaway)] : [];
        double logLikelihood = solved.Failed ? double.NaN : solved.Solver.Value;
        Result = new LikelihoodResult(
            verdict,
            coefficients,
            logLikelihood,
            active.Length,
            likelihood.SampleSize,
            [.. warnings, .. LikelihoodResult.Aliased(design.Names, active), .. cautions]
        )
        {
            Basis = likelihood.GetType().Name,
        };
    }

    public LogitLikelihood Likelihood { get; }

    public LikelihoodResult Result { get; }

    public double[] Coefficients => solved.Solver.Coefficients;

    /// <summary>
    /// Where replicates start: at the fit, unless that lies far out on a boundary that a replicate need not share.
    /// </summary>
    public double[] Start { get; }

    /// <summary>Each row's fitted logits, indexed [predictor][row].</summary>
    public double[][] Logits =>
        Result.Verdict.Estimate is null ? throw new InvalidOperationException(Result.Verdict.Reason) : logits.Value;

    public LogitFitter CreateFitter(Targets targets, CancellationToken cancellationToken) =>
        new(
            Likelihood,
            new RowObjective(solved.Objective),
            active,
            solved.Solver.Penalty,
            targets,
            threads,
            cancellationToken
        );

    /// <summary>The totals of some targets at this fit, with their variances.</summary>
    public Replicate Evaluate(Targets targets)
    {
        LogitFitter fitter = CreateFitter(targets, CancellationToken.None);
        fitter.Adopt(solved);
        var result = new Replicate(targets.Count, wantsVariance: true);
        fitter.Summarise(result);
        return result;
    }

    private void StartFromSubsample(int thinning)
    {
        solved.Objective.Pass.Thinning = thinning;
        NewtonOutcome outcome = solved.Maximise(exactly: false);

        // The subsample may have a boundary that the whole does not.
        if (outcome != NewtonOutcome.Converged || solved.IsFlat)
            Array.Clear(Coefficients);
        solved.Objective.Pass.Thinning = 1;
    }

    // Columns that are independent on some of the rows are independent on all, so a large design seldom needs a full
    // pass.
    private int[] IndependentColumns(int thinning, CancellationToken cancellationToken)
    {
        int size = Likelihood.Design.Size;
        var gram = new RowObjective(Likelihood.Design, new GramKernel(1), [new Response(null)])
        {
            Pass = { Threads = threads, CancellationToken = cancellationToken },
        };
        double[] matrix = new double[size * size];

        int[] Basis(int oneTileIn)
        {
            gram.Pass.Thinning = oneTileIn;
            gram.Evaluate(new double[size], false, new double[size], matrix);
            int[] basis = new int[size];
            int rank = new Cholesky(size).FindBasis(matrix, [.. Enumerable.Range(0, size)], basis);
            return basis[..rank];
        }

        int[] independent = Basis(Math.Max(1, thinning));
        return independent.Length == size || thinning <= 1 ? independent : Basis(1);
    }

    private Coefficient Describe(int column)
    {
        string name = Likelihood.Design.Names[column];
        double[] combination = Likelihood.Design.UserCoefficient(column);
        double estimate = Vectors.Dot(combination, Coefficients);
        if (solved.IsFlat && solved.Flat.Moves(combination))
            return new Coefficient(name, FlatDirections.LimitOf(estimate, combination), double.NaN);
        return new Coefficient(name, estimate, Math.Sqrt(solved.Variance(combination)));
    }

    private Verdict Judge(Replicate totals, string[] runaway)
    {
        string terms = LikelihoodResult.Concerning(runaway);
        return totals.Total[0] switch
        {
            double.PositiveInfinity => Verdict.Unbounded(
                $"The estimate is unbounded: {Likelihood.WhyUnbounded}, and the likelihood keeps rising as the "
                    + $"population grows.{terms}"
            ),
            double.NaN when solved.Failed => Verdict.NotConverged,
            double.NaN => Verdict.NotEstimable(
                "The estimate is arbitrary: different population sizes fit equally well, because the data says "
                    + $"nothing of some individuals' chance of being missed.{terms} Use fewer terms, or merge "
                    + "levels."
            ),
            _ => Verdict.Of(totals.Estimate(0)),
        };
    }

    private IEnumerable<AnalysisWarning> Cautions(PopulationEstimate estimate, string[] runaway)
    {
        if (runaway.Length > 0)
        {
            yield return new AnalysisWarning(
                "boundary",
                $"The likelihood has no interior maximum: {Show.List(runaway)} cannot be given a finite value, as "
                    + "when a list caught all or none of some group. "
                    + "The total has a finite limit, which is reported.",
                "The standard error treats probabilities of 0 and 1 as known, so it may be too small. "
                    + "Consider fewer terms or a prior on the slopes."
            );
        }

        if (InfluentialRecords.Check(Likelihood, estimate, logits) is { } warning)
            yield return warning;
    }
}
