using CaptureRecapture.Reports;

namespace CaptureRecapture.Tests;

public class SensitivityTests
{
    private static readonly CaptureData Belgium = Examples.Table("belgium-ipd.csv", "N,S,H");

    [Fact]
    public void XiOfOneIsTheModelWithEveryLowerInteraction()
    {
        PopulationEstimate estimate = new SensitivityModel().Fit(Belgium).Estimate;
        PopulationEstimate pairwise = LogLinearModel.Pairwise().Fit(Belgium).Estimate;

        estimate.Total.Should().BeCloseTo(pairwise.Total, 1e-6);
        estimate.StandardError.Should().BeCloseTo(pairwise.StandardError, 1e-6);
    }

    [Fact]
    public void ForTwoListsXiIsOneOverTheOddsRatio()
    {
        AnalysisResult result = new Analysis(new SensitivityModel { Xi = [0.5, 2, 1] }).Run(
            Examples.TwoLists(20, 60, 40)
        );

        result.Fit.Estimate.Total.Should().BeCloseTo(120 + 240);
        result.Sensitivity.Keys.Should().Equal(0.5, 1, 2);
        result
            .Sensitivity.Values.Select(one => Math.Round(one.Fit.Estimate.Unobserved, 6))
            .Should()
            .Equal(240, 120, 60);
        result
            .ToSummary()
            .Should()
            .StartWith("The lists saw 120 individuals. If being on 'a' multiplies the odds of being on 'b' by 2,");
        new HtmlReport(result).ToHtml().Should().Contain("If the untestable assumption is wrong");
    }

    [Fact]
    public void AMarginIsContradictedByThoseSeenElsewhereAndNamesTheLargestXi()
    {
        // A and B alone put 30·20/10 = 60 on neither, and C saw 41 of those.
        CaptureData data = Examples.Counts("100:30 010:20 110:10 001:41");
        AnalysisResult result = new Analysis(new SensitivityModel { Xi = [2, 1.4], Margin = ["A", "B"] }).Run(data);

        result.Fit.Reason.Should().Contain("contradict xi = 2").And.EndWith("is 1.46.");
        result.Sensitivity[1.4].Fit.Estimate.Total.Should().BeCloseTo(60 + (60 / 1.4));
        result.Sensitivity[1.4].Interval.Lower.Should().Be(101);
        result.Sensitivity[1.4].Interval.Upper.Should().BeGreaterThan(150);
        result.ToSummary().Should().Contain("contradicts the data");
    }

    [Fact]
    public void AnEmptyCellIsRefusedWithAMarginThatWorks()
    {
        CaptureData data = Examples.Counts("100:30 010:20 001:40 110:1 011:9");

        new SensitivityModel()
            .Fit(data)
            .Reason.Should()
            .Contain("nobody is in 2 of them")
            .And.Contain("""["B", "C"]""");
        new SensitivityModel { Margin = ["B", "C"] }
            .Fit(data)
            .Status.Should()
            .Be(FitStatus.Estimated);
    }

    [Fact]
    public void EachXiIsWorkedOutWithinTheSameStrataAndWithTheSameBootstrap()
    {
        var model = new StratifiedModel(new SensitivityModel { Xi = [1, 0.5] }, "g");
        CaptureData data = Examples.Counts("11/x:20 10/x:60 01/x:40 11/y:50 10/y:50 01/y:30");
        AnalysisResult half = new Analysis(model) { Bootstrap = new ParametricBootstrap() }
            .Run(data)
            .Sensitivity[0.5];
        ConfidenceInterval plain = new Analysis(model).Run(data).Sensitivity[0.5].Interval;

        half.Fit.Estimate.Unobserved.Should().BeCloseTo(2 * (120 + 30));
        half.Interval.Method.Should().Be(IntervalMethod.Percentile);
        half.Interval.Upper.Should().BeCloseTo(plain.Upper, 0.1);
    }

    [Fact]
    public void NoBootstrapLimitIsBelowTheNumberSeen()
    {
        var model = new SensitivityModel { Xi = [1.45], Margin = ["A", "B"] };
        CaptureData data = Examples.Counts("100:30 010:20 110:10 001:41");

        new Analysis(model) { Interval = IntervalMethod.Percentile }
            .Run(data)
            .Interval.Lower.Should()
            .Be(101);
    }

    [Theory]
    [InlineData("100:1 010:1 110:9 001:40", "No pair of lists would serve")]
    [InlineData("100:5 010:5 001:5", "do not overlap at all")]
    public void NoMarginIsAdvisedThatWouldFail(string counts, string advice) =>
        new SensitivityModel().Fit(Examples.Counts(counts)).Reason.Should().Contain(advice).And.NotContain("Margin");

    [Fact]
    public void AStratumThatContradictsXiIsNamedAsTheReason()
    {
        CaptureData data = Examples.Counts("100/x:30 010/x:20 110/x:10 001/x:41 100/y:30 010/y:20 110/y:10");
        var model = new StratifiedModel(new SensitivityModel { Xi = [2, 1], Margin = ["A", "B"] }, "g");

        new Analysis(model).Run(data).ToSummary().Should().Contain("contradicts the data").And.NotContain("Merge");
    }

    [Theory]
    [InlineData("--xi 0", "--xi must be above 0")]
    [InlineData("--xi half", "--xi needs numbers")]
    [InlineData("--margin N", "--margin must be two or more different lists")]
    [InlineData("--margin N,n", "--margin must be two or more different lists")]
    [InlineData("--margin N,Q", "'Q'")]
    public void BadOptionsAreRefused(string options, string message) =>
        Caprec.Run($"sensitivity @belgium-ipd.csv --lists N,S,H --count count {options}").ShouldRefuse(message);
}
