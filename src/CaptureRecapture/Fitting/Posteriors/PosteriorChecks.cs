namespace CaptureRecapture;

/// <summary>What the Bayesian models all refuse, and warn of.</summary>
internal static class PosteriorChecks
{
    public const string PriorDecides = "prior-decides";

    public const string WhyNoResampling =
        "A Bayesian estimate has its credible interval, and a bootstrap would lose the allowance that its "
        + "priors make. Leave the bootstrap out, or use another model.";

    public static Verdict NoOverlap { get; } =
        Verdict.Unbounded(
            "The estimate is unbounded: nobody is on more than one list, so the lists do not overlap. "
                + "Any number would come from the prior alone."
        );

    /// <summary>The traits of a Bayesian model that reads only the table of histories.</summary>
    public static ModelTraits OfTableModel(PopulationModel model, CaptureData data, string assumption) =>
        new(data, [])
        {
            Assumptions = [assumption],
            HowToModel = ModelTraits.EstimateWithin,
            WhyNoSimulation = ModelTraits.CannotSimulate(model),
            WhyNoResampling = WhyNoResampling,
        };

    /// <summary>Refuses more totals than there is memory to keep the posteriors of.</summary>
    public static void RequireRoom(Targets targets) =>
        Require.Room(
            (double)targets.Count * PosteriorDraws.Size,
            $"The posteriors of {Show.Count(targets.Count, "total")}",
            "Use fewer subgroups."
        );
}
