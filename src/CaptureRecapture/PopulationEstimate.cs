namespace CaptureRecapture;

/// <summary>What is totalled, from the most constrained to the least.</summary>
internal enum TotalKind
{
    /// <summary>A number of individuals.</summary>
    Count,

    /// <summary>The total of a variable that is never negative.</summary>
    Sum,

    /// <summary>Either of those from weights that can be under 1, so that it can fall below what was seen.</summary>
    Weighted,

    /// <summary>The total of a variable that can be negative, which therefore has no least value.</summary>
    SignedSum,
}

/// <summary>An estimated total: of individuals, of a subgroup, or of a variable.</summary>
public sealed class PopulationEstimate
{
    /// <summary>Creates an estimate.</summary>
    /// <param name="observed">The part of the total that was seen.</param>
    /// <param name="total">The estimated total, seen or not.</param>
    /// <param name="standardError">Its standard error, or NaN if there is none.</param>
    /// <exception cref="ArgumentException">A total is not finite, or the standard error is negative.</exception>
    public PopulationEstimate(double observed, double total, double standardError = double.NaN)
    {
        if (!double.IsFinite(observed) || !double.IsFinite(total) || standardError < 0)
        {
            throw new ArgumentException(
                "An estimate needs finite totals and a standard error that is not negative, but got "
                    + $"{Show.Exact(observed)}, {Show.Exact(total)} and {Show.Exact(standardError)}. "
                    + "For a fit with no answer, use PopulationFit.NotEstimable or PopulationFit.Unbounded."
            );
        }

        Observed = observed;
        Total = total;
        StandardError = standardError;
    }

    /// <summary>The part of the total that was seen on at least one list.</summary>
    public double Observed { get; }

    /// <summary>The estimated total. From a Bayesian model, it is the median of the posterior.</summary>
    public double Total { get; }

    /// <summary>The estimated part that every list missed.</summary>
    public double Unobserved => Total - Observed;

    /// <summary>
    /// The standard error of <see cref="Total"/>, or NaN if the model gives none. From a Bayesian model, it is the
    /// standard deviation of the posterior, which says little of a skewed one.
    /// </summary>
    public double StandardError { get; }

    /// <summary>
    /// From a Bayesian model, how far <see cref="Total"/> typically moves with the seed: its Monte Carlo standard
    /// error. Otherwise null.
    /// </summary>
    public double? MonteCarloError => Posterior?.ErrorOf(0.5);

    /// <summary>From a Bayesian model, the total's whole distribution.</summary>
    internal PosteriorDraws? Posterior { get; private init; }

    internal TotalKind Kind { get; init; }

    internal bool HasStandardError => !double.IsNaN(StandardError);

    /// <summary>
    /// Finite for an estimate from a few imputations or a jackknife, whose intervals use Student's t.
    /// </summary>
    internal double DegreesOfFreedom { get; init; } = double.PositiveInfinity;

    /// <summary>The standard error of log f₀ for the log-normal interval, where it was pooled on that scale.</summary>
    internal double? LogSpread { get; init; }

    /// <summary>
    /// Where the log scale starts, if that is below <see cref="Observed"/> because the number observed is itself
    /// uncertain.
    /// </summary>
    internal double? Origin { get; init; }

    /// <summary>What one more individual adds to the total: 1 to a count, and its mean value to a variable's.</summary>
    internal double Unit { get; private set; } = 1;

    /// <summary>The share of a recommended model's total that comes from data with only two lists.</summary>
    internal double TwoListShare { get; private set; }

    /// <summary>For a mixture, or a sum of unlike strata: the draws that its calibrated interval needs.</summary>
    internal SplitDraw[]? SplitDraws { get; private set; }

    /// <summary>Gives the default interval at a level, where the fit knows better than the standard error.</summary>
    private Func<double, ConfidenceInterval>? OwnInterval { get; set; }

    /// <summary>The least that the total can be.</summary>
    internal double Floor =>
        Kind switch
        {
            TotalKind.SignedSum => double.NegativeInfinity,
            TotalKind.Weighted => 0,
            _ => Origin ?? Observed,
        };

    /// <summary>Whether the unobserved part has a logarithm.</summary>
    internal bool HasLogScale => Kind < TotalKind.Weighted && Total > Floor;

    /// <summary>The standard deviation of log f₀ if f₀ is log-normal.</summary>
    internal double LogNormalSpread =>
        LogSpread ?? Math.Sqrt(Math.Log(1 + Math.Pow(StandardError / (Total - Floor), 2)));

    /// <summary>A confidence interval from the standard error.</summary>
    /// <param name="level">The confidence level, between 0 and 1.</param>
    /// <param name="method">
    /// Wald, log-normal, Poisson-log-normal or log-Wald. The default is log-normal, or Poisson-log-normal where few
    /// were missed. Where the unobserved part is not positive, or a variable has negative values, there is no log
    /// scale, and the result is a Wald interval; for a variable's total or a pooled estimate, log-Wald gives way to
    /// log-normal. The result names the method used. A Bayesian estimate has only the credible interval.
    /// </param>
    /// <exception cref="ArgumentException">The level is out of range.</exception>
    /// <exception cref="NotSupportedException">
    /// The method needs more than a standard error, or there is none.
    /// </exception>
    public ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null)
    {
        Require.Level(level);
        if (method == IntervalMethod.Calibrated)
        {
            throw new NotSupportedException(
                $"The calibrated interval is not asked for by name. {OptionNames.Of("RecommendedModel")} gives one "
                    + "beside its credible interval, as the result's CalibratedInterval."
            );
        }
        if (method is null && OwnInterval is not null)
            return OwnInterval(level);
        if (Posterior is not null)
            return Credible(Posterior, level, method);
        if (method == IntervalMethod.Credible)
        {
            throw new NotSupportedException(
                "Only a Bayesian model has a credible interval. "
                    + $"Use {OptionNames.Of("RecommendedModel")}, or another interval."
            );
        }

        if (method == IntervalMethod.Profile)
        {
            throw new NotSupportedException(
                "Only the total of a log-linear fit, or of a removal estimator with no strata, has a profile interval. "
                    + "Use the log-normal interval, or a bootstrap."
            );
        }
        if (method == IntervalMethod.Exact)
        {
            throw new NotSupportedException(
                "Only the total of the Petersen, Chapman or Schnabel estimator, with no strata, has an "
                    + "exact interval. Use that classic estimator, or another interval."
            );
        }
        if (method == IntervalMethod.Reciprocal)
        {
            throw new NotSupportedException(
                "Only the total of the Schnabel or Schumacher-Eschmeyer estimator, with no strata, has a reciprocal "
                    + "interval. Use that classic estimator, or another interval."
            );
        }
        if (
            method
            is not (
                null
                or IntervalMethod.Wald
                or IntervalMethod.LogNormal
                or IntervalMethod.LogWald
                or IntervalMethod.PoissonLogNormal
            )
        )
        {
            throw new NotSupportedException(
                $"The {Show.Kebab(method.Value)} interval comes from a bootstrap. "
                    + $"Run one with {OptionNames.Setting("Bootstrap.Method", method.Value)}."
            );
        }
        if (double.IsNaN(StandardError))
        {
            throw new NotSupportedException(
                "This estimate has no standard error. Use a semiparametric bootstrap for its interval."
            );
        }

        double z = Special.StudentDeviate(level, DegreesOfFreedom);
        if (method == IntervalMethod.Wald || !HasLogScale)
        {
            double lower = Math.Max(Floor, Total - (z * StandardError));
            double upper = Math.Max(Floor, Total + (z * StandardError));
            return new ConfidenceInterval(lower, upper, level, IntervalMethod.Wald);
        }

        // Of a count's variance, f₀ comes from the count itself and the rest from the coefficients. The two are not
        // kept apart for other totals.
        if (method == IntervalMethod.LogWald && Kind == TotalKind.Count && Origin is null)
        {
            double fromCoefficients = Math.Max(0, (StandardError * StandardError) - Unobserved);
            return OnLogScale(z * (Math.Sqrt(fromCoefficients) / Unobserved), level, IntervalMethod.LogWald);
        }

        ConfidenceInterval logNormal = OnLogScale(z * LogNormalSpread, level, IntervalMethod.LogNormal);
        bool missedFew = NumberMissed.Fewness((Total - Floor) / Unit) > 0;
        return method == IntervalMethod.PoissonLogNormal || (method is null && missedFew)
            ? WithPoissonLimit(logNormal)
            : logNormal;
    }

    /// <summary>The total and, unless it is Bayesian, its standard error.</summary>
    public override string ToString()
    {
        if (Posterior is not null)
            return $"{Show.Size(Total)} (median of the posterior)";
        return Show.Size(Total) + (double.IsNaN(StandardError) ? "" : $" (standard error {Show.Size(StandardError)})");
    }

    internal PopulationEstimate WithSplit(double twoListShare, SplitDraw[]? draws = null)
    {
        var copy = (PopulationEstimate)MemberwiseClone();
        copy.TwoListShare = twoListShare;
        copy.SplitDraws = draws;
        return copy;
    }

    internal PopulationEstimate WithUnit(double unit)
    {
        var copy = (PopulationEstimate)MemberwiseClone();
        copy.Unit = unit;
        return copy;
    }

    internal PopulationEstimate WithInterval(Func<double, ConfidenceInterval> interval)
    {
        var copy = (PopulationEstimate)MemberwiseClone();
        copy.OwnInterval = interval;
        return copy;
    }

    internal static void Write(BinaryWriter writer, PopulationEstimate estimate)
    {
        writer.Write(estimate.Observed);
        writer.Write(estimate.Total);
        writer.Write(estimate.StandardError);
        writer.WriteIfAny(estimate.Posterior, PosteriorDraws.Write);
        writer.Write((int)estimate.Kind);
        writer.Write(estimate.DegreesOfFreedom);
        writer.WriteIfAny(estimate.LogSpread);
        writer.WriteIfAny(estimate.Origin);
    }

    internal static PopulationEstimate Read(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble())
        {
            Posterior = reader.ReadIfAny(PosteriorDraws.Read),
            Kind = (TotalKind)reader.ReadInt32(),
            DegreesOfFreedom = reader.ReadDouble(),
            LogSpread = reader.ReadNumberIfAny(),
            Origin = reader.ReadNumberIfAny(),
        };

    /// <summary>The <see cref="TwoListShare"/> of a sum or a mixture, whose parts count by their sizes.</summary>
    internal static double TwoListShareOf(IReadOnlyList<PopulationEstimate> parts)
    {
        double size = parts.Sum(part => Math.Abs(part.Total));
        double onTwo = parts.Sum(part => Math.Abs(part.Total) * part.TwoListShare);
        return size > 0 ? onTwo / size : parts.Max(part => part.TwoListShare);
    }

    internal static NotSupportedException NoSubtotals(IPopulationModel model) =>
        new($"The model ({model}) does not estimate subgroups or the total of a variable.");

    /// <summary>The estimate that a posterior gives.</summary>
    /// <param name="observed">The part of the total that was seen.</param>
    /// <param name="posterior">The total's distribution.</param>
    /// <param name="kind">What is totalled.</param>
    /// <param name="origin">The least that was seen, where that is itself uncertain.</param>
    /// <param name="freedom">For a mixture of a few imputations' posteriors, Rubin's degrees of freedom.</param>
    internal static PopulationEstimate Of(
        double observed,
        PosteriorDraws posterior,
        TotalKind kind,
        double? origin = null,
        double freedom = double.PositiveInfinity
    )
    {
        double median = posterior.Quantile(0.5);
        double total = kind == TotalKind.SignedSum ? median : Math.Max(observed, median);
        return new PopulationEstimate(observed, total, posterior.StandardDeviation)
        {
            Kind = kind,
            Origin = origin,
            DegreesOfFreedom = freedom,
            Posterior = posterior,
        };
    }

    /// <summary>
    /// The posteriors of some estimates, among which one that is known exactly counts as a posterior. Null unless all
    /// have one, and some is Bayesian.
    /// </summary>
    internal static PosteriorDraws[]? Posteriors(IReadOnlyList<PopulationEstimate> estimates)
    {
        if (
            estimates.All(one => one.Posterior is null)
            || estimates.Any(one => one.Posterior is null && one.StandardError != 0)
        )
        {
            return null;
        }
        return
        [
            .. estimates.Select(one =>
                one.Posterior ?? PosteriorDraws.Constant(one.Total, one.Kind == TotalKind.Count)
            ),
        ];
    }

    private ConfidenceInterval Credible(PosteriorDraws posterior, double level, IntervalMethod? method)
    {
        if (method is not (null or IntervalMethod.Credible))
        {
            throw new NotSupportedException(
                $"A Bayesian estimate has no {Show.Kebab(method.Value)} interval. "
                    + $"Leave out {OptionNames.Of("Analysis.Interval")}, to get its credible interval."
            );
        }

        if (level > PosteriorDraws.HighestLevel)
        {
            throw new NotSupportedException(
                $"The draws do not reach the limits of a {Show.Percent(level)} interval. "
                    + $"Ask for {Show.Percent(PosteriorDraws.HighestLevel)} or less."
            );
        }

        double tail = (1 - level) / 2;
        double lower = Math.Max(
            Floor,
            Special.WidenToStudent(posterior.Quantile(tail), Total, level, DegreesOfFreedom)
        );
        double upper = Math.Max(
            Floor,
            Special.WidenToStudent(posterior.Quantile(1 - tail), Total, level, DegreesOfFreedom)
        );
        return new ConfidenceInterval(lower, upper, level, IntervalMethod.Credible)
        {
            LimitErrors = (posterior.ErrorOf(tail), posterior.ErrorOf(1 - tail)),
        };
    }

    // The log-normal's upper limit is already above the count's, so only the lower one moves.
    private ConfidenceInterval WithPoissonLimit(ConfidenceInterval logNormal)
    {
        double excess = Total - Floor;
        double lower = logNormal.Lower;
        double fewness = NumberMissed.Fewness(excess / Unit);
        if (fewness > 0 && StandardError > 0)
        {
            // The count itself has the variance unit · excess, and the rest is its mean's.
            double variance = StandardError * StandardError;
            double unit = Math.Min(Unit, variance / excess);
            double logSpread = Math.Sqrt(Math.Log(1 + (Math.Max(0, variance - (unit * excess)) / (excess * excess))));
            double ofCount =
                Floor + (unit * NumberMissed.Quantile((1 - logNormal.Level) / 2, excess / unit, logSpread));
            lower = double.Lerp(lower, Math.Min(lower, ofCount), fewness);
        }
        return new ConfidenceInterval(lower, logNormal.Upper, logNormal.Level, IntervalMethod.PoissonLogNormal);
    }

    private ConfidenceInterval OnLogScale(double halfWidth, double level, IntervalMethod method)
    {
        double excess = Total - Floor;
        double lower = Floor + (excess * Math.Exp(-halfWidth));
        double upper = Floor + (excess * Math.Exp(halfWidth));
        return new ConfidenceInterval(lower, upper, level, method);
    }
}
