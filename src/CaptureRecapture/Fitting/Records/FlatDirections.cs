namespace CaptureRecapture;

/// <summary>
/// The directions in which a likelihood is flat at the solver's answer, and what becomes of a total or a coefficient
/// along them. This decides whether an estimate exists on a boundary.
/// </summary>
/// <remarks>
/// The solver stops when the gain left, ε, is near rounding error. A total with a finite limit then has a slope near ε
/// along these directions, an arbitrary one a slope near 1, and an unbounded one a slope near 1/ε. The thresholds lie
/// in the wide gaps between those.
/// </remarks>
internal sealed class FlatDirections(NewtonSolver solver)
{
    /// <summary>
    /// A total with no settled limit that is already this many times the number seen counts as unbounded, and not as
    /// arbitrary.
    /// </summary>
    public const double RunawayInflation = 1e4;

    // For each individual: above the curvature left when the solver stops on a boundary, and near that of the worst
    // design that is not aliased.
    private const double FlatCurvaturePerIndividual = 3e-11;

    // A fit that converged is flat only this many times below that, so that nearly collinear columns are not taken for
    // a boundary.
    private const double ConvergedMargin = 20;

    // A slope below this many individuals is that of a finite limit.
    private const double SettledSlope = 1e-5;

    // A large total leaves a slope of about the flat curvature times itself times its inflation. This many times that
    // is still settled.
    private const double ResidualMargin = 100;

    // The allowance grows with the inflation only so far, or an unbounded total would excuse its own slope.
    private const double MostInflationAllowed = 1e3;

    // A slope times ε above this many individuals is of the order of 1/ε.
    private const double UnboundedSlopeTimesGain = 1e-3;

    // A coefficient moves if this share of it lies in the flat directions. Less is rounding error.
    private const double MovingShare = 1e-4;

    // A coefficient that moves is on its way to infinity if it has passed this standardised size. A smaller one could
    // be anything.
    private const double RunawayCoefficient = 8;

    // λ(I + λ)⁻¹ keeps the flat directions and shrinks the rest, and this many rounds leave nothing of the rest.
    private const int FilterRounds = 3;

    // The range of relative ridges to try, where rounding leaves the damped information indefinite.
    private const double SmallestRidge = 1e-14;
    private const double LargestRidge = 1e4;

    private readonly double[] work = new double[solver.Coefficients.Length];

    // The information with the flat curvature λ added, factored.
    private Cholesky? damped;

    private double FlatCurvature => FlatCurvaturePerIndividual * solver.Mass;

    /// <summary>Where a coefficient that <see cref="Moves"/> ends: ±∞, or NaN if anywhere.</summary>
    public static double LimitOf(double estimate, ReadOnlySpan<double> combination)
    {
        bool runsAway = Math.Abs(estimate) > RunawayCoefficient * Vectors.Longest(combination);
        return runsAway ? estimate * double.PositiveInfinity : double.NaN;
    }

    /// <summary>Whether there are any, although the solver converged.</summary>
    public bool Exist() => solver.Factor.HasEigenvalueBelow(FlatCurvature / ConvergedMargin, work);

    /// <summary>Finds the directions at the solver's present answer. The members below need this first.</summary>
    public void Prepare()
    {
        damped ??= new Cholesky(work.Length);
        ReadOnlySpan<int> active = solver.Active.AsSpan(0, solver.ActiveCount);
        for (double ridge = SmallestRidge; ridge < LargestRidge; ridge *= 10)
        {
            if (damped.Factor(solver.Information, active, FlatCurvature, ridge))
                return;
        }
    }

    /// <summary>Whether a combination of the coefficients changes along the directions.</summary>
    public bool Moves(ReadOnlySpan<double> combination) =>
        Slope(combination) > MovingShare * Vectors.Longest(combination);

    /// <summary>The total if it has settled, +∞ if it is unbounded, and NaN if it is arbitrary.</summary>
    /// <param name="total">The total at the solver's answer.</param>
    /// <param name="observed">The part of it that was seen.</param>
    /// <param name="unit">What one individual adds to it.</param>
    /// <param name="gradient">Its derivatives by the coefficients.</param>
    public double LimitOfTotal(double total, double observed, double unit, ReadOnlySpan<double> gradient)
    {
        double slope = Slope(gradient);
        double inflation = Math.Abs(total) / Math.Max(Math.Abs(observed), unit);
        double residual = FlatCurvaturePerIndividual * Math.Abs(total) * Math.Min(inflation, MostInflationAllowed);
        if (slope <= Math.Max(SettledSlope * unit, ResidualMargin * residual))
            return total;

        bool grows = slope * solver.FlatTolerance > UnboundedSlopeTimesGain * unit || inflation > RunawayInflation;
        return total > 0 && grows ? double.PositiveInfinity : double.NaN;
    }

    // How fast a function with this gradient changes along the directions.
    private double Slope(ReadOnlySpan<double> gradient)
    {
        gradient.CopyTo(work);
        for (int round = 0; round < FilterRounds; round++)
            damped!.Solve(work, work);
        return Vectors.Longest(work) * Math.Pow(FlatCurvature, FilterRounds);
    }
}
