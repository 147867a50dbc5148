namespace CaptureRecapture.Tests;

public class HugginsCommandTests
{
    private const string Farms = "huggins @farms.csv --lists jas,census --per-list log(acres)+x2+x3";

    [Fact]
    public void TheSummaryShowsWhatWasReadAndFound()
    {
        Caprec run = Caprec.Run(Farms + " --by stratum --sum acres");

        (run.ExitCode, run.Error).Should().Be((0, ""));
        run.Output.Should()
            .ContainAll("729 individuals", "jas (209)", "Std. Error", "949.1", "log-normal", "By stratum:", "acres");
    }

    [Fact]
    public void JsonHasThePromisedFields()
    {
        Caprec run = Caprec.Run(
            Farms
                + " --by stratum --sum acres --bootstrap parametric --interval percentile --replicates 200 --seed 7 "
                + "--level 0.9 --json"
        );
        BootstrapResult library = new ParametricBootstrap
        {
            Replicates = 200,
            Seed = 7,
            By = "stratum",
        }.Run(HugginsModel.PerList("log(acres)+x2+x3").Fit(Examples.Farms));

        run.Json.EnumerateObject()
            .Select(field => field.Name)
            .Should()
            .Contain([
                "status",
                "warnings",
                "observed",
                "total",
                "standardError",
                "interval",
                "logLikelihood",
                "aic",
                "bic",
                "coefficients",
                "groups",
                "sums",
                "bootstrap",
            ]);
        run.Number("interval.upper").Should().BeCloseTo(library.Interval(0.9, IntervalMethod.Percentile).Upper);
        run.Number("groups.40.interval.lower")
            .Should()
            .BeCloseTo(library.Groups["40"].Interval(0.9, IntervalMethod.Percentile).Lower);
        (run.Number("bootstrap.replicates"), run.Number("bootstrap.seed"), run.Number("bootstrap.failed"))
            .Should()
            .Be((200, 7, 0));
    }

    [Fact]
    public void NoEstimateExitsWith3AndStillPrintsJson()
    {
        Caprec run = Caprec.Run("huggins - --lists a,b --bootstrap parametric --json", "a,b\n1,0\n0,1\n");

        (run.ExitCode, run.Json.GetProperty("status").GetString()).Should().Be((3, "not-estimable"));
        run.Json.TryGetProperty("total", out _).Should().BeFalse();
    }

    [Fact]
    public void AnInfiniteLimitIsNullAndWarningsGoToStandardError()
    {
        Caprec run = Caprec.Run(
            "huggins - --lists a,b --count n --bootstrap nonparametric --interval percentile --json",
            "a,b,n\n1,0,30\n0,1,30\n1,1,1\n"
        );

        run.Json.GetProperty("interval")
            .GetProperty("upper")
            .ValueKind.Should()
            .Be(System.Text.Json.JsonValueKind.Null);
        run.Error.Should().Contain("unbounded");
    }

    [Fact]
    public void ListCovariatesCanBeNumbersTextOrColumns()
    {
        double Total(string options) =>
            Caprec.Run($"huggins @farms.csv --lists jas,census --json {options}").Number("total");

        Total("--formula e+x2 --list-covariate e=1,3").Should().BeCloseTo(Total("--formula list+x2"));
        Total("--formula e+w --list-covariate e=sun,rain --list-covariate w=x2,x2")
            .Should()
            .BeCloseTo(Total("--formula list+x2"));
    }

    [Theory]
    [InlineData("--lists a,bb", "a,b\n1,1\n", "no column 'bb' in the input. The nearest name is 'b'")]
    [InlineData("--lists a,b", "a,b\n1,1\n2,0\n", "'a' has '2' in line 3")]
    [InlineData("--lists a,b --count n", "a,b,n\n1,1,4\n1,0,-2\n", "'n' has '-2' in line 3")]
    [InlineData("--lists a,b --count n", "a,b,n\n1,1,4.5\n", "whole number")]
    [InlineData("--lists a,b --formula x", "a,b,x\n1,1,4\n1,0,NaN\n", "'x' is missing*1 row*line 3")]
    [InlineData("--lists a,b --formula x", "a,b,x\n1,1,4\n1,0,Inf\n", "'x' has 'Infinity' in line 3")]
    [InlineData("--lists a,b --formula log(x)", "a,b,x\n1,1,4\n1,0,0\n", "line 3 of the input, where x is 0")]
    [InlineData("--lists a,b", "", "is empty")]
    [InlineData("--lists a,b", "a,b\n", "no rows")]
    [InlineData("--lists a", "a,b\n1,1\n", "has 1 list")]
    [InlineData("--lists a,b --level 95", "a,b\n1,1\n", "between 0 and 1*95")]
    [InlineData("--lists a,b --threads 0", "a,b\n1,1\n", "threads")]
    [InlineData("--lists a,b --prior-sd -1", "a,b\n1,1\n", "positive")]
    [InlineData("--lists a,b --replicates many", "a,b\n1,1\n", "--replicates needs a whole number")]
    [InlineData("--lists a,b --per-list a=1", "a,b\n1,1\n", "'b' needs exactly one formula")]
    [InlineData("--lists a,b --formula 1 --per-list 1", "a,b\n1,1\n", "cannot go with")]
    [InlineData("--lists a,b --seed 4", "a,b\n1,1\n", "--seed has no effect")]
    [InlineData("--lists a,b --bootstrap parametric --interval wald", "a,b\n1,1\n", "does not come from a bootstrap")]
    [InlineData("--lists a,b --interval profile", "a,b\n1,1\n", "log-linear")]
    [InlineData("--lists a,b --by c", "a,b,d\n1,1,1\n", "no covariate 'c'")]
    [InlineData("--lists a,b --frobnicate", "a,b\n1,1\n", "--frobnicate")]
    public void BadInputNamesTheCause(string options, string input, string message) =>
        Caprec.Run("huggins - " + options, input).ShouldRefuse(message);

    [Fact]
    public void AMissingFileIsNamed() => Caprec.Run("huggins nowhere.csv --lists a,b").ShouldRefuse("nowhere.csv");
}
