using CsCheck;
using MathNet.Numerics;

namespace CaptureRecapture.Tests;

/// <summary>Fitting by groups of lists must give what the whole table does.</summary>
public sealed class GroupedFitTests
{
    private const int Lists = GroupedFitter.LeastLists;

    [Fact]
    public void SparseModelsOfSparseTablesMatchTheWholeTable()
    {
        Dictionary<string, int> outcomes = [];
        Gen.Int.Holds(1200, seed =>
        {
            var random = new Random(seed);
            CaptureData data = Sparse(random, random.Next(8, 60));
            ulong[] pairs = [.. random.GetItems(Subsets.Of(Lists, 2).ToArray(), random.Next(8)).Distinct()];
            ulong[] terms = [0, .. Subsets.Of(Lists, 1), .. pairs];
            var design = new MarginDesign(Lists, Array.ConvertAll(terms, term => new ProductTerm("", [term])));
            var table = new CellTable(new CellMap(data, [], 1 << Lists, history => (int)history), design);
            var whole = new TableFitter(table, 1, CancellationToken.None);
            whole.LoadObserved();
            whole.Fit(table.Columns).Should().BeTrue();
            var grouped = new GroupedFitter(data, terms.Length + 3, CancellationToken.None);
            grouped.Load(whole.Counts);

            bool? passes = grouped.HasOnlyEmptyMargins(terms);
            outcomes[$"{passes}"] = outcomes.GetValueOrDefault($"{passes}") + 1;
            (passes ?? whole.Face.HasOnlyEmptyMargins).Should().Be(whole.Face.HasOnlyEmptyMargins);
            grouped.TryFit(terms).Should().Be(passes == true);
            if (passes != true)
                return;

            const ulong Some = 0b101;
            double overlap = whole.Fitted.Where((_, cell) => ((ulong)cell & Some) == Some).Sum();
            grouped.Unobserved.Should().BeCloseTo(whole.Unobserved, 1e-6);
            grouped.Value.Should().BeCloseTo(whole.Value, 1e-9);
            grouped.FittedOverlap(Some).Should().BeCloseTo(overlap, 1e-6);
            grouped.ParameterVariance().Should().BeCloseTo(whole.ParameterVariance([]), 2e-3);
        });

        outcomes["True"].Should().BeGreaterThan(400);
        outcomes["False"].Should().BeGreaterThan(100);
    }

    [Fact]
    public void ASearchAndItsReplicatesMatchThoseOfTheWholeTable()
    {
        // A covariate with one value changes no model, but keeps the search on the whole table.
        CaptureData data = Sparse(new Random(4), 90);
        CaptureData classed = data.WithColumns([Covariate.FromText("g", Enumerable.Repeat("all", data.RowCount))]);
        var bootstrap = new SemiparametricBootstrap { Replicates = 40, Method = IntervalMethod.Bca };

        SearchFit grouped = new StepwiseSearch { Threshold = 0.1 }.Fit(data);
        SearchFit whole = new StepwiseSearch { Threshold = 0.1, Covariates = ["g"] }.Fit(classed);

        grouped.Interactions.Should().Equal(whole.Interactions).And.NotBeEmpty();
        grouped.Comparison.AveragedEstimate.Total.Should().BeCloseTo(whole.Comparison.AveragedEstimate.Total, 1e-6);
        bootstrap.Run(grouped).Interval(0.5).Upper.Should().BeCloseTo(bootstrap.Run(whole).Interval(0.5).Upper, 1e-5);
    }

    [Theory]
    [InlineData(1e5)]
    [InlineData(3e5)]
    public void LargePoissonTailsMatchTheExactSeries(double count)
    {
        foreach (double z in new[] { -12, -3, -0.31, -0.01, 0, 0.2, 0.33, 2.05, 8 })
        {
            double mean = count + (z * Math.Sqrt(count));
            double exact = Math.Min(
                SpecialFunctions.GammaUpperRegularized(count + 1, mean),
                SpecialFunctions.GammaLowerRegularized(count, mean)
            );

            (PoissonTails.Smaller(count, mean) / exact).Should().BeCloseTo(1, 1e-8, $"z is {z}");
        }
    }

    private static CaptureData Sparse(Random random, int individuals)
    {
        double most = random.Next(2) == 0 ? 0.25 : 0.45;
        double[] chances = Vectors.Generate(Lists, _ => most * Math.Pow(random.NextDouble(), 1.5));
        string History(int individual) =>
            string.Concat(chances.Select(chance => random.NextDouble() < chance * (1 + (individual % 2)) ? '1' : '0'));
        return CaptureData.FromHistories(
            Enumerable.Range(0, 1000).Select(History).Where(history => history.Contains('1')).Take(individuals)
        );
    }
}
