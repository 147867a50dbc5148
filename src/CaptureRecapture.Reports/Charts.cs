namespace CaptureRecapture.Reports;

/// <summary>
/// The charts of capture data and of fits. A PNG sets each label in one font, and joins no letters; use SVG for
/// mixed or joined scripts.
/// </summary>
public static class Charts
{
    /// <summary>
    /// An UpSet plot: how many individuals are on each combination of lists. For one list it shows the times seen, and
    /// for catches the first captures.
    /// </summary>
    /// <param name="data">The captures.</param>
    public static Chart Overlaps(CaptureData data) => OverlapChart.Of(data);

    /// <summary>The estimates and 95% intervals of several models.</summary>
    /// <param name="comparison">The models.</param>
    public static Chart Estimates(ModelComparison comparison) => ForestChart.OfModels(comparison);

    /// <summary>An analysis's estimate and interval, above those of the other models.</summary>
    /// <param name="result">An analysis with <see cref="Analysis.Alternatives"/>.</param>
    /// <exception cref="InvalidOperationException">There is no estimate, or no other models were fitted.</exception>
    public static Chart Alternatives(AnalysisResult result) => ForestChart.OfAlternatives(result);

    /// <summary>Each subgroup's total and interval.</summary>
    /// <param name="fit">A fit that has an estimate.</param>
    /// <param name="by">The covariate whose values are the subgroups.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="bootstrap">A bootstrap of the same subgroups, to take the intervals from.</param>
    public static Chart Subgroups(
        IPopulationFit fit,
        string by,
        double level = 0.95,
        BootstrapResult? bootstrap = null
    ) => Subgroups(new AnalysisResult(fit, bootstrap, new Requests(level, null, by, [])));

    /// <summary>Each subgroup's total and interval.</summary>
    /// <param name="result">An analysis that has subgroups.</param>
    /// <exception cref="InvalidOperationException">There is no estimate, or no subgroups were asked for.</exception>
    public static Chart Subgroups(AnalysisResult result) => ForestChart.OfGroups(result);

    /// <summary>A histogram of a bootstrap's replicates.</summary>
    /// <param name="bootstrap">The replicates of any total.</param>
    /// <param name="level">The level of the interval to mark.</param>
    public static Chart Replicates(BootstrapDistribution bootstrap, double level = 0.95) =>
        HistogramChart.OfReplicates(bootstrap, bootstrap.Interval(level));

    /// <summary>A histogram of a posterior.</summary>
    /// <param name="estimate">Any total from a Bayesian model.</param>
    /// <param name="level">The level of the interval to mark.</param>
    /// <exception cref="NotSupportedException">The estimate is not Bayesian.</exception>
    public static Chart Posterior(PopulationEstimate estimate, double level = 0.95) =>
        HistogramChart.OfPosterior(estimate, level);

    /// <summary>Each Markov chain's draws of the population's size, in order.</summary>
    /// <param name="fit">A fit, whether or not it converged.</param>
    /// <exception cref="InvalidOperationException">No chains were run.</exception>
    public static Chart Chains(LatentClassFit fit) =>
        TraceChart.Of(FitParts.Of(fit).Chains ?? throw new InvalidOperationException(fit.Reason));

    /// <summary>The total and its interval at each value of ξ.</summary>
    /// <param name="result">An analysis of a <see cref="SensitivityModel"/> with several values.</param>
    /// <exception cref="InvalidOperationException">The analysis is of another kind.</exception>
    public static Chart Sensitivity(AnalysisResult result) => ForestChart.OfXi(result);

    /// <summary>The profile likelihood of the population size.</summary>
    /// <param name="fit">A fit that has an estimate.</param>
    /// <param name="level">The level of the interval to mark.</param>
    public static Chart Profile(LogLinearFit fit, double level = 0.95) => ProfileChart.Of(fit, level);

    /// <summary>Each cell's Pearson residual against its fitted count.</summary>
    /// <param name="fit">A fit that converged.</param>
    public static Chart Residuals(LogLinearFit fit) => ResidualChart.Of(fit);

    /// <summary>
    /// Each record's fitted capture probabilities against a covariate; with more than six lists, its chance of being on
    /// any.
    /// </summary>
    /// <param name="fit">A fit that has an estimate.</param>
    /// <param name="covariate">A covariate.</param>
    public static Chart CaptureProbability(RecordFit fit, string covariate) =>
        new ProbabilityChart(fit, fit.Data.GetCovariate(covariate)).ToChart();

    /// <summary>How an estimate changes with the threshold at which records are linked.</summary>
    /// <param name="fits">The fit at each threshold, as a linkage's <c>Sensitivity</c> gives them.</param>
    /// <param name="level">The confidence level.</param>
    public static Chart LinkageSensitivity(IReadOnlyDictionary<double, IPopulationFit> fits, double level = 0.95) =>
        ForestChart.OfThresholds(fits, level);
}
