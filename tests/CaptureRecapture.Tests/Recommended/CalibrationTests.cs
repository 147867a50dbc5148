using System.Text.Json;
using CaptureRecapture.Reports;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CaptureRecapture.Tests;

public class CalibrationTests
{
    private const string MenOnTwo =
        "110/m:500 100/m:500 010/m:500 110/f:250 100/f:250 010/f:250 001/f:250 011/f:250 101/f:250 111/f:250";

    private static readonly RecommendedModel Model = new();
    private static readonly Allowance Nothing = new(1, 1, 0, 0);

    // So many are seen that the model's own doubt is next to nothing: 30 million, with 10 million missed.
    private static readonly CaptureData Vast = Examples.TwoLists(10_000_000, 10_000_000, 10_000_000);

    [Theory]
    [InlineData(0.95)]
    [InlineData(0.5)]
    public void TheFactorAloneScalesTheNumberMissedByItsQuantiles(double level)
    {
        double reach = Math.Pow(4, Normal.InvCDF(0, 1, 0.5 + (level / 2)) / Normal.InvCDF(0, 1, 0.975));

        ConfidenceInterval interval = new Allowance(0.5, 8, 0, 0).Interval(Model.Fit(Vast).Estimate, level);

        interval.Upper.Should().BeCloseTo(3e7 + (1e7 * 2 * reach), 0.003);
        interval.Lower.Should().BeCloseTo(3e7 + (1e7 * Math.Min(1, 2 / reach)), 0.003);
    }

    [Fact]
    public void TheHiddenGroupAloneScalesTheTotal() =>
        new Allowance(1, 1, 0.1, 2).Interval(Model.Fit(Vast).Estimate).Upper.Should().BeCloseTo(4e7 * 3, 0.005);

    [Fact]
    public void ItAgreesWithPlainRandomDraws()
    {
        PopulationEstimate estimate = Model.Fit(Examples.Table("belgium-ipd.csv", "N,H,S")).Estimate;
        var random = new Random(1);
        double[] totals = [.. estimate.Posterior.AllValues()];
        double Draw(int i)
        {
            double factor = LogNormal.Sample(random, Math.Log(2) / 2, Math.Log(8) / 2 / 1.96);
            double hidden = LogNormal.Sample(random, Math.Log(0.01), Math.Log(25) / 1.96);
            return (2779 + (factor * (totals[i % totals.Length] - 2779))) * (1 + hidden);
        }

        double[] draws = [.. Vectors.Generate(100 * totals.Length, Draw).Order()];

        ConfidenceInterval interval = new Allowance(0.5, 4, 0.01, 0.25).Interval(estimate);
        interval.Lower.Should().BeCloseTo(Special.Quantile(draws, 0.025), 0.005);
        interval.Upper.Should().BeCloseTo(Special.Quantile(draws, 0.975), 0.01);
    }

    [Fact]
    public void ItContainsTheCredibleIntervalAtEveryLevel() =>
        Gen.Select(Gen.Int[1, 200], Gen.Int[0, 200], Gen.Int[0, 200], Gen.Double[0.05, 0.999])
            .Holds(20, table =>
            {
                (int both, int first, int second, double level) = table;
                AnalysisResult result = new Analysis(Model) { Level = level }.Run(
                    Examples.TwoLists(both, first, second)
                );

                result.CalibratedInterval.Level.Should().Be(level);
                result.CalibratedInterval.Lower.Should().BeInRange(both + first + second, result.Interval.Lower);
                result.CalibratedInterval.Upper.Should().BeGreaterThanOrEqualTo(result.Interval.Upper);
            });

    [Fact]
    public void TheAllowanceDoesNotAverageAwayOverStrata()
    {
        string cells = string.Join(' ', Enumerable.Range(0, 20).Select(h => $"11/s{h}:5000 10/s{h}:5000 01/s{h}:5000"));
        CaptureData data = Examples.Counts(cells);

        AnalysisResult result = new Analysis(new StratifiedModel(Model, "g")).Run(data);

        result.CalibratedInterval.Upper.Should().BeCloseTo(Model.Fit(data).CalibratedInterval().Upper, 0.01);
        result
            .CalibratedInterval.Upper.Should()
            .BeCloseTo(result.Strata.Values.Sum(one => one.CalibratedInterval.Upper), 0.01);
    }

    [Fact]
    public void TheFactorLeavesAloneTheDoubtAboutWhoIsInASubgroup()
    {
        // Nearly everyone is seen, so a factor on the number missed changes next to nothing.
        CaptureData data = Examples.Counts("11/f:50 11/m:50 11/:5000 10/f:3 10/m:3 01/f:3 01/m:3");
        var analysis = new Analysis(new MultipleImputation(Model))
        {
            By = "g",
            Allowance = new Allowance(10, 10, 0, 0),
        };

        Subtotal women = analysis.Run(data).Groups["f"];

        women.CalibratedInterval.Lower.Should().BeCloseTo(women.Interval.Lower, 0.01);
        women.CalibratedInterval.Upper.Should().BeCloseTo(women.Interval.Upper, 0.01);
    }

    [Fact]
    public void TheDefaultFollowsTheListsThatSayAnything()
    {
        static Allowance Of(IPopulationModel model, string cells) =>
            new Analysis(model).Run(Examples.Counts(cells)).Allowance;

        Of(Model, "110:50 100:50 010:50").Should().BeSameAs(Allowance.TwoLists);
        Of(Model, MenOnTwo).Should().BeSameAs(Allowance.ThreeOrMoreLists);
        Of(new HugginsModel("list"), MenOnTwo).Should().BeNull();
    }

    [Theory]
    [InlineData("")]
    [InlineData(" 100/:5")]
    public void EachStratumBringsItsOwnAllowanceToEveryTotal(string unknown)
    {
        var model = new MultipleImputation(new StratifiedModel(Model, "g")) { Imputations = 2 };

        AnalysisResult result = new Analysis(model) { By = "g" }.Run(Examples.Counts(MenOnTwo + unknown));

        result.Strata["m"].Allowance.Should().BeSameAs(Allowance.TwoLists);
        result.Strata["f"].Allowance.Should().BeSameAs(Allowance.ThreeOrMoreLists);
        foreach ((string name, AnalysisResult stratum) in result.Strata)
            result.Groups[name].CalibratedInterval.Should().Be(stratum.CalibratedInterval);
        double sum = result.Strata.Values.Sum(stratum => stratum.CalibratedInterval.Upper);
        result.CalibratedInterval.Upper.Should().BeInRange(0.9 * sum, sum);
        result.ToSummary().Should().Contain("Strata with only two lists hold");
    }

    [Theory]
    [InlineData("110/x:2 100/x:30 010/x:30", 20)]
    [InlineData("110/x:900 100/x:30 010/x:30", 900)]
    public void ATotalOfUnlikeStrataAgreesWithAddingTheirOwnDraws(string onTwo, int onOne)
    {
        string onThree = $"111/y:600 110/y:300 101/y:300 011/y:300 100/y:{onOne} 010/y:{onOne} 001/y:{onOne}";
        StratifiedFit fit = new StratifiedModel(Model, "g").Fit(Examples.Counts($"{onTwo} {onThree}"));
        var random = new Random(1);
        double Own(string stratum, double highFactor, double median, double high, double forA, double forH)
        {
            PopulationEstimate estimate = fit.Strata[stratum].Estimate;
            double missed = estimate.Posterior.ValueAt(random.Next(PosteriorDraws.Size)) - estimate.Observed;
            double factor = Math.Sqrt(0.5 * highFactor) * Math.Pow(2 * highFactor, forA / 2 / 1.96);
            return (estimate.Observed + (factor * missed)) * (1 + (median * Math.Pow(high / median, forH / 1.96)));
        }

        double Draw(int _)
        {
            double forA = Normal.Sample(random, 0, 1);
            double forH = Normal.Sample(random, 0, 1);
            return Own("x", 5, 0.1, 2, forA, forH) + Own("y", 4, 0.01, 0.25, forA, forH);
        }

        double[] draws = [.. Vectors.Generate(500_000, Draw).Order()];

        fit.CalibratedInterval().Upper.Should().BeCloseTo(Special.Quantile(draws, 0.975), 0.025);
    }

    [Fact]
    public void UnlikeStrataAreDrawnIndependentlyOfEachOtherAndOfTheAllowance()
    {
        StratifiedFit fit = new StratifiedModel(Model, "g").Fit(Examples.Counts(MenOnTwo));
        SplitDraw[] draws = fit.Estimate.SplitDraws;
        double[] onTwo = Array.ConvertAll(draws, draw => draw.TotalOnTwo);
        double[] onMore = Array.ConvertAll(draws, draw => draw.TotalOnMore);
        double[] forFactor = Vectors.Generate(draws.Length, index => (index + 1) * (Math.Sqrt(5) - 1) / 2 % 1);

        Correlation.Spearman(onTwo, onMore).Should().BeInRange(-0.04, 0.04);
        Correlation.Spearman(onTwo, forFactor).Should().BeInRange(-0.04, 0.04);
        Correlation.Spearman(onMore, forFactor).Should().BeInRange(-0.04, 0.04);
    }

    [Fact]
    public void TheFarTailIsAsPreciseAsTheUsualOne()
    {
        double reach = Normal.InvCDF(0, 1, 0.9995) / Normal.InvCDF(0, 1, 0.975);

        ConfidenceInterval interval = new Allowance(1, 1, 0.1, 2).Interval(Model.Fit(Vast).Estimate, 0.999);

        interval.Upper.Should().BeCloseTo(4e7 * (1 + (0.1 * Math.Pow(20, reach))), 0.01);
    }

    [Fact]
    public void AfterFewImputationsItStillAddsToTheCredibleInterval()
    {
        CaptureData data = Examples.Counts("11/f:6 11/m:6 11/:300 10/f:3 10/m:3 01/f:3 01/m:3");
        var analysis = new Analysis(new MultipleImputation(Model) { Imputations = 3 })
        {
            By = "g",
            Allowance = new Allowance(1, 1, 0.1, 0.1),
        };

        Subtotal women = analysis.Run(data).Groups["f"];

        women.CalibratedInterval.Upper.Should().BeCloseTo(1.1 * women.Interval.Upper, 0.01);
    }

    [Fact]
    public void AUsersAllowanceReachesEveryTotalAndChangesNoOtherNumber()
    {
        CaptureData data = Examples.Farms;
        AnalysisResult Run(Allowance allowance) =>
            new Analysis(new StratifiedModel(Model, "must"))
            {
                By = "stratum",
                Sums = ["acres"],
                Allowance = allowance,
            }.Run(data);

        AnalysisResult own = Run(Nothing);

        own.Interval.Should().Be(Run(null).Interval);
        Subtotal[] totals = [own.Population, own.Strata["0"].Population, own.Groups["40"], own.Sums["acres"]];
        foreach (Subtotal total in totals)
            total.CalibratedInterval.Upper.Should().BeCloseTo(total.Interval.Upper, 0.005);
        own.ToSummary()
            .Should()
            .Contain("an allowance that the analyst chose")
            .And.NotContain("real populations of known");
    }

    [Fact]
    public void WhatCannotBeCalibratedIsRefused()
    {
        CaptureData data = Examples.TwoLists(50, 50, 50);
        var huggins = new HugginsModel("list");

        FluentActions
            .Invoking(() => new Analysis(huggins) { Allowance = Nothing }.Run(data))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*Bayesian*");
        FluentActions.Invoking(() => huggins.Fit(data).CalibratedInterval()).Should().Throw<NotSupportedException>();
        FluentActions
            .Invoking(() => new Allowance(2, 1, 0, 0))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*highFactor*");
        FluentActions
            .Invoking(() => new Allowance(1, 2, 0, 0.5))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*highHidden*");
        Caprec
            .Run("huggins @farms.csv --lists jas,census --interval calibrated")
            .ShouldRefuse("caprec estimate gives one");
    }

    [Fact]
    public void TheCommandGivesItBesideEveryTotalsInterval()
    {
        using var scratch = new Scratch();
        Caprec run = Caprec.Run(
            $"estimate @farms.csv --lists jas,census --stratify must --by stratum --sum acres "
                + $"--level 0.9 --json --groups-out {scratch["groups.csv"]}"
        );

        foreach (string total in (string[])["", "strata.0.", "groups.40.", "sums.acres."])
        {
            run.Number($"{total}calibratedInterval.level").Should().Be(0.9);
            run.Number($"{total}calibratedInterval.upper")
                .Should()
                .BeGreaterThan(1.5 * run.Number($"{total}interval.upper"));
        }
        run.Json.GetProperty("calibratedInterval").GetProperty("method").GetString().Should().Be("calibrated");
        RecordTable groups = CaptureFile.ReadRecords(scratch["groups.csv"]);
        groups
            .Columns.Single(column => column.Name == "calibrated_upper")
            .NumberAt(2)
            .Should()
            .Be(run.Number("groups.40.calibratedInterval.upper"));
    }

    [Fact]
    public void ALinkagesEstimateHasItToo()
    {
        Caprec run = Caprec.Run(
            "link @police.csv @clinic.csv --compare first:name --compare last:name --compare born:date "
                + "--estimate --draws 3 --json"
        );

        run.Number("estimate.calibratedInterval.upper")
            .Should()
            .BeGreaterThan(2 * run.Number("estimate.interval.upper"));
        foreach (JsonElement threshold in run.Json.GetProperty("estimate").GetProperty("thresholds").EnumerateArray())
            threshold.TryGetProperty("calibratedInterval", out _).Should().BeTrue();
    }

    [Theory]
    [InlineData("11:50 10:50 01:50", "independent by design")]
    [InlineData("111:30 110:30 101:30 011:30 100:30 010:30 001:30", "follow the pattern of those who were seen")]
    public void TheSummaryAndTheReportSayWhichToReportAndWhatEachAssumes(string cells, string assumption)
    {
        AnalysisResult result = new Analysis(Model) { Alternatives = true }.Run(Examples.Counts(cells));

        string summary = result.ToSummary();

        foreach (string text in (string[])[summary, System.Net.WebUtility.HtmlDecode(new HtmlReport(result).ToHtml())])
        {
            text.Should()
                .Contain($"it with the 95% calibrated interval, {AnalysisText.Range(result.CalibratedInterval)}");
            text.Should()
                .Contain($"credible interval is {AnalysisText.Range(result.Interval)}")
                .And.Contain(assumption);
            text.Should().Contain("That is no proof");
        }
        summary.Should().NotContain("slope").And.NotContain("Total:");
        Charts.Alternatives(result).Caption.Should().Contain("95% calibrated interval");
    }
}
