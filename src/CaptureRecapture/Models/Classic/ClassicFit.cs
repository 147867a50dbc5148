namespace CaptureRecapture;

/// <summary>A fitted <see cref="ClassicModel"/>.</summary>
internal sealed class ClassicFit : PopulationFit
{
    // With fewer in common than this, the two-list estimators are biased.
    private const int LeastOverlap = 7;

    // Below this sample coverage, Chao and Tsay's estimator is unstable.
    private const double LeastCoverage = 0.55;

    private readonly ModelTraits traits;
    private readonly ClosedForms solved;

    private ClassicFit(ClassicModel model, ModelTraits traits, ClosedForms solved, Verdict verdict)
        : base(model, solved.Map.Data, verdict, Cautions(model, solved, verdict))
    {
        this.traits = traits;
        this.solved = solved;
    }

    public static ClassicFit Create(ClassicModel model, CaptureData data)
    {
        ulong[] histories = model.IsForTwoLists ? [1, 2, 3] : [.. data.Histories.Distinct().Order()];
        Covariate[] strata = model.Stratum is null ? [] : [data.GetCovariate(model.Stratum)];
        var map = new CellMap(data, strata, histories.Length + 1, history =>
            Array.BinarySearch(histories, history) + 1
        );
        var solved = new ClosedForms(model, map, histories);
        Replicate result = new CellRefitter(map, Targets.Total(data), [], () => solved).FitObserved();
        return new ClassicFit(model, model.Describe(data), solved, Judge(model, solved, result));
    }

    internal override FitParts Describe() =>
        new(Verdict, traits)
        {
            Evaluate = targets => CreateRefitter(targets).FitObserved().Estimates(targets),
            CreateRefitter = (targets, _) => CreateRefitter(targets),
        };

    private static string Within(CellMap map, int stratum) =>
        map.Factors.Length == 0 ? "" : $" where {map.Describe(stratum)}";

    private static Verdict Judge(ClassicModel model, ClosedForms solved, Replicate result)
    {
        CellMap map = solved.Map;
        string remedy = model.Stratum is null ? "" : " Merge that stratum with a similar one.";

        int unbounded = map.FirstClass(solved.Expected, double.IsPositiveInfinity);
        if (unbounded >= 0)
        {
            string where = Within(map, unbounded);
            string why = model.IsForTwoLists
                ? $"nobody is on both lists{where}"
                : $"the lists overlap too little{where} for the sample-coverage equation to have a solution";
            return Verdict.Unbounded($"The estimate is unbounded: {why}.{remedy}");
        }

        int arbitrary = map.FirstClass(solved.Expected, double.IsNaN);
        if (arbitrary >= 0)
        {
            return Verdict.NotEstimable(
                $"The estimate is arbitrary: a list has nobody on it{Within(map, arbitrary)}.{remedy}"
            );
        }
        if (solved.TooSmall >= 0)
        {
            return Verdict.Vanishing(
                $"The estimator gives fewer individuals than were observed{Within(map, solved.TooSmall)}. "
                    + "Use a log-linear model."
            );
        }
        return Verdict.Of(result.Estimate(0));
    }

    private static IEnumerable<AnalysisWarning> Cautions(ClassicModel model, ClosedForms solved, Verdict verdict)
    {
        foreach (Covariate strata in solved.Map.Factors)
        {
            if (strata.SimilarLevels() is { } misspelling)
                yield return misspelling;
        }

        double least = model.IsForTwoLists ? LeastOverlap : LeastCoverage;
        int thin = Array.FindIndex(solved.Overlaps, overlap => overlap < least);
        if (verdict.Estimate is null || thin < 0)
            yield break;
        string where = Within(solved.Map, thin);
        yield return model.IsForTwoLists
            ? SmallOverlap(solved.Overlaps[thin], where)
            : LowCoverage(solved.Overlaps[thin], where);
    }

    private static AnalysisWarning SmallOverlap(double overlap, string where)
    {
        string advice =
            overlap == 0
                ? "With no overlap the data sets no upper limit: "
                    + "read the total as a lower bound, and do not rely on the interval."
                : $"With fewer than {LeastOverlap} the estimate is biased and unstable. "
                    + "Merge small strata, and report the interval with it.";
        return new AnalysisWarning(
            "small-overlap",
            $"The lists have only {Show.Count(overlap)} in common{where}.",
            advice
        );
    }

    private static AnalysisWarning LowCoverage(double coverage, string where) =>
        new(
            "low-coverage",
            $"The sample coverage is only {Show.Percent(Math.Round(coverage, 2))}{where}.",
            $"Below {Show.Percent(LeastCoverage)} the estimator is unstable; read the one-step estimate as a bound."
        );

    private CellRefitter CreateRefitter(Targets targets) =>
        new(solved.Map, targets, solved.Expected, solved.CreateAnother);
}
