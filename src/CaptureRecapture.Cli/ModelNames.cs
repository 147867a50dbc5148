namespace CaptureRecapture.Cli;

/// <summary>The words for the named log-linear models.</summary>
internal static class ModelNames
{
    public const string All =
        "independence, pairwise, quasi-symmetry, m0, mt, mb, mbh, mh-H or mth-H, where H is chao, poisson, darroch "
        + "or gamma";

    /// <summary>The model with a name, or null.</summary>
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
