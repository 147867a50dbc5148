namespace CaptureRecapture;

/// <summary>
/// Several models' estimates side by side, with weights and an average where their likelihoods can be compared. Huggins
/// and log-linear fits are put on one likelihood, that of the histories among those seen, where that is valid.
/// </summary>
public sealed class ModelComparison
{
    /// <summary>Models within this much of the best criterion fit about equally well.</summary>
    internal const double Close = 2;

    // Totals further apart than this ratio disagree.
    private const double Disagreement = 1.25;

    // Criteria are rounded to this many decimals for ranking, so that models that tie stay in their order.
    private const int RankingDecimals = 6;
    private const int MostRowsShown = 25;

    /// <summary>Compares fits of any kind, in the order given.</summary>
    /// <param name="fits">Each fit, with a name for it.</param>
    /// <param name="criterion">The criterion that the weights come from.</param>
    /// <exception cref="ArgumentException">There are no fits.</exception>
    public ModelComparison(
        IEnumerable<(string Name, IPopulationFit Fit)> fits,
        InformationCriterion criterion = InformationCriterion.Aic
    )
        : this(Rows([.. fits]), criterion) { }

    private ModelComparison(ComparedModel[] rows, InformationCriterion criterion)
    {
        Models = rows.AsReadOnly();
        Criterion = criterion;
        ComparedModel[][] sets =
        [
            .. rows.Where(row => row.ComparableSet is not null)
                .GroupBy(row => row.ComparableSet)
                .Select(set => set.ToArray()),
        ];
        IsOneSet = sets.Length == 1 && sets[0].Length == rows.Length;

        List<AnalysisWarning> warnings = IsOneSet ? [] : [NotComparable(sets)];
        foreach (ComparedModel[] set in sets.Where(set => IsOneSet || set.Length > 1))
        {
            ComparedModel[] weighed = Array.FindAll(set, row => double.IsFinite(row.Criterion(criterion)));
            if (weighed.Length == 0)
                continue;
            Weigh(set, weighed, criterion);
            warnings.AddRange(Cautions(weighed));

            // A search has many such models, and says so only if it is averaged.
            if (!IsRanked)
                warnings.AddRange(Omitted(set, criterion));
            if (IsOneSet)
            {
                AveragedEstimate = Average(
                    [.. weighed.Select(row => row.Estimate!)],
                    [.. weighed.Select(row => row.Weight)]
                );
            }
        }
        Warnings = warnings.AsReadOnly();
    }

    /// <summary>
    /// The models. Those of a search are ranked, best first, with any that have no estimate at the end.
    /// </summary>
    public IReadOnlyList<ComparedModel> Models { get; }

    /// <summary>
    /// The weighted mean of the totals, with Buckland's standard error, which includes their spread. Null unless all
    /// the models can be compared.
    /// </summary>
    public PopulationEstimate? AveragedEstimate { get; }

    /// <summary>Whether the models disagree, or cannot be compared.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    internal InformationCriterion Criterion { get; }

    /// <summary>Whether the models are a search's, best first.</summary>
    internal bool IsRanked => !Models[0].IsFitted;

    /// <summary>The estimate of the model with the most coefficients that has one.</summary>
    internal PopulationEstimate? Fullest =>
        Models.Where(row => row.Estimate is not null).MaxBy(row => row.Parameters)?.Estimate;

    /// <summary>Whether every model can be compared with every other.</summary>
    internal bool IsOneSet { get; }

    /// <summary>
    /// The usual models for some data: M0, Mt, Mb, Mbh, Mh, Mth and the pairwise one, as far as its lists allow. With
    /// gaps or losses they are Huggins models, and for one list or for catches the estimators that suit those.
    /// </summary>
    /// <param name="data">The captures.</param>
    public static IReadOnlyList<IPopulationModel> UsualModels(CaptureData data) => StandardModels.For(data);

    /// <summary>Fits some models, in parallel, and compares them in the order given.</summary>
    /// <param name="models">Models of any kind.</param>
    /// <param name="data">The captures.</param>
    /// <param name="criterion">The criterion that the weights come from.</param>
    /// <param name="threads">The most threads to use; by default, one for each core.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">There are no models, or one does not go with the data.</exception>
    public static ModelComparison Of(
        IEnumerable<IPopulationModel> models,
        CaptureData data,
        InformationCriterion criterion = InformationCriterion.Aic,
        int? threads = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        IPopulationModel[] all = [.. models];
        var fits = new (string, IPopulationFit)[all.Length];
        void FitOne(int i) => fits[i] = ($"{all[i]}", DelegatedFit.Of(all[i], data, null, cancellationToken));
        Workers.For(
            all.Length,
            Require.Threads(threads, "PopulationModel.Threads"),
            _ => FitOne,
            progress,
            cancellationToken
        );
        return new ModelComparison(fits, criterion);
    }

    /// <summary>The table (of a search, its first 25 rows) and the average.</summary>
    public string ToSummary()
    {
        string table = Show.Table(Table(MostRowsShown));
        return AveragedEstimate is null ? table : $"{table}\n{DescribeAverage(AveragedEstimate)}";
    }

    /// <summary>The object that the command prints as JSON.</summary>
    public string ToJson() => JsonWriter.Write(json => ComparisonJson.Whole(json, this));

    /// <summary>The summary, and then the warnings.</summary>
    public override string ToString() => FitText.WithWarnings(ToSummary(), Warnings, separator: "\n");

    /// <summary>Ranks the models of one search, which all share a likelihood.</summary>
    internal static ModelComparison Ranked(IEnumerable<ComparedModel> models, InformationCriterion criterion) =>
        new(models.OrderBy(row => Math.Round(row.Criterion(criterion), RankingDecimals)).ToArray(), criterion);

    internal static string DescribeAverage(PopulationEstimate average) => $"Model-averaged total: {average}";

    /// <summary>The weighted mean of some estimates, with Buckland's standard error.</summary>
    internal static PopulationEstimate Average(PopulationEstimate[] estimates, double[] weights)
    {
        double all = weights.Sum();
        double mean = estimates.Zip(weights, (estimate, weight) => weight * estimate.Total).Sum() / all;
        double error =
            estimates
                .Zip(weights, (estimate, weight) =>
                    weight * double.Hypot(estimate.StandardError, estimate.Total - mean)
                )
                .Sum() / all;
        return new PopulationEstimate(estimates[0].Observed, mean, error) { Kind = estimates[0].Kind };
    }

    /// <summary>A warning if the data favours a model of some set that has no estimate, and so no weight.</summary>
    internal static IEnumerable<AnalysisWarning> Omitted(
        IReadOnlyList<ComparedModel> set,
        InformationCriterion criterion
    )
    {
        double bar = set.Min(row => row.Criterion(criterion)) + Close;
        string[] omitted =
        [
            .. set.Where(row => row.Estimate is null && row.CriterionOfFit(criterion) < bar).Select(row => row.Name),
        ];
        if (omitted.Length == 0)
            yield break;
        yield return new AnalysisWarning(
            "average-omits",
            $"The weights and the average leave out {Show.List(omitted, most: 3)}, which fit at least about as well "
                + "as any, but have no estimate.",
            "The data may set no upper limit, and the intervals do not show that."
        );
    }

    /// <summary>The first models, and a search's choice wherever it ranks.</summary>
    internal IEnumerable<ComparedModel> First(int most) => Models.Where((row, rank) => rank < most || row.IsChosen);

    /// <summary>Those, under a header.</summary>
    internal string[][] Table(int most)
    {
        // Only a search has its best first.
        most = IsRanked ? most : Models.Count;
        string heading = Models.Count > most ? $"First {most} of {Show.Count(Models.Count)} models:" : "Models:";
        var intervals = new IntervalColumn(First(most).Select(row => row.Interval));
        string[] header = [heading, "Total", intervals.Heading, "Deviance", "AIC", "AICc", "BIC", "Weight", ""];
        return [header, .. First(most).Select(row => Row(row, intervals))];
    }

    private string[] Row(ComparedModel row, IntervalColumn intervals) =>
        [
            row.Name,
            row.Estimate is null ? Show.Kebab(row.Status) : Show.Size(row.Estimate.Total),
            intervals.Cell(row.Interval),
            Show.Number(row.Deviance, "0.00"),
            Show.Number(row.Aic, "0.00"),
            Show.Number(row.Aicc, "0.00"),
            Show.Number(row.Bic, "0.00"),
            Show.Number(row.Weight, "0.000"),
            Remark(row),
        ];

    private string Remark(ComparedModel row)
    {
        string?[] remarks =
        [
            row.IsChosen ? "chosen" : null,
            IsOneSet || row.ComparableSet is null ? null : $"set {row.ComparableSet}",
            .. row.OwnWarnings.Select(warning => warning.Code),
        ];
        return string.Join(", ", remarks.OfType<string>().Distinct());
    }

    private static ComparedModel[] Rows((string Name, IPopulationFit Fit)[] fits)
    {
        if (fits.Length == 0)
            throw new ArgumentException("A comparison needs at least one fit.");
        (Criteria Criteria, int? Set)[] places = ComparableSets.Of([.. fits.Select(entry => entry.Fit)]);
        return
        [
            .. fits.Zip(places, (entry, place) => ComparedModel.Of(entry.Name, entry.Fit, place.Criteria, place.Set)),
        ];
    }

    private static AnalysisWarning NotComparable(ComparedModel[][] sets)
    {
        string message =
            "These fits do not share one likelihood and one table, so their AIC and BIC cannot be compared, and "
            + "they have no weights.";
        if (sets.Any(set => set.Length > 1))
        {
            message =
                sets.Length == 1
                    ? "Some of these fits have no likelihood, and so no weight."
                    : "These fits do not all share one likelihood, so their criteria and weights can be compared "
                        + "only within each set.";
        }
        return new AnalysisWarning("criteria-not-comparable", message, "Compare their estimates and assumptions.");
    }

    private static void Weigh(ComparedModel[] rows, ComparedModel[] estimated, InformationCriterion criterion)
    {
        double lowest = estimated.Min(row => row.Criterion(criterion));
        double Evidence(ComparedModel row) => Math.Exp((lowest - row.Criterion(criterion)) / 2);

        double sum = estimated.Sum(Evidence);
        foreach (ComparedModel row in rows)
            row.Weight = Evidence(row) / sum;
    }

    private static IEnumerable<AnalysisWarning> Cautions(ComparedModel[] estimated)
    {
        double aic = estimated.Min(row => row.Aic);
        double bic = estimated.Min(row => row.Bic);
        ComparedModel[] close = Array.FindAll(estimated, row => row.Aic <= aic + Close || row.Bic <= bic + Close);
        ComparedModel least = close.MinBy(row => row.Estimate!.Total)!;
        ComparedModel most = close.MaxBy(row => row.Estimate!.Total)!;
        if (most.Estimate!.Total <= Disagreement * least.Estimate!.Total)
            yield break;
        yield return new AnalysisWarning(
            "models-disagree",
            $"Models that fit about equally well (within {Close} of the best AIC or BIC) give totals from "
                + $"{Show.Size(least.Estimate.Total)} ({least.Name}) to {Show.Size(most.Estimate.Total)} "
                + $"({most.Name}).",
            "The data cannot choose between them. Report the range, or an interval from a bootstrap of the search, "
                + "and use what you know of how the lists are related."
        );
    }
}
