namespace CaptureRecapture;

/// <summary>A fitted <see cref="ModelAverage"/>. Its interval is log-normal.</summary>
public sealed class AveragedFit : PopulationFit
{
    // Models with less weight than this are left out of the subgroups, which need each one fitted in full.
    private const double LeastWeight = 1e-9;

    // A covariate counts as modelled if models with this much of the weight have it.
    private const double ModelledWeight = 0.5;

    private const int MostModelsShown = 10;

    private readonly ModelAverage model;

    internal AveragedFit(ModelAverage model, CaptureData data, ModelComparison comparison)
        : base(model, data, Judge(comparison), Cautions(data, comparison))
    {
        this.model = model;
        Comparison = comparison;
    }

    /// <summary>The models, with their totals and weights.</summary>
    public ModelComparison Comparison { get; }

    private ComparedModel[] Weighty => [.. Comparison.Models.Where(row => row.Weight > LeastWeight)];

    internal override FitParts Describe()
    {
        ModelTraits traits = model.Describe(Data);
        return new FitParts(Verdict, traits)
        {
            Modelled = traits.Columns.Length == 0 ? [] : Modelled(),
            Candidates = () => Comparison.Table(MostModelsShown),
            Fullest = Comparison.Fullest,
            Evaluate = Evaluate,
            CreateRefitter = (targets, token) => new ModelRefitter(this, targets, token),
        };
    }

    private static Verdict Judge(ModelComparison comparison)
    {
        if (comparison.AveragedEstimate is { } average)
            return Verdict.Of(average);
        Verdict first = FitParts.Of(comparison.Models[0].Fit).Verdict;
        string why = first.Reason ?? "too few were seen for its criterion.";
        return first with
        {
            Status = first.Estimate is null ? first.Status : FitStatus.NotEstimable,
            Estimate = null,
            Reason = $"None of the models can be weighed. For {Show.Quote(comparison.Models[0].Name)}: {why}",
        };
    }

    private static IEnumerable<AnalysisWarning> Cautions(CaptureData data, ModelComparison comparison)
    {
        if (comparison.AveragedEstimate is null)
            return [];
        ComparedModel best = comparison.Models.MaxBy(row => row.Weight)!;
        IEnumerable<string> saidAlready =
        [
            Plausibility.BelowKnown,
            SearchFit.SelectionIgnored,
            .. data.Warnings.Select(warning => warning.Code),
        ];
        return
        [
            .. comparison.Warnings,
            .. ModelComparison.Omitted(comparison.Models, comparison.Criterion),
            .. GatheredWarnings.Of([best.Fit], saidAlready, _ => $"In the weightiest model, {Show.Quote(best.Name)}: "),
        ];
    }

    private string[] Modelled()
    {
        var weights = Weighty.SelectMany(row => FitParts.Of(row.Fit).Modelled.Select(name => (Name: name, row.Weight)));
        return
        [
            .. weights
                .GroupBy(entry => entry.Name)
                .Where(column => column.Sum(entry => entry.Weight) >= ModelledWeight)
                .Select(column => column.Key),
        ];
    }

    private PopulationEstimate[] Evaluate(Targets targets)
    {
        ComparedModel[] rows = Weighty;
        PopulationEstimate[][] each = Array.ConvertAll(rows, row => targets.Read(row.Fit));
        double[] weights = Array.ConvertAll(rows, row => row.Weight);
        return Vectors.Generate(targets.Count, target =>
            ModelComparison.Average(Array.ConvertAll(each, estimates => estimates[target]), weights)
        );
    }
}
