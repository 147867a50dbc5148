using System.Text.Json;

namespace CaptureRecapture.Tests;

public class StratificationTests
{
    private static readonly CaptureData Data = Examples.Simulated(5, 1500, 3);

    public static TheoryData<string> Kinds => ["huggins", "search", "average", "own"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EachStratumIsTheFitOfItsOwnRowsAndTheyAddUp(string kind)
    {
        IPopulationModel model = Model(kind);
        StratifiedFit fit = new StratifiedModel(model, "g", "big").Fit(Data.Define("big", "z > 55"));
        IPopulationFit[] alone =
        [
            .. from g in "01"
            from test in (string[])["<=", ">"]
            select model.Fit(Data.Where($"g == 'g{g}' & z {test} 55")),
        ];

        fit.Strata.Keys.Should().Equal("g0, 0", "g0, 1", "g1, 0", "g1, 1");
        fit.Strata.Values.Select(one => one.Estimate.Total).Should().Equal(alone.Select(one => one.Estimate.Total));
        fit.Estimate.Total.Should().BeCloseTo(alone.Sum(one => one.Estimate.Total));
        fit.Estimate.StandardError.Should()
            .BeCloseTo(Math.Sqrt(alone.Sum(one => Math.Pow(one.Estimate.StandardError, 2))));
        fit.TotalsBy("h")["h2"].Total.Should().BeCloseTo(alone.Sum(one => one.TotalsBy("h")["h2"].Total));
        fit.TotalOf("z").Total.Should().BeCloseTo(alone.Sum(one => one.TotalOf("z").Total));
    }

    [Fact]
    public void StrataAreOneModelWithEveryTermByStratum()
    {
        PopulationEstimate strata = new StratifiedModel(new HugginsModel("list + x"), "h").Fit(Data).TotalsBy("g,h")[
            "g1, h4"
        ];
        PopulationEstimate crossed = new HugginsModel("(list + x) * h").Fit(Data).TotalsBy("g, h")["g1, h4"];
        strata.Total.Should().BeCloseTo(crossed.Total, 1e-6);
        strata.StandardError.Should().BeCloseTo(crossed.StandardError, 1e-5);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--replicates 50")]
    [InlineData("--impute 3")]
    public void AStratumWithNoEstimateIsNamedAndTheOthersAreGiven(string options)
    {
        const string Input = "a,b,g,n\n1,1,good,30\n1,0,good,20\n0,1,good,25\n1,0,bad,9\n0,1,bad,7\n1,0,,1\n";
        string where = options.Contains("impute") ? "" : "--where !is.na(g)";
        Caprec run = Caprec.Run($"huggins - --lists a,b --count n --stratify g --json {options} {where}", Input);

        run.ExitCode.Should().Be(3, run.Error);
        run.Json.TryGetProperty("total", out _).Should().BeFalse();
        run.Json.GetProperty("reason").GetString().Should().Contain("'bad'");
        run.Json.GetProperty("strata")
            .GetProperty("bad")
            .GetProperty("reason")
            .GetString()
            .Should()
            .Contain("unbounded");
        run.Number("strata.good.total").Should().BeInRange(91.6, 93.6);
        JsonElement interval = run.Json.GetProperty("strata").GetProperty("good").GetProperty("interval");
        interval
            .GetProperty("method")
            .GetString()
            .Should()
            .Be(options.Contains("replicates") ? "percentile" : "poisson-log-normal");
    }

    [Fact]
    public void AStratumsDrawsAreItsOwn()
    {
        // Two strata with the same rows, of which some lack x.
        CaptureData half = Examples.Simulated(6, 150, 3);
        CaptureData twins = half.Pick([.. Enumerable.Range(0, 300).Select(row => row % 150)])
            .With("s", row => row / 150);
        twins = twins.With("x", row => row % 5 == 0 ? double.NaN : twins.Numbers("x")[row]);
        IReadOnlyDictionary<string, AnalysisResult> Run(CaptureData data, int threads) =>
            new Analysis(
                new StratifiedModel(new MultipleImputation(new HugginsModel("x")) { Imputations = 2 }, "s")
                {
                    Threads = threads,
                }
            )
            {
                Bootstrap = new AutomaticBootstrap { Replicates = 20, Threads = threads },
            }
                .Run(data)
                .Strata;

        var both = Run(twins, 1);
        both["0"].Fit.Estimate.Total.Should().NotBe(both["1"].Fit.Estimate.Total);
        Run(twins, 4)["1"].Interval.Should().Be(both["1"].Interval);
        Run(twins.Where("s == 1"), 2)["1"].Interval.Should().Be(both["1"].Interval);
    }

    [Fact]
    public void AnImputationAroundStrataFillsInTheirColumnAndPoolsEach()
    {
        CaptureData gaps = Data.With("z", row => row % 9 == 0 ? double.NaN : Data.Numbers("z")[row])
            .Define("band", "cut(z, c(0, 55, 99))");
        var model = new MultipleImputation(new StratifiedModel(new HugginsModel("list + x"), "band"))
        {
            Imputations = 4,
        };
        AnalysisResult result = new Analysis(model) { By = "band" }.Run(gaps);

        result.Strata.Values.Sum(stratum => stratum.Fit.Estimate.Observed).Should().BeCloseTo(1500);
        foreach ((string name, AnalysisResult stratum) in result.Strata)
            stratum.Interval.Upper.Should().BeCloseTo(result.Groups[name].Interval.Upper, 1e-6);
        new Analysis(model) { Bootstrap = new AutomaticBootstrap { Replicates = 20 } }
            .Run(gaps)
            .Strata["(0,55]"]
            .Interval.Method.Should()
            .Be(IntervalMethod.Percentile);
    }

    [Fact]
    public void AnImputedBandAgreesWithTheAgeThatTheModelReads()
    {
        CaptureData gaps = Data.With("z", row => row % 3 == 0 ? double.NaN : Data.Numbers("z")[row])
            .Define("high", "z > 55");
        foreach (
            IPopulationFit fit in new MultipleImputation(new StratifiedModel(new HugginsModel("z"), "high"))
            {
                Imputations = 2,
            }
                .Fit(gaps)
                .Fits
        )
        {
            fit.Data.Numbers("high").Should().Equal(fit.Data.Numbers("z").Select(z => z > 55 ? 1.0 : 0));
        }
    }

    [Fact]
    public void WhatFailsInOneStratumIsItsReasonAndInAllAnError()
    {
        CaptureData data = Data.Define("w", "ifelse(g == 'g0', 1, x)");
        StratifiedFit fit = new StratifiedModel(new HugginsModel("poly(w, 2)"), "g").Fit(data);
        (fit.Strata["g0"].Status, fit.Strata["g1"].Status).Should().Be((FitStatus.NotEstimable, FitStatus.Estimated));
        FluentActions
            .Invoking(() => new StratifiedModel(new HugginsModel("nope"), "g").Fit(data))
            .Should()
            .Throw<FormulaException>();
    }

    [Fact]
    public void ThousandsOfSmallStrataAddUpTheirBiasAndSaySo()
    {
        var population = new Samples.Population(300_000, 2, (_, _, _) => 0) { VillageSize = 100 };
        CaptureData data = population.Generate(new Random(1)).Data;
        StratifiedFit Fit(ClassicEstimator estimator) =>
            new StratifiedModel(new ClassicModel(estimator), "village").Fit(data);

        StratifiedFit petersen = Fit(ClassicEstimator.Petersen);
        petersen.Strata.Should().HaveCount(3000);
        petersen.Interval().Lower.Should().BeGreaterThan(300_000);
        petersen.Warnings.Codes().Should().Contain("small-strata");
        Fit(ClassicEstimator.Chapman).Warnings.Codes().Should().NotContain("small-strata");
    }

    [Theory]
    [InlineData(IntervalMethod.Bca)]
    [InlineData(IntervalMethod.Studentized)]
    [InlineData(IntervalMethod.Double)]
    public void EveryBootstrapIntervalOfASumIsNearWalds(IntervalMethod method)
    {
        StratifiedFit fit = new StratifiedModel(LogLinearModel.Independence(), "g").Fit(Data);
        ConfidenceInterval interval = new ParametricBootstrap
        {
            Method = method,
            Replicates = 400,
            InnerReplicates = 60,
        }
            .Run(fit)
            .Interval(0.8);
        ((interval.Upper - interval.Lower) / (2 * 1.2816 * fit.Estimate.StandardError)).Should().BeInRange(0.8, 1.25);
    }

    [Fact]
    public void ASharedDependenceIsToldFromTheBiasOfSmallStrata()
    {
        static IEnumerable<string> Codes(int strata, double dependence) =>
            new StratifiedModel(new ModelAverage(new AllModelsSearch()), "village")
                .Fit(
                    new Samples.Population(60_000, 3, (_, _, before) => -0.5 + (dependence * before))
                    {
                        VillageSize = 60_000 / strata,
                    }
                        .Generate(new Random(3))
                        .Data
                )
                .Warnings.Codes();

        Codes(strata: 300, dependence: 0).Should().NotContain("shared-bias");
        Codes(strata: 30, dependence: 0.2).Should().Contain("shared-bias");
    }

    [Fact]
    public void APooledTotalIsNeverBelowTheNumberObserved()
    {
        PopulationEstimate pooled = Rubin.Pool([new(10, 10.2, 0.5), new(11, 11.2, 0.5), new(22, 22.5, 0.8)]).Estimate;
        pooled.Total.Should().BeCloseTo((10.2 + 11.2 + 22.5) / 3);
    }

    [Fact]
    public void AStratumMayLackTheReferenceLevel() =>
        new StratifiedModel(new HugginsModel("relevel(h, ref = 'h0')"), "low")
            .Fit(Data.Define("low", "h %in% c('h0', 'h1')"))
            .Status.Should()
            .Be(FitStatus.Estimated);

    [Fact]
    public void TheStrataAreWrittenAsCsvEvenWithNoGrandTotal()
    {
        using var scratch = new Scratch();
        const string Input = "a,b,g,n\n1,1,good,30\n1,0,good,30\n0,1,good,30\n1,0,bad,9\n0,1,bad,7\n";
        Caprec.Run(
            [
                "classic",
                "-",
                .. "--lists a,b --count n --estimator petersen --stratify g --groups-out".Split(' '),
                scratch["g.csv"],
            ],
            Input
        );
        File.ReadAllLines(scratch["g.csv"])
            .Should()
            .SatisfyRespectively(
                header => header.Should().Be("g,observed,total,standard_error,lower,upper,level,method"),
                bad => bad.Should().Be("bad,16,,,,,,"),
                good => good.Should().StartWith("good,90,120,")
            );
    }

    private static IPopulationModel Model(string kind) =>
        kind switch
        {
            "huggins" => new HugginsModel("list + ns(x, 2)"),
            "search" => new ForwardSearch(),
            "average" => new ModelAverage(new AllModelsSearch()),
            _ => new Study.Own(new HugginsModel("x")),
        };
}
