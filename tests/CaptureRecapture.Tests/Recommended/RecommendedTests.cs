namespace CaptureRecapture.Tests;

public class RecommendedTests
{
    private static readonly CaptureData Belgium = Examples.Table("belgium-ipd.csv", "N,H,S");
    private static readonly CaptureData Records = Examples.Simulated(3, 300, 3);

    [Fact]
    public void TheThreadsDoNotChangeABit()
    {
        string Run(int threads) =>
            new Analysis(
                new StratifiedModel(new RecommendedModel("x") { Threads = threads }, "g") { Threads = threads }
            )
            {
                Sums = ["z"],
            }
                .Run(Records)
                .ToJson();

        Run(1).Should().Be(Run(3));
    }

    [Theory]
    [InlineData("I(1000 * x - 7) + I(z / 50 + 2000) + g")]
    [InlineData("0 + g + I(x + z) + z + I(2 * z)")]
    public void OriginsUnitsAndCodingChangeNothing(string formula)
    {
        ConfidenceInterval plain = new RecommendedModel("x + z + g").Fit(Records).Interval();

        ShouldBeAlike(new RecommendedModel(formula).Fit(Records).Interval(), plain);
    }

    [Fact]
    public void NorDoTheListsOrderAndTheRowsCounts()
    {
        ConfidenceInterval plain = new RecommendedModel().Fit(Belgium).Interval();

        ShouldBeAlike(new RecommendedModel().Fit(Belgium.KeepLists(["S", "N", "H"])).Interval(), plain);
        new RecommendedModel().Fit(Belgium.Individuals()).Interval().Upper.Should().BeCloseTo(plain.Upper, 1e-10);
    }

    [Theory]
    [InlineData("10:40 01:30")]
    [InlineData("100:5 010:9 001:2")]
    [InlineData("100:600 011:500")]
    public void WithNoOverlapThereIsNoEstimate(string cells)
    {
        PopulationFit fit = new RecommendedModel().Fit(Examples.Counts(cells));

        (fit.Status, fit.IsUnbounded).Should().Be((FitStatus.NotEstimable, true));
        fit.Reason.Should().Contain("do not overlap");
    }

    [Theory]
    [InlineData("11/a:40 10/a:30 01/a:35 10/b:9 01/b:6", "g", "Nobody with 'b' for 'g' is on more than one list")]
    [InlineData("11/a:40 10/a:30 01/a:35 10/b:9 01/b:6", "I(g == 'b')", "Nobody with 'TRUE' for")]
    [InlineData("100:60 010:50 001:70 110:1 011:1", "1", "priors twice as wide would")]
    [InlineData(
        "100:400000 010:400000 001:400000 110:200000 101:200000 011:200000 111:100000",
        "1",
        "decide the interval's width"
    )]
    public void ItWarnsWhenThePriorDecides(string cells, string formula, string message) =>
        new RecommendedModel(formula)
            .Fit(Examples.Counts(cells))
            .Warnings.Should()
            .ContainSingle(warning => warning.Code == "prior-decides")
            .Which.Message.Should()
            .Contain(message);

    [Theory]
    [InlineData("100:600 011:500 111:200", "all 700 on it are on 'B' too")]
    [InlineData("100:600 010:100 011:400 110:40 111:160", "all 560 on it are on 'B' too")]
    [InlineData("100:600 010:500 110:200", "it has nobody")]
    public void AListThatSaysNothingIsLeftOut(string cells, string why)
    {
        AnalysisResult result = new Analysis(new RecommendedModel()).Run(Examples.Counts(cells));

        ShouldBeAlike(result.Interval, new RecommendedModel().Fit(Examples.TwoLists(200, 600, 500)).Interval());
        result.Warnings.Should().ContainSingle().Which.Message.Should().Contain("'C' was left out").And.Contain(why);
        result.ToSummary().Should().Contain("assumes that the two lists are independent");
    }

    [Fact]
    public void ASmallListThatIsInsideAnotherByChanceIsKept() =>
        new RecommendedModel()
            .Fit(Examples.Counts("100:60 010:50 110:20 011:3"))
            .Warnings.Codes()
            .Should()
            .NotContain("list-left-out");

    [Fact]
    public void AnOutlierIsNamed()
    {
        CaptureData data = Records.With("x", row => row == 6 ? 999 : Records.Numbers("x")[row]);

        new RecommendedModel("x")
            .Fit(data)
            .Warnings.Should()
            .Contain(warning => warning.Message.Contains("row 7 of the data, where it is 999"));
    }

    [Fact]
    public void MediansThatDoNotAddUpDrawNoWarning() =>
        new Analysis(new RecommendedModel("g + h")) { By = "g,h" }
            .Run(Records)
            .Warnings.Should()
            .BeEmpty();

    [Fact]
    public void AnAlternativeThatCollapsesIsNoRival()
    {
        CaptureData data = Examples.Counts(
            "100/a:30 010/a:25 001/a:20 110/a:4 101/a:3 011/a:3 100/b:28 010/b:30 001/b:22 110/b:3 101/b:4 011/b:2"
        );

        string summary = new Analysis(new RecommendedModel("g")) { Alternatives = true }
            .Run(data)
            .ToSummary();

        summary.Should().Contain("The models agree").And.Contain("collapses to those seen");
    }

    [Fact]
    public void ItIsSilentWhenTheDataDecides()
    {
        new RecommendedModel().Fit(Belgium).Warnings.Should().BeEmpty();
        new RecommendedModel("x + h").Fit(Records).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void AHandfulWithNoOverlapLeaveTheMedianAloneAndTheLimitInSight()
    {
        CaptureData data = Examples.Counts("11/a:1000 10/a:1000 01/a:1000 10/b:2");

        PopulationFit fit = new RecommendedModel("g").Fit(data);

        fit.Estimate.Total.Should().BeInRange(3900, 4150);
        fit.Interval().Upper.Should().BeLessThan(1e6);
    }

    [Theory]
    [InlineData(10, "1", null)]
    [InlineData(11, "1", "With 11 lists, no pair")]
    [InlineData(9, "x", "each covariate has one slope")]
    [InlineData(64, "1", "With 64 lists")]
    public void ManyListsKeepTheSharedTermsAndSaySo(int lists, string formula, string message)
    {
        PopulationFit fit = new RecommendedModel(formula).Fit(Examples.Simulated(1, 400, lists, intercept: -3.5));
        ConfidenceInterval interval = fit.Interval();

        interval.MonteCarloError.Should().BeLessThan(0.02 * (interval.Upper - interval.Lower));
        if (message is null)
            fit.Warnings.Codes().Should().NotContain("terms-dropped");
        else
            fit.Warnings.Single(warning => warning.Code == "terms-dropped").Message.Should().Contain(message);
    }

    [Theory]
    [InlineData("11:1")]
    [InlineData("111:500")]
    [InlineData("11:20 10:30")]
    [InlineData("110:5 100:9 010:7")]
    [InlineData("11:2000000000 10:2000000000 01:2000000000")]
    [InlineData("11:1 10:1000000 01:1000000")]
    public void AnOddTableHasAnOrderedInterval(string cells)
    {
        CaptureData data = Examples.Counts(cells);
        PopulationFit fit = new RecommendedModel().Fit(data);

        new[] { data.Observed, fit.Interval().Lower, fit.Estimate.Total, fit.Interval().Upper }
            .Should()
            .BeInAscendingOrder()
            .And.OnlyContain(value => double.IsFinite(value));
    }

    [Fact]
    public void WiderPriorsGiveAWiderIntervalAndAreNamed()
    {
        var model = new RecommendedModel { Priors = new RecommendedPriors { SharedTripleSd = [0.5, 1] } };

        static double Width(RecommendedModel of)
        {
            ConfidenceInterval interval = of.Fit(Records).Interval();
            return (interval.Upper - Records.Observed) / (interval.Lower - Records.Observed);
        }

        Width(model).Should().BeGreaterThan(1.3 * Width(new RecommendedModel()));
        model.ToString().Should().Contain("priors shared-triple 0.5, 1;");
        FluentActions
            .Invoking(() => new RecommendedPriors { OwnPairSd = [] })
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("RecommendedPriors.OwnPairSd must*");
    }

    [Fact]
    public void StrataOfTwoListsAddUpAsOneTableWould()
    {
        CaptureData data = Examples.Counts("11/a:300 10/a:400 01/a:500 11/b:300 10/b:400 01/b:500");

        AnalysisResult result = new Analysis(new StratifiedModel(new RecommendedModel(), "g")) { By = "g" }.Run(data);

        ShouldBeAlike(result.Interval, new RecommendedModel().Fit(data).Interval());
        result.Groups["a"].Interval.Should().Be(result.Strata["a"].Interval);
    }

    [Fact]
    public void ImputationsAreMixed()
    {
        CaptureData data = Records.With("x", row => row % 3 == 0 ? double.NaN : Records.Numbers("x")[row]);

        PooledFit pooled = new MultipleImputation(new RecommendedModel("x")) { Imputations = 4 }.Fit(data);
        double[] uppers = [.. pooled.Fits.Select(fit => fit.Interval().Upper)];

        pooled.Interval().Method.Should().Be(IntervalMethod.Credible);
        pooled.Interval().Upper.Should().BeInRange(uppers.Min(), uppers.Max());
        pooled.TotalsBy("g").Values.Sum(group => group.Total).Should().BeCloseTo(pooled.Estimate.Total, 0.02);
    }

    [Fact]
    public void ACredibleIntervalStartsNoBootstrapAndOthersAreRefused()
    {
        AnalysisResult Run(IPopulationModel model, IntervalMethod method) =>
            new Analysis(model) { Interval = method }.Run(Belgium);
        void ShouldRefuse(IPopulationModel model, IntervalMethod method, string message) =>
            FluentActions
                .Invoking(() => Run(model, method))
                .Should()
                .Throw<NotSupportedException>()
                .WithMessage(message);

        Run(new RecommendedModel(), IntervalMethod.Credible).Bootstrap.Should().BeNull();
        ShouldRefuse(new RecommendedModel(), IntervalMethod.Wald, "*has no wald interval*");
        ShouldRefuse(new RecommendedModel(), IntervalMethod.Bca, "*a bootstrap would lose*");
        ShouldRefuse(LogLinearModel.Independence(), IntervalMethod.Credible, "Only a Bayesian model*");
        ShouldRefuse(
            new ClassicModel(ClassicEstimator.SampleCoverage),
            IntervalMethod.Credible,
            "Only a Bayesian model*"
        );
    }

    [Fact]
    public void TheAlternativesShareTheCovariatesStrataAndImputation()
    {
        CaptureData data = Records.With("x", row => row % 5 == 0 ? double.NaN : Records.Numbers("x")[row]);
        static MultipleImputation Around(IPopulationModel model) =>
            new(new StratifiedModel(model, "g")) { Imputations = 2 };

        AnalysisResult result = new Analysis(Around(new RecommendedModel("x"))) { Alternatives = true }.Run(data);

        result
            .Alternatives.Keys.Should()
            .Equal(
                "independence",
                "quasi-symmetry, no covariates",
                "pairwise",
                "stepwise, no covariates",
                "graph average, no covariates"
            );
        result
            .Alternatives["independence"]
            .Fit.Estimate.Total.Should()
            .Be(Around(HugginsModel.PerList("x")).Fit(data).Estimate.Total);
    }

    [SkippableTheory]
    [InlineData("rabbits.csv", 135)]
    [InlineData("taxicabs.csv", 420)]
    [InlineData("golf-tees.csv", 250)]
    [InlineData("hepatitis-a.csv", 545)]
    public void TheIntervalHoldsAKnownTotal(string file, double truth)
    {
        CaptureData data = Samples.KnownTotals.Read(Paths.Shared($"data/public/{file}"));

        ConfidenceInterval interval = new RecommendedModel().Fit(data).Interval();

        truth.Should().BeInRange(interval.Lower, interval.Upper);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void ItCoversWhereIndependenceDoesNot(int setting)
    {
        StudyMethod[] methods =
        [
            new("recommended", new RecommendedModel()),
            new("independence", LogLinearModel.Independence()),
        ];

        IReadOnlyList<MethodSummary> summaries = new SimulationStudy(
            Samples.RecommendedStudy.Settings[setting].Population,
            methods
        )
        {
            Runs = 200,
        }
            .Run()
            .Methods;

        summaries[0].Coverage.Value.Should().BeGreaterThan(0.89);
        summaries[1].Coverage.Value.Should().BeLessThan(0.6);
    }

    private static void ShouldBeAlike(ConfidenceInterval actual, ConfidenceInterval expected)
    {
        double allowed = 0.05 * (expected.Upper - expected.Lower);
        actual.Lower.Should().BeApproximately(expected.Lower, allowed);
        actual.Upper.Should().BeApproximately(expected.Upper, allowed);
    }
}
