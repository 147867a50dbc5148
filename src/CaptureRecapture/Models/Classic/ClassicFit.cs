namespace CaptureRecapture;

/// <summary>A fitted <see cref="ClassicModel"/>.</summary>
internal sealed class ClassicFit : PopulationFit
{
    private readonly Func<Targets, ClassicRefitter> createRefitter;

    private ClassicFit(
        ClassicModel model,
        CaptureData data,
        Verdict verdict,
        IEnumerable<AnalysisWarning> warnings,
        Func<Targets, ClassicRefitter> createRefitter
    )
        : base(model, data, verdict, warnings) => this.createRefitter = createRefitter;

    internal override string? WhyNoSimulation => null;

    internal override IEnumerable<string> Assumptions =>
        [
            ((ClassicModel)Model).IsForTwoLists
                ? "Within each stratum, if there are any, the two lists are independent, and everyone is equally "
                    + "likely to be on at least one of them."
                : "The lists depend on each other in pairs, as measured among those seen; "
                    + "any dependence among three or more is negligible.",
        ];

    public static ClassicFit Create(ClassicModel model, CaptureData data)
    {
        ulong[] histories = model.IsForTwoLists ? [1, 2, 3] : [.. data.Histories.Distinct().Order()];
        var map = new CellMap(data, model.Reads(data), histories.Length + 1, history =>
            Array.BinarySearch(histories, history) + 1
        );
        var solved = new ClassicRefitter(model, map, histories, Targets.Total(data), []);
        Replicate result = solved.FitObserved();
        int Find(Func<int, bool> test) => Enumerable.Range(0, map.Classes).FirstOrDefault(test, -1);
        string Within(int stratum) => model.Stratum is null ? "" : $" where {map.Describe(stratum)}";
        string remedy = model.Stratum is null ? "" : " Merge that stratum with a similar one.";

        Verdict verdict = (
            Find(s => double.IsPositiveInfinity(solved.Fitted[s * map.PerClass])),
            Find(s => double.IsNaN(solved.Fitted[s * map.PerClass]))
        ) switch
        {
            (>= 0 and var stratum, _) => Verdict.Unbounded(
                model.IsForTwoLists
                    ? $"The estimate is unbounded: nobody is on both lists{Within(stratum)}.{remedy}"
                    : $"The estimate is unbounded: the lists overlap too little{Within(stratum)} for the "
                        + $"sample-coverage equation to have a solution.{remedy}"
            ),
            (_, >= 0 and var stratum) => Verdict.NotEstimable(
                $"The estimate is arbitrary: a list has nobody on it{Within(stratum)}.{remedy}"
            ),
            _ when solved.TooSmall >= 0 => Verdict.NotEstimable(
                $"The estimator gives fewer individuals than were observed{Within(solved.TooSmall)}. "
                    + "Use a log-linear model."
            ) with
            {
                Vanishes = true,
            },
            _ => Verdict.Of(result.Estimate(0)),
        };

        List<AnalysisWarning> warnings =
        [
            .. map.Factors.Select(factor => factor.SimilarLevels()).OfType<AnalysisWarning>(),
        ];
        if (
            verdict.Estimate is not null
            && Find(s => solved.Overlaps[s] < (model.IsForTwoLists ? 7 : 0.55)) is >= 0 and var thin
        )
        {
            warnings.Add(
                model.IsForTwoLists
                    ? new AnalysisWarning(
                        "small-overlap",
                        $"The lists have only {Show.Count(solved.Overlaps[thin])} in common{Within(thin)}.",
                        solved.Overlaps[thin] == 0
                            ? "With no overlap the data sets no upper limit: "
                                + "read the total as a lower bound, and do not rely on the interval."
                            : "With fewer than 7 the estimate is biased and unstable. "
                                + "Merge small strata, and report the interval with it."
                    )
                    : new AnalysisWarning(
                        "low-coverage",
                        "The sample coverage is only "
                            + $"{Show.Percent(Math.Round(solved.Overlaps[thin], 2))}{Within(thin)}.",
                        "Below 55% the estimator is unstable; read the one-step estimate as a bound."
                    )
            );
        }

        return new ClassicFit(model, data, verdict, warnings, targets => new ClassicRefitter(
            model,
            map,
            histories,
            targets,
            solved.Fitted
        ));
    }

    internal override Refitter CreateRefitter(Targets targets, CancellationToken cancellationToken) =>
        createRefitter(targets);

    internal override PopulationEstimate[] Evaluate(Targets targets) =>
        createRefitter(targets).FitObserved().Estimates(targets);
}
