namespace CaptureRecapture;

/// <summary>
/// Maximises a record likelihood and turns the maximum into totals. On a boundary it tells a total that has a finite
/// limit from one that is unbounded or arbitrary. The original fit and every replicate go through here.
/// </summary>
internal sealed class LogitFitter
{
    /// <summary>The last step taken is shorter than this, which leaves an error near its square.</summary>
    public const double Tolerance = 1e-3;

    // On a boundary, a total this many times the number seen counts as unbounded.
    private const double Astronomical = 1e8;

    private readonly LogitLikelihood likelihood;
    private readonly Targets targets;
    private readonly double[] work;
    private readonly double[] sandwich;
    private readonly RowObjective? scoreVariance;
    private readonly RowObjective? expected;
    private TotalsPass? totals;
    private TotalsPass? totalsWithGradient;
    private Cholesky? damped;
    private NewtonOutcome outcome;

    public LogitFitter(
        LogitLikelihood likelihood,
        RowObjective objective,
        int[] active,
        double[]? penalty,
        Targets targets,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        this.likelihood = likelihood;
        this.targets = targets;
        Objective = objective;
        objective.Pass.Threads = threads;
        objective.Pass.CancellationToken = cancellationToken;
        int size = likelihood.Design.Size;
        Solver = new NewtonSolver(size)
        {
            Penalty = penalty,
            ActiveCount = active.Length,
            Mass = Math.Max(1, likelihood.SampleSize),
            CancellationToken = cancellationToken,
        };
        active.CopyTo(Solver.Active, 0);
        RowObjective? Sum(RowKernel? kernel) =>
            kernel is null
                ? null
                : new RowObjective(likelihood.Design, kernel, objective.Responses) { Pass = { Threads = threads } };
        scoreVariance = Sum(likelihood.SandwichKernel);
        expected = Sum(likelihood.ExpectedKernel);
        work = new double[size];
        sandwich = new double[scoreVariance is null ? 0 : size * size];
    }

    public NewtonSolver Solver { get; }

    public RowObjective Objective { get; }

    public bool Failed => outcome == NewtonOutcome.Failed;

    /// <summary>Whether the likelihood is flat in some direction at the solver's answer.</summary>
    public bool IsFlat { get; private set; }

    // Above the curvature left when the solver stops on a boundary, and near that of the worst design that is not
    // aliased.
    private double FlatCurvature => 3e-11 * Solver.Mass;

    /// <summary>
    /// Maximises from the solver's coefficients. With <paramref name="exactly"/>, on to full precision and with the
    /// value.
    /// </summary>
    public NewtonOutcome Maximise(bool exactly)
    {
        outcome = expected is null
            ? Solver.MaximiseConcave(Objective, Tolerance)
            : Solver.Maximise(Objective, Tolerance * Tolerance);
        if (exactly && !Failed)
        {
            outcome =
                Solver.Maximise(Objective, Tolerance * Tolerance) is var polished && polished == NewtonOutcome.Converged
                    ? outcome
                    : polished;
        }
        if (expected is not null && !Failed)
        {
            expected.Responses = Objective.Responses;
            expected.Pass.Thinning = Objective.Pass.Thinning;
            Solver.TakeInformationFrom(expected);
        }

        IsFlat = outcome != NewtonOutcome.Converged || Solver.Factor.HasEigenvalueBelow(FlatCurvature / 20, work);
        return outcome;
    }

    /// <summary>Takes over another workspace's answer.</summary>
    public void Adopt(LogitFitter solved)
    {
        solved.Solver.Coefficients.CopyTo(Solver.Coefficients, 0);
        solved.Solver.Information.CopyTo(Solver.Information, 0);
        Solver.FactorInformation(out _);
        outcome = solved.outcome;
        IsFlat = solved.IsFlat;
    }

    /// <summary>The totals at the solver's answer.</summary>
    public void Summarise(Replicate result)
    {
        bool flat = IsFlat;
        bool withGradient = flat || result.WantsVariance;
        TotalsPass pass = withGradient ? totalsWithGradient ??= CreatePass(true) : totals ??= CreatePass(false);
        pass.Run(Solver.Coefficients, Objective.Responses, result);
        if (flat)
            FactorDamped();
        if (result.WantsVariance && scoreVariance is not null)
        {
            scoreVariance.Responses = Objective.Responses;
            scoreVariance.Evaluate(Solver.Coefficients, false, work, sandwich);
        }

        if (Failed || !double.IsFinite(result.Variance[0]) || (flat && result.Total[0] > Astronomical * Solver.Mass))
        {
            result.Fail(unbounded: result.Total[0] > Astronomical * Solver.Mass);
            return;
        }

        double population = result.Total[0];
        for (int target = 0; target < targets.Count && withGradient; target++)
        {
            ReadOnlySpan<double> gradient = pass.Gradients.AsSpan(target * work.Length, work.Length);
            if (result.WantsVariance)
            {
                result.Variance[target] +=
                    Variance(gradient)
                    + (2 * Vectors.Dot(work, pass.Covariances.AsSpan(target * work.Length, work.Length)));
            }
            if (flat)
            {
                result.Total[target] = Limit(
                    result.Total[target],
                    result.Observed[target],
                    target < targets.FirstSum ? 1 : Math.Abs(result.Total[target]) / population,
                    gradient
                );
            }
        }

        if (
            flat
            && double.IsFinite(result.Total[0])
            && RecessionCone.CanLowerDetection(
                likelihood,
                Objective.Responses,
                Solver,
                inflated: population > 10 * result.Observed[0]
            )
        )
        {
            result.Fail(unbounded: population > 1e4 * result.Observed[0]);
        }
    }

    /// <summary>The variance of a combination of the coefficients, after <see cref="Summarise"/>.</summary>
    public double Variance(ReadOnlySpan<double> combination) =>
        Solver.Factor.InverseForm(combination, work) is var plain && scoreVariance is null
            ? plain
            : Vectors.Form(sandwich, work, work);

    /// <summary>
    /// How fast a function with this gradient changes along the flat directions, after <see cref="Summarise"/>.
    /// λ(I + λ)⁻¹ keeps those directions and shrinks the rest, and three rounds leave nothing of the rest.
    /// </summary>
    public double FlatSlope(ReadOnlySpan<double> gradient)
    {
        gradient.CopyTo(work);
        for (int round = 0; round < 3; round++)
            damped!.Solve(work, work);
        return Vectors.Longest(work) * Math.Pow(FlatCurvature, 3);
    }

    // As the likelihood's remaining gain ε vanishes, a total with a finite limit has a slope near ε, an arbitrary one
    // near 1, and an unbounded one near 1/ε.
    private double Limit(double total, double observed, double unit, ReadOnlySpan<double> gradient)
    {
        double slope = FlatSlope(gradient);
        double inflation = Math.Abs(total) / Math.Max(Math.Abs(observed), unit);
        if (
            slope
            <= Math.Max(1e-5 * unit, 100 * FlatCurvature / Solver.Mass * Math.Abs(total) * Math.Min(inflation, 1e3))
        )
        {
            return total;
        }
        return total > 0 && (slope * Solver.FlatTolerance > 1e-3 * unit || inflation > 1e4)
            ? double.PositiveInfinity
            : double.NaN;
    }

    private void FactorDamped()
    {
        damped ??= new Cholesky(work.Length);
        for (
            double relative = 1e-14;
            relative < 1e4
                && !damped.Factor(
                    Solver.Information,
                    Solver.Active.AsSpan(0, Solver.ActiveCount),
                    FlatCurvature,
                    relative
                );

        )
        {
            relative *= 10;
        }
    }

    private TotalsPass CreatePass(bool withGradient) =>
        new(likelihood, targets, withGradient)
        {
            Pass = { Threads = Objective.Pass.Threads, CancellationToken = Solver.CancellationToken },
        };
}
