namespace CaptureRecapture;

/// <summary>A fitted <see cref="GraphAverageModel"/>.</summary>
public sealed class GraphAverageFit : PopulationFit
{
    private const int MostKept = 20;
    private const int MostShown = 5;

    private readonly GraphAverageModel model;
    private readonly string[] notes;

    private GraphAverageFit(
        GraphAverageModel model,
        CaptureData data,
        Verdict verdict,
        IEnumerable<AnalysisWarning?> warnings,
        string[] notes
    )
        : base(model, data, verdict, warnings.OfType<AnalysisWarning>())
    {
        this.model = model;
        this.notes = notes;
    }

    /// <summary>
    /// The most probable graphs, up to 20 and the best first, with their probabilities. Each is named by its cliques:
    /// in <c>A*B + C</c>, A and B depend on each other, and C on neither. Empty if there is no estimate.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, double>> Graphs { get; private init; } = [];

    /// <summary>
    /// The probability of the graph that joins every pair of lists, under which the data say nothing of the number
    /// unobserved. NaN if there is no estimate.
    /// </summary>
    public double CompleteGraphProbability { get; private init; } = double.NaN;

    internal static GraphAverageFit Of(GraphAverageModel model, CaptureData data, CancellationToken cancellationToken)
    {
        (CaptureData used, AnalysisWarning[] leftOut) = InformativeLists.Of(data);
        var table = HistoryCounts.Of(used);
        if (table.Lists > DecomposableGraph.MostLists)
        {
            throw new NotSupportedException(
                $"The average over graphs takes up to {DecomposableGraph.MostLists} lists, but there are "
                    + $"{table.Lists}. Merge the smallest, or use {OptionNames.Of("LatentClassModel")}."
            );
        }
        if (table.HasNoOverlap)
            return new GraphAverageFit(model, data, PosteriorChecks.NoOverlap, leftOut, []);

        double most = model.Limit.Most(table.Observed);
        GraphSums Sum(DecomposableGraph[] graphs, double delta)
        {
            GraphSums Make()
            {
                var joint = new GraphPosterior(table, graphs, delta, most, model.Threads, cancellationToken);
                return new GraphSums(joint.Totals, joint.Probabilities);
            }

            string name = $"{model}; {Show.Exact(graphs.Length)} graphs; delta {Show.Exact(delta)}";
            return LongJob.Keep(name, data, Make, GraphSums.Write, GraphSums.Read);
        }

        DecomposableGraph[] all = DecomposableGraph.All(table.Lists);
        double delta = model.Delta ?? Math.Pow(2, -table.Lists);
        GraphSums posterior = Sum(all, delta);
        var estimate = PopulationEstimate.Of(table.Observed, PosteriorDraws.Of(posterior.Totals), TotalKind.Count);
        var influence = new GraphInfluence(posterior, delta, other => Sum(all, other).Totals);
        AnalysisWarning?[] warnings =
        [
            .. leftOut,
            model.Limit.Warning(estimate),
            influence.OfCompleteGraph(() => Sum(all[..^1], delta).Totals, table.Lists),
            influence.OfDelta(),
        ];

        double[] probabilities = posterior.Probabilities;
        IEnumerable<int> best = Vectors
            .Positions(all.Length, g => probabilities[g] > 0)
            .OrderByDescending(g => probabilities[g])
            .Take(MostKept);
        return new GraphAverageFit(model, data, Verdict.Of(estimate), warnings, [influence.Describe()])
        {
            Graphs = [.. best.Select(g => KeyValuePair.Create(all[g].Name(used.ListNames), probabilities[g]))],
            CompleteGraphProbability = probabilities[^1],
        };
    }

    internal override FitParts Describe() =>
        new(Verdict, model.Describe(Data))
        {
            Evaluate = targets => AlikeSubtotals.Of(Estimate, targets, Data.Stream),
            CreateRefitter = (targets, token) => new ModelRefitter(this, targets, token),
            Limit = model.Limit,
            Candidates = Graphs.Count == 0 ? null : Table,
            Notes = () => notes,
        };

    private string[][] Table() =>
        [
            ["Most probable graphs:", "Probability"],
            .. Graphs.Take(MostShown).Select(graph => new[] { graph.Key, Show.Number(graph.Value, "0.000") }),
        ];
}
