namespace CaptureRecapture.Cli;

/// <summary>The words for the named models.</summary>
internal static class ModelNames
{
    public const string All =
        "independence, pairwise, quasi-symmetry, m0, mt, mb, mbh, mh-H or mth-H, where H is chao, poisson, darroch "
        + "or gamma";

    public const string Recommended = "recommended";

    /// <summary>The model of any family that a name alone sets up.</summary>
    public static PopulationModel Any(string name, int seed)
    {
        if (name == Recommended)
            return new RecommendedModel { Seed = seed };
        if (name == "latent-class")
            return new LatentClassModel { Seed = seed };
        if (name == "graphs")
            return new GraphAverageModel();
        if (Words.TryMember<ClassicEstimator>(name) is { } estimator)
            return new ClassicModel(estimator);
        return LogLinear(name)
            ?? throw Words.Unknown(
                "--model",
                name,
                [All, Recommended, "latent-class", "graphs", "or a classic estimator, such as chapman"]
            );
    }

    /// <summary>The one-list model that NAME[:KIND][=F] gives.</summary>
    public static OneListModel OneList(string text)
    {
        string[] halves = text.Split('=', 2, StringSplitOptions.TrimEntries);
        string[] names = halves[0].Split(':', 2, StringSplitOptions.TrimEntries);
        return new OneListModel(
            Words.Member<OneListEstimator>("--one-list", names[0]),
            halves is [_, string formula] ? formula : "1"
        )
        {
            OneInflation = names is [_, string kind]
                ? Words.Member<OneInflation>("The KIND of --one-list", kind)
                : null,
        };
    }

    /// <summary>The log-linear model with a name, or null.</summary>
    public static LogLinearModel? LogLinear(string name, int maxOrder = 2) =>
        name.Split('-') switch
        {
            ["independence"] => LogLinearModel.Independence(),
            ["pairwise"] => LogLinearModel.Pairwise(),
            ["quasi", "symmetry"] => LogLinearModel.QuasiSymmetry(maxOrder),
            ["m0"] => LogLinearModel.M0(),
            ["mt"] => LogLinearModel.Mt(),
            ["mb"] => LogLinearModel.Mb(),
            ["mbh"] => LogLinearModel.Mbh(),
            ["mh", string kind] => LogLinearModel.Mh(Words.Member<Heterogeneity>("The H of --model mh-H", kind)),
            ["mth", string kind] => LogLinearModel.Mth(Words.Member<Heterogeneity>("The H of --model mth-H", kind)),
            _ => null,
        };
}
