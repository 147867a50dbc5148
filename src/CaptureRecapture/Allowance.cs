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
    // The level of the ranges by which A and H are given.
    private const double RangeLevel = 0.95;

    // Beyond this, the far tail of a draw overflows.
    private const double Largest = 1e6;

    // Normal scores for A and for H, one for each draw of a posterior. Steps of an irrational length spread them more
    // evenly than random ones would.
    private static readonly double[] FactorScores = Scores((Math.Sqrt(5) - 1) / 2);
    private static readonly double[] HiddenScores = Scores(Math.Sqrt(2) - 1);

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
        if (estimate.Posterior is null)
            throw NeedsPosterior();
        ConfidenceInterval credible = estimate.Interval(level);

        // A and H are applied after strata are added and imputations mixed, so all of those have the same in a draw.
        double z = Special.Deviate(RangeLevel);
        double medianFactor = Math.Sqrt(LowFactor * HighFactor);
        double factorSpread = Math.Log(HighFactor / medianFactor) / z;
        double hiddenSpread = MedianHidden > 0 ? Math.Log(HighHidden / MedianHidden) / z : 0;
        double Calibrated(int draw)
        {
            (double seen, double total) = estimate.DrawAt(draw);
            double factor = medianFactor * Math.Exp(factorSpread * FactorScores[draw]);
            double hidden = MedianHidden * Math.Exp(hiddenSpread * HiddenScores[draw]);
            return (seen + (factor * (total - seen))) * (1 + hidden);
        }

        double[] draws = Vectors.Generate(PosteriorDraws.Size, Calibrated);
        Array.Sort(draws);
        double tail = (1 - level) / 2;
        double lower = Math.Clamp(Special.Quantile(draws, tail), estimate.Floor, credible.Lower);
        double upper = Math.Max(credible.Upper, Special.Quantile(draws, 1 - tail));
        return new ConfidenceInterval(lower, upper, level, IntervalMethod.Calibrated);
    }

    /// <summary>The allowance in a sentence.</summary>
    public override string ToString()
    {
        string factor =
            $"The true number missed may be {Show.Number(LowFactor)} to {Show.Number(HighFactor)} times the model's";
        if (MedianHidden == 0)
            return $"{factor}.";
        return $"{factor}, and a group that no list can see may add to the total: typically "
            + $"{Show.Percent(MedianHidden)}, but up to {Show.Percent(HighHidden)}.";
    }

    internal static NotSupportedException NeedsPosterior() =>
        new(
            "A calibrated interval is made from the draws of a Bayesian model. "
                + $"{OptionNames.Of("RecommendedModel")} gives one beside its credible interval."
        );

    private static double[] Scores(double step) =>
        Vectors.Generate(PosteriorDraws.Size, draw => Normal.InvCDF(0, 1, (draw + 1) * step % 1));
}
