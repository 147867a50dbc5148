using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>What a likelihood model hands to its fit.</summary>
internal sealed record LikelihoodResult(
    Verdict Verdict,
    Coefficient[] Coefficients,
    double LogLikelihood,
    int Parameters,
    double SampleSize,
    IEnumerable<AnalysisWarning> Warnings
)
{
    /// <summary>
    /// Names the kind of likelihood. Criteria can be compared only between fits that share it, and their data.
    /// </summary>
    public required string Basis { get; init; }

    /// <summary>
    /// The same fit as a likelihood of the histories, given the covariates and that the individuals were seen; or null
    /// if it cannot be so restated.
    /// </summary>
    public Criteria? OfHistories { get; init; }

    /// <summary>Works out the coefficients' covariance matrix.</summary>
    public Func<double[,]> Covariance { get; init; } = () => new double[0, 0];

    public Criteria Criteria => new(LogLikelihood, Parameters, SampleSize);

    /// <summary>The test against the saturated model, for a likelihood that has one.</summary>
    public DevianceTest? Deviance { get; init; }

    /// <summary>The names of the coefficients that have no finite value.</summary>
    public static string[] Runaway(Coefficient[] coefficients) =>
        [.. coefficients.Where(row => !double.IsFinite(row.Estimate)).Select(row => row.Name)];

    /// <summary>A sentence that names them in a reason, or nothing if there are none.</summary>
    public static string Concerning(string[] runaway) =>
        runaway.Length == 0 ? "" : $" The coefficients concerned are {Show.List(runaway)}.";

    /// <summary>A warning that names the columns that were not kept, if there are any.</summary>
    public static AnalysisWarning[] Aliased(IReadOnlyList<string> names, IEnumerable<int> kept)
    {
        string[] dropped = [.. Enumerable.Range(0, names.Count).Except(kept).Select(j => names[j])];
        if (dropped.Length == 0)
            return [];
        return
        [
            new AnalysisWarning(
                "aliased",
                $"Dropped {Show.List(dropped)}: constant, or a combination of earlier columns.",
                "A true repeat does not affect the estimate: remove it from the formula. But a high power of a "
                    + "number far from zero can be lost to rounding: "
                    + "subtract a central value first, as in I((year - 2020)^3)."
            ),
        ];
    }
}

/// <summary>The likelihood-ratio statistic G², and its degrees of freedom.</summary>
internal sealed record DevianceTest(double Value, double DegreesOfFreedom)
{
    /// <summary>A deviance less likely than this draws a warning. At 0.05, one sound model in twenty would.</summary>
    public const double PoorFitPValue = 0.01;

    public const string PoorFitCode = "poor-fit";

    public static readonly DevianceTest Unknown = new(double.NaN, double.NaN);

    /// <summary>The chi-squared tail, or NaN with no degrees of freedom.</summary>
    public double PValue =>
        DegreesOfFreedom > 0 ? SpecialFunctions.GammaUpperRegularized(DegreesOfFreedom / 2, Value / 2) : double.NaN;

    /// <summary>The warning for a deviance that is too large.</summary>
    public AnalysisWarning PoorFit(string what, string remedy) =>
        new(
            PoorFitCode,
            $"The model fits badly: {what} is {Show.Number(Value, "0.0")} on {Show.Count(DegreesOfFreedom)} df (p = "
                + $"{Show.Number(PValue, "g2")}).",
            $"The estimate may be far off, and its interval does not show that. {remedy}"
        );
}
