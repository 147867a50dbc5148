namespace CaptureRecapture.Tests;

public class ComparisonTests
{
    private static readonly CaptureData Data = Examples.Simulated(8, 500, 4);

    [Fact]
    public void TheSameModelHasTheSameCriteriaAsHugginsAndAsLogLinear()
    {
        IPopulationModel[] pairs =
        [
            LogLinearModel.M0(),
            new HugginsModel("1"),
            LogLinearModel.Mt(),
            new HugginsModel("list"),
            LogLinearModel.Mb(),
            new HugginsModel("previous"),
            new LogLinearModel("(L0 + L1 + L2 + L3) * g + g * h"),
            new HugginsModel("list * g"),
        ];
        ModelComparison comparison = ModelComparison.Of(pairs, Data);

        comparison.Warnings.Codes().Should().NotContain("criteria-not-comparable");
        foreach (ComparedModel[] same in comparison.Models.Chunk(2))
        {
            same[0].Aicc.Should().BeCloseTo(same[1].Aicc);
            same[0].Bic.Should().BeCloseTo(same[1].Bic);
        }
        HugginsFit m0 = new HugginsModel("list").Fit(Data);
        m0.Aicc.Should().BeCloseTo(m0.Aic + (2.0 * 4 * 5 / (500 - 4 - 1)));
    }

    [Fact]
    public void WhatCannotBeRestatedIsWeighedWithinItsOwnSet()
    {
        IPopulationModel[] models =
        [
            LogLinearModel.Mt(),
            new HugginsModel("x"),
            new LogLinearModel("L0 + L1 + L2 + L3 + g + h"),
            new LogLinearModel("L0 * g + L1 + L2 + L3 + h"),
            new ClassicModel(ClassicEstimator.SampleCoverage),
        ];
        ModelComparison comparison = ModelComparison.Of(models, Data);

        comparison.Models.Select(model => model.ComparableSet).Should().Equal(1, 1, 2, 2, null);
        comparison
            .Models.Take(4)
            .Chunk(2)
            .Select(set => Math.Round(set.Sum(model => model.Weight), 9))
            .Should()
            .Equal(1, 1);
        comparison.AveragedEstimate.Should().BeNull();
        FluentActions.Invoking(() => new ModelAverage(models).Fit(Data)).Should().Throw<NotSupportedException>();
    }

    [Fact]
    public void AnAverageIsBucklandsForTheTotalAndForASubgroup()
    {
        HugginsModel[] models = [new("list + x"), new("list + x + g"), new("list * g + x")];
        HugginsFit[] fits = Array.ConvertAll(models, model => model.Fit(Data));
        double[] evidence = Array.ConvertAll(fits, fit => Math.Exp((fits[0].Aicc - fit.Aicc) / 2));
        AveragedFit average = new ModelAverage(models) { Criterion = InformationCriterion.Aicc }.Fit(Data);

        foreach (
            Func<IPopulationFit, PopulationEstimate> pick in (Func<IPopulationFit, PopulationEstimate>[])
                [fit => fit.Estimate, fit => fit.TotalsBy("g")["g1"]]
        )
        {
            double Mean(Func<PopulationEstimate, double> value) =>
                fits.Zip(evidence, (fit, weight) => weight * value(pick(fit))).Sum() / evidence.Sum();
            double total = Mean(one => one.Total);
            pick(average).Total.Should().BeCloseTo(total);
            pick(average)
                .StandardError.Should()
                .BeCloseTo(Mean(one => double.Hypot(one.StandardError, one.Total - total)));
        }
    }

    [Fact]
    public void AnAverageSaysWhenTheBestModelHasNoEstimate() =>
        new ModelAverage(LogLinearModel.Mt(), LogLinearModel.Pairwise())
            .Fit(Examples.Counts("100:40 010:30 001:30 011:6 101:7 111:9"))
            .Warnings.Codes()
            .Should()
            .Contain("average-omits");

    [Theory]
    [InlineData(Heterogeneity.Darroch)]
    [InlineData(Heterogeneity.Poisson)]
    [InlineData(Heterogeneity.Gamma)]
    public void EveryCandidateWithHeterogeneityIsThatModelFittedAlone(Heterogeneity kind)
    {
        CaptureData coded = Data.Define("code", "2000 + (g == 'g1')");
        foreach (
            ModelSearch search in (ModelSearch[])
                [
                    new AllModelsSearch { Heterogeneity = kind, MaxOrder = 2 },
                    new ForwardSearch { Heterogeneity = kind, Covariates = ["code"] },
                ]
        )
        {
            ComparedModel[] rows = [.. search.Fit(coded).Comparison.Models.Where(row => row.Estimate is not null)];
            rows.Should().Contain(row => row.Name.EndsWith("heterogeneity", StringComparison.Ordinal));
            foreach (ComparedModel row in rows)
            {
                row.Estimate.Total.Should().BeCloseTo(row.Fit.Estimate.Total, 1e-5, row.Name);
                row.Aic.Should().BeCloseTo(((LikelihoodFit)row.Fit).Aic, 1e-7, row.Name);
            }
        }
    }

    [Fact]
    public void EverySearchFindsPlainHeterogeneity()
    {
        CaptureData data = new Samples.Population(3000, 4, (one, _, _) => -1 + one.Hidden).Generate(new Random(2)).Data;
        const Heterogeneity Darroch = Heterogeneity.Darroch;
        foreach (
            ModelSearch search in (ModelSearch[])
                [
                    new StepwiseSearch { Heterogeneity = Darroch },
                    new ForwardSearch { Heterogeneity = Darroch },
                    new AllModelsSearch { Heterogeneity = Darroch },
                ]
        )
        {
            search.Fit(data).Interactions.Should().Contain("heterogeneity", $"{search}");
        }
    }

    [Fact]
    public void ATableShowsTheChosenModelHoweverLowItRanks()
    {
        SearchFit fit = new StepwiseSearch { Threshold = 0 }.Fit(Examples.Table("new-orleans.csv", "A,B,C,D,E,F,G,H"));
        fit.Comparison.Models.Take(5).Should().NotContain(model => model.IsChosen);
        fit.ToString()
            .Split('\n')
            .Should()
            .ContainSingle(line => line.EndsWith(" chosen", StringComparison.Ordinal))
            .Which.Should()
            .StartWith("main effects only");
    }

    [Theory]
    [InlineData("@farms.csv --lists jas,census", 3)]
    [InlineData("@belgium-ipd.csv --lists N,H,S --count count", 12)]
    [InlineData(
        "@registries.csv --lists hospital,lab,gp --count count --model mt,pairwise --stratify sex --impute 2",
        2
    )]
    public void TheCommandComparesTheUsualModelsOrThoseNamed(string options, int models) =>
        Caprec.Run($"compare {options} --json").Json.GetProperty("models").GetArrayLength().Should().Be(models);

    [Fact]
    public void AnAverageShowsEveryModelThatWasNamed() =>
        Caprec
            .Run("compare @belgium-ipd.csv --lists N,H,S --count count --average")
            .Output.Split('\n')
            .Should()
            .Contain(line => line.StartsWith("Log-linear, pairwise", StringComparison.Ordinal));

    [Fact]
    public void AnOptionOfOneModelNeedsTheAverage()
    {
        Caprec.Run("compare @farms.csv --lists jas,census --by stratum").ShouldRefuse("--by needs --average");
        Caprec
            .Run("compare @farms.csv --lists jas,census --by stratum --average --replicates 20 --json")
            .Number("groups.13.total")
            .Should()
            .BeGreaterThan(646);
    }
}
