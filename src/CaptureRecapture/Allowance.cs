using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// How far a model may be wrong in the ways that no data can test. It turns the posterior of a total n + f₀, of which n
/// was seen, into a calibrated interval: that of (n + A·f₀)·(1 + H). The factor A corrects the number missed, and H
/// adds a hidden group that no list can see. They are independent and log-normal.
/// </summary>
/// <remarks>
/// The method is this project's own. The defaults were chosen so that the interval holds the known totals of real
/// populations, which validation.md shows. A later version may have better ones; to keep a result, set your own.
/// </remarks>
public sealed class Allowance
{
    // Beyond this, the far tail of a draw overflows.
    private const double Largest = 1e6;

    // Each limit rests on at least this many draws beyond it.
    private const int FewestInTail = 200;

    // A and H are given by their 97.5% quantiles.
    private static readonly double RangeDeviate = Special.Deviate(0.95);

    // Steps of an irrational length spread the draws of A and H more evenly than random ones would.
    private static readonly double FactorStep = (Math.Sqrt(5) - 1) / 2;
    private static readonly double HiddenStep = Math.Sqrt(2) - 1;

    /// <summary>Creates an allowance. With 1, 1, 0 and 0 it allows for nothing.</summary>
    /// <param name="lowFactor">The 2.5% quantile of A, the true number missed over the model's.</param>
    /// <param name="highFactor">Its 97.5% quantile.</param>
    /// <param name="medianHidden">The median of H, the size of the hidden group over that of the rest.</param>
    /// <param name="highHidden">Its 97.5% quantile. With a median of 0, this must be 0 too.</param>
    /// <exception cref="ArgumentException">A number is out of range, or a pair is out of order.</exception>
    public Allowance(double lowFactor, double highFactor, double medianHidden, double highHidden)
    {
        static double Between(double least, double most, double value, string name) =>
            Require.That(
                value >= least && value <= most,
                value,
                name,
                $"from {Show.Exact(least)} to {Show.Exact(most)}"
            );

        LowFactor = Between(1 / Largest, Largest, lowFactor, nameof(lowFactor));
        HighFactor = Between(lowFactor, Largest, highFactor, nameof(highFactor));
        MedianHidden = Between(0, Largest, medianHidden, nameof(medianHidden));
        Require.That(medianHidden > 0 || highHidden == 0, highHidden, nameof(highHidden), "0 if the median is 0");
        HighHidden = Between(medianHidden, Largest * medianHidden, highHidden, nameof(highHidden));
    }

    /// <summary>The default for two lists, whose dependence no data can show.</summary>
    public static Allowance TwoLists { get; } = new(0.5, 5, 0.1, 2);

    /// <summary>The default for three lists or more.</summary>
    public static Allowance ThreeOrMoreLists { get; } = new(0.5, 4, 0.01, 0.25);

    /// <summary>The 2.5% quantile of the true number missed over the model's.</summary>
    public double LowFactor { get; }

    /// <summary>Its 97.5% quantile.</summary>
    public double HighFactor { get; }

    /// <summary>The median size of the group that no list can see, over that of the rest.</summary>
    public double MedianHidden { get; }

    /// <summary>Its 97.5% quantile.</summary>
    public double HighHidden { get; }

    /// <summary>The calibrated interval of a total, a subgroup or a sum. It contains the credible interval.</summary>
    /// <param name="estimate">An estimate from a Bayesian model.</param>
    /// <param name="level">The level, between 0 and 0.999.</param>
    /// <exception cref="ArgumentException">The level is out of range.</exception>
    /// <exception cref="NotSupportedException">The estimate is not Bayesian.</exception>
    public ConfidenceInterval Interval(PopulationEstimate estimate, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(estimate);
        return Widen(estimate, level, this, this);
    }

    /// <summary>The allowance in a sentence.</summary>
    public override string ToString()
    {
        string factor =
            $"The true number missed is taken to be {Show.Number(LowFactor)} to {Show.Number(HighFactor)} times the "
            + "model's (a 95% range)";
        if (MedianHidden == 0)
            return $"{factor}.";
        return $"{factor}, and a group that no list can see then raises the total: typically by "
            + $"{Show.Percent(MedianHidden)}, with a 1 in 40 chance of more than {Show.Percent(HighHidden)}.";
    }

    /// <summary>The interval with the default for each part's number of lists.</summary>
    internal static ConfidenceInterval DefaultInterval(PopulationEstimate estimate, double level) =>
        Widen(estimate, level, TwoLists, ThreeOrMoreLists);

    // A and H are applied after strata are added and imputations mixed, so all of those have the same in a draw.
    private static ConfidenceInterval Widen(
        PopulationEstimate estimate,
        double level,
        Allowance forTwo,
        Allowance forMore
    )
    {
        if (estimate.Posterior is null)
        {
            throw new NotSupportedException(
                "A calibrated interval is made from the draws of a Bayesian model. "
                    + $"Use {OptionNames.Of("RecommendedModel")}."
            );
        }

        ConfidenceInterval credible = estimate.Interval(level);
        double tail = (1 - level) / 2;
        int rounds = (int)Math.Ceiling(FewestInTail / (tail * PosteriorDraws.Size));

        // After a few imputations the credible interval is stretched to Student's t, and so are these draws.
        double stretch = Special.WidenToStudent(1, 0, level, estimate.DegreesOfFreedom);
        double Calibrated(int index)
        {
            SplitDraw draw = SplitDraw.Of(estimate, index % PosteriorDraws.Size);
            double added = (stretch - 1) * (draw.Total - estimate.Total);
            double onTwo = draw.TotalOnTwo + (estimate.TwoListShare * added);
            double onMore = draw.TotalOnMore + ((1 - estimate.TwoListShare) * added);
            double factorScore = Score(index, FactorStep);
            double hiddenScore = Score(index, HiddenStep);
            return forTwo.Apply(onTwo, draw.MissedOnTwo, factorScore, hiddenScore)
                + forMore.Apply(onMore, draw.MissedOnMore, factorScore, hiddenScore);
        }

        double[] draws = Vectors.Generate(rounds * PosteriorDraws.Size, Calibrated);
        Array.Sort(draws);
        double lower = Math.Clamp(Special.Quantile(draws, tail), estimate.Floor, credible.Lower);
        double upper = Math.Max(credible.Upper, Special.Quantile(draws, 1 - tail));
        return new ConfidenceInterval(lower, upper, level, IntervalMethod.Calibrated);
    }

    // A normal deviate, in units of its 97.5% quantile.
    private static double Score(int index, double step) => Normal.InvCDF(0, 1, (index + 1) * step % 1) / RangeDeviate;

    private double Apply(double total, double missed, double factorScore, double hiddenScore)
    {
        double medianFactor = Math.Sqrt(LowFactor * HighFactor);
        double factor = medianFactor * Math.Pow(HighFactor / medianFactor, factorScore);
        double hidden = MedianHidden > 0 ? MedianHidden * Math.Pow(HighHidden / MedianHidden, hiddenScore) : 0;
        return (total + ((factor - 1) * missed)) * (1 + hidden);
    }
}
