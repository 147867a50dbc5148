namespace CaptureRecapture;

/// <summary>
/// A fit that gives each record its own probabilities and weight. Rows are those of <see cref="PopulationFit.Data"/>.
/// </summary>
public abstract class RecordFit : LikelihoodFit
{
    private protected RecordFit(IPopulationModel model, CaptureData data, LikelihoodResult result)
        : base(model, data, result) { }

    /// <summary>
    /// The fitted chance that an individual like this row is on a list (its first capture, with a behavioural
    /// response).
    /// </summary>
    /// <param name="row">The row, from 0.</param>
    /// <param name="list">The list's position in <see cref="CaptureData.Lists"/>.</param>
    /// <returns>The probability, or NaN for a list that the model gives none.</returns>
    /// <exception cref="InvalidOperationException">The fit has no estimate.</exception>
    public abstract double CaptureProbabilityAt(int row, int list);

    /// <summary>
    /// The fitted chance that an individual like this row counts in the total: that it is on at least one list, in most
    /// models.
    /// </summary>
    /// <param name="row">The row, from 0.</param>
    /// <exception cref="InvalidOperationException">The fit has no estimate.</exception>
    public virtual double InclusionProbabilityAt(int row) => 1 / WeightAt(row);

    /// <summary>
    /// How many of the population each individual in this row stands for. Times the counts, the weights add up to the
    /// total.
    /// </summary>
    /// <param name="row">The row, from 0.</param>
    /// <exception cref="InvalidOperationException">The fit has no estimate.</exception>
    public abstract double WeightAt(int row);
}
