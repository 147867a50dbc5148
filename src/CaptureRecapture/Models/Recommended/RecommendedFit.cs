namespace CaptureRecapture;

/// <summary>
/// A fitted <see cref="RecommendedModel"/>. It keeps only the total's posterior, since an analysis can hold thousands
/// of fits, and draws again for subgroups and sums.
/// </summary>
internal sealed class RecommendedFit : PopulationFit
{
    private static readonly Verdict NotConverged = new(
        FitStatus.NotConverged,
        null,
        "The posterior could not be sampled. "
            + "Use fewer covariates or levels, merge lists that hold few individuals, or narrow the priors."
    );

    private readonly RecommendedModel model;

    private RecommendedFit(
        RecommendedModel model,
        CaptureData data,
        Verdict verdict,
        IEnumerable<AnalysisWarning?> warnings
    )
        : base(model, data, verdict, warnings.OfType<AnalysisWarning>())
    {
        this.model = model;
    }

    public static RecommendedFit Of(RecommendedModel model, CaptureData data, CancellationToken cancellationToken)
    {
        // A mistake in the formula is reported even where there is no estimate.
        (CaptureData used, AnalysisWarning[] leftOut) = InformativeLists.Of(data);
        CovariateClasses classes = model.Classes(used, cancellationToken);
        List<AnalysisWarning?> warnings = [.. leftOut, .. classes.Warnings];
        if (used.HasNoOverlap)
            return new RecommendedFit(model, data, PosteriorChecks.NoOverlap, warnings);

        // A warning that names the cause says it best.
        bool checksPriors = !classes.Warnings.Exists(warning => warning.Code == PriorInfluence.Code);
        ModelTerms terms = TermsOf(classes);
        var solution = PosteriorSolution.Of(
            model,
            classes,
            terms,
            Targets.Total(data),
            checksPriors,
            cancellationToken
        );
        if (solution is null)
            return new RecommendedFit(model, data, NotConverged, warnings);

        PopulationEstimate estimate = solution.Estimates[0].WithSplit(classes.Data.ListNames.Length > 2 ? 0 : 1);
        if (checksPriors)
            warnings.Add(PriorInfluence.Check(estimate, solution.UnderWiderPriors));
        return new RecommendedFit(model, data, Verdict.Of(estimate), [.. warnings, terms.Dropped()]);
    }

    internal override FitParts Describe() =>
        new(Verdict, model.Describe(Data))
        {
            Evaluate = Evaluate,
            CreateRefitter = (targets, token) => new ModelRefitter(this, targets, token),
            Notes = () => [PriorsInUse()],
        };

    private static ModelTerms TermsOf(CovariateClasses classes) => new(classes.Data.ListNames.Length, classes.Rows);

    private string PriorsInUse()
    {
        int lists = InformativeLists.Of(Data).Data.ListNames.Length;
        bool hasSlopes = model.Describe(Data).Columns.Length > 0;
        return $"Priors' standard deviations: {model.Priors.InUse(lists, hasSlopes)}";
    }

    private PopulationEstimate[] Evaluate(Targets targets)
    {
        // A lone subgroup is the whole population.
        if (targets.Complete().Count <= 2 && targets.Sums.Length == 0)
            return [.. Enumerable.Repeat(Estimate, targets.Count)];

        PosteriorChecks.RequireRoom(targets);
        CovariateClasses classes = model.Classes(InformativeLists.Of(Data).Data, CancellationToken.None);
        PosteriorSolution solution = PosteriorSolution.Of(
            model,
            classes,
            TermsOf(classes),
            targets,
            triesWider: false,
            CancellationToken.None
        )
            ?? throw new NotSupportedException(
                "The posterior of so many totals could not be sampled. Use fewer subgroups."
            );
        return [Estimate, .. solution.Estimates.Skip(1).Select(one => one.WithSplit(Estimate.TwoListShare))];
    }
}
