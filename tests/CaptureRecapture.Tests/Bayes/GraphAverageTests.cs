using CaptureRecapture.Samples;
using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Tests;

public class GraphAverageTests
{
    private static readonly CaptureData Belgium = Examples.Table("belgium-ipd.csv", "N,S,H");

    [Theory]
    [InlineData(2, 2)]
    [InlineData(3, 8)]
    [InlineData(4, 61)]
    [InlineData(5, 822)]
    [InlineData(6, 18_154)]
    public void EveryChordalGraphIsFoundOnce(int lists, int count)
    {
        string[] names = Vectors.Generate(lists, list => $"{(char)('A' + list)}");
        string[] graphs = [.. DecomposableGraph.All(lists).Select(graph => graph.Name(names))];

        graphs.Should().HaveCount(count).And.OnlyHaveUniqueItems();
        graphs[0].Should().Be(string.Join(" + ", names));
        graphs[^1].Should().Be(string.Join('*', names));
    }

    [Fact]
    public void TheSumByStretchesIsThePlainSumOverEveryGraphAndNumber() =>
        Gen.Select(Gen.Int[0, 40].Array[15], Examples.AnyOf(0.001, 0.0625, 2))
            .Holds(8, study =>
            {
                double[] counts = [0, .. study.Item1.Select((count, i) => int.IsPow2(i + 1) ? 3.0 * count : count / 4)];
                ulong[] seen =
                [
                    .. Vectors.Positions(16, history => counts[history] > 0).Select(history => (ulong)history),
                ];
                var table = new HistoryCounts(4, seen, Array.ConvertAll(seen, history => counts[history]));
                DecomposableGraph[] graphs = DecomposableGraph.All(4);
                int most = 5 * (int)table.Observed;
                double[][] logs = Vectors.Generate(most, i =>
                    LogPosteriors(graphs, [i + 1, .. counts[1..]], study.Item2)
                );
                double largest = logs.Max(row => row.Max());
                double[] weights = Array.ConvertAll(logs, row => row.Sum(log => Math.Exp(log - largest)));

                var posterior = new GraphPosterior(table, graphs, study.Item2, most, null, CancellationToken.None);

                posterior
                    .Totals.Quantiles()
                    .Should()
                    .Equal(new ExactPosterior([(table.Observed + 1, weights)]).Quantiles());
                for (int g = 0; g < graphs.Length; g++)
                {
                    posterior
                        .Probabilities[g]
                        .Should()
                        .BeCloseTo(logs.Sum(row => Math.Exp(row[g] - largest)) / weights.Sum());
                }
            });

    [Fact]
    public void AQuantileIsTheSmallestNumberThatReachesItsLevel()
    {
        var posterior = new ExactPosterior([(10, [1, 1]), (20, [2])]);

        ((double[])[0.1, 0.25, 0.25001, 0.5, 0.50001, 0.9])
            .Select(posterior.Quantile)
            .Should()
            .Equal(10, 10, 10, 11, 20, 20);
        posterior.StandardDeviation.Should().BeCloseTo(Math.Sqrt(((100 + 121 + 800) / 4.0) - Math.Pow(61 / 4.0, 2)));
    }

    [Fact]
    public void TheTruthsRankIsUniformOnDataFromThePrior()
    {
        var model = new GraphAverageModel { Delta = 1, MaxUnobservedRatio = 5 };
        var random = new Random(1);
        List<double> ranks = [];
        while (ranks.Count < 400)
        {
            // The margins of one Dirichlet table have the graph's prior.
            double[] whole = Dirichlet.Sample(random, Vectors.Generate(8, _ => 1.0));
            DecomposableGraph graph = DecomposableGraph.All(3)[random.Next(8)];
            double Product(int[] sets, int history) =>
                sets.Aggregate(1.0, (product, set) => product * Margin(whole, set, history));
            double[] chances = Vectors.Generate(8, history =>
                Product(graph.Cliques, history) / Product(graph.Separators, history)
            );
            if (BayesStudy.Study(random, chances, 5) is not (CaptureData data, int size) || size == data.Observed)
                continue;

            GraphAverageFit fit = model.Fit(data);
            if (fit.Status == FitStatus.Estimated && !fit.Warnings.Codes().Contains("list-left-out"))
                ranks.Add(BayesStudy.RankAmong(fit.Estimate.Posterior.Exact.Quantiles(), size, random));
        }

        BayesStudy.PValue(BayesStudy.Tenths([.. ranks])).Should().BeGreaterThan(0.01);
    }

    [Fact]
    public void TheCompleteGraphAndDeltaAreNamedWhereTheyDecide()
    {
        GraphAverageFit fit = new GraphAverageModel().Fit(Belgium);

        // From dga 2.0.2.
        (fit.Interval().Lower, fit.Estimate.Total, fit.Interval().Upper).Should().Be((2780, 3056, 20_158));
        fit.Estimate.MonteCarloError.Should().Be(0);
        fit.Graphs[0].Should().Be(KeyValuePair.Create("N*S*H", fit.CompleteGraphProbability));
        fit.Graphs.Sum(graph => graph.Value).Should().BeCloseTo(1);
        fit.Warnings.Codes().Should().Equal("limit-decides", "complete-graph-decides", "delta-decides");
    }

    [Fact]
    public void ListsThatArePlainlyIndependentDrawNoWarningUntilTheLimitBinds()
    {
        // The expected counts of 8,000 individuals, each on each list with probability 1/4.
        CaptureData data = Examples.Counts("100:1125 010:1125 001:1125 110:375 101:375 011:375 111:125");
        CaptureData sparse = Examples.Counts("100:810 010:810 001:810 110:90 101:90 011:90 111:10");
        GraphAverageFit fit = new GraphAverageModel().Fit(data);

        fit.Graphs[0].Key.Should().Be("A + B + C");
        fit.Estimate.Total.Should().BeCloseTo(8000, 0.002);
        fit.Warnings.Should().BeEmpty();
        new GraphAverageModel { MaxUnobservedRatio = 2.5 }
            .Fit(sparse)
            .Warnings.Codes()
            .Should()
            .Contain("limit-decides");
    }

    [Fact]
    public void SevenListsAreRefusedWithWhatToUse() =>
        FluentActions
            .Invoking(() => new GraphAverageModel().Fit(Examples.Simulated(1, 200, 7)))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*up to 6 lists*LatentClassModel*");

    // The sum of the cells that agree with a history on some lists.
    private static double Margin(double[] cells, int set, int history) =>
        cells.Where((_, other) => (other & set) == (history & set)).Sum();

    // Madigan and York's formula as it is written, for a table completed with the number unobserved.
    private static double[] LogPosteriors(DecomposableGraph[] graphs, double[] cells, double delta)
    {
        double size = cells.Sum();
        double Psi(int set)
        {
            double weight = delta * (16 >> int.PopCount(set));
            IEnumerable<double> margin = Enumerable
                .Range(0, 16)
                .Where(history => (history & ~set) == 0)
                .Select(history => Margin(cells, set, history));
            return SpecialFunctions.GammaLn(16 * delta)
                - SpecialFunctions.GammaLn((16 * delta) + size)
                + margin.Sum(count => SpecialFunctions.GammaLn(count + weight) - SpecialFunctions.GammaLn(weight));
        }

        double[] psi = Vectors.Generate(16, Psi);
        double shared = SpecialFunctions.GammaLn(size) - SpecialFunctions.GammaLn(cells[0] + 1);
        return Array.ConvertAll(graphs, graph =>
            shared + graph.Cliques.Sum(set => psi[set]) - graph.Separators.Sum(set => psi[set])
        );
    }
}
