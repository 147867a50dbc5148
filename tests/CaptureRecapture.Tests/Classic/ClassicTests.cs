namespace CaptureRecapture.Tests;

public class ClassicTests
{
    private static readonly CaptureData Belgium = Examples.Table("belgium-ipd.csv", "N,H,S");

    [Fact]
    public void PetersenAndChapmanHaveTheirClosedForms()
    {
        PopulationEstimate petersen = new ClassicModel(ClassicEstimator.Petersen)
            .Fit(Examples.TwoLists(10, 40, 30))
            .Estimate;
        PopulationEstimate chapman = new ClassicModel(ClassicEstimator.Chapman)
            .Fit(Examples.TwoLists(10, 40, 30))
            .Estimate;

        (petersen.Total, petersen.StandardError).Should().Be((200, Math.Sqrt(2400)));
        chapman.Total.Should().BeCloseTo((51.0 * 41 / 11) - 1);
        chapman.StandardError.Should().BeCloseTo(Math.Sqrt(51.0 * 41 * 40 * 30 / (11 * 11 * 12)));
    }

    [Theory]
    [InlineData(ClassicEstimator.Petersen, null, "Sekar-Deming (Lincoln-Petersen) within sex")]
    [InlineData(ClassicEstimator.Petersen, "age", "Sekar-Deming (Lincoln-Petersen) within age within sex")]
    [InlineData(ClassicEstimator.Chapman, null, "Chapman within sex")]
    public void WithinStrataAnEstimatorHasItsUsualName(ClassicEstimator estimator, string stratum, string name) =>
        new StratifiedModel(new ClassicModel(estimator) { Stratum = stratum }, "sex").ToString().Should().Be(name);

    [Fact]
    public void SekarDemingIsAlhosModelWithAFactor()
    {
        CaptureData data = Examples.Simulated(1, 900, 2);
        PopulationFit strata = new ClassicModel(ClassicEstimator.Petersen) { Stratum = "h" }.Fit(data);
        PopulationFit alho = HugginsModel.PerList("h").Fit(data);

        strata.Estimate.StandardError.Should().BeCloseTo(alho.Estimate.StandardError, 1e-6);
        strata.TotalsBy("h")["h2"].Total.Should().BeCloseTo(alho.TotalsBy("h")["h2"].Total);
        strata.TotalOf("z").Total.Should().BeCloseTo(alho.TotalOf("z").Total);
    }

    [Theory]
    [InlineData(ClassicEstimator.SampleCoverage, 4248.268)]
    [InlineData(ClassicEstimator.SampleCoverageOneStep, 3700.432)]
    public void SampleCoverageAgreesWithCare1AndItsErrorWithTheBootstrap(ClassicEstimator estimator, double total)
    {
        PopulationFit fit = new ClassicModel(estimator).Fit(Belgium);

        fit.Estimate.Total.Should().BeApproximately(total, 1e-3);
        (
            new ParametricBootstrap { Replicates = 4000 }
                .Run(fit)
                .StandardError / fit.Estimate.StandardError
        ).Should().BeInRange(0.95, 1.08);
    }

    [Fact]
    public void NoOverlapIsSaidPlainly()
    {
        new ClassicModel(ClassicEstimator.Petersen) { Stratum = "g" }
            .Fit(Examples.Counts("11/x:5 10/x:7 01/x:9 10/y:3 01/y:4"))
            .Reason.Should()
            .Contain("nobody is on both lists where g = y");
        new ClassicModel(ClassicEstimator.Chapman)
            .Fit(Examples.TwoLists(0, 4, 3))
            .Warnings.Single()
            .Advice.Should()
            .Contain("lower bound");
        new ClassicModel(ClassicEstimator.Chapman)
            .Fit(Examples.TwoLists(0, 4, 0))
            .Status.Should()
            .Be(FitStatus.NotEstimable);
        new ClassicModel(ClassicEstimator.SampleCoverage)
            .Fit(Examples.Counts("100:4 010:5 001:6"))
            .IsUnbounded.Should()
            .BeTrue();
        FluentActions
            .Invoking(() => new ClassicModel(ClassicEstimator.Petersen).Fit(Belgium))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*exactly two*");
    }
}
