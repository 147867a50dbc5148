using System.Text.Json;

namespace CaptureRecapture.Tests;

/// <summary>The Bayesian models under strata and imputation, and in every output.</summary>
public class BayesAnalysisTests
{
    private const string NewOrleans = "@new-orleans.csv --lists A,B,C,D,E,F,G,H --count count";
    private const string BySex = "@three-lists-by-sex-and-age.csv --lists police,clinic,shelter --count count";

    [Fact]
    public void TheDrawsFileHoldsTheChainsThatTheDiagnosticsAreOf()
    {
        using var scratch = new Scratch();
        Caprec run = Caprec.Run(
            $"bayes {NewOrleans} --json --draws-out {scratch["draws.csv"]} --report {scratch["r.html"]}"
        );
        RecordTable draws = CaptureFile.ReadRecords(scratch["draws.csv"]);
        double[][] chains = [.. draws.Columns[5].Numbers.Chunk((int)run.Number("chains.draws"))];

        File.ReadLines(scratch["draws.csv"])
            .Take(2)
            .Should()
            .SatisfyRespectively(
                header => header.Should().Be("format,of,name,chain,draw,total"),
                first => first.Should().StartWith("draws-1,population,,1,1,")
            );
        ChainDiagnostics.Of(chains).BulkSize.Should().Be(run.Number("chains.bulkEffectiveDraws"));
        run.Number("interval.lowerMonteCarloError")
            .Should()
            .BeInRange(0.1, run.Number("interval.upperMonteCarloError"));
        File.ReadAllText(scratch["r.html"]).Should().Contain("Posterior distribution").And.Contain("The chains");
    }

    [Fact]
    public void ChainsThatDidNotConvergeExitWithThreeAndAreStillShown()
    {
        using var scratch = new Scratch();
        Caprec run = Caprec.Run(
            "bayes @belgium-ipd.csv --lists N,S,H --count count --max-sweeps 1000 --json "
                + $"--draws-out {scratch["draws.csv"]} --report {scratch["r.html"]}"
        );

        (run.ExitCode, run.Json.GetProperty("status").GetString()).Should().Be((3, "not-converged"));
        run.Json.TryGetProperty("total", out _).Should().BeFalse();
        run.Json.GetProperty("reason").GetString().Should().Contain("--max-sweeps 10000");
        File.ReadLines(scratch["draws.csv"]).Count().Should().Be(1 + (16 * (int)run.Number("chains.draws")));
        File.ReadAllText(scratch["r.html"]).Should().Contain("The chains");
    }

    [Fact]
    public void StrataAreAddedAsIndependentPosteriors()
    {
        CaptureData data = Examples.Simulated(1, 3000, 4);
        StratifiedFit fit = new StratifiedModel(new GraphAverageModel(), "g").Fit(data);
        double[][] parts = [.. fit.Strata.Values.Select(stratum => stratum.Estimate.Posterior.Exact.Quantiles())];
        var random = new Random(1);
        double[] sums = [.. Vectors.Generate(100_000, _ => parts.Sum(part => part[random.Next(part.Length)])).Order()];

        fit.Estimate.Total.Should().BeApproximately(sums[50_000], 1.5);
        fit.Interval().Lower.Should().BeApproximately(sums[2500], 2.5);
        fit.Interval().Upper.Should().BeApproximately(sums[97_500], 2.5);
    }

    [Fact]
    public void ImputedStrataShowTheWorstOfAllTheirChains()
    {
        CaptureData whole = Examples.Simulated(2, 240, 5, intercept: -1.5);
        CaptureData data = whole.With("part", row => row % 10 == 0 ? double.NaN : row / 120);
        var model = new MultipleImputation(new StratifiedModel(new LatentClassModel { EffectiveDraws = 400 }, "part"))
        {
            Imputations = 2,
        };
        AnalysisResult result = new Analysis(model).Run(data);
        IEnumerable<LatentClassFit> fits = ((PooledFit)result.Fit)
            .Fits.SelectMany(fit => ((StratifiedFit)fit).Strata.Values)
            .Cast<LatentClassFit>();
        JsonElement chains = JsonSerializer.Deserialize<JsonElement>(result.ToJson()).GetProperty("chains");

        result.Interval.Method.Should().Be(IntervalMethod.Credible);
        chains.GetProperty("fits").GetInt32().Should().Be(4);
        chains.GetProperty("rHat").GetDouble().Should().Be(fits.Max(fit => fit.RHat));
    }

    [Fact]
    public void SubgroupsAndSumsHaveTheMomentsOfThoseSeen()
    {
        CaptureData data = Examples.Simulated(3, 400, 4, intercept: -1.5);
        GraphAverageFit fit = new GraphAverageModel().Fit(data);
        double scale = fit.Estimate.Total / data.Observed;

        foreach (PopulationEstimate part in (PopulationEstimate[])[.. fit.TotalsBy("g").Values, fit.TotalOf("z")])
        {
            part.Total.Should().BeCloseTo(scale * part.Observed, 0.01);
            (part.StandardError / part.Total)
                .Should()
                .BeGreaterThan(0.99 * fit.Estimate.StandardError / fit.Estimate.Total);
        }
    }

    [Fact]
    public void EveryTotalOfAnyPosteriorCanBeWritten()
    {
        using var scratch = new Scratch();
        Caprec
            .Run($"bayes {BySex} --model graphs --stratify sex --by age --draws-out {scratch["draws.csv"]}")
            .ExitCode.Should()
            .Be(0);

        File.ReadLines(scratch["draws.csv"])
            .Skip(1)
            .Select(line => line.Split(',')[1])
            .Distinct()
            .Should()
            .Equal("population", "stratum", "subgroup");
    }

    [Fact]
    public void TheyJoinTheOtherModelsOnlyWhereTheyAreQuick()
    {
        static IEnumerable<string> Others(string options) =>
            Caprec
                .Run($"estimate {options} --json")
                .Json.GetProperty("alternatives")
                .EnumerateObject()
                .Select(other => other.Name);

        Others(NewOrleans).Should().Contain("latent classes").And.NotContain("graph average");
        Others($"{BySex} --stratify sex").Should().Contain("graph average").And.NotContain("latent classes");
    }

    [Theory]
    [InlineData("bayes @farms.csv --lists jas,census", true)]
    [InlineData("bayes @st-louis.csv --lists E,P,A --count count", false)]
    [InlineData("bayes @st-louis.csv --lists E,P,A --count count --level 0.999", true)]
    public void TheLimitDrawsAWarningWhereItLowersTheUpperEndAtThatLevel(string command, bool lowers)
    {
        Caprec usual = Caprec.Run($"{command} --model graphs --json");
        Caprec wider = Caprec.Run($"{command} --model graphs --json --max-unobserved-ratio 150");

        (wider.Number("interval.upper") > 1.1 * usual.Number("interval.upper")).Should().Be(lowers);
        usual.Output.Contains("limit-decides", StringComparison.Ordinal).Should().Be(lowers);
    }

    [Fact]
    public void AnotherCommandsAdviceNamesTheOneThatHasTheOption() =>
        Caprec
            .Run("compare @farms.csv --lists jas,census --model graphs --json")
            .Output.Should()
            .Contain("caprec bayes --model graphs --max-unobserved-ratio 150");

    [Theory]
    [InlineData("--delta 1", "--delta applies only to --model graphs")]
    [InlineData("--model graphs --classes 3", "--classes applies only to --model latent-class")]
    [InlineData("--model graphs --seed 2", "--seed has no effect")]
    [InlineData("--model graphs --delta 0", "--delta must be")]
    [InlineData("--classes 0", "--classes must be from 1 to 50")]
    [InlineData("--max-unobserved-ratio 0.5", "--max-unobserved-ratio must be")]
    [InlineData("--max-sweeps 10", "--max-sweeps must be at least 1000")]
    [InlineData("--bootstrap parametric", "does not apply to a Bayesian estimate")]
    public void BadOptionsAreRefused(string options, string message) =>
        Caprec.Run($"bayes {BySex} {options}").ShouldRefuse(message);
}
