namespace CaptureRecapture.Tests;

public class LogLinearCommandTests
{
    private const string StLouis = "loglinear @st-louis.csv --lists E,P,A --count count ";

    [Fact]
    public void WithNoModelItSearchesAndBootstrapsAndSaysSo()
    {
        Caprec run = Caprec.Run("loglinear @new-orleans.csv --lists A,B,C,D,E,F,G,H --count count");

        run.Error.Should().ContainAll("No model was named", "BCa correction breaks down").And.NotContain("too narrow");
        run.Output.Should()
            .ContainAll("Stepwise search", "1,183.7", "Semiparametric bootstrap", "Chosen in the replicates");
    }

    [Fact]
    public void JsonHasTheFitTheCellsAndTheModels()
    {
        Caprec run = Caprec.Run(StLouis + "--select all-aic --json");

        (run.Number("modelsConsidered"), run.Number("degreesOfFreedom"), run.Json.GetProperty("cells").GetArrayLength())
            .Should()
            .Be((8, 0, 7));
        run.Json.GetProperty("interactions")
            .EnumerateArray()
            .Select(term => term.GetString())
            .Should()
            .Equal("E:P", "E:A", "P:A");
        run.Number("modelAverage.total").Should().BeInRange(500, 1300);
    }

    [Fact]
    public void ListsCanBeMergedAndZerosDeclared()
    {
        Caprec
            .Run("classic @st-louis.csv --lists E,P,A --count count --merge EP=E,P --estimator petersen --json")
            .Number("total")
            .Should()
            .BeCloseTo(371.0 * 135 / 92);
        Caprec
            .Run(
                "loglinear - --lists A,B,C --count n --model mt --structural-zero A,B --json",
                "A,B,C,n\n1,0,0,8\n0,1,0,16\n0,0,1,20\n1,0,1,2\n0,1,1,4\n"
            )
            .Number("total")
            .Should()
            .BeCloseTo(130);
    }

    [Theory]
    [InlineData("classic @farms.csv --lists jas,census --sum acres", "depend on 'acres'")]
    [InlineData("huggins @farms.csv --lists jas,census --prior-sd 1", "prior has no effect")]
    [InlineData(
        "huggins @farms.csv --lists jas,census --formula list+tract_ratio --impute 2 --interval log-wald",
        "no log-wald interval"
    )]
    public void AnOptionThatCannotTakeFullEffectDrawsAWarning(string line, string warning) =>
        Caprec.Run(line).Error.Should().Contain(warning);

    [Theory]
    [InlineData("--model mh-zipf", "chao, poisson")]
    [InlineData("--model m7", "--model cannot be 'm7'")]
    [InlineData("--model mt --select stepwise", "--select applies only")]
    [InlineData("--model mt --group E,P", "--group applies only")]
    [InlineData("--model mt --max-order 2", "--max-order applies only")]
    [InlineData("--model mb --terms E:P", "Huggins")]
    [InlineData("--select all-aic --threshold 0.1", "--threshold applies only")]
    [InlineData("--select stepwise --threshold 2", "p-value")]
    [InlineData("--formula E+P+Q", "position 5")]
    [InlineData("--model mt --records-out unused.csv", "Huggins, one-list, area-frame")]
    public void MisuseIsRefused(string options, string message) => Caprec.Run(StLouis + options).ShouldRefuse(message);
}
