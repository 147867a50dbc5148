namespace CaptureRecapture.Tests;

public class SearchTests
{
    private static readonly CaptureData NewOrleans = Examples.Table("new-orleans.csv", "A,B,C,D,E,F,G,H");
    private static readonly CaptureData BySex = Examples.Table(
        "three-lists-by-sex-and-age.csv",
        "police,clinic,shelter"
    );

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 8)]
    [InlineData(4, 113)]
    [InlineData(5, 6893)]
    public void AllModelsAreRankedAndWeighed(int lists, int count)
    {
        SearchFit fit = new AllModelsSearch().Fit(Examples.Simulated(1, 500, lists));
        ComparedModel[] estimated = [.. fit.Comparison.Models.Where(model => model.Estimate is not null)];

        fit.Comparison.Models.Should().HaveCount(count).And.NotContain(model => model.Status == FitStatus.NotConverged);
        estimated.Select(model => Math.Round(model.Aic, 6)).Should().BeInAscendingOrder();
        estimated[0].Aic.Should().BeCloseTo(fit.Chosen.Aic);
        estimated[0].Estimate.StandardError.Should().BeCloseTo(fit.Estimate.StandardError, 1e-3);
        (estimated[^1].Weight / estimated[0].Weight)
            .Should()
            .BeCloseTo(Math.Exp((estimated[0].Aic - estimated[^1].Aic) / 2));
        fit.Comparison.AveragedEstimate.Total.Should()
            .BeCloseTo(
                estimated.Sum(model => model.Weight * model.Estimate.Total) / estimated.Sum(model => model.Weight)
            );
    }

    [SkippableFact]
    public void CriteriaThatDisagreeOnTheUkDataAreFlagged()
    {
        CaptureData uk = CaptureFile.Read(
            Paths.Shared("data/public/uk-5.csv"),
            new CaptureLayout { Lists = ["LA", "NG", "PFNCA", "GO", "GP"], Count = "count" }
        );
        SearchFit aic = new AllModelsSearch { MaxOrder = 2 }.Fit(uk);
        SearchFit bic = new AllModelsSearch { MaxOrder = 2, Criterion = InformationCriterion.Bic }.Fit(uk);

        (Math.Round(aic.Estimate.Total), Math.Round(bic.Estimate.Total)).Should().Be((11_175, 22_991));
        aic.Warnings.Codes().Should().Contain("models-disagree");
        bic.Warnings.Codes().Should().Contain("models-disagree");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void EachReplicateRepeatsTheWholeSearch(int kind)
    {
        ModelSearch search = kind switch
        {
            0 => new StepwiseSearch(),
            1 => new ForwardSearch { Covariates = ["sex"] },
            _ => new AllModelsSearch { Criterion = InformationCriterion.Bic },
        };
        CaptureData data = kind == 0 ? NewOrleans : BySex;
        BootstrapResult fast = new NonparametricBootstrap { Replicates = 60, By = kind == 0 ? null : "sex" }.Run(
            search.Fit(data)
        );
        var units = new SamplingUnits(fast.Fit, Targets.Of(data, kind == 0 ? null : "sex", []));
        var sample = new SamplingUnits.Sample(units);

        for (int index = 0; index < 60; index++)
        {
            units.Draw(units.Start, unseen: [0], new RandomStream(1, index), sample);
            SearchFit fresh = search.Fit(data.WithCounts(sample.Counts));
            if (fresh.Status == FitStatus.Estimated)
                fast.Totals[index].Should().BeCloseTo(fresh.Estimate.Total, 1e-5);
        }

        fast.SelectedModels.Values.Sum().Should().Be(60);
    }

    [Fact]
    public void TheNewOrleansIntervalAllowsForTheChoice()
    {
        SearchFit fit = new StepwiseSearch().Fit(NewOrleans);
        BootstrapResult result = new NonparametricBootstrap { Method = IntervalMethod.Bca }.Run(fit);

        fit.Interactions.Should().Equal("D:E");
        result.SelectedModels.Should().HaveCountGreaterThan(5).And.ContainKey("main effects only");
        result
            .Interval()
            .Should()
            .Match<ConfidenceInterval>(interval =>
                interval.Lower < fit.Estimate.Total && interval.Upper > fit.Estimate.Total
            );
        new ParametricBootstrap { Replicates = 200 }
            .Run(fit)
            .SelectedModels.Should()
            .ContainKeys("D:E", "main effects only");
    }

    [Fact]
    public void AForwardSearchFindsCovariateTermsAndStopsAtALocalBest()
    {
        SearchFit fit = new ForwardSearch { Criterion = InformationCriterion.Bic, Covariates = ["sex", "age"] }.Fit(
            BySex
        );

        fit.Interactions.Should().Contain(["police:sex", "shelter:sex", "clinic:age"]);
        new LogLinearModel("police + clinic + shelter + sex + age + " + string.Join('+', fit.Interactions))
            .Fit(BySex)
            .Bic.Should()
            .BeCloseTo(fit.Comparison.Models[0].Bic);
        fit.TotalsBy("sex").Values.Sum(group => group.Total).Should().BeCloseTo(fit.Estimate.Total);
    }

    [Fact]
    public void TooManyModelsAreRefusedWithAnAlternative()
    {
        foreach (int lists in new[] { 6, 7, 40 })
        {
            FluentActions
                .Invoking(() => new AllModelsSearch().Fit(Examples.Simulated(1, 50, lists)))
                .Should()
                .Throw<NotSupportedException>()
                .WithMessage("*100,000*stepwise*");
        }
    }

    [Fact]
    public void WithNoOverlapNoSearchHasAnAnswer()
    {
        foreach (
            ModelSearch search in new ModelSearch[] { new StepwiseSearch(), new ForwardSearch(), new AllModelsSearch() }
        )
        {
            search.Fit(Examples.Counts("100:10 010:20 001:30")).IsUnbounded.Should().BeTrue();
        }
    }

    [Fact]
    public void NamedFitsGetWeightsOnlyIfTheirLikelihoodsCanBeCompared()
    {
        (string, IPopulationFit)[] tables =
        [
            ("independent", LogLinearModel.Independence().Fit(BySex)),
            ("pairs", LogLinearModel.Pairwise().Fit(BySex)),
        ];
        ModelComparison alike = new(tables);
        ModelComparison mixed = new([
            .. tables,
            ("by sex", new LogLinearModel("police * sex + age + clinic + shelter").Fit(BySex)),
        ]);

        alike.Models.Sum(model => model.Weight).Should().BeCloseTo(1);
        alike.Models[1].Interval.Should().Be(tables[1].Item2.Interval());
        mixed.Models[0].Weight.Should().Be(alike.Models[0].Weight);
        (mixed.AveragedEstimate, mixed.Models[2].Weight, mixed.Warnings[0].Code)
            .Should()
            .Be((null, double.NaN, "criteria-not-comparable"));
        mixed.ToString().Should().ContainAll("independent", "by sex", "AIC");
    }
}
