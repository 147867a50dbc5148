namespace CaptureRecapture;

/// <summary>All that is costly in a fit of the recommended model, and so is kept in a long job.</summary>
/// <param name="Estimates">Each target's estimate.</param>
/// <param name="UnderWiderPriors">The population's size under wider priors, if that was tried and has one.</param>
internal sealed record PosteriorSolution(PopulationEstimate[] Estimates, PopulationEstimate? UnderWiderPriors)
{
    /// <summary>Works it out; or gives null if the solver or the sampler fails.</summary>
    /// <param name="model">The model.</param>
    /// <param name="classes">The rows.</param>
    /// <param name="terms">The model's terms on those.</param>
    /// <param name="targets">What to estimate.</param>
    /// <param name="triesWider">Whether to try wider priors too, if they could matter.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static PosteriorSolution? Of(
        RecommendedModel model,
        CovariateClasses classes,
        ModelTerms terms,
        Targets targets,
        bool triesWider,
        CancellationToken cancellationToken
    )
    {
        PosteriorSolution? Solve()
        {
            NormalPrior[] priors = terms.Priors(model.Priors);
            if (StudyLikelihood.Of(classes, terms, priors[0], model.Threads, cancellationToken) is not { } study)
                return null;

            var run = new PosteriorRun(study, targets, model.Seed, model.Threads, cancellationToken);
            PeakFinder finder = run.CreatePeakFinder();
            if (finder.FindAll(priors) is not { } peaks || run.Estimate(peaks) is not { } estimates)
                return null;
            if (!triesWider || !PriorInfluence.CouldShift(estimates[0]))
                return new PosteriorSolution(estimates, null);

            Peak[]? wider = finder.FindAll(terms.Priors(model.Priors, PriorInfluence.Widening));
            return new PosteriorSolution(estimates, wider is null ? null : run.Estimate(wider, roughly: true)?[0]);
        }

        return LongJob.Keep(
            $"{model}; {targets}; wider priors {triesWider}",
            targets.Data,
            Solve,
            (writer, solution) => writer.WriteIfAny(solution, Write),
            reader => reader.ReadIfAny(Read)
        );
    }

    private static void Write(BinaryWriter writer, PosteriorSolution solution)
    {
        writer.WriteAll(solution.Estimates, PopulationEstimate.Write);
        writer.WriteIfAny(solution.UnderWiderPriors, PopulationEstimate.Write);
    }

    private static PosteriorSolution Read(BinaryReader reader) =>
        new(reader.ReadAll(PopulationEstimate.Read), reader.ReadIfAny(PopulationEstimate.Read));
}
