namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for maximising a logit likelihood, and turning the maximum into totals. The original fit and
/// every replicate go through here.
/// </summary>
internal sealed class LogitFitter
{
    // The last step taken is shorter than this, which leaves an error near its square.
    private const double ReplicateTolerance = 1e-3;
    private const double ExactTolerance = ReplicateTolerance * ReplicateTolerance;

    // A total this many times the number seen counts as unbounded, on a boundary or where the solver failed.
    private const double Astronomical = 1e8;

    // In a total this many times the number seen, the slope that counts as settled is larger than the slope that one
    // free row would give.
    private const double Inflated = 10;

    private readonly LogitLikelihood likelihood;
    private readonly Targets targets;

    // V·c, for the last combination c whose variance was asked for.
    private readonly double[] solved;

    // For a weighted likelihood: the variance of the score, and what computes it.
    private readonly double[] scoreVariance;
    private readonly RowObjective? scoreVariancePass;

    // For a likelihood that is not concave, what computes its expected information.
    private readonly RowObjective? expected;
    private readonly Restarts? restarts;
    private TotalsPass? totals;
    private TotalsPass? totalsWithGradient;
    private NewtonOutcome outcome;

    public LogitFitter(
        LogitLikelihood likelihood,
        RowObjective objective,
        LogitSetup setup,
        Targets targets,
        CancellationToken cancellationToken
    )
    {
        this.likelihood = likelihood;
        this.targets = targets;
        Objective = objective;
        objective.Pass.Threads = setup.Threads;
        objective.Pass.CancellationToken = cancellationToken;
        int size = likelihood.Design.Size;
        Solver = new NewtonSolver(size)
        {
            Penalty = setup.Penalty,
            Mass = Math.Max(1, likelihood.SampleSize),
            CancellationToken = cancellationToken,
        };
        Solver.Activate(setup.Active);
        restarts = setup.OptionalTerms.Length == 0 ? null : new Restarts(Solver, setup.Active, setup.OptionalTerms);
        Flat = new FlatDirections(Solver);

        RowObjective? Sum(RowKernel? kernel) =>
            kernel is null
                ? null
                : new RowObjective(likelihood.Design, kernel, objective.Responses)
                {
                    Pass = { Threads = setup.Threads },
                };

        scoreVariancePass = Sum(likelihood.SandwichKernel);
        expected = Sum(likelihood.ExpectedKernel);
        solved = new double[size];
        scoreVariance = new double[scoreVariancePass is null ? 0 : size * size];
    }

    public NewtonSolver Solver { get; }

    public RowObjective Objective { get; }

    public bool Failed => outcome == NewtonOutcome.Failed;

    /// <summary>Whether the likelihood is flat in some direction at the solver's answer.</summary>
    public bool IsFlat { get; private set; }

    /// <summary>Where <see cref="IsFlat"/>, those directions. They are ready after <see cref="Summarise"/>.</summary>
    public FlatDirections Flat { get; }

    /// <summary>
    /// Maximises from the solver's coefficients. With <paramref name="exactly"/>, on to full precision and with the
    /// value.
    /// </summary>
    public NewtonOutcome Maximise(bool exactly)
    {
        if (restarts is not null)
            outcome = restarts.Maximise(Objective, ReplicateTolerance);
        else if (likelihood.IsConcave)
            outcome = Solver.MaximiseConcave(Objective, ReplicateTolerance);
        else
            outcome = Solver.Maximise(Objective, ExactTolerance);
        if (exactly && !Failed)
        {
            // A boundary that has been found stays one, even if the next steps are short.
            NewtonOutcome polished = Solver.Maximise(Objective, ExactTolerance);
            if (polished != NewtonOutcome.Converged)
                outcome = polished;
        }

        if (expected is not null && !Failed)
        {
            expected.Responses = Objective.Responses;
            expected.Pass.Thinning = Objective.Pass.Thinning;
            Solver.TakeInformationFrom(expected);
        }

        IsFlat = outcome != NewtonOutcome.Converged || Flat.Exist();
        return outcome;
    }

    /// <summary>
    /// After a fit to a share of the rows: maximises over all of them, to full precision. That share's information
    /// steers the steps for as long as it serves, so that the whole's is usually formed only once.
    /// </summary>
    public void MaximiseFromSubsample(double share)
    {
        // Newton's step must then be below the tolerance, which this margin nearly always ensures.
        const double Margin = 0.3;
        bool isNear = Solver.Approach(Objective.ScoreAlone(likelihood.Kernel), share, Margin * ExactTolerance);
        if (!isNear)
        {
            Maximise(exactly: true);
            return;
        }

        outcome = Solver.Maximise(Objective, ExactTolerance);
        IsFlat = outcome != NewtonOutcome.Converged || Flat.Exist();
    }

    /// <summary>Takes over another workspace's answer.</summary>
    public void Adopt(LogitFitter other)
    {
        other.Solver.Coefficients.CopyTo(Solver.Coefficients, 0);
        other.Solver.Information.CopyTo(Solver.Information, 0);
        Solver.Activate(other.Solver.Active.AsSpan(0, other.Solver.ActiveCount));
        Solver.FactorInformation(out _);
        outcome = other.outcome;
        IsFlat = other.IsFlat;
    }

    /// <summary>
    /// The totals at the solver's answer. On a boundary each is its finite limit, +∞ if it is unbounded, or NaN if it
    /// is arbitrary.
    /// </summary>
    public void Summarise(Replicate result)
    {
        TotalsPass pass = PassFor(withGradient: IsFlat || result.WantsVariance);
        pass.Run(Solver.Coefficients, Objective.Responses, result);
        if (IsFlat)
            Flat.Prepare();
        if (result.WantsVariance && scoreVariancePass is not null)
        {
            // Only the matrix is wanted; `solved` takes the score, which is thrown away.
            scoreVariancePass.Responses = Objective.Responses;
            scoreVariancePass.Evaluate(Solver.Coefficients, false, solved, scoreVariance);
        }

        bool astronomical = result.Total[0] > Astronomical * Solver.Mass;
        if (Failed || !double.IsFinite(result.Variance[0]) || (IsFlat && astronomical))
        {
            result.Fail(unbounded: astronomical);
            return;
        }

        if (result.WantsVariance)
            AddVarianceFromCoefficients(pass, result);
        if (IsFlat)
            TakeLimits(pass, result);
    }

    /// <summary>The variance of a combination of the coefficients, after <see cref="Summarise"/>.</summary>
    public double Variance(ReadOnlySpan<double> combination)
    {
        // This leaves V·c in `solved`, which the sandwich needs.
        double modelBased = Solver.Factor.InverseForm(combination, solved);
        bool isWeighted = scoreVariancePass is not null;
        return isWeighted ? Vectors.Form(scoreVariance, solved, solved) : modelBased;
    }

    /// <summary>V·c for a combination c. Its product with another combination is their covariance.</summary>
    public double[] Covariances(ReadOnlySpan<double> combination)
    {
        var product = new double[solved.Length];
        Solver.Factor.Solve(combination, product);
        if (scoreVariancePass is null)
            return product;

        // The sandwich. Only the upper half of the score's variance is stored.
        int size = product.Length;
        double Middle(int i) =>
            Enumerable.Range(0, size).Sum(j => scoreVariance[(Math.Min(i, j) * size) + Math.Max(i, j)] * product[j]);
        Solver.Factor.Solve(Vectors.Generate(size, Middle), product);
        return product;
    }

    /// <summary>
    /// The population's derivatives by the coefficients, after <see cref="Summarise"/> with variances.
    /// </summary>
    public double[] GradientOfTotal() => totalsWithGradient!.Gradient(0).ToArray();

    /// <summary>A pass for some totals, with this workspace's threads and token.</summary>
    public TotalsPass CreatePass(Targets wanted, bool withGradient) =>
        new(likelihood, wanted, withGradient)
        {
            Pass = { Threads = Objective.Pass.Threads, CancellationToken = Solver.CancellationToken },
        };

    // The delta method: gᵀVg, and twice the covariance of the total with the coefficients.
    private void AddVarianceFromCoefficients(TotalsPass pass, Replicate result)
    {
        for (int target = 0; target < targets.Count; target++)
        {
            // This leaves V·g in `solved`.
            double variance = Variance(pass.Gradient(target));
            double covariance = Vectors.Dot(solved, pass.Covariance(target));
            result.Variance[target] += variance + (2 * covariance);
        }
    }

    private void TakeLimits(TotalsPass pass, Replicate result)
    {
        double population = result.Total[0];
        for (int target = 0; target < targets.Count; target++)
        {
            // What one individual adds: 1 to a count, and its mean to a variable's total.
            double total = result.Total[target];
            double unit = target < targets.FirstSum ? 1 : Math.Abs(total) / population;
            result.Total[target] = Flat.LimitOfTotal(total, result.Observed[target], unit, pass.Gradient(target));
        }

        // The slopes speak only of the way that the solver went. Another may rise as far, and give another total.
        if (!double.IsFinite(result.Total[0]))
            return;
        double observed = result.Observed[0];
        bool inflated = population > Inflated * observed;
        if (RecessionCone.CanLowerDetection(likelihood, Objective.Responses, Solver, inflated))
            result.Fail(unbounded: population > FlatDirections.RunawayInflation * observed);
    }

    private TotalsPass PassFor(bool withGradient)
    {
        if (withGradient)
            return totalsWithGradient ??= CreatePass(targets, withGradient);
        return totals ??= CreatePass(targets, withGradient);
    }
}
