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
        if (Solve(model, classes, Targets.Total(data), cancellationToken) is not { } solution)
            return new RecommendedFit(model, data, NotConverged, warnings);

        // A warning that names the cause says it best.
        PopulationEstimate estimate = solution.Estimates[0];
        if (!classes.Warnings.Exists(warning => warning.Code == PriorInfluence.Code))
            warnings.Add(PriorInfluence.Check(estimate, solution.UnderWiderPriors));
        return new RecommendedFit(model, data, Verdict.Of(estimate), [.. warnings, solution.Terms.Dropped()]);
    }

    internal override FitParts Describe() =>
        new(Verdict, model.Describe(Data))
        {
            Evaluate = Evaluate,
            CreateRefitter = (targets, token) => new ModelRefitter(this, targets, token),
            Notes = () => [$"Priors' standard deviations: {model.Priors}"],
        };

    // Null if the solver or the sampler fails.
    private static Solution? Solve(
        RecommendedModel model,
        CovariateClasses classes,
        Targets targets,
        CancellationToken cancellationToken
    )
    {
        var terms = new ModelTerms(classes.Data.ListNames.Length, classes.Rows);
        NormalPrior[] priors = terms.Priors(model.Priors);
        if (StudyLikelihood.Of(classes, terms, priors[0], model.Threads, cancellationToken) is not { } study)
            return null;

        var run = new PosteriorRun(study, targets, model.Seed, model.Threads, cancellationToken);
        PeakFinder finder = run.CreatePeakFinder();
        if (finder.FindAll(priors) is not { } peaks)
            return null;

        PopulationEstimate? UnderWiderPriors()
        {
            Peak[]? wider = finder.FindAll(terms.Priors(model.Priors, PriorInfluence.Widening));
            return wider is null ? null : run.Estimate(wider, roughly: true)?[0];
        }

        return run.Estimate(peaks) is { } estimates ? new Solution(terms, estimates, UnderWiderPriors) : null;
    }

    private PopulationEstimate[] Evaluate(Targets targets)
    {
        // A lone subgroup is the whole population.
        if (targets.Complete().Count <= 2 && targets.Sums.Length == 0)
            return [.. Enumerable.Repeat(Estimate, targets.Count)];

        PosteriorChecks.RequireRoom(targets);
        CovariateClasses classes = model.Classes(InformativeLists.Of(Data).Data, CancellationToken.None);
        Solution solution = Solve(model, classes, targets, CancellationToken.None)
            ?? throw new NotSupportedException(
                "The posterior of so many totals could not be sampled. Use fewer subgroups."
            );
        return [Estimate, .. solution.Estimates[1..]];
    }

    private sealed record Solution(
        ModelTerms Terms,
        PopulationEstimate[] Estimates,
        Func<PopulationEstimate?> UnderWiderPriors
    );
}
