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

    // With fewer coefficients, a pass costs little more with the information than without.
    private const int LeastCostlyInformation = 40;

    private readonly LogitFitter solved;
    private readonly LogitSetup setup;
    private readonly Lazy<double[][]> logits;

    public LogitSolution(
        LogitLikelihood likelihood,
        double? priorSd,
        IEnumerable<AnalysisWarning> warnings,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        CaptureData data = likelihood.Data;
        Design given = likelihood.Design;
        int thinning = given.Rows / Math.Max(SubsampleRows, SubsampleRowsPerCoefficient * given.Size);
        var conditioning = new Conditioning(given, given.Size, thinning, threads, cancellationToken, likelihood.InPlay);
        Design design = conditioning.Design;
        int[] active = conditioning.Independent;
        Likelihood = likelihood.On(data, design);
        double[]? penalty = priorSd is { } sd ? SlopePrior.Penalty(given, design.Recipes, data.Counts, sd) : null;
        setup = new LogitSetup(active, penalty, Likelihood.OptionalTerms(active), threads);

        solved = CreateFitter(Likelihood, Targets.Total(data), cancellationToken);
        if (thinning >= LeastThinning)
            MaximiseFromSubsample(thinning);
        else
            solved.Maximise(exactly: true);
        var totals = new Replicate(1, wantsVariance: true);
        solved.Summarise(totals);
        logits = new Lazy<double[][]>(() => design.Predict(Coefficients));
        Start = solved.IsFlat ? new double[design.Size] : Coefficients;
        Columns = solved.Solver.Active[..solved.Solver.ActiveCount];
        Absent = Array.FindAll(setup.OptionalTerms, term => !term.Columns.Intersect(Columns).Any());

        bool hasCoefficients = !solved.Failed && double.IsFinite(totals.Variance[0]);
        Coefficient[] coefficients = hasCoefficients ? Array.ConvertAll(Columns, Describe) : [];
        DesignBlock[] blocks = Array.ConvertAll(Columns, column => design.BlockOfColumn[column]);
        FiniteBlocks =
        [
            .. coefficients.Index().Where(row => double.IsFinite(row.Item.Estimate)).Select(row => blocks[row.Index]),
        ];
        Verdict verdict = Judge(totals, [.. coefficients.Where((_, i) => Likelihood.BearsOnTotal(blocks[i]))]);
        AnalysisWarning?[] cautions = verdict.Estimate is { } estimate ? Cautions(estimate, coefficients) : [];
        double logLikelihood = solved.Failed ? double.NaN : solved.Solver.Value + Likelihood.Constant;
        Result = new LikelihoodResult(
            verdict,
            coefficients,
            logLikelihood,
            active.Length,
            likelihood.SampleSize,
            [.. warnings, .. LikelihoodResult.Aliased(design.Names, active), .. cautions.OfType<AnalysisWarning>()]
        )
        {
            Basis = likelihood.Basis,
            OfHistories = likelihood.IsOfHistories
                ? new Criteria(logLikelihood, active.Length, likelihood.SampleSize)
                : null,
            Covariance = () => Covariance(coefficients),
        };
    }

    public LogitLikelihood Likelihood { get; }

    public LikelihoodResult Result { get; private set; }

    /// <summary>The design's column for each of the result's coefficients.</summary>
    public int[] Columns { get; }

    /// <summary>The optional terms that the data had no use for. The criteria still count their coefficients.</summary>
    public OptionalTerm[] Absent { get; }

    /// <summary>The block of each coefficient that has a finite value.</summary>
    public DesignBlock[] FiniteBlocks { get; }

    public double[] Coefficients => solved.Solver.Coefficients;

    /// <summary>
    /// Where replicates start: at the fit, unless that lies far out on a boundary that a replicate need not share.
    /// </summary>
    public double[] Start { get; }

    /// <summary>Each row's fitted logits, indexed [predictor][row].</summary>
    public double[][] Logits =>
        Result.Verdict.Estimate is null ? throw new InvalidOperationException(Result.Verdict.Reason) : logits.Value;

    public LogitFitter CreateFitter(Targets targets, CancellationToken cancellationToken) =>
        new(Likelihood, new RowObjective(solved.Objective), setup, targets, cancellationToken);

    /// <summary>A workspace for the same model on any rows.</summary>
    public LogitFitter CreateFitter(LogitLikelihood likelihood, Targets targets, CancellationToken cancellationToken)
    {
        var objective = new RowObjective(
            likelihood.Design,
            likelihood.Kernel,
            likelihood.Responses(likelihood.Data.Counts)
        );
        return new LogitFitter(likelihood, objective, setup, targets, cancellationToken);
    }

    public Refitter CreateRefitter(Targets targets, CancellationToken cancellationToken) =>
        Likelihood is IOutcomeModel model
            ? new RedrawingRefitter(this, model, targets, cancellationToken)
            : new LogitRefitter(this, targets, cancellationToken);

    /// <summary>A copy with no estimate, for a reason that the solver cannot see.</summary>
    public LogitSolution Overruled(Verdict verdict)
    {
        var copy = (LogitSolution)MemberwiseClone();
        copy.Result = Result with { Verdict = verdict, Warnings = [] };
        return copy;
    }

    /// <summary>The totals of some targets at this fit, with their variances.</summary>
    public Replicate Evaluate(Targets targets)
    {
        LogitFitter fitter = CreateFitter(targets, CancellationToken.None);
        fitter.Adopt(solved);
        var result = new Replicate(targets.Count, wantsVariance: true);
        fitter.Summarise(result);
        return result;
    }

    /// <summary>
    /// Gives any combination of the coefficients with its standard error. The result is for one thread.
    /// </summary>
    public Func<double[], Coefficient> Estimator()
    {
        LogitFitter fitter = Reopen();
        return combination => Estimate(fitter, "", combination);
    }

    /// <summary>A workspace that holds this fit, so that no two threads share one.</summary>
    public LogitFitter Reopen(CancellationToken cancellationToken = default)
    {
        LogitFitter fitter = CreateFitter(Targets.Total(Likelihood.Data), cancellationToken);
        fitter.Adopt(solved);
        fitter.Summarise(new Replicate(1, wantsVariance: true));
        return fitter;
    }

    /// <summary>
    /// Whether the fit is inside the boundary, and fixes any unit combination of its columns so well.
    /// </summary>
    public bool HasErrorsBelow(double limit)
    {
        LogitFitter fitter = CreateFitter(Targets.Total(Likelihood.Data), CancellationToken.None);
        fitter.Adopt(solved);
        return !fitter.IsFlat
            && !fitter.Solver.Factor.HasEigenvalueBelow(1 / (limit * limit), new double[Coefficients.Length]);
    }

    private static Coefficient Estimate(LogitFitter fitter, string name, double[] combination)
    {
        double estimate = Vectors.Dot(combination, fitter.Solver.Coefficients);
        if (fitter.IsFlat && fitter.Flat.Moves(combination))
            return new Coefficient(name, FlatDirections.LimitOf(estimate, combination), double.NaN);
        return new Coefficient(name, estimate, Math.Sqrt(fitter.Variance(combination)));
    }

    private double[,] Covariance(Coefficient[] coefficients)
    {
        LogitFitter fitter = Reopen();
        double[][] combinations =
        [
            .. Columns.Take(coefficients.Length).Select(Likelihood.Design.Recipes.UserCoefficient),
        ];
        double[][] products = Array.ConvertAll(combinations, combination => fitter.Covariances(combination));
        return CoefficientTable.Matrix(coefficients, (i, j) => Vectors.Dot(combinations[i], products[j]));
    }

    private void MaximiseFromSubsample(int thinning)
    {
        solved.Objective.Pass.Thinning = thinning;
        double share = solved.Objective.Pass.ShareRead;
        NewtonOutcome outcome = solved.Maximise(exactly: false);
        solved.Objective.Pass.Thinning = 1;

        // The subsample may have a boundary that the whole does not.
        bool isSound = outcome == NewtonOutcome.Converged && !solved.IsFlat;
        if (!isSound)
            Array.Clear(Coefficients);

        bool isConcave = Likelihood.IsConcave && setup.OptionalTerms.Length == 0;
        if (isSound && isConcave && Likelihood.Design.Size >= LeastCostlyInformation)
            solved.MaximiseFromSubsample(share);
        else
            solved.Maximise(exactly: true);
    }

    private Coefficient Describe(int column) =>
        Estimate(solved, Likelihood.Design.Names[column], Likelihood.Design.Recipes.UserCoefficient(column));

    private Verdict Judge(Replicate totals, Coefficient[] bearingOnTotal)
    {
        string terms = LikelihoodResult.Concerning(LikelihoodResult.Runaway(bearingOnTotal));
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

    private AnalysisWarning?[] Cautions(PopulationEstimate estimate, Coefficient[] coefficients)
    {
        double[]? penalty = solved.Solver.Penalty;
        bool couldUsePrior =
            Likelihood.TakesPrior
            && penalty is null
            && Columns.Any(column => !Likelihood.Design.BlockOfColumn[column].IsIntercept);
        string simpler = couldUsePrior ? "a simpler model, or a prior on the slopes" : "a simpler model";
        return
        [
            penalty is null ? null : SlopePrior.Check(penalty, estimate, TotalWithoutPrior),
            .. Absent.Select(term => term.Unneeded),
            Boundary(LikelihoodResult.Runaway(coefficients), simpler),
            InfluentialRecords.Check(Likelihood, estimate, logits, simpler),
        ];
    }

    // +∞ or NaN if there is none.
    private double TotalWithoutPrior()
    {
        var plain = new LogitFitter(
            Likelihood,
            new RowObjective(solved.Objective),
            setup with
            {
                Penalty = null,
            },
            Targets.Total(Likelihood.Data),
            solved.Solver.CancellationToken
        );
        Start.CopyTo(plain.Solver.Coefficients, 0);
        plain.Maximise(exactly: false);
        var totals = new Replicate(1, wantsVariance: false);
        plain.Summarise(totals);
        return totals.Total[0];
    }

    private static AnalysisWarning? Boundary(string[] runaway, string simpler)
    {
        if (runaway.Length == 0)
            return null;
        return new AnalysisWarning(
            "boundary",
            $"The likelihood has no interior maximum: {Show.List(runaway)} cannot be given a finite value, as "
                + "when a list caught all or none of some group. "
                + "The total has a finite limit, which is reported.",
            "The standard error treats probabilities of 0 and 1 as known, so it may be too small. "
                + $"Unless they are known, compare with {simpler}."
        );
    }
}
