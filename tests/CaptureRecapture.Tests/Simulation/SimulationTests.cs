using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

/// <summary>Small versions of the studies. The expected figures are from independent NumPy and R programs.</summary>
public class SimulationTests
{
    [Theory]
    [InlineData(2.5, 2.5, 0.4, "12")]
    [InlineData(2.5, 2.5, 0.6, "7 11 12 13 17")]
    [InlineData(2.5, 2.5, 0.71, "6 7 8 11 12 13 16 17 18")]
    [InlineData(2.9, 2.9, 0.13, "12 13 17")]
    [InlineData(0.1, 4.9, 0.3, "20")]
    public void ADiscTouchesTheSegmentsThatItOverlaps(double x, double y, double radius, string segments) =>
        string.Join(' ', new SegmentGrid(5, 5).Touched(x, y, Math.PI * radius * radius)).Should().Be(segments);

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(4.7)]
    public void TheGeometricModelsFormulaIsTheMeanNumberTouched(double area) =>
        Enumerable
            .Range(0, 40_000)
            .Average(i =>
                new SegmentGrid(9, 9)
                    .Touched(4 + (((i % 200) + 0.5) / 200), 4 + (((i / 200) + 0.5) / 200), area)
                    .Count()
            )
            .Should()
            .BeApproximately(AreaFrameBuilder.SegmentsTouched(area), 0.01);

    [Fact]
    public void TheParishHasItsKnownListSizesAndBiases()
    {
        SimulatedPopulation[] parishes =
        [
            .. Enumerable.Range(0, 100).Select(seed => new ParishGenerator().Generate(new Random(seed))),
        ];
        parishes.Should().OnlyContain(parish => parish.Size == 907);
        parishes.Average(parish => parish.Data.ListSize(0)).Should().BeApproximately(207, 5);
        parishes.Average(parish => parish.Data.ListSize(1)).Should().BeApproximately(682, 4);

        AreaFrameMethod[] methods =
        [
            AreaFrameMethod.AllVariables,
            AreaFrameMethod.StratumArea,
            AreaFrameMethod.Geometric,
        ];
        SimulationResult result = new SimulationStudy(
            new ParishGenerator(),
            methods.Select(method => new StudyMethod($"{method}", PaperStudies.ParishModel(method)))
        )
        {
            Runs = 400,
        }.Run();
        foreach ((MethodSummary summary, double bias) in result.Methods.Zip([76.0, -27, 12]))
            summary.Bias.Value.Should().BeApproximately(bias, 4 * summary.Bias.StandardError);
    }

    [Fact]
    public void InZwanesStudyOnlyTheParametricBootstrapCovers()
    {
        HugginsModel model = HugginsModel.PerList("x");
        IReadOnlyList<MethodSummary> result = new SimulationStudy(
            new LogisticGenerator(250, 0),
            [
                new("parametric", model) { Bootstrap = new ParametricBootstrap { Replicates = 199 } },
                new("nonparametric", model) { Bootstrap = new NonparametricBootstrap { Replicates = 199 } },
                new("prior", model.WithPriorSd(1)),
            ]
        )
        {
            Runs = 1000,
        }
            .Run()
            .Methods;

        result[0].Coverage.Value.Should().BeInRange(0.935, 0.975);
        result[1].Coverage.Value.Should().BeInRange(0.88, 0.935);
        Math.Sqrt(result[0].MeanSquaredError.Value).Should().BeApproximately(21, 2.5);
        Math.Sqrt(result[2].MeanSquaredError.Value).Should().BeApproximately(19, 2);
    }

    [Fact]
    public void GreensPopulationsHaveTheirKnownErrors()
    {
        static MonteCarloMean Error(IPopulationGenerator generator, LogLinearModel model) =>
            new SimulationStudy(generator, [new("", model)]) { Runs = 500 }
                .Run()
                .Methods[0]
                .MeanSquaredError;

        foreach (
            (MonteCarloMean error, double expected) in new[]
            {
                (
                    Error(
                        HeterogeneityGenerator.FiveLists,
                        LogLinearModel.PartialQuasiSymmetry([
                            ["A", "B"],
                            ["C", "D", "E"],
                        ])
                    ),
                    490
                ),
                (Error(HeterogeneityGenerator.FiveLists, LogLinearModel.QuasiSymmetry()), 210),
                (Error(HeterogeneityGenerator.FourLists, LogLinearModel.Independence()), 102.0),
            }
        )
        {
            error.Value.Should().BeApproximately(expected, 3.5 * error.StandardError);
        }
    }

    [Fact]
    public void AStudyIsReproducibleAndCountsRunsWithNoEstimate()
    {
        SimulationResult Run(int threads, CancellationToken token = default) =>
            new SimulationStudy(
                new LogisticGenerator(4, -1),
                [
                    new("own model", new BootstrapTests.Petersen())
                    {
                        Bootstrap = new NonparametricBootstrap { Replicates = 20 },
                    },
                    new("Huggins", new HugginsModel("list")),
                ]
            )
            {
                Runs = 300,
                Threads = threads,
            }.Run(null, token);
        SimulationResult one = Run(1);

        Run(4).ToString().Should().Be(one.ToString());
        one.Methods.Should()
            .OnlyContain(method =>
                method.Unbounded > 0
                && method.Failed > 0
                && method.Unbounded + method.Failed + method.Totals.Count(double.IsFinite) == 300
            );
        one.Methods[0].InfiniteIntervals.Should().BePositive();
        FluentActions.Invoking(() => Run(2, new CancellationToken(true))).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void TheSummaryIsPlainArithmetic()
    {
        static Trial Trial(double total, double lower, double upper) =>
            new(100, total, new ConfidenceInterval(lower, upper, 0.95, IntervalMethod.Wald));
        var summary = new MethodSummary(
            "",
            [
                Trial(90, 80, 99),
                Trial(120, 95, 140),
                Trial(105, 90, double.PositiveInfinity),
                new(100, double.PositiveInfinity, null),
                new(100, double.NaN, null),
            ]
        );

        (
            summary.Bias.Value,
            summary.MeanSquaredError.Value,
            summary.MedianBias,
            summary.MeanWidth.Value,
            summary.MedianWidth
        )
            .Should()
            .Be((5, 175, 12.5, 32, 45));
        summary.Bias.StandardError.Should().BeCloseTo(15 / Math.Sqrt(3));
        summary.Coverage.Value.Should().BeCloseTo(2.0 / 3);
    }
}
