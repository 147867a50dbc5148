namespace CaptureRecapture;

/// <summary>
/// Several models' estimates side by side, with weights and an average where their likelihoods can be compared.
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
        : this(fits.ToArray(), criterion) { }

    private ModelComparison((string Name, IPopulationFit Fit)[] fits, InformationCriterion criterion)
        : this(
            [.. fits.Select(entry => ComparedModel.Of(entry.Name, entry.Fit))],
            criterion,
            AreComparable([.. fits.Select(entry => entry.Fit)]),
            ranked: false
        ) { }

    private ModelComparison(ComparedModel[] rows, InformationCriterion criterion, bool comparable, bool ranked)
    {
        Models = ranked ? [.. rows.OrderBy(row => Math.Round(row.Criterion(criterion), RankingDecimals))] : [.. rows];
        if (!comparable)
        {
            Warnings =
            [
                new AnalysisWarning(
                    "criteria-not-comparable",
                    "These fits do not share one likelihood and one table, so their AIC and BIC cannot be compared, "
                        + "and they have no weights.",
                    "Compare their estimates and assumptions."
                ),
            ];
            return;
        }

        ComparedModel[] estimated = Array.FindAll(rows, row => row.Estimate is not null);
        if (estimated.Length == 0)
            return;
        Weigh(rows, estimated, criterion);
        AveragedEstimate = Average(estimated);
        Warnings = [.. Cautions(estimated)];
    }

    /// <summary>
    /// The models. Those of a search are ranked, best first, with any that have no estimate at the end.
    /// </summary>
    public IReadOnlyList<ComparedModel> Models { get; }

    /// <summary>
    /// The weighted mean of the totals, with Buckland's standard error, which includes their spread. Null if there are
    /// no weights.
    /// </summary>
    public PopulationEstimate? AveragedEstimate { get; }

    /// <summary>Whether the models disagree, or cannot be compared.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; } = [];

    /// <summary>The table (its first 25 rows), the average and the warnings.</summary>
    public override string ToString()
    {
        string text = Show.Table(Table(MostRowsShown));
        if (AveragedEstimate is not null)
            text += "\n" + DescribeAverage(AveragedEstimate);
        return FitText.WithWarnings(text, Warnings, separator: "\n");
    }

    /// <summary>Ranks the models of one search, which all share a likelihood.</summary>
    internal static ModelComparison Ranked(IEnumerable<ComparedModel> models, InformationCriterion criterion) =>
        new([.. models], criterion, comparable: true, ranked: true);

    internal static string DescribeAverage(PopulationEstimate average) => $"Model-averaged total: {average}";

    /// <summary>The first rows, under a header.</summary>
    internal string[][] Table(int most)
    {
        string heading = Models.Count > most ? $"First {most} of {Show.Count(Models.Count)} models:" : "Models:";
        string[] header = [heading, "Total", "95% interval", "Deviance", "AIC", "BIC", "Weight"];
        return [header, .. Models.Take(most).Select(Row)];
    }

    private static string[] Row(ComparedModel row) =>
        [
            row.Name,
            row.Estimate is null ? Show.Kebab(row.Status) : Show.Size(row.Estimate.Total),
            row.Interval?.Limits ?? "",
            Show.Number(row.Deviance, "0.00"),
            Show.Number(row.Aic, "0.00"),
            Show.Number(row.Bic, "0.00"),
            Show.Number(row.Weight, "0.000"),
        ];

    private static bool AreComparable(IPopulationFit[] fits)
    {
        if (fits.Length == 0)
            throw new ArgumentException("A comparison needs at least one fit.");
        static string? Basis(IPopulationFit fit) => FitParts.Of(fit).Likelihood?.Result.Basis;

        string? basis = Basis(fits[0]);
        return basis is not null && fits.All(fit => Basis(fit) == basis && SameData(fit.Data, fits[0].Data));
    }

    private static bool SameData(CaptureData a, CaptureData b) =>
        a.Histories.AsSpan().SequenceEqual(b.Histories)
        && a.Counts.AsSpan().SequenceEqual(b.Counts)
        && a.ListNames.Length == b.ListNames.Length;

    private static void Weigh(ComparedModel[] rows, ComparedModel[] estimated, InformationCriterion criterion)
    {
        double lowest = estimated.Min(row => row.Criterion(criterion));
        double Evidence(ComparedModel row) => Math.Exp((lowest - row.Criterion(criterion)) / 2);

        double sum = estimated.Sum(Evidence);
        foreach (ComparedModel row in rows)
            row.Weight = Evidence(row) / sum;
    }

    private static PopulationEstimate Average(ComparedModel[] estimated)
    {
        double mean = estimated.Sum(row => row.Weight * row.Estimate!.Total);
        double error = estimated.Sum(row =>
            row.Weight * double.Hypot(row.Estimate!.StandardError, row.Estimate.Total - mean)
        );
        return new PopulationEstimate(estimated[0].Estimate!.Observed, mean, error);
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
