using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Sums the joint posterior of the graph and the number unobserved over every whole number, a stretch of numbers at a
/// time. A graph is passed over in a stretch only where a bound shows that it would not change the sum's digits.
/// </summary>
internal sealed class GraphPosterior
{
    // A term this far below the largest, on the log scale, is 4·10⁻¹⁸ of it.
    private const double Negligible = 40;

    // A stretch is this many times the root of its first number long, which keeps the bound equally tight in all.
    private const double StretchForRoot = 2;

    private readonly DecomposableGraph[] graphs;
    private readonly MarginLikelihoods margins;
    private readonly int? threads;
    private readonly CancellationToken cancellationToken;

    // The first number of each stretch, and then one past the limit.
    private readonly double[] starts;

    // How far a log posterior can rise within a stretch above its ends.
    private readonly double slack;

    /// <param name="table">The counts.</param>
    /// <param name="graphs">The graphs, which are equally probable beforehand.</param>
    /// <param name="delta">The prior weight of each cell.</param>
    /// <param name="most">The limit on the number unobserved.</param>
    /// <param name="threads">The limit on threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public GraphPosterior(
        HistoryCounts table,
        DecomposableGraph[] graphs,
        double delta,
        double most,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        this.graphs = graphs;
        this.threads = threads;
        this.cancellationToken = cancellationToken;
        margins = new MarginLikelihoods(table, delta);
        starts = Starts(most);

        // At most one log-gamma for each list, and that of n₀!, is subtracted. Each bends by under 2/n₀, and a curve
        // that bends by c rises c·length²/8 above its chord.
        slack = (table.Lists + 1) * 2 * StretchForRoot * StretchForRoot / 8;
        (Totals, Probabilities) = Sum(table.Observed, most);
    }

    /// <summary>The posterior of the population's size.</summary>
    public ExactPosterior Totals { get; }

    /// <summary>That of each graph.</summary>
    public double[] Probabilities { get; }

    private static double[] Starts(double most)
    {
        List<double> starts = [1];
        while (starts[^1] <= most)
            starts.Add(Math.Min(most + 1, starts[^1] + Math.Floor(StretchForRoot * Math.Sqrt(starts[^1]))));
        return [.. starts];
    }

    [MethodImpl(Jit.Hot)]
    private static double LogPosterior(DecomposableGraph graph, double[] ofSets)
    {
        double sum = ofSets[0];
        foreach (int clique in graph.Cliques)
            sum += ofSets[clique];
        foreach (int separator in graph.Separators)
            sum -= ofSets[separator];
        return sum;
    }

    private (ExactPosterior Totals, double[] Probabilities) Sum(double observed, double most)
    {
        // The last stretch ends at the limit. A value beyond it could be far larger than any within.
        double[][] atEnds = Array.ConvertAll(starts, start => margins.At(Math.Min(start, most)));
        double[] highest = Array.ConvertAll(atEnds, Highest);
        double logLargest = highest.Max();
        double least = logLargest - Negligible - slack;
        int[] stretches = Vectors.Positions(starts.Length - 1, s => Math.Max(highest[s], highest[s + 1]) > least);
        Require.Room(
            stretches.Sum(s => starts[s + 1] - starts[s] + graphs.Length),
            "The probability of every number unobserved",
            $"Lower {OptionNames.Of(GraphAverageModel.RatioOption)}, or use {OptionNames.Of("RecommendedModel")}."
        );

        var runs = new (double First, double[] Weights)[stretches.Length];
        var ofGraphs = new (int Graph, double Weight)[stretches.Length][];
        void SumOne(int index, double[][] rows)
        {
            int s = stretches[index];
            bool Counts(int g) =>
                LogPosterior(graphs[g], atEnds[s]) > least || LogPosterior(graphs[g], atEnds[s + 1]) > least;

            double[] weights = Fill(s, rows);
            int[] kept = Vectors.Positions(graphs.Length, Counts);
            ofGraphs[index] = Array.ConvertAll(kept, g => (g, GraphKernel.Add(graphs[g], rows, logLargest, weights)));
            runs[index] = (observed + starts[s], weights);
        }

        Action<int> Start(int worker)
        {
            int longest = LaneMath.Padded((int)(StretchForRoot * Math.Sqrt(most)));
            double[][] rows = Vectors.Generate(margins.Sets, _ => new double[longest]);
            return index => SumOne(index, rows);
        }

        Workers.For(stretches.Length, threads, Start, null, cancellationToken);
        double[] sums = new double[graphs.Length];
        foreach ((int graph, double weight) in ofGraphs.SelectMany(stretch => stretch))
            sums[graph] += weight;
        double total = Vectors.Sum(sums);
        return (new ExactPosterior(runs), Array.ConvertAll(sums, sum => sum / total));
    }

    [MethodImpl(Jit.Hot)]
    private double Highest(double[] ofSets)
    {
        cancellationToken.ThrowIfCancellationRequested();
        double highest = double.NegativeInfinity;
        foreach (DecomposableGraph graph in graphs)
            highest = Math.Max(highest, LogPosterior(graph, ofSets));
        return highest;
    }

    // Fills the rows for a stretch, and gives an array for its weights. The padding after it gets none.
    private double[] Fill(int stretch, double[][] rows)
    {
        int length = (int)(starts[stretch + 1] - starts[stretch]);
        margins.Fill(starts[stretch], length, rows);
        rows[0].AsSpan(length..LaneMath.Padded(length)).Fill(double.NegativeInfinity);
        return new double[LaneMath.Padded(length)];
    }
}
