namespace CaptureRecapture;

/// <summary>
/// One of the estimators that read a <see cref="CaptureSummary"/>: what it needs of the data, its total, and what to
/// say of that. A workspace.
/// </summary>
internal sealed class SummaryEstimator(ClassicEstimator estimator, CaptureData data)
{
    // With fewer recaptures than this, or fewer caught twice, the total is biased and unstable.
    private const int LeastRecaptures = 7;

    // Few are caught twice too where nearly all are caught more often. That is harmless if it adds less than this
    // share.
    private const double NegligibleShare = 0.1;
    private const double UsualLevel = 0.95;

    /// <summary>The totals to estimate from, which the caller loads.</summary>
    public CaptureSummary Summary { get; } = new(data);

    private FrequencyJackknife Jackknife => field ??= new(Summary.Occasions!.Value);

    private string Name => $"The {Show.Kebab(estimator)} estimator";

    public bool IsRemoval => estimator is ClassicEstimator.Zippin or ClassicEstimator.CarleStrub;

    private bool ReadsFrequencies => !IsRemoval && !ReadsRecaptures(estimator);

    private bool NobodyWasRecaught => Summary.Frequencies[1] == Summary.Observed;

    public string WhyUnbounded
    {
        get
        {
            if (IsRemoval)
                return "the first captures do not fall off over the occasions";
            return ReadsFrequencies
                ? $"nobody was caught exactly twice ({Choice(ClassicEstimator.ChaoBiasCorrected)} gives a lower bound)"
                : "there were no recaptures";
        }
    }

    public static bool Applies(ClassicEstimator estimator) => estimator >= ClassicEstimator.Schnabel;

    public static bool ReadsRecaptures(ClassicEstimator estimator) =>
        estimator
            is ClassicEstimator.Schnabel
                or ClassicEstimator.SchnabelChapman
                or ClassicEstimator.SchumacherEschmeyer;

    /// <summary>Refuses data that lacks what the estimator reads.</summary>
    public void CheckData()
    {
        RowDetails details = data.Details;
        if (ReadsFrequencies && details.AreCatches)
        {
            throw new CaptureDataException(
                $"{Name} needs the numbers caught once, twice and so on, which catches do not give. Use "
                    + $"{Choice(ClassicModel.For(data).Estimator)}."
            );
        }
        if (!ReadsFrequencies && details.Times is not null)
        {
            throw new CaptureDataException(
                $"{Name} needs each occasion's catch, which the times seen do not give. Use "
                    + $"{Choice(ClassicEstimator.ChaoBiasCorrected)}."
            );
        }
        if (estimator == ClassicEstimator.Jackknife && Summary.Occasions is null)
            throw new CaptureDataException($"{Name} needs {OptionNames.Of("CaptureLayout.Occasions")}.");
        if (ReadsRecaptures(estimator) && details is { AreCatches: true, Recaptures: null })
            throw new CaptureDataException($"{Name} needs {OptionNames.Of("CaptureLayout.Recaptures")}.");

        int needed = estimator == ClassicEstimator.SchumacherEschmeyer ? 3 : 2;
        if (Summary.Occasions < needed)
            throw new CaptureDataException($"{Name} needs {needed} occasions or more, but has {Summary.Occasions}.");
        if (!ReadsFrequencies)
            data.RequireListOrder();
    }

    public ClosedForm Estimate() =>
        estimator switch
        {
            ClassicEstimator.Zippin => new Removal(Summary).Zippin(),
            ClassicEstimator.CarleStrub => new Removal(Summary).CarleStrub(),
            ClassicEstimator.Jackknife => Jackknife.Estimate(Summary),
            ClassicEstimator.Chao => Chao(Summary.Frequencies[1], Summary.Frequencies[2]),
            ClassicEstimator.ChaoBiasCorrected => CorrectedChao(Summary.Frequencies[1], Summary.Frequencies[2]),
            _ => new MarkedShare(estimator, Summary).Estimate,
        };

    /// <summary>The estimator's own interval, or null if it has none, or another is asked for.</summary>
    public ConfidenceInterval? Interval(PopulationEstimate estimate, double level, IntervalMethod? method)
    {
        if (Summary.Observed == 0)
            return null;
        if (IsRemoval)
            return method is null or IntervalMethod.Profile ? new Removal(Summary).Interval(level) : null;
        if (!ReadsFrequencies)
            return new MarkedShare(estimator, Summary).Interval(level, method);
        if (method is not null || !NobodyWasRecaught)
            return null;

        // The larger the population, the likelier it is that nobody is seen twice.
        ConfidenceInterval usual = estimate.Interval(level);
        return new ConfidenceInterval(usual.Lower, double.PositiveInfinity, level, usual.Method);
    }

    /// <param name="where">Words that name the stratum, if there are strata.</param>
    public IEnumerable<AnalysisWarning> Cautions(string where)
    {
        if (Summary.Observed == 0)
            yield break;

        ClosedForm form = Estimate();
        if (IsRemoval && double.IsPositiveInfinity(new Removal(Summary).Interval(UsualLevel).Upper))
            yield return NoDecline(where);
        if (form.IsMakeshift && !IsRemoval)
            yield return FirstOrder(where);
        if (estimator == ClassicEstimator.Jackknife)
        {
            yield return new AnalysisWarning(
                "jackknife-bias",
                "The jackknife's interval does not allow for its bias, and often misses: its total is too high where "
                    + "individuals differ little, and too low where they differ much.",
                $"Compare with {Choice(ClassicEstimator.ChaoBiasCorrected)}."
            );
        }
        if (form.Total < Summary.Observed)
        {
            yield return new AnalysisWarning(
                "below-observed",
                $"The total is below the {Show.Count(Summary.Observed)} who were caught{where}, which cannot be right.",
                "Marked individuals are caught more readily than the rest. Compare with an estimator that allows for "
                    + $"that, such as {Choice(ClassicEstimator.CarleStrub)}."
            );
        }

        double evidence = ReadsFrequencies ? Summary.Frequencies[2] : Vectors.Sum(Summary.Recaught);
        bool hardlyAnyMissed =
            ReadsFrequencies
            && !NobodyWasRecaught
            && Summary.Frequencies[1] < LeastRecaptures
            && form.Total < (1 + NegligibleShare) * Summary.Observed;
        if (!IsRemoval && evidence < LeastRecaptures && !hardlyAnyMissed)
        {
            string what = ReadsFrequencies ? $"{Show.Count(evidence)} caught twice" : Show.Count(evidence, "recapture");
            string none = ReadsFrequencies ? "Nobody was caught exactly twice" : "There were no recaptures";
            yield return new AnalysisWarning(
                "small-overlap",
                evidence == 0 ? $"{none}{where}." : $"The total rests on only {what}{where}.",
                evidence == 0
                    ? "No upper limit can be relied on: read the total as a lower bound."
                    : $"With fewer than {LeastRecaptures} the estimate is biased and unstable."
            );
        }
    }

    private static string Choice(ClassicEstimator other) => OptionNames.Setting("ClassicModel.Estimator", other);

    private static AnalysisWarning NoDecline(string where) =>
        new(
            "no-decline",
            $"The first captures fall off too little{where} to set an upper limit, so the total means next to nothing.",
            "Report only the lower limit, and no upper one from a standard error or a sum of strata. More occasions "
                + "are needed, at equal effort."
        );

    private static AnalysisWarning FirstOrder(string where) =>
        new(
            "jackknife-first-order",
            $"The order that the tests chose gives fewer than were caught{where}, so the first order is used."
        );

    private ClosedForm Chao(double once, double twice)
    {
        double ratio = once == 0 ? 0 : once / twice;
        double unseen = once * ratio / 2;
        return new ClosedForm(
            Summary.Observed + unseen,
            unseen + (twice * (Math.Pow(ratio, 3) + (Math.Pow(ratio, 4) / 4)))
        );
    }

    private ClosedForm CorrectedChao(double once, double twice)
    {
        double factor = Summary.Occasions is { } occasions ? (occasions - 1.0) / occasions : 1;
        double divisor = twice + 1;
        double unseen = factor * once * (once - 1) / (2 * divisor);

        // The slopes of the number unseen in each frequency, which is taken to be a Poisson count.
        double byOnce = factor * ((2 * once) - 1) / (2 * divisor);
        double byTwice = unseen / divisor;
        return new ClosedForm(
            Summary.Observed + unseen,
            unseen + (once * byOnce * byOnce) + (twice * byTwice * byTwice)
        );
    }
}
