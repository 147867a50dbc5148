using MathNet.Numerics.LinearAlgebra;

namespace CaptureRecapture.Tests;

public class AreaFrameTests
{
    private static readonly CaptureData Farms = Examples.Farms;

    [Fact]
    public void TheConditionalModelWithNoCovariatesIsPetersen()
    {
        PopulationEstimate estimate = new AreaFrameModel(AreaFrameMethod.Conditional, "1")
        {
            Survey = "b",
            Census = "a",
        }
            .Fit(Examples.TwoLists(10, 40, 30))
            .Estimate;

        estimate.Total.Should().BeCloseTo(200);
        estimate.StandardError.Should().BeCloseTo(Math.Sqrt(2400), 1e-6);
    }

    [Fact]
    public void AWeightedFitHasTheSandwichVariance()
    {
        AreaFrameFit fit = new AreaFrameModel(AreaFrameMethod.Conditional, "x2")
        {
            Survey = "jas",
            Census = "census",
            SurveyWeight = "jas_weight",
            TractRatio = "tract_ratio",
        }.Fit(Farms);
        Matrix<double> bread = Matrix<double>.Build.Dense(2, 2);
        Matrix<double> meat = Matrix<double>.Build.Dense(2, 2);
        Vector<double> gradient = Vector<double>.Build.Dense(2);
        Vector<double> cross = Vector<double>.Build.Dense(2);
        Vector<double> score = Vector<double>.Build.Dense(2);
        double own = 0;
        for (int row = 0; row < Farms.RowCount; row++)
        {
            Vector<double> x = Vector<double>.Build.Dense([1, Farms.Numbers("x2")[row]]);
            double p = fit.CaptureProbabilityAt(row, 1);
            double y = Farms.IsOnList(row, 1) ? 1 : 0;
            double w = Farms.IsOnList(row, 0)
                ? Farms.Numbers("jas_weight")[row] * Farms.Numbers("tract_ratio")[row]
                : 0;
            bread = bread + (w * p * (1 - p) * x.OuterProduct(x));
            meat = meat + (Math.Pow(w * (y - p), 2) * x.OuterProduct(x));
            gradient = gradient - (y * (1 - p) / p * x);
            cross = cross + (w * (1 - p) * x);
            score = score + (w * (y - p) * x);
            own = own + (y * (1 - p) / (p * p));
        }

        Vector<double> influence = bread.Solve(gradient);
        score.InfinityNorm().Should().BeLessThan(1e-8);
        fit.Estimate.StandardError.Should()
            .BeCloseTo(Math.Sqrt(own + (influence * meat * influence) + (2 * influence * cross)), 1e-6);
        fit.Coefficients[1]
            .StandardError.Should()
            .BeCloseTo(Math.Sqrt((bread.Inverse() * meat * bread.Inverse())[1, 1]), 1e-6);
        Enumerable.Range(0, Farms.RowCount).Sum(fit.WeightAt).Should().BeCloseTo(fit.Estimate.Total);
    }

    [Fact]
    public void MustCasesCountOnceAndStayOutOfTheFitAndTheResampling()
    {
        CaptureData data = Farms.With("x2", row =>
            Farms.Numbers("must")[row] == 1 ? double.NaN : Farms.Numbers("x2")[row]
        );
        int[] others = [.. Enumerable.Range(0, data.RowCount).Where(row => data.Numbers("must")[row] == 0)];
        AreaFrameFit fit = new AreaFrameModel(AreaFrameMethod.AllVariables, "x2")
        {
            Survey = "jas",
            Census = "census",
            Must = "must",
        }.Fit(data);

        fit.Estimate.Total.Should().BeCloseTo(HugginsModel.PerList("x2").Fit(data.Pick(others)).Estimate.Total + 23);
        (fit.WeightAt(3), fit.TotalsBy("must")["1"].Total, fit.TotalsBy("must")["1"].StandardError)
            .Should()
            .Be((1, 23, 0));
        foreach (
            Bootstrap bootstrap in new Bootstrap[]
            {
                new ParametricBootstrap { By = "must", Replicates = 50 },
                new NonparametricBootstrap
                {
                    By = "must",
                    Replicates = 50,
                    Method = IntervalMethod.Double,
                    InnerReplicates = 5,
                },
            }
        )
        {
            bootstrap.Run(fit).Groups["1"].Totals.Should().OnlyContain(total => total == 23);
        }
    }

    [Fact]
    public void ATractRatioDividesAKnownProbability()
    {
        CaptureData data = Farms.With("r", row => Farms.IsOnList(row, 0) ? 0.5 : double.NaN);
        AreaFrameFit fit = new AreaFrameModel(AreaFrameMethod.Known, "x2")
        {
            Survey = "jas",
            Census = "census",
            Probability = "p_jas",
            TractRatio = "r",
        }.Fit(data);

        for (int row = 0; row < data.RowCount; row++)
        {
            fit.CaptureProbabilityAt(row, 0)
                .Should()
                .BeCloseTo(Math.Min(1, data.Numbers("p_jas")[row] * (data.IsOnList(row, 0) ? 2 : 1)), 1e-12);
        }
        fit.Warnings.Codes().Should().Contain("tract-ratio-missing");
    }

    [Theory]
    [InlineData("11/x:9 10/x:4 01/x:20 10/y:3 01/y:5", "unbounded")]
    [InlineData("11/x:9 10/x:4 01/x:20 01/y:5", "arbitrary")]
    [InlineData("10/x:4 10/y:3", "nobody on it")]
    public void TheConditionalModelSaysWhenItHasNoAnswer(string cells, string reason) =>
        new AreaFrameModel(AreaFrameMethod.Conditional, "g") { Survey = "A", Census = "B" }
            .Fit(Examples.Counts(cells))
            .Reason.Should()
            .Contain(reason);

    [Fact]
    public void ACensusRecordInTheGapOfASeparationIsWorthAnything()
    {
        AreaFrameFit Fit(double x, double? prior = null) =>
            new AreaFrameModel(AreaFrameMethod.Conditional, "x")
            {
                Survey = "1",
                Census = "2",
                PriorSd = prior,
            }.Fit(
                CaptureData.FromHistories(
                    ["10", "10", "11", "11", "01"],
                    covariates: [Covariate.FromNumbers("x", [-2, -1, 1, 2, x])]
                )
            );

        Fit(0.95).Status.Should().Be(FitStatus.NotEstimable);
        Fit(1.5).Warnings.Codes().Should().Contain(["boundary", "below-observed"]);
        Fit(0.95, prior: 1).Status.Should().Be(FitStatus.Estimated);
    }

    [Fact]
    public void SegmentsAreDrawnWholeWithinStrata()
    {
        CaptureData data = new ParishGenerator().Generate(new Random(1)).Data;
        AreaFrameFit fit = Samples.PaperStudies.ParishModel(AreaFrameMethod.Conditional, 1).Fit(data);
        var units = new SamplingUnits(fit, Targets.Total(data), "segment", "segment_stratum");
        var sample = new SamplingUnits.Sample(units);
        units.Draw(units.Start, unseen: [0], new RandomStream(1, 1), sample);
        IGrouping<double, int>[] segments =
        [
            .. Enumerable
                .Range(0, data.RowCount)
                .Where(row => data.IsOnList(row, 0))
                .GroupBy(row => data.Numbers("segment")[row]),
        ];

        segments
            .Should()
            .OnlyContain(rows => rows.All(row => sample.Counts[row] == sample.Counts[rows.First()]))
            .And.Contain(rows => sample.Counts[rows.First()] > 1);
        segments
            .GroupBy(rows => data.Numbers("segment_stratum")[rows.First()])
            .Should()
            .OnlyContain(stratum => stratum.Sum(rows => sample.Counts[rows.First()]) == stratum.Count());
        sample.Counts.Sum().Should().Be(data.Observed);
        new NonparametricBootstrap
        {
            Cluster = "segment",
            ClusterStratum = "segment_stratum",
            Method = IntervalMethod.Bca,
            Replicates = 200,
        }
            .Run(fit)
            .Failed.Should()
            .Be(0);
        FluentActions
            .Invoking(() => new NonparametricBootstrap { Cluster = "segment", ClusterStratum = "x2" }.Run(fit))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*one stratum*");
    }

    [Theory]
    [InlineData("geometric --area area --segment-area 640", "0,1,x,0,90,0.5,,", "'area' has '0' in line 3")]
    [InlineData(
        "stratum-area --stratum g --area area --stratum-area whole",
        "0,1,x,-4,90,0.5,,",
        "'area' has '-4' in line 3"
    )]
    [InlineData(
        "stratum-area --stratum g --area area --stratum-area whole",
        "0,1,x,4,91,0.5,,",
        "'whole' has '91' in line 3*90 in line 2"
    )]
    [InlineData("known --probability p", "0,1,x,4,90,1.2,,", "'p' has '1.2' in line 3")]
    [InlineData("known --probability p", "0,1,x,4,90,0,,", "'p' has '0' in line 3")]
    [InlineData("known --probability p", "0,1,x,4,90,1,,", "line 3*certain to be in the survey")]
    [InlineData("conditional --tract-ratio r", "1,0,x,4,90,0.5,3,1.1", "'r' has '1.1' in line 3")]
    [InlineData("conditional --survey-weight w", "1,0,x,4,90,0.5,,1", "'w' has no value in line 3")]
    [InlineData(
        "conditional --bootstrap parametric",
        "1,0,x,4,90,0.5,,1",
        "cannot generate capture histories*semiparametric"
    )]
    [InlineData("geometric --area area", "1,0,x,4,90,0.5,,1", "needs --segment-area")]
    [InlineData("all-variables --survey-weight w", "1,0,x,4,90,0.5,,1", "does not use --survey-weight")]
    public void BadInputNamesTheRowAndColumn(string method, string row, string message) =>
        Caprec
            .Run(
                $"area-frame - --survey s --census c --formula 1 --method {method}",
                $"s,c,g,area,whole,p,w,r\n1,1,x,5,90,0.5,2,0.5\n{row}\n"
            )
            .ShouldRefuse(message);
}
