namespace CaptureRecapture;

/// <summary>A record likelihood, maximised on the data as observed. Nothing in it changes afterwards.</summary>
internal sealed class LogitSolution
{
    // A large fit starts from the fit to about this many of its rows.
    private const int SubsampleRows = 32_768;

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
        int thinning = design.Rows / Math.Max(SubsampleRows, 400 * design.Size);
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
        if (thinning >= 4)
        {
            objective.Pass.Thinning = thinning;
            if (solved.Maximise(exactly: false) != NewtonOutcome.Converged || solved.IsFlat)
                Array.Clear(Coefficients);
            objective.Pass.Thinning = 1;
        }

        solved.Maximise(exactly: true);
        var totals = new Replicate(1, wantsVariance: true);
        solved.Summarise(totals);
        logits = new Lazy<double[][]>(() => design.Predict(Coefficients));
        Start = solved.IsFlat ? new double[design.Size] : Coefficients;

        Coefficient[] table =
            solved.Failed || !double.IsFinite(totals.Variance[0]) ? [] : Array.ConvertAll(active, Describe);
        string[] runaway = LikelihoodResult.Runaway(table);
        Verdict verdict = Judge(totals, runaway);
        Result = new LikelihoodResult(
            verdict,
            table,
            solved.Failed ? double.NaN : solved.Solver.Value,
            active.Length,
            likelihood.SampleSize,
            [
                .. warnings,
                .. LikelihoodResult.Aliased(design.Names, active),
                .. verdict.Estimate is { } estimate ? Cautions(estimate, runaway) : [],
            ]
        );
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

    public LogitFitter CreateWorkspace(Targets targets, CancellationToken cancellationToken) =>
        new(
            Likelihood,
            new RowObjective(solved.Objective),
            active,
            solved.Solver.Penalty,
            targets,
            threads,
            cancellationToken
        );

    public Replicate Evaluate(Targets targets)
    {
        LogitFitter workspace = CreateWorkspace(targets, CancellationToken.None);
        workspace.Adopt(solved);
        var result = new Replicate(targets.Count, wantsVariance: true);
        workspace.Summarise(result);
        return result;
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
        int[] basis = new int[size];
        for (gram.Pass.Thinning = Math.Max(1, thinning); ; gram.Pass.Thinning = 1)
        {
            gram.Evaluate(new double[size], false, new double[size], matrix);
            int rank = new Cholesky(size).FindBasis(matrix, [.. Enumerable.Range(0, size)], basis);
            if (rank == size || gram.Pass.Thinning == 1)
                return basis[..rank];
        }
    }

    private Coefficient Describe(int column)
    {
        double[] combination = Likelihood.Design.UserCoefficient(column);
        double estimate = Vectors.Dot(combination, Coefficients);
        double unit = Vectors.Longest(combination);
        return solved.IsFlat && solved.FlatSlope(combination) > 1e-4 * unit
            ? new Coefficient(
                Likelihood.Design.Names[column],
                Math.Abs(estimate) > 8 * unit ? estimate * double.PositiveInfinity : double.NaN,
                double.NaN
            )
            : new Coefficient(Likelihood.Design.Names[column], estimate, Math.Sqrt(solved.Variance(combination)));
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

        // The few heaviest can carry a third only if the variance is large, which spares most fits a look at every row.
        CaptureData data = Likelihood.Data;
        long few = Math.Clamp(data.Observed / 20, 1, 5);
        long left = few;
        if (estimate.Unobserved < 3 || estimate.StandardError < 0.1 * estimate.Unobserved)
            yield break;
        double[] weights = [.. Enumerable.Range(0, data.RowCount).Select(row => Likelihood.Weight(row, logits.Value))];
        int[] heaviest = [.. Enumerable.Range(0, data.RowCount).OrderByDescending(row => weights[row]).Take((int)few)];
        double carried = 0;
        foreach (int row in heaviest)
        {
            carried += Math.Min(left, data.CountAt(row)) * (weights[row] - 1);
            left -= Math.Min(left, data.CountAt(row));
        }

        if (carried > estimate.Unobserved / 3 && weights[heaviest[0]] > 4)
        {
            yield return new AnalysisWarning(
                "influential-records",
                $"{Show.Percent(Math.Min(1, Math.Round(carried / estimate.Unobserved, 2)))} of the unobserved rest "
                    + $"on {Show.Count(few, "record")}; the heaviest, {data.Origin.Where(heaviest[0])}, stands for "
                    + $"{Show.Size(weights[heaviest[0]])} individuals.",
                "Check those records' covariates, and compare with a simpler model or a prior on the slopes."
            );
        }
    }
}
