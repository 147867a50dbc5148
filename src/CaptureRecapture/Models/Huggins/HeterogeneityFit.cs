namespace CaptureRecapture;

/// <summary>
/// Fits a Huggins model that has a <see cref="RandomEffect"/>, and judges whether its answer can stand.
/// </summary>
internal static class HeterogeneityFit
{
    public const string Option = "HugginsModel.WithHeterogeneity()";

    // A finer quadrature may move the total by this share of its standard error, or by a hundredth of an individual.
    private const double QuadratureError = 0.02;
    private const double LeastError = 0.01;

    // A mixture whose standard error is above this share of the unobserved often has no upper limit at all.
    private const double LargestRelativeError = 0.5;

    // With fewer missed than this, the count's own variance makes the standard error so large.
    private const double LeastUnobserved = 5;

    // The first is RMark's default. Each is used only if the next agrees with it.
    private static readonly int[] Orders = [101, 301, 901, 2701];

    /// <param name="effect">The kind of heterogeneity.</param>
    /// <param name="solve">Fits the model with some classes.</param>
    public static LogitSolution Solve(RandomEffect effect, Func<Mixing, LogitSolution> solve)
    {
        LogitSolution solution = solve(MixingOf(effect));
        CaptureData data = solution.Likelihood.Data;
        int fewestGaps = data.Details.Gaps?.Min(gaps => (int)ulong.PopCount(gaps)) ?? 0;
        int lists = data.ListNames.Length - fewestGaps;
        int needed = LeastLists(effect);
        if (lists < needed)
        {
            string has = fewestGaps == 0 ? $"there are {lists}" : $"nobody was surveyed on more than {lists}";
            string other = data.Details.HasGapsOrLosses ? "" : $", or use {OptionNames.Of("RecommendedModel")}";
            return solution.Overruled(
                Verdict.NotEstimable(
                    $"The estimate is arbitrary: {Name(effect)} takes {needed} lists or more, and {has}. "
                        + $"Leave out {OptionNames.Of(Option)}{other}."
                )
            );
        }
        return effect == RandomEffect.Mixture ? solution : WithEnoughNodes(solution, solve);
    }

    /// <summary>
    /// The numbers caught once, twice… have one degree of freedom fewer than there are lists, and the intercept takes
    /// another. Covariates add none that do not rest on the shape of the logistic curve.
    /// </summary>
    public static int LeastLists(RandomEffect effect) => MixingOf(effect).Parameters + 2;

    public static Mixing MixingOf(RandomEffect effect) =>
        effect == RandomEffect.Mixture ? Mixing.TwoClasses : Mixing.Normal(Orders[0]);

    public static string Name(RandomEffect effect) =>
        effect == RandomEffect.Mixture ? "a mixture of two classes" : "logit-normal heterogeneity";

    /// <summary>For a mixture, its classes in words.</summary>
    public static string[] Notes(LogitSolution solution)
    {
        if (!HasClasses(solution))
            return [];

        double gap = solution.Result.Coefficients[^2].Estimate;
        string share = Show.Percent(Math.Round(LaneMath.Logistic(solution.Coefficients[^1]), 3));
        string how = double.IsFinite(gap)
            ? $"have {Show.Number(Math.Exp(gap), "G3")} times the others' odds of capture"
            : "are always caught";
        return [$"Classes: {share} of the population {how}"];
    }

    /// <summary>A warning if a mixture's classes are so uncertain that its log-normal interval is too short.</summary>
    public static AnalysisWarning? Check(LogitSolution solution)
    {
        if (!HasClasses(solution))
            return null;
        PopulationEstimate estimate = solution.Result.Verdict.Estimate!;
        if (
            !(estimate.StandardError > LargestRelativeError * estimate.Unobserved)
            || estimate.Unobserved < LeastUnobserved
        )
        {
            return null;
        }
        return new AnalysisWarning(
            "weak-mixture",
            "The data says little of the less catchable class, so a far larger population may fit nearly as well.",
            "Do not rely on an upper limit from the standard error. A bootstrap shows whether there is one."
        );
    }

    private static bool HasClasses(LogitSolution solution) =>
        solution
            is {
                Likelihood: MixedLikelihood { Mixing.FitsShare: true },
                Absent: [],
                Result.Verdict.Estimate: not null
            };

    private static LogitSolution WithEnoughNodes(LogitSolution solution, Func<Mixing, LogitSolution> solve)
    {
        foreach (int order in Orders.Skip(1))
        {
            LogitSolution finer = solve(Mixing.Normal(order));
            if (Agree(solution.Result.Verdict.Estimate, finer.Result.Verdict.Estimate))
                return solution;
            solution = finer;
        }

        if (solution.Result.Verdict.Estimate is null)
            return solution;
        return solution.Overruled(
            Verdict.NotEstimable(
                "The total does not settle as the quadrature is made finer: the fitted differences are so wide that "
                    + "most of the population has next to no chance of capture. Add covariates, or try a mixture."
            )
        );
    }

    private static bool Agree(PopulationEstimate? coarse, PopulationEstimate? fine)
    {
        if (coarse is null || fine is null)
            return coarse == fine;

        // A standard error beyond the total itself must not excuse any difference.
        double error = Math.Min(fine.StandardError, fine.Total);
        return Math.Abs(coarse.Total - fine.Total) <= Math.Max(LeastError, QuadratureError * error);
    }
}
