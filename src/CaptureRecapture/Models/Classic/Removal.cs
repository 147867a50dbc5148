using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Zippin's and Carle and Strub's estimators, from how the first captures fall off. With T their sum and
/// X = Σ(t − j)cⱼ, a population of N gives tN − X chances of a first capture, of which T were taken.
/// </summary>
internal sealed class Removal
{
    // A total this many times the number caught counts as unbounded. Beyond it the criteria are lost to rounding.
    private const double MostInflation = 1e6;

    private readonly int occasions;
    private readonly double caught;
    private readonly double early;

    public Removal(CaptureSummary summary)
    {
        occasions = summary.FirstCaught.Length;
        caught = summary.Observed;
        for (int j = 1; j <= occasions; j++)
            early += (occasions - j) * summary.FirstCaught[j - 1];
    }

    private bool FallsOff => early > ((caught - 1) * (occasions - 1) / 2) - 1;

    public ClosedForm Zippin() => With(FallsOff ? First(IsPastZippin) : double.PositiveInfinity);

    public ClosedForm CarleStrub() =>
        With(First(IsPastCarleStrub)) with
        {
            IsMakeshift = !double.IsFinite(Zippin().Total),
        };

    /// <summary>The whole numbers that the multinomial profile likelihood does not reject.</summary>
    public ConfidenceInterval Interval(double level)
    {
        // Zippin's criterion approximates the likelihood's own, so the peak is at his total or next to it.
        double peak = Math.Min(Zippin().Total, MostInflation * caught);
        double highest = new[] { Math.Max(caught, peak - 1), peak, peak + 1 }.Max(LogLikelihood);
        double least = highest - (Math.Pow(Special.Deviate(Require.Level(level)), 2) / 2);
        double lower = First(size => size >= peak || LogLikelihood(size) >= least);
        double upper = First(size => size > peak && LogLikelihood(size) < least) - 1;
        return new ConfidenceInterval(Math.Min(lower, peak), upper, level, IntervalMethod.Profile);
    }

    private double Chances(double size) => (occasions * size) - early;

    private double First(Predicate<double> passes) =>
        caught + WholeNumbers.First(unseen => passes(caught + unseen), MostInflation * caught);

    // The criteria are products that are compared with 1. Their logarithms keep the digits that decide it.
    private bool IsPastZippin(double size) =>
        SpecialFunctions.Log1p(caught / (size - caught + 0.5)) + (occasions * LogMissed(size)) < 0;

    private bool IsPastCarleStrub(double size)
    {
        double sum = SpecialFunctions.Log1p(caught / (size - caught + 1));
        for (int j = 1; j <= occasions; j++)
            sum += SpecialFunctions.Log1p(-(caught + 1) / (Chances(size) + 2 + occasions - j));
        return sum < 0;
    }

    // log(1 − p), at the likeliest p for a size.
    private double LogMissed(double size) =>
        caught < Chances(size) ? SpecialFunctions.Log1p(-caught / Chances(size)) : double.NegativeInfinity;

    private double LogLikelihood(double size)
    {
        double misses = Chances(size) - caught;
        return Special.LogFactorialRatio(size - caught, caught)
            + (caught * Math.Log(caught / Chances(size)))
            + (misses == 0 ? 0 : misses * LogMissed(size));
    }

    private ClosedForm With(double total)
    {
        double p = caught / Chances(total);
        double missed = Math.Pow(1 - p, occasions);
        double information = Math.Pow(1 - missed, 2) - (Math.Pow(occasions * p, 2) * Math.Pow(1 - p, occasions - 1));
        return new ClosedForm(total, information > 0 ? total * missed * (1 - missed) / information : double.NaN);
    }
}
