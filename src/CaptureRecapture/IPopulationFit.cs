namespace CaptureRecapture;

/// <summary>
/// What a model made of some data. A model of your own can return a <see cref="PopulationFit"/>, or implement this.
/// </summary>
public interface IPopulationFit
{
    /// <summary>The model that was fitted.</summary>
    IPopulationModel Model { get; }

    /// <summary>The data that it was fitted to.</summary>
    CaptureData Data { get; }

    /// <summary>Whether there is an estimate.</summary>
    FitStatus Status { get; }

    /// <summary>Why there is no estimate, in plain words; null if there is one.</summary>
    string? Reason { get; }

    /// <summary>What to know before relying on the estimate, including the data's own warnings.</summary>
    IReadOnlyList<AnalysisWarning> Warnings { get; }

    /// <summary>The population size.</summary>
    /// <exception cref="InvalidOperationException">There is none; the message is the <see cref="Reason"/>.</exception>
    PopulationEstimate Estimate { get; }

    /// <summary>
    /// Whether there is no estimate because it runs to infinity. A bootstrap counts such a replicate as +∞, not as a
    /// failure.
    /// </summary>
    bool IsUnbounded => false;

    /// <summary>A confidence interval for the population size that needs no resampling.</summary>
    /// <param name="level">The confidence level, between 0 and 1.</param>
    /// <param name="method">
    /// The method; by default the profile likelihood for log-linear and removal models, the exact interval for small
    /// tables of the two-list classic estimators, Poisson limits for Schnabel's, the reciprocal interval for
    /// Schumacher and Eschmeyer's, Wald's for the census weight, and log-normal or Poisson-log-normal for others.
    /// </param>
    /// <exception cref="NotSupportedException">The model has no such interval.</exception>
    ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null) => Estimate.Interval(level, method);

    /// <summary>The size of each subgroup, by its value as <see cref="Covariate.TextAt"/> gives it.</summary>
    /// <param name="column">The covariate whose values are the subgroups.</param>
    /// <exception cref="NotSupportedException">The model does not estimate subgroups.</exception>
    IReadOnlyDictionary<string, PopulationEstimate> TotalsBy(string column) =>
        throw PopulationEstimate.NoSubtotals(Model);

    /// <summary>The total of a variable, such as acres, over the whole population.</summary>
    /// <param name="column">A numeric covariate.</param>
    /// <exception cref="NotSupportedException">The model does not estimate such totals.</exception>
    PopulationEstimate TotalOf(string column) => throw PopulationEstimate.NoSubtotals(Model);
}
