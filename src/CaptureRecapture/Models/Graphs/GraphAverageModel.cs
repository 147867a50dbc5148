namespace CaptureRecapture;

/// <summary>
/// Madigan and York's Bayesian average over every decomposable graph of dependence among 2 to 6 lists, as in the R
/// package dga. It is summed over every whole number unobserved from 1 to a limit, so nothing is random.
/// </summary>
public sealed class GraphAverageModel : PopulationModel
{
    internal const string RatioOption = "GraphAverageModel.MaxUnobservedRatio";

    private const double LeastDelta = 1e-6;
    private const double MostDelta = 1000;

    /// <summary>
    /// The Dirichlet prior's weight δ on each history. By default it is 2⁻ᵗ for t lists, which is one individual in
    /// all.
    /// </summary>
    public double? Delta
    {
        get;
        init =>
            field = Require.That(
                value is null or (>= LeastDelta and <= MostDelta),
                value,
                "GraphAverageModel.Delta",
                "from 0.000001 to 1,000"
            );
    }

    /// <summary>The most individuals that can be unobserved for each one observed; 30 by default.</summary>
    public double MaxUnobservedRatio
    {
        get;
        init => field = UnobservedLimit.Check(value, RatioOption);
    } = 30;

    internal UnobservedLimit Limit => new(MaxUnobservedRatio, RatioOption);

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new GraphAverageModel WithThreads(int? threads) => (GraphAverageModel)base.WithThreads(threads);

    /// <inheritdoc/>
    /// <exception cref="NotSupportedException">
    /// There are more than six lists, or too many numbers to sum over.
    /// </exception>
    public override GraphAverageFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        CaptureData.RequirePlain(data);
        GraphAverageFit fit = GraphAverageFit.Of(this, data, cancellationToken);
        progress?.Report(1);
        return fit;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string delta = Delta is { } given ? $"delta {Show.Exact(given)}" : "default delta";
        return $"Bayesian average over decomposable graphs ({delta}; {Limit})";
    }

    /// <summary>Roughly the work of a fit, in terms of its sum. Each margin costs as much as several graphs.</summary>
    internal double Terms(int lists, double observed) =>
        MaxUnobservedRatio * observed * (DecomposableGraph.All(lists).Length + (4 << lists));

    internal override ModelTraits Describe(CaptureData data) =>
        PosteriorChecks.OfTableModel(
            this,
            data,
            "Some two lists are independent, given the others, among those missed as among those seen. Differences "
                + "between individuals that tie all the lists together break this, and the estimate is then too low."
        );
}
