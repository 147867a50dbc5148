namespace CaptureRecapture.Tests;

public class EstimateCommandTests
{
    private const string Belgium = "estimate @belgium-ipd.csv --lists N,H,S --count count";

    [Fact]
    public void ItPrintsBothIntervalsAndThenTheOtherModels() =>
        Caprec
            .Run(Belgium)
            .Output.Should()
            .Match(
                "The lists saw 2,779 *calibrated interval*credible interval*no data can test*Other "
                    + "models:*independence*quasi-symmetry*pairwise*stepwise*do not all agree*allowance*"
                    + "Monte Carlo error*"
            );

    [Theory]
    [InlineData("100,140 010,140 001,140 110,52 101,52 011,52 111,19", "The models agree")]
    [InlineData("100,300 010,300 001,300 110,20 101,20 011,20 111,17", "The models *agree*'independence'*")]
    public void ItSaysWhetherTheyAgree(string rows, string words) =>
        Caprec
            .Run("estimate - --history ch --count n --json", "ch,n\n" + rows.Replace(' ', '\n'))
            .Json.GetProperty("agreement")
            .GetString()
            .Should()
            .Match(words + "*");

    [Fact]
    public void WithTwoListsItSaysThatIndependenceIsAssumed() =>
        Caprec
            .Run("estimate @farms.csv --lists jas,census --no-alternatives")
            .Output.Should()
            .Contain("assumes that the two lists are independent")
            .And.NotContain("Other models");

    [Fact]
    public void TheJsonIsTheLibrarys()
    {
        Caprec run = Caprec.Run($"{Belgium} --json --seed 5 --level 0.9 --prior own-pair=0.2,0.4");
        var model = new RecommendedModel
        {
            Seed = 5,
            Priors = new RecommendedPriors { OwnPairSd = [0.2, 0.4] },
        };
        ConfidenceInterval interval = model.Fit(Examples.Table("belgium-ipd.csv", "N,H,S")).Interval(0.9);

        (run.Number("interval.upper"), run.Number("interval.monteCarloError"))
            .Should()
            .Be((interval.Upper, interval.MonteCarloError.Value));
        run.Number("alternatives.pairwise.total").Should().BeApproximately(6364.2, 0.1);
        run.Number("alternatives.pairwise.interval.level").Should().Be(0.9);
    }

    [Fact]
    public void EachPriorThatTheHelpNamesSetsItsOwnProperty()
    {
        foreach (string term in new RecommendedPriors().ToString().Split("; ").Select(prior => prior.Split(' ')[0]))
        {
            Caprec
                .Run($"{Belgium} --no-alternatives --prior {term}=0.75")
                .Output.Should()
                .Contain($"(priors {term} 0.75; seed 1)");
        }
    }

    [Fact]
    public void AStratumWithNoOverlapLeavesTheOthers()
    {
        Caprec run = Caprec.Run(
            "estimate - --lists a,b --count n --stratify g --json",
            "g,a,b,n\nx,1,1,9\nx,1,0,9\nx,0,1,9\ny,1,0,5\n"
        );

        run.ExitCode.Should().Be(3);
        run.Number("strata.x.total").Should().BeInRange(30, 45);
    }

    [Fact]
    public void TheReportHasTheOtherModels()
    {
        using var scratch = new Scratch();

        Caprec.Run([.. Caprec.Arguments(Belgium), "--report", scratch["r.html"]]).ExitCode.Should().Be(0);

        File.ReadAllText(scratch["r.html"])
            .Should()
            .ContainAll("credible interval", "quasi-symmetry", "No data can test", "shared-pair 0.5");
    }

    [Theory]
    [InlineData("--bootstrap parametric", "--bootstrap does not apply to a Bayesian estimate")]
    [InlineData("--interval wald", "--interval does not apply")]
    [InlineData("--interval credible --cluster N", "--cluster does not apply")]
    [InlineData("--level 0.99999", "Ask for 99.9% or less")]
    [InlineData("--formula list", "name only the individuals' covariates")]
    [InlineData("--prior pairs=1", "Choose from: shared-intercept")]
    [InlineData("--prior own-pair=-1", "--prior own-pair must be from 0 to 20")]
    [InlineData("--prior own-pair=a", "needs numbers")]
    public void AMistakeIsRefused(string options, string message) =>
        Caprec.Run($"{Belgium} {options}").ShouldRefuse(message);

    [Fact]
    public void LogLinearWithNoModelPointsHere() =>
        Caprec
            .Run("loglinear @st-louis.csv --lists E,P,A --count count --replicates 20")
            .Error.Should()
            .Contain("use caprec estimate");
}
