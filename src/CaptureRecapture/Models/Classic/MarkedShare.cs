namespace CaptureRecapture;

/// <summary>
/// The Schnabel and Schumacher-Eschmeyer estimators. The marked share of each catch estimates the marks at large over
/// N, so both estimate 1/N.
/// </summary>
internal sealed class MarkedShare
{
    // The published rule gives Schnabel's limits as those of a Poisson count with fewer recaptures than this, and as
    // Student's from here on. They jump there, so the default is the Poisson's at any count.
    private const int LeastForStudent = 50;

    private readonly bool isSchnabel;
    private readonly double observed;
    private readonly int occasions;

    // Σ catch·marked, and what Chapman's form adds to the recaptures.
    private readonly double exposure;
    private readonly double extra;

    // The estimate of 1/N, and its standard error.
    private readonly double reciprocal;
    private readonly double error;

    public MarkedShare(ClassicEstimator estimator, CaptureSummary summary)
    {
        isSchnabel = estimator != ClassicEstimator.SchumacherEschmeyer;
        extra = estimator == ClassicEstimator.SchnabelChapman ? 1 : 0;
        observed = summary.Observed;
        occasions = summary.FirstCaught.Length;

        // The sums of a regression through the origin of the marked share on the marks at large, weighted by the catch.
        double xx = 0;
        double xy = 0;
        double yy = 0;
        foreach ((double caught, double recaught, double marked) in summary.Samples())
        {
            Recaptures += recaught;
            exposure += caught * marked;
            xx += caught * marked * marked;
            xy += recaught * marked;
            yy += caught == 0 ? 0 : recaught * recaught / caught;
        }

        if (isSchnabel)
        {
            reciprocal = exposure == 0 ? double.NaN : (Recaptures + extra) / exposure;
            error = Math.Sqrt(Recaptures + extra) / exposure;
        }
        else
        {
            reciprocal = xy / xx;
            error = Math.Sqrt(Math.Max(0, yy - (xy * reciprocal)) / ((occasions - 2) * xx));
        }
    }

    public double Recaptures { get; }

    public ClosedForm Estimate => new(1 / reciprocal, Math.Pow(error / (reciprocal * reciprocal), 2));

    /// <summary>The estimator's own interval, or null if another is asked for.</summary>
    public ConfidenceInterval? Interval(double level, IntervalMethod? method)
    {
        // With few recaptures the two rules are the same.
        method ??= isSchnabel && Recaptures >= LeastForStudent ? IntervalMethod.Exact : IntervalMethod.Reciprocal;
        bool isExact = isSchnabel && method == IntervalMethod.Exact;
        if (!isExact && method != IntervalMethod.Reciprocal)
            return null;

        Require.Level(level);
        bool isPoisson = isExact || (isSchnabel && Recaptures < LeastForStudent);
        (double least, double most) = isPoisson ? PoissonLimits(level) : StudentLimits(level);
        double upper = least > 0 ? 1 / least : double.PositiveInfinity;
        return new ConfidenceInterval(Math.Max(observed, 1 / most), Math.Max(observed, upper), level, method.Value);
    }

    // With no recaptures there is no upper limit, whatever Chapman's form adds.
    private (double Least, double Most) PoissonLimits(double level)
    {
        double tail = (1 - level) / 2;
        double least = Recaptures == 0 ? 0 : Special.GammaQuantile(Recaptures, tail) + extra;
        double most = Special.GammaQuantile(Recaptures + 1, 1 - tail) + extra;
        return (least / exposure, most / exposure);
    }

    private (double Least, double Most) StudentLimits(double level)
    {
        double margin = error * Special.StudentDeviate(level, occasions - (isSchnabel ? 1 : 2));
        return (reciprocal - margin, reciprocal + margin);
    }
}
