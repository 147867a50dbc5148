using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace CaptureRecapture;

/// <summary>
/// The multinomial log-likelihood of the population size, maximised over the coefficients. It is searched on the scale
/// of log(1 + f₀).
/// </summary>
internal sealed class ProfileLikelihood
{
    // The first step is the log-normal spread of f₀, kept within these bounds. Each later one is longer by this factor.
    private const double SmallestSpread = 1e-4;
    private const double LargestSpread = 1;
    private const double StepGrowth = 1.5;

    // The curve is flat at its peak, so that need be found only to this share of the spread.
    private const double PeakAccuracy = 1e-5;
    private const double LimitAccuracy = 1e-8;

    // Stands in for log 0, which the root finder cannot take.
    private const double LeastLog = -700;

    // Beyond this many unobserved, rounding swamps the profile.
    private static readonly double Farthest = Math.Log(1e13);

    private readonly TableFitter fitter;
    private readonly NonNegativeMaximiser maximiser;
    private readonly double observed;
    private readonly double estimated;
    private readonly double peakAt;
    private readonly double peak;
    private readonly double spread;

    // The points maximised so far. Each new one starts from the nearest.
    private readonly List<(double At, double[] Coefficients)> solved = [];

    public ProfileLikelihood(TableFitter fitter, PopulationEstimate estimate)
    {
        this.fitter = fitter;
        maximiser = new NonNegativeMaximiser(fitter);
        observed = estimate.Observed;
        estimated = estimate.Total;
        spread = Math.Clamp(estimate.LogNormalSpread, SmallestSpread, LargestSpread);

        // The unobserved cells join the likelihood, but for those of classes that are fitted as empty.
        for (int cell = 0; cell < fitter.Table.Map.Cells; cell += fitter.Table.Map.PerClass)
            fitter.Face.Cells[cell] = fitter.Fitted[cell] > 0 ? 1 : 0;

        double from = Math.Log(1 + estimate.Unobserved);
        solved.Add((from, [.. fitter.Solver.Coefficients]));
        double uphill = At(from).Slope > 0 ? spread / 4 : -spread / 4;
        peakAt = Root(at => At(at).Slope, from, uphill, PeakAccuracy * spread);
        peak = At(Math.Min(peakAt, Farthest)).Value;
    }

    /// <summary>The log-likelihood at a population size, less its maximum.</summary>
    public double Relative(double total) => At(Math.Log(1 + total - observed)).Value - peak;

    public ConfidenceInterval Interval(double level)
    {
        double z = Special.Deviate(level);
        double AboveCutOff(double at) => At(at).Value - peak + (z * z / 2);

        double Limit(int side)
        {
            double at = Root(AboveCutOff, Math.Min(peakAt, Farthest), side * z * spread, LimitAccuracy);
            return observed + Math.Exp(at) - 1;
        }

        // Chao's rule of dropping negative coefficients can stop short of the maximum, and then its total lies off the
        // peak.
        return new ConfidenceInterval(
            Math.Min(Limit(-1), estimated),
            Math.Max(Limit(1), estimated),
            level,
            IntervalMethod.Profile
        );
    }

    // Walks until the sign changes. With no change, the answer is the end of the range: 0 or +∞.
    private static double Root(Func<double, double> function, double from, double step, double accuracy)
    {
        // Each value costs a fit, and the root finder asks for the ends again.
        var known = new Dictionary<double, double>();
        double Cached(double at)
        {
            if (!known.TryGetValue(at, out double value))
            {
                value = function(at);
                known[at] = value;
            }

            return value;
        }

        while (true)
        {
            double to = Math.Clamp(from + step, 0, Farthest);
            if (Cached(from) * Cached(to) <= 0)
                return Brent.FindRoot(Cached, Math.Min(from, to), Math.Max(from, to), accuracy);
            if (to == 0 || to == Farthest)
                return to == 0 ? 0 : double.PositiveInfinity;
            from = to;
            step *= StepGrowth;
        }
    }

    // The profile and its derivative at log(1 + f₀).
    private (double Value, double Slope) At(double at)
    {
        double unobserved = Math.Exp(at) - 1;
        double total = observed + unobserved;
        (double value, double logMissed) = fitter.Table.Profile(fitter.Counts, unobserved)
            ?? Maximise(at, unobserved, total);
        double slope =
            SpecialFunctions.DiGamma(total + 1)
            - SpecialFunctions.DiGamma(unobserved + 1)
            + Math.Max(LeastLog, logMissed);
        return (value + Special.LogFactorialRatio(unobserved, observed), slope * (1 + unobserved));
    }

    private (double Value, double LogMissed) Maximise(double at, double unobserved, double total)
    {
        fitter.Objective.Unobserved = unobserved;
        double[] start = solved.MinBy(point => Math.Abs(point.At - at)).Coefficients;
        if (!maximiser.Maximise(start, total))
        {
            throw new ArithmeticException(
                $"The profile likelihood could not be maximised at a population of {Show.Size(total)}. "
                    + "Use the log-normal interval or a bootstrap."
            );
        }
        solved.Add((at, [.. fitter.Solver.Coefficients]));

        // From the Poisson likelihood to the multinomial one, given that the means add up to the total.
        double value = fitter.Solver.Value + total - (total * Math.Log(total));
        return (value, Math.Log(fitter.Objective.UnobservedMean / total));
    }
}
