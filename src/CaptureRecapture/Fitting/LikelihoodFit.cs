namespace CaptureRecapture;

/// <summary>A fit by maximum likelihood, with its coefficients and information criteria.</summary>
public abstract class LikelihoodFit : PopulationFit
{
    private protected LikelihoodFit(IPopulationModel model, CaptureData data, LikelihoodResult result)
        : base(model, data, result.Verdict, result.Warnings)
    {
        Coefficients = result.Coefficients.AsReadOnly();
        LogLikelihood = result.LogLikelihood;
        ParameterCount = result.Parameters;
        Bic = BicOf(LogLikelihood, ParameterCount, result.SampleSize);
    }

    /// <summary>The coefficients, without the aliased ones. Empty if the solver did not converge.</summary>
    public IReadOnlyList<Coefficient> Coefficients { get; }

    /// <summary>
    /// The maximised log-likelihood (its supremum, on a boundary), without any prior. NaN if the solver did not
    /// converge.
    /// </summary>
    public double LogLikelihood { get; }

    /// <summary>The number of coefficients that the information criteria count.</summary>
    public int ParameterCount { get; }

    /// <summary>Akaike's information criterion.</summary>
    public double Aic => AicOf(LogLikelihood, ParameterCount);

    /// <summary>
    /// The Bayesian information criterion, with the individuals in the likelihood as the sample size.
    /// </summary>
    public double Bic { get; }

    internal override LikelihoodFit Likelihood => this;

    /// <summary>
    /// Names the kind of likelihood. Criteria can be compared only between fits that share it, and their data.
    /// </summary>
    internal virtual string Basis => GetType().Name;

    internal static double AicOf(double logLikelihood, int parameters) => (2 * parameters) - (2 * logLikelihood);

    internal static double BicOf(double logLikelihood, int parameters, double sampleSize) =>
        (Math.Log(sampleSize) * parameters) - (2 * logLikelihood);

    internal IEnumerable<string[]> CoefficientTable() =>
        Coefficients
            .Select(c =>
                new[]
                {
                    c.Name,
                    Show.Number(c.Estimate),
                    Show.Number(c.StandardError),
                    Show.Number(c.ZValue, "0.00"),
                    c.PValue < 2e-16 ? "<2e-16" : Show.Number(c.PValue, "g3"),
                }
            )
            .Prepend(["Coefficients:", "Estimate", "Std. Error", "z value", "Pr(>|z|)"]);

    /// <summary>One line on how well the model fits.</summary>
    internal virtual string Criteria() =>
        $"Log-likelihood: {Show.Number(LogLikelihood, "0.00")} on {Show.Count(ParameterCount, "parameter")},  AIC: "
        + $"{Show.Number(Aic, "0.00")},  BIC: {Show.Number(Bic, "0.00")}";
}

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
    /// <summary>The names of the coefficients that have no finite value.</summary>
    public static string[] Runaway(Coefficient[] coefficients) =>
        [.. coefficients.Where(row => !double.IsFinite(row.Estimate)).Select(row => row.Name)];

    /// <summary>A sentence that names them in a reason, or nothing if there are none.</summary>
    public static string Concerning(string[] runaway) =>
        runaway.Length == 0 ? "" : $" The coefficients concerned are {Show.List(runaway)}.";

    public static IEnumerable<AnalysisWarning> Aliased(IReadOnlyList<string> names, IEnumerable<int> kept) =>
        Enumerable.Range(0, names.Count).Except(kept).Select(j => names[j]).ToArray() is { Length: > 0 } dropped
            ?
            [
                new AnalysisWarning(
                    "aliased",
                    $"Dropped {Show.List(dropped)}: constant, or a combination of earlier columns.",
                    "The estimate is not affected. Remove the repeats from the formula."
                ),
            ]
            : [];
}
