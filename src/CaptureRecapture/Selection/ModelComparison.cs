namespace CaptureRecapture;

/// <summary>
/// Several models' estimates side by side, with weights and an average where their likelihoods can be compared.
/// </summary>
public sealed class ModelComparison
{
    // Models within this much of the best criterion fit about equally well, and totals further apart than this ratio
    // disagree.
    private const double Close = 2;
    private const double Disagreement = 1.25;

    /// <summary>Compares fits of any kind, in the order given.</summary>
    /// <param name="fits">Each fit, with a name for it.</param>
    /// <param name="criterion">The criterion that the weights come from.</param>
    /// <exception cref="ArgumentException">There are no fits.</exception>
    public ModelComparison(
        IEnumerable<(string Name, IPopulationFit Fit)> fits,
        InformationCriterion criterion = InformationCriterion.Aic
    )
        : this(Rows([.. fits], out bool comparable), criterion, comparable, ranked: false) { }

    private ModelComparison(ComparedModel[] rows, InformationCriterion criterion, bool comparable, bool ranked)
    {
        double Value(ComparedModel row) =>
            row.Estimate is null ? double.PositiveInfinity
            : criterion == InformationCriterion.Aic ? row.Aic
            : row.Bic;
        Models = ranked ? [.. rows.OrderBy(row => Math.Round(Value(row), 6))] : [.. rows];
        ComparedModel[] estimated = Array.FindAll(rows, row => row.Estimate is not null);
        if (!comparable || estimated.Length == 0)
        {
            Warnings = comparable
                ? []
                :
                [
                    new AnalysisWarning(
                        "criteria-not-comparable",
                        "These fits do not share one likelihood and one table, so their AIC and BIC cannot be "
                            + "compared, and they have no weights.",
                        "Compare their estimates and assumptions."
                    ),
                ];
            return;
        }

        double lowest = estimated.Min(Value);
        double sum = estimated.Sum(row => Math.Exp((lowest - Value(row)) / 2));
        foreach (ComparedModel row in rows)
            row.Weight = Math.Exp((lowest - Value(row)) / 2) / sum;
        double mean = estimated.Sum(row => row.Weight * row.Estimate!.Total);
        AveragedEstimate = new PopulationEstimate(
            estimated[0].Estimate!.Observed,
            mean,
            estimated.Sum(row => row.Weight * double.Hypot(row.Estimate!.StandardError, row.Estimate.Total - mean))
        );

        double aic = estimated.Min(row => row.Aic);
        double bic = estimated.Min(row => row.Bic);
        ComparedModel[] close = Array.FindAll(estimated, row => row.Aic <= aic + Close || row.Bic <= bic + Close);
        ComparedModel least = close.MinBy(row => row.Estimate!.Total)!;
        ComparedModel most = close.MaxBy(row => row.Estimate!.Total)!;
        Warnings =
            most.Estimate!.Total <= Disagreement * least.Estimate!.Total
                ? []
                :
                [
                    new AnalysisWarning(
                        "models-disagree",
                        $"Models that fit about equally well (within {Close} of the best AIC or BIC) give totals "
                            + $"from {Show.Size(least.Estimate.Total)} ({least.Name}) to "
                            + $"{Show.Size(most.Estimate.Total)} ({most.Name}).",
                        "The data cannot choose between them. Report the range, or an interval from a bootstrap of "
                            + "the search, and use what you know of how the lists are related."
                    ),
                ];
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
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    /// <summary>The table (its first 25 rows), the average and the warnings.</summary>
    public override string ToString() =>
        string.Join('\n', [Show.Table(Table(25)), .. Average(), .. Warnings.Select(warning => $"Warning: {warning}")]);

    internal static ModelComparison Of(
        double observed,
        IEnumerable<(Func<string> Name, Score Score)> models,
        InformationCriterion criterion
    ) =>
        new(
            [
                .. models.Select(model => new ComparedModel(
                    model.Name,
                    !model.Score.Converged ? FitStatus.NotConverged
                        : double.IsNaN(model.Score.Total) ? FitStatus.NotEstimable
                        : FitStatus.Estimated,
                    double.IsNaN(model.Score.Total)
                        ? null
                        : new PopulationEstimate(observed, model.Score.Total, Math.Sqrt(model.Score.Variance)),
                    LikelihoodFit.AicOf(model.Score.LogLikelihood, model.Score.Parameters),
                    LikelihoodFit.BicOf(model.Score.LogLikelihood, model.Score.Parameters, observed),
                    model.Score.Deviance
                )),
            ],
            criterion,
            comparable: true,
            ranked: true
        );

    internal IEnumerable<string> Average() =>
        AveragedEstimate is null ? [] : [$"Model-averaged total: {AveragedEstimate}"];

    internal IEnumerable<string[]> Table(int most) =>
        Models
            .Take(most)
            .Select(row =>
                new[]
                {
                    row.Name,
                    row.Estimate is null ? Show.Kebab(row.Status) : Show.Size(row.Estimate.Total),
                    row.Interval?.Limits ?? "",
                    Show.Number(row.Deviance, "0.00"),
                    Show.Number(row.Aic, "0.00"),
                    Show.Number(row.Bic, "0.00"),
                    Show.Number(row.Weight, "0.000"),
                }
            )
            .Prepend([
                Models.Count > most ? $"First {most} of {Show.Count(Models.Count)} models:" : "Models:",
                "Total",
                "95% interval",
                "Deviance",
                "AIC",
                "BIC",
                "Weight",
            ]);

    private static ComparedModel[] Rows((string Name, IPopulationFit Fit)[] fits, out bool comparable)
    {
        static LikelihoodFit? Likelihood(IPopulationFit fit) => (fit as PopulationFit)?.Likelihood;
        static bool SameData(CaptureData a, CaptureData b) =>
            a.Histories.AsSpan().SequenceEqual(b.Histories)
            && a.Counts.AsSpan().SequenceEqual(b.Counts)
            && a.ListNames.Length == b.ListNames.Length;

        comparable =
            fits.Length > 0
                ? fits.All(entry =>
                    Likelihood(entry.Fit) is { } fit
                    && fit.Basis == Likelihood(fits[0].Fit)?.Basis
                    && SameData(fit.Data, fits[0].Fit.Data)
                )
                : throw new ArgumentException("A comparison needs at least one fit.");
        return
        [
            .. fits.Select(entry => new ComparedModel(
                () => entry.Name,
                entry.Fit.Status,
                entry.Fit.Status == FitStatus.Estimated ? entry.Fit.Estimate : null,
                Likelihood(entry.Fit)?.Aic ?? double.NaN,
                Likelihood(entry.Fit)?.Bic ?? double.NaN,
                (Likelihood(entry.Fit) as LogLinearFit)?.Deviance ?? double.NaN,
                () => entry.Fit.Interval()
            )),
        ];
    }
}
