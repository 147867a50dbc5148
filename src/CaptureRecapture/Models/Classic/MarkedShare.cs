using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// The Schnabel and Schumacher-Eschmeyer estimators. The marked share of each catch estimates the marks at large over
/// N, so both estimate 1/N.
/// </summary>
internal sealed class MarkedShare
{
    // With fewer recaptures, Schnabel's limits are those of a Poisson count.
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

    public ConfidenceInterval Interval(double level)
    {
        (double least, double most) = ReciprocalLimits(Require.Level(level));
        double upper = least > 0 ? 1 / least : double.PositiveInfinity;
        return new ConfidenceInterval(
            Math.Max(observed, 1 / most),
            Math.Max(observed, upper),
            level,
            IntervalMethod.Reciprocal
        );
    }

    private (double Least, double Most) ReciprocalLimits(double level)
    {
        if (isSchnabel && Recaptures < LeastForStudent)
        {
            // With no recaptures there is no upper limit, whatever Chapman's form adds.
            double tail = (1 - level) / 2;
            double least = Recaptures == 0 ? 0 : Gamma.InvCDF(Recaptures, 1, tail) + extra;
            double most = Gamma.InvCDF(Recaptures + 1, 1, 1 - tail) + extra;
            return (least / exposure, most / exposure);
        }

        double margin = error * Special.StudentDeviate(level, occasions - (isSchnabel ? 1 : 2));
        return (reciprocal - margin, reciprocal + margin);
    }
}
