namespace CaptureRecapture;

/// <summary>A fitted <see cref="ClassicModel"/>.</summary>
internal sealed class ClassicFit : PopulationFit
{
    // With fewer in common than this, the two-list estimators are biased.
    private const int LeastOverlap = 7;

    // Below this sample coverage, Chao and Tsay's estimator is unstable.
    private const double LeastCoverage = 0.55;

    // The log-normal interval covers too little if the overlap or the number unobserved is below this, and the default
    // is then the exact one.
    private const int LeastForLogNormal = 20;

    private readonly bool hasExactInterval;
    private readonly ModelTraits traits;
    private readonly ClosedForms solved;

    private ClassicFit(ClassicModel model, ModelTraits traits, ClosedForms solved, Verdict verdict)
        : base(model, solved.Map.Data, verdict, Cautions(model, solved, verdict))
    {
        this.traits = traits;
        this.solved = solved;
        hasExactInterval = model.IsForTwoLists && solved.Map.Classes == 1;
    }

    public static ClassicFit Create(ClassicModel model, CaptureData data)
    {
        ulong[] histories = model.IsForTwoLists
            ? [1, 2, 3]
            : [.. Vectors.Generate(data.RowCount, data.OutcomeAt).Distinct().Order()];
        Covariate[] strata = model.Stratum is null ? [] : [data.GetCovariate(model.Stratum)];
        var map = new CellMap(data, strata, histories.Length + 1, history =>
            Array.BinarySearch(histories, history) + 1
        );
        var solved = new ClosedForms(model, map, histories);
        Replicate result = new CellRefitter(map, Targets.Total(data), [], () => solved).FitObserved();
        return new ClassicFit(model, model.Describe(data), solved, Judge(model, solved, result));
    }

    public override ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null)
    {
        // A fit with no estimate throws its own reason here.
        PopulationEstimate estimate = Estimate;
        if (solved is { OfSummary: not null, Map.Classes: 1 })
            return solved.SummaryOf(0).Interval(estimate, level, method) ?? estimate.Interval(level, method);
        if (!hasExactInterval)
            return estimate.Interval(level, method);
        return TwoListInterval(estimate, 0, level, method);
    }

    internal override FitParts Describe() =>
        new(Verdict, traits)
        {
            Evaluate = Evaluate,
            CreateRefitter = (targets, _) => CreateRefitter(targets, forReplicates: true),
        };

    private static string Within(CellMap map, int stratum) =>
        map.Factors.Length == 0 ? "" : $" where {map.Describe(stratum)}";

    private static Verdict Judge(ClassicModel model, ClosedForms solved, Replicate result)
    {
        CellMap map = solved.Map;
        string remedy = map.Classes == 1 ? "" : " Merge that stratum with a similar one.";

        int unbounded = map.FirstClass(solved.Expected, double.IsPositiveInfinity);
        if (unbounded >= 0)
        {
            string where = Within(map, unbounded);
            string why = model.IsForTwoLists
                ? $"nobody is on both lists{where}"
                : $"the lists overlap too little{where} for the sample-coverage equation to have a solution";
            if (solved.OfSummary is { } estimator)
                why = estimator.WhyUnbounded + where;
            return Verdict.Unbounded($"The estimate is unbounded: {why}.{remedy}");
        }

        int arbitrary = map.FirstClass(solved.Expected, double.IsNaN);
        if (arbitrary >= 0)
        {
            string why = solved.OfSummary is null ? "a list has nobody on it" : "nobody was caught once marks were out";
            return Verdict.NotEstimable($"The estimate is arbitrary: {why}{Within(map, arbitrary)}.{remedy}");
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
            if (Labels.Check(strata) is { } misspelling)
                yield return misspelling;
        }

        if (CatchChecks.SeveralSeries(solved.Map.Data) is { } several)
            yield return several;
        if (verdict.Estimate is null)
            yield break;
        if (solved.OfSummary is not null)
        {
            IEnumerable<AnalysisWarning> all = Enumerable
                .Range(0, solved.Map.Classes)
                .SelectMany(stratum => solved.SummaryOf(stratum).Cautions(Within(solved.Map, stratum)));
            foreach (AnalysisWarning warning in all.DistinctBy(warning => warning.Code))
                yield return warning;
            yield break;
        }

        int nested = solved.Map.FirstClass(solved.Expected, unobserved => unobserved == 0);
        if (model.IsForTwoLists && solved.Map.Classes > 1 && nested >= 0)
        {
            yield return new AnalysisWarning(
                Plausibility.ZeroWidth,
                $"One list holds everyone seen{Within(solved.Map, nested)}, so that stratum adds nothing to the "
                    + "standard error, and the interval is too narrow.",
                "Merge it with a similar stratum, or estimate it on its own, which gives an exact interval."
            );
        }

        double least = model.IsForTwoLists ? LeastOverlap : LeastCoverage;
        int thin = Array.FindIndex(solved.Overlaps, overlap => overlap < least);
        if (thin >= 0)
            yield return model.IsForTwoLists ? SmallOverlap(solved, thin) : LowCoverage(model, solved, thin);
    }

    private static AnalysisWarning SmallOverlap(ClosedForms solved, int stratum)
    {
        double overlap = solved.Overlaps[stratum];
        string problem =
            overlap == 0
                ? "With no overlap the data sets no upper limit, and gives only a lower bound: that of the interval."
                : $"With fewer than {LeastOverlap} the estimate is biased and unstable.";
        string remedy =
            solved.Map.Classes > 1
                ? "Merge small strata: the interval cannot be relied on."
                : "Report the exact interval with it.";
        string common = overlap == 0 ? "nobody" : $"only {Show.Count(overlap)}";
        return new AnalysisWarning(
            "small-overlap",
            $"The lists have {common} in common{Within(solved.Map, stratum)}.",
            $"{problem} {remedy}"
        );
    }

    private static AnalysisWarning LowCoverage(ClassicModel model, ClosedForms solved, int stratum)
    {
        string advice = "Read this total as a bound: a lower one if the lists attract the same individuals.";
        if (model.Estimator == ClassicEstimator.SampleCoverage)
        {
            PopulationFit oneStep = new ClassicModel(ClassicEstimator.SampleCoverageOneStep)
            {
                Stratum = model.Stratum,
            }.Fit(solved.Map.Data);
            advice =
                oneStep.Status == FitStatus.Estimated
                    ? $"The one-step estimate, {oneStep.Estimate}, is steadier. "
                        + "Read it as a bound: a lower one if the lists attract the same individuals."
                    : "Compare with a log-linear model.";
        }

        return new AnalysisWarning(
            "low-coverage",
            $"The sample coverage is only {Show.Percent(Math.Round(solved.Overlaps[stratum], 2))}"
                + $"{Within(solved.Map, stratum)}, and below {Show.Percent(LeastCoverage)} the estimator is "
                + "unstable.",
            advice
        );
    }

    private ConfidenceInterval TwoListInterval(
        PopulationEstimate estimate,
        int stratum,
        double level,
        IntervalMethod? method
    )
    {
        // After the cell of the unobserved come those on the first list alone, on the second alone, and on both.
        ReadOnlySpan<double> cells = solved.Counts.AsSpan(solved.Map.UnobservedCell(stratum) + 1, 3);
        bool isSmall = Math.Min(cells[2], estimate.Unobserved) < LeastForLogNormal;
        if (method == IntervalMethod.Exact || (method is null && isSmall))
            return new ExactInterval(cells[0], cells[1], cells[2]).At(level);
        return estimate.Interval(level, method);
    }

    private PopulationEstimate[] Evaluate(Targets targets)
    {
        PopulationEstimate[] estimates = CreateRefitter(targets, forReplicates: false).FitObserved().Estimates(targets);
        if (solved.Map.Classes == 1)
            return [.. estimates.Select((estimate, target) => WithShareOfLimit(estimate, targets.UnitOf(target)))];

        bool subgroupsAreStrata = targets.Subgroups?.Columns.SequenceEqual(solved.Map.Classifiers) == true;
        if (!traits.MayHaveExactInterval || !subgroupsAreStrata)
            return estimates;

        PopulationEstimate AsStratum(PopulationEstimate estimate, int stratum) =>
            estimate.WithInterval(level => TwoListInterval(estimate, stratum, level, null));
        return [estimates[0], .. estimates[1..targets.FirstSum].Select(AsStratum), .. estimates[targets.FirstSum..]];
    }

    // In a small study the estimator's own upper limit is far above what the standard error gives, which may be
    // nothing. Those missed are taken to be like those seen, so a subtotal reaches its share of that limit.
    private PopulationEstimate WithShareOfLimit(PopulationEstimate subtotal, double unit)
    {
        ConfidenceInterval Reaching(double level)
        {
            ConfidenceInterval usual = subtotal.WithUnit(unit).Interval(level);
            double upper = Interval(level).Upper;
            if (upper <= Estimate.Interval(level).Upper)
                return usual;
            double individuals = Math.Ceiling(subtotal.Observed / unit * ((upper / Estimate.Observed) - 1));
            double reach = subtotal.Observed + (unit * individuals);
            return new ConfidenceInterval(usual.Lower, Math.Max(usual.Upper, reach), level, usual.Method);
        }

        return subtotal.HasStandardError && subtotal.Kind != TotalKind.SignedSum && subtotal.Observed > 0
            ? subtotal.WithInterval(Reaching)
            : subtotal;
    }

    private CellRefitter CreateRefitter(Targets targets, bool forReplicates)
    {
        // A stratum is one subgroup of the whole, and has one value of whatever else is the same in all its rows.
        bool Varies(Covariate column) => column.FirstRow(row => !column.AreEqual(row, 0)) >= 0;
        if (Data.Details.AreCatches && targets.Columns.FirstOrDefault(Varies) is { } varying)
        {
            throw new NotSupportedException(
                $"A row for each occasion says nothing of the individuals, so there are no totals over "
                    + $"{Show.Quote(varying.Name)}. If it names sites, use {OptionNames.Of("StratifiedModel.Columns")}."
            );
        }
        return new CellRefitter(solved.Map, targets, solved.Expected, () => solved.CreateAnother(forReplicates));
    }
}
