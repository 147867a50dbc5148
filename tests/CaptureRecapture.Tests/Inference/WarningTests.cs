using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

/// <summary>
/// Each doubtful number draws a warning, a sound one does not, and the advice works when it is followed.
/// </summary>
public class WarningTests
{
    private static readonly ClassicModel Chapman = new(ClassicEstimator.Chapman);
    private static readonly CaptureData Heterogeneous = Examples.Counts(
        "100:115 010:115 001:115 110:63 101:63 011:63 111:63"
    );
    private static readonly CaptureData BySex = Examples.Counts(
        "110/f:33 100/f:114 010/f:130 001/f:120 011/f:30 101/f:28 111/f:9 110/m:120 100/m:110 010/m:125 001/m:118 "
            + "011/m:130 101/m:122 111/m:127"
    );

    [Fact]
    public void EverySearchTellsOfARivalThatFitsAsWellAndDisagrees()
    {
        CaptureData independent = Examples.Counts("100:147 010:147 001:147 110:63 101:63 011:63 111:27");
        ModelSearch[] searches =
        [
            new StepwiseSearch(),
            new ForwardSearch { Criterion = InformationCriterion.Bic },
            new AllModelsSearch { MaxOrder = 1 },
        ];

        foreach (ModelSearch search in searches)
        {
            Warning(search.Fit(Heterogeneous).Warnings, "rival-model")
                .Should()
                .Contain("the quasi-symmetry model gives 980.2");
            search.Fit(independent).Warnings.Codes().Should().NotContain("rival-model");
        }
    }

    [Fact]
    public void ARivalSharesTheSearchsTable()
    {
        string cells = "100/f:115 010/f:115 001/f:115 110/f:63 101/f:63 011/f:63 111/f:63";
        CaptureData twice = Examples.Counts($"{cells} {cells.Replace('f', 'm')}");

        SearchFit fit = new StepwiseSearch { Covariates = ["g"], Threshold = 0 }.Fit(twice);

        double aic = LogLinearModel.QuasiSymmetry().WithTerms("g").Fit(twice).Aic;
        Warning(fit.Warnings, "rival-model").Should().Contain($"gives 1,960.4 (AIC {Show.Number(aic, "0.0")})");
    }

    [Fact]
    public void AHugginsModelReportsAPoorFitWithTheLogLinearDeviance()
    {
        CaptureData belgium = Examples.Table("belgium-ipd.csv", "N,H,S");

        Warning(new HugginsModel("list").Fit(belgium).Warnings, "poor-fit").Should().Contain("186.4 on 3 df");
        Warning(new HugginsModel("list").Fit(belgium.Individuals()).Warnings, "poor-fit")
            .Should()
            .Contain("186.4 on 3 df");
    }

    [Fact]
    public void ManyRepeatedRowsAreTestedAsTheirCountsAre()
    {
        CaptureData counted = Examples.Counts("100:9000 010:9000 001:9000 110:9400 101:9000 011:9000 111:8700");
        var model = new HugginsModel("list");

        Warning(model.Fit(counted.Individuals()).Warnings, "poor-fit")
            .Should()
            .Be(Warning(model.Fit(counted).Warnings, "poor-fit"));
    }

    [Theory]
    [InlineData(2000, 4)]
    [InlineData(2000, 12)]
    [InlineData(30_000, 3)]
    public void AHugginsModelFitsBadlyOnlyWithoutItsCovariate(int size, int lists)
    {
        CaptureData data = new Population(size, lists, (one, _, before) => one.X - 1 + (before > 0 ? 0.4 : 0))
            .Generate(new Random(1))
            .Data;

        new HugginsModel("previous + x").Fit(data).Warnings.Codes().Should().NotContain("poor-fit");
        new HugginsModel("list").Fit(data).Warnings.Codes().Should().Contain("poor-fit");
    }

    [Fact]
    public void ARemovalCountsOnlyTheCellsThatCanOccur()
    {
        CaptureData catches = Examples.Counts("1000:45 0100:11 0010:18 0001:8");
        LogLinearFit mb = LogLinearModel.Mb().Fit(catches);

        // From R's glm on the four catches.
        mb.Deviance.Should().BeApproximately(9.9, 0.05);
        (mb.DegreesOfFreedom, LogLinearModel.Mbh().Fit(catches).DegreesOfFreedom).Should().Be((2, 1));
        Warning(mb.Warnings, "poor-fit").Should().Contain("Try Mbh");
        Warning(
                new HugginsModel("previous").Fit(Examples.Counts("1000:450 0100:110 0010:180 0001:80")).Warnings,
                "poor-fit"
            )
            .Should()
            .Contain("on 2 df");
    }

    [Theory]
    [InlineData("100:10 010:20 001:30")]
    [InlineData("100:5 110:5 010:12 011:8 001:30")]
    public void RisingCatchesAreNotBlamedOnTheRecaptureTerm(string cells)
    {
        foreach (PopulationModel model in new PopulationModel[] { LogLinearModel.Mb(), new HugginsModel("previous") })
        {
            model
                .Fit(Examples.Counts(cells))
                .Reason.Should()
                .Contain("do not fall off")
                .And.NotContainAny("recapture", "previous");
        }
    }

    [Fact]
    public void APriorThatMovesTheTotalSaysSoAndCentringMendsIt()
    {
        CaptureData data = new Population(2000, 2, (one, _, _) => 0.5 - (0.4 * one.X * one.X))
            .Generate(new Random(4))
            .Data;
        HugginsModel uncentred = HugginsModel.PerList("age + I(age^2)");
        HugginsFit shrunk = uncentred.WithPriorSd(1).Fit(data);

        double shift = uncentred.Fit(data).Estimate.Total - shrunk.Estimate.Total;
        Warning(shrunk.Warnings, "prior-moves-total").Should().Contain($"lowers the total by {Show.Size(shift)}");
        HugginsModel
            .PerList("age + I((age - 45)^2)")
            .WithPriorSd(1)
            .Fit(data)
            .Warnings.Codes()
            .Should()
            .NotContain("prior-moves-total");
    }

    [Fact]
    public void ATotalThatOnlyThePriorGivesSaysSo()
    {
        CaptureData data = Examples.Counts("11/f:20 10/f:30 01/f:25 10/m:35 01/m:30");

        Warning(HugginsModel.PerList("g").WithPriorSd(1).Fit(data).Warnings, "prior-moves-total")
            .Should()
            .Contain("there is no estimate");
    }

    [Theory]
    [InlineData("x2 + x2^2", "I(x2^2)")]
    [InlineData("log(acres)^3", "I(log(acres)^3)")]
    [InlineData("x2 * x2", "I(x2^2)")]
    [InlineData("x3 + x2:x2", "I(x2^2)")]
    public void APowerOutsideIIsPointedOut(string formula, string advice)
    {
        var areaFrame = new AreaFrameModel(AreaFrameMethod.Conditional, formula) { Survey = "jas", Census = "census" };

        Warning(new HugginsModel(formula).Fit(Examples.Farms).Warnings, "power-ignored")
            .Should()
            .Contain($"write {advice}.");
        areaFrame.Fit(Examples.Farms).Warnings.Codes().Should().Contain("power-ignored");
        new HugginsModel($"(x2 + x3)^2 + {advice}")
            .Fit(Examples.Farms)
            .Warnings.Codes()
            .Should()
            .NotContain("power-ignored");
        new LogLinearModel("A^2 + B + C").Fit(Heterogeneous).Warnings.Codes().Should().Contain("power-ignored");
    }

    [Fact]
    public void ASubgroupIsModelledOnlyIfTheChanceOfBeingFoundDependsOnIt()
    {
        static IReadOnlyList<AnalysisWarning> Of(IPopulationModel model, CaptureData data) =>
            new Analysis(model) { By = "g" }
                .Run(data)
                .Warnings;
        CaptureData incomplete = Study.Simulate(1, 500, missing: 0.1).Data(3);

        Warning(Of(new StepwiseSearch { Covariates = ["g"] }, BySex), "column-not-modelled")
            .Should()
            .Contain("(A + B + C) * g");
        Of(new LogLinearModel("A + B + C + g"), BySex).Codes().Should().Contain("column-not-modelled");
        Of(new MultipleImputation(new HugginsModel("list")), incomplete)
            .Codes()
            .Should()
            .Contain("column-not-modelled");
        IPopulationModel[] modelling =
        [
            new LogLinearModel("(A + B + C) * g"),
            new ForwardSearch { Covariates = ["g"] },
            new HugginsModel("list + g"),
        ];
        modelling.SelectMany(model => Of(model, BySex)).Codes().Should().NotContain("column-not-modelled");
    }

    [Fact]
    public void ATotalOrALimitBelowTheNumberKnownIsImpossible()
    {
        static CaptureData Two(int onlyOnC) =>
            Examples.Counts($"110/f:40 100/f:20 010/m:20 001/m:{onlyOnC}").DropLists("C");

        // The total is 89.8, with a lower limit of 83.
        Warning(new HugginsModel("list").Fit(Two(20)).Warnings, "below-known")
            .Should()
            .Match("The total*100 individuals*");
        Warning(new Analysis(Chapman).Run(Two(8)).Warnings, "below-known")
            .Should()
            .Match("*lower limit*88 individuals*");
        Chapman.Fit(Two(8)).ToString().Should().Contain("88 individuals");
        new Analysis(Chapman).Run(Two(1)).Warnings.Codes().Should().NotContain("below-known");
        new Analysis(Chapman) { By = "g" }
            .Run(Two(8))
            .Warnings.Should()
            .Contain(warning => warning.Message.StartsWith("For 'm', ", StringComparison.Ordinal));
    }

    [Fact]
    public void ListsDroppedInTurnAllCountAsKnown() =>
        Warning(
                Chapman
                    .Fit(Examples.Counts("1100:40 1000:20 0100:20 0010:9 0001:8").DropLists("D").DropLists("C"))
                    .Warnings,
                "below-known"
            )
            .Should()
            .Contain("97 individuals");

    [Fact]
    public void NoIntervalOfZeroWidthGoesWithoutAWarning()
    {
        CaptureData nested = Examples.Counts("11/f:20 10/f:30");
        CaptureData oneNested = Examples.Counts("11/f:20 10/f:30 11/m:20 10/m:30 01/m:25");
        var stratified = new ClassicModel(ClassicEstimator.Chapman) { Stratum = "g" };
        Analysis[] analyses =
        [
            new(Chapman) { Interval = IntervalMethod.LogNormal },
            new(Chapman) { Interval = IntervalMethod.Percentile },
            new(new HugginsModel("list")),
        ];

        analyses
            .Should()
            .OnlyContain(analysis => analysis.Run(nested, null, default).Warnings.Codes().Contains("zero-width"));
        Warning(stratified.Fit(oneNested).Warnings, "zero-width").Should().Contain("where g = f");
        new Analysis(HugginsModel.PerList("g")) { By = "g" }
            .Run(oneNested)
            .Warnings.Should()
            .Contain(warning => warning.Message == "The interval has no width for 'f'.");
        new Analysis(Chapman).Run(Examples.TwoLists(1000, 1, 1)).Warnings.Codes().Should().Contain("zero-width");
    }

    [Theory]
    [InlineData(IntervalMethod.LogWald, 810, 90, "number-seen-fixed")]
    [InlineData(IntervalMethod.LogNormal, 80, 10, "few-missed")]
    public void AnIntervalThatIsTooNarrowWhereNearlyAllAreSeenSaysSo(
        IntervalMethod method,
        int both,
        int each,
        string code
    )
    {
        var analysis = new Analysis(new HugginsModel("list")) { Interval = method };

        analysis.Run(Examples.TwoLists(both, each, each)).Warnings.Codes().Should().Equal(code);
        analysis.Run(Examples.TwoLists(100, 900, 900)).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void LowCoverageShowsTheOneStepEstimateThatItAdvises()
    {
        CaptureData thin = Examples.Counts("100:200 010:180 001:190 110:30 101:35 011:28 111:6");
        PopulationFit oneStep = new ClassicModel(ClassicEstimator.SampleCoverageOneStep).Fit(thin);

        Warning(new ClassicModel(ClassicEstimator.SampleCoverage).Fit(thin).Warnings, "low-coverage")
            .Should()
            .Contain($"{oneStep.Estimate}");
        Warning(oneStep.Warnings, "low-coverage").Should().NotContain("one-step");
    }

    [Fact]
    public void ALowerOrderIsAdvisedOnlyWhereItWouldDo()
    {
        CaptureData eight = Examples.Table("new-orleans.csv", "A,B,C,D,E,F,G,H");

        new AllModelsSearch { MaxOrder = 2 }
            .Invoking(search => search.Fit(eight))
            .Should()
            .Throw<NotSupportedException>()
            .Which.Message.Should()
            .NotContain("MaxOrder");
        new AllModelsSearch()
            .Invoking(search => search.Fit(eight.DropLists("G", "H")))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*MaxOrder = 2*");
    }

    private static string Warning(IEnumerable<AnalysisWarning> warnings, string code) =>
        warnings.Should().ContainSingle(warning => warning.Code == code).Which.ToString();
}
