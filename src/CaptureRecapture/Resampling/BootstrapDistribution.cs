using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CaptureRecapture;

/// <summary>The replicates of one total, and the intervals that they give.</summary>
public class BootstrapDistribution
{
    // Replicates are solved to about this relative error, so closer totals are ties.
    private const double TieTolerance = 1e-6;

    // BCa has broken down if it asks for a tail this many times thinner than the nominal one (0.1% for 2.5%): its
    // normal approximation says nothing so far out, and the limit would keep moving with more replicates.
    private const double BrokenThinning = 25;

    // That limit then takes a tail this many times thinner (0.5%), which heeds the direction of the correction and can
    // be estimated.
    private const double SafeThinning = 5;

    private readonly double[] totals;

    // The totals and the pivots in ascending order, without those that failed.
    private readonly double[] sorted;
    private readonly double[] pivots;
    private readonly double acceleration;

    /// <summary>
    /// The pivots are the t statistics of a studentized bootstrap, or the second-level ranks of a double one.
    /// </summary>
    internal BootstrapDistribution(
        PopulationEstimate estimate,
        double[] totals,
        IntervalMethod method,
        double acceleration,
        double[] pivots
    )
    {
        Estimate = estimate;
        this.totals = totals;
        Method = method;
        this.acceleration = acceleration;
        sorted = Sort(totals);
        this.pivots = Sort(pivots);
    }

    private protected BootstrapDistribution(BootstrapDistribution other)
    {
        Estimate = other.Estimate;
        totals = other.totals;
        Method = other.Method;
        acceleration = other.acceleration;
        sorted = other.sorted;
        pivots = other.pivots;
        DrawsNumberSeen = other.DrawsNumberSeen;
        AllowsForNumberMissed = other.AllowsForNumberMissed;
        DegreesOfFreedom = other.DegreesOfFreedom;
    }

    /// <summary>The original estimate.</summary>
    public PopulationEstimate Estimate { get; }

    /// <summary>The interval that the bootstrap was run for.</summary>
    public IntervalMethod Method { get; }

    /// <summary>Each replicate's total, in order: +∞ if it was unbounded, and NaN if it failed.</summary>
    public IReadOnlyList<double> Totals => totals.AsReadOnly();

    /// <summary>The number of replicates drawn.</summary>
    public int Replicates => totals.Length;

    /// <summary>How many replicates had an unbounded estimate. They count as +∞ in the quantiles.</summary>
    public int Unbounded => sorted.AsSpan().Count(double.PositiveInfinity);

    /// <summary>How many replicates had no estimate for another reason. They are left out of the quantiles.</summary>
    public int Failed => totals.Length - sorted.Length;

    /// <summary>The standard deviation of the replicates: +∞ if any was unbounded.</summary>
    public double StandardError => Unbounded > 0 ? double.PositiveInfinity : ArrayStatistics.StandardDeviation(sorted);

    /// <summary>Whether these are numbers of individuals from a semiparametric bootstrap.</summary>
    internal bool DrawsNumberSeen { get; init; }

    /// <summary>Whether the bootstrap is meant to allow for chance in the number missed.</summary>
    internal bool AllowsForNumberMissed { get; init; }

    /// <summary>
    /// Finite for a bootstrap of clusters, whose limits are widened as Student's t widens a normal's.
    /// </summary>
    internal double DegreesOfFreedom { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The standard deviation of a normal with the replicates' quartiles, which a few wild ones do not move.
    /// </summary>
    internal double RobustSpread =>
        (Special.Quantile(sorted, 0.75) - Special.Quantile(sorted, 0.25)) / (2 * Special.Deviate(0.5));

    /// <summary>
    /// A confidence interval. If every replicate failed, it runs from the number observed to infinity. Where the BCa
    /// correction breaks down, the result is a percentile interval, widened on the side that the correction points to.
    /// </summary>
    /// <param name="level">The confidence level, between 0 and 1.</param>
    /// <param name="method">By default <see cref="Method"/>; the percentile interval is always available.</param>
    /// <exception cref="ArgumentException">The level is out of range.</exception>
    /// <exception cref="NotSupportedException">The bootstrap was not run for that method.</exception>
    public ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null)
    {
        Require.Level(level);
        IntervalMethod chosen = method ?? Method;
        if (!Bootstrap.Gives(chosen))
        {
            throw new NotSupportedException(
                $"The {Show.Kebab(chosen)} interval does not come from a bootstrap. Ask the fit for it, without one."
            );
        }
        if (chosen != Method && chosen != IntervalMethod.Percentile)
        {
            throw new NotSupportedException(
                $"This bootstrap was run for the {Show.Kebab(Method)} interval, not the {Show.Kebab(chosen)} one. "
                    + $"Run a built-in one with {OptionNames.Setting("Bootstrap.Method", chosen)}."
            );
        }

        (double lower, double upper) = Limits(chosen, level);
        if (chosen == IntervalMethod.Bca && DrawsNumberSeen)
            upper += SkewOfNumberMissed(level);
        if (double.IsFinite(DegreesOfFreedom))
            (lower, upper) = WidenedForFewClusters(lower, upper, level);
        if (AllowsForNumberMissed)
            upper = ReachingPoissonLimit(upper, level);
        lower = double.IsNaN(lower) ? Estimate.Floor : Math.Max(Estimate.Floor, lower);
        upper = double.IsNaN(upper) ? double.PositiveInfinity : Math.Max(Estimate.Floor, upper);
        return new ConfidenceInterval(
            lower,
            upper,
            level,
            BreaksDown(chosen, level) ? IntervalMethod.Percentile : chosen
        );
    }

    /// <summary>Whether the BCa correction is too large to be trusted at a level.</summary>
    internal bool BreaksDown(IntervalMethod method, double level) =>
        method == IntervalMethod.Bca && IsBroken(ThinnerTail(Corrected(method, Tail(level))), Tail(level));

    /// <summary>The quantiles of the replicates that are an interval's limits, in words.</summary>
    internal string DescribeQuantiles(IntervalMethod method, double level)
    {
        (double lower, double upper) = Quantiles(method, level);
        return $"from the {Show.Percent(Math.Round(lower, 4))} to the {Show.Percent(Math.Round(upper, 4))} quantile";
    }

    /// <summary>The share of the replicates that should lie beyond the farther limit of an interval.</summary>
    internal double ThinnerTail(IntervalMethod method, double level) => ThinnerTail(Quantiles(method, level));

    /// <summary>
    /// 1 if a value is below a mark, and a half if they are equal to within the solver's error, as discrete data often
    /// makes them.
    /// </summary>
    internal static double ShareBelow(double value, double mark)
    {
        if (Math.Abs(value - mark) <= TieTolerance * Math.Abs(mark))
            return 0.5;
        return value < mark ? 1 : 0;
    }

    private static double[] Sort(double[] values)
    {
        double[] usable = Array.FindAll(values, value => !double.IsNaN(value));
        Array.Sort(usable);
        return usable;
    }

    // The number missed is skewed upwards, like a Poisson count, but lowers a replicate's total, so the replicates are
    // skewed the wrong way, and the jackknife cannot see it. By Cornish and Fisher's expansion that costs the upper
    // limit (z² − 1)/3 individuals, whatever the size. It matters where only a few are missed.
    private static double SkewOfNumberMissed(double level) => Math.Max(0, Math.Pow(Special.Deviate(level), 2) - 1) / 3;

    private static double Tail(double level) => (1 - level) / 2;

    private static bool IsBroken(double asked, double tail) => asked < tail / BrokenThinning;

    private static double ThinnerTail((double Lower, double Upper) quantiles) =>
        Math.Min(quantiles.Lower, 1 - quantiles.Upper);

    // A few clusters make only a few different replicates, whose tails are shorter than a normal's with their standard
    // deviation. That is made up for first, and then the doubt about the standard deviation itself.
    private (double Lower, double Upper) WidenedForFewClusters(double lower, double upper, double level)
    {
        double stretch = 1;
        if (upper > lower && double.IsFinite(upper))
        {
            // Within the limits, so that a few wild replicates do not count.
            double spread = ArrayStatistics.StandardDeviation(
                Array.ConvertAll(sorted, total => Math.Clamp(total, lower, upper))
            );
            stretch = Math.Max(1, 2 * Special.Deviate(level) * spread / (upper - lower));
        }

        double Widened(double limit) =>
            Special.WidenToStudent(
                Estimate.Total + (stretch * (limit - Estimate.Total)),
                Estimate.Total,
                level,
                DegreesOfFreedom
            );
        return (Widened(lower), Widened(upper));
    }

    // No replicate sees more than its population has, so where few were missed none reaches as high as the number
    // missed may be. The limit is then at least that of a Poisson count.
    private double ReachingPoissonLimit(double upper, double level)
    {
        double missed = Estimate.Unobserved / Estimate.Unit;
        double fewness = NumberMissed.Fewness(missed);
        if (!Estimate.HasLogScale || !(missed > 0) || fewness == 0 || !double.IsFinite(upper))
            return upper;
        double ofCount = Estimate.Observed + (Estimate.Unit * (1 + NumberMissed.Quantile(1 - Tail(level), missed, 0)));
        return double.Lerp(upper, Math.Max(upper, ofCount), fewness);
    }

    private (double Lower, double Upper) Limits(IntervalMethod method, double level)
    {
        double tail = Tail(level);
        if (method == IntervalMethod.Studentized)
            return (Unstudentize(Special.Quantile(pivots, 1 - tail)), Unstudentize(Special.Quantile(pivots, tail)));
        double At(double quantile) => quantile >= 0 ? Special.Quantile(sorted, quantile) : double.NaN;

        (double lower, double upper) = Quantiles(method, level);
        return (At(lower), At(upper));
    }

    // The quantiles of the replicates that are the limits.
    private (double Lower, double Upper) Quantiles(IntervalMethod method, double level)
    {
        double tail = Tail(level);
        (double lower, double upper) = Corrected(method, tail);
        double thinnest = ThinnerTail((lower, upper));
        if (method != IntervalMethod.Bca || !IsBroken(thinnest, tail))
            return (lower, upper);

        // The correction is given up by degrees, and wholly at the square of that thinning, so that no seed tips it
        // over.
        double thinning = tail / thinnest;
        double givenUp = Math.Min(1, Math.Log(thinning / BrokenThinning, BrokenThinning));
        double Replacement(double asked)
        {
            double safe = IsBroken(asked, tail) ? tail / SafeThinning : tail;
            double kept = Math.Max(asked, tail / BrokenThinning);
            return Math.Pow(safe, givenUp) * Math.Pow(kept, 1 - givenUp);
        }

        return (Replacement(lower), 1 - Replacement(1 - upper));
    }

    // The quantiles that a method asks for.
    private (double Lower, double Upper) Corrected(IntervalMethod method, double tail) =>
        method switch
        {
            _ when sorted.Length == 0 => (double.NaN, double.NaN),
            IntervalMethod.Bca => (Accelerate(tail), Accelerate(1 - tail)),
            IntervalMethod.Double => (Special.Quantile(pivots, tail), Special.Quantile(pivots, 1 - tail)),
            _ => (tail, 1 - tail),
        };

    // The true total at which the estimate's t statistic would have this value.
    private double Unstudentize(double t)
    {
        if (Estimate.HasLogScale)
        {
            return Estimate.Observed
                + (Estimate.Unobserved * Math.Exp(-t * Estimate.StandardError / Estimate.Unobserved));
        }
        return t == 0 ? Estimate.Total : Estimate.Total - (t * Estimate.StandardError);
    }

    // Efron's BCa: Φ(z₀ + z/(1 − az)), with z = z₀ + Φ⁻¹(p).
    private double Accelerate(double probability)
    {
        // Half a replicate is kept on each side, so that the bias is finite.
        double below = Math.Clamp(sorted.Sum(total => ShareBelow(total, Estimate.Total)), 0.5, sorted.Length - 0.5);
        double bias = Normal.InvCDF(0, 1, below / sorted.Length);
        double z = bias + Normal.InvCDF(0, 1, probability);

        // The formula has a pole, beyond which the limit is the most extreme replicate.
        if (acceleration * z >= 1)
            return z > 0 ? 1 : 0;
        return Normal.CDF(0, 1, bias + (z / (1 - (acceleration * z))));
    }
}
