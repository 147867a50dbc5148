using System.Text.Json;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace CaptureRecapture.Tests;

public class DependenceTests
{
    private static readonly CaptureData Records = Examples.Simulated(2, 400, 5);

    // Two groups, one of them with a list between its own; and a list alone.
    private static readonly HugginsModel TwoGroups = new HugginsModel("list + x")
        .WithDependence(["L0", "L2"], "x")
        .WithDependence(["L3", "L4"]);

    [Fact]
    public void TheScoreAndInformationAgreeWithFiniteDifferences() =>
        Gen.Select(
                Gen.Int,
                Examples.AnyOf("L0:L1", "L0:L2 L1:L3", "L0:L1 L1:L2 L0:L1:L2"),
                Examples.AnyOf(128, 256, 512)
            )
            .Holds(18, c =>
            {
                CaptureData data = Examples.Simulated(c.Item1, 45, 4);
                var formula = Formula.Parse("list + x + h");
                Dependence[] sets =
                [
                    .. c.Item2.Split(' ').Select(set => new Dependence(set.Split(':'), Formula.Parse("x"))),
                ];
                var builder = new HugginsBuilder(data, [formula], sets);
                LogitLikelihood likelihood = builder.Likelihood([
                    .. builder.Shared(formula),
                    .. sets.SelectMany((set, i) => builder.ForDependence(i, set.Formula)),
                ]);
                var objective = new RowObjective(likelihood.Design, likelihood.Kernel, likelihood.Responses(null))
                {
                    Pass = { Width = c.Item3 },
                };

                KernelTests.ShouldMatchDifferences(
                    theta => KernelTests.Evaluate(objective, theta),
                    KernelTests.Point(c.Item1, likelihood.Design.Size)
                );
            });

    [Fact]
    public void ADependenceWithNoColumnsChangesNothing()
    {
        HugginsModel plain = HugginsModel.PerList("x + g");
        HugginsFit expected = plain.Fit(Records);
        var rows = new RecordTable("new", [Covariate.FromNumbers("x", [0.5]), Covariate.FromText("g", ["g1"])]);

        HugginsFit fit = plain.WithDependence(["L1", "L3"], "0").Fit(Records);

        fit.Estimate.StandardError.Should().BeCloseTo(expected.Estimate.StandardError);
        fit.LogLikelihood.Should().BeCloseTo(expected.LogLikelihood);
        fit.CaptureProbabilityAt(3, 1).Should().BeCloseTo(expected.CaptureProbabilityAt(3, 1));
        fit.Predict(rows)[0].ToString().Should().Be(expected.Predict(rows)[0].ToString());
        fit.CheckFit(0).FrequencyChiSquare.Should().BeCloseTo(expected.CheckFit(0).FrequencyChiSquare);
        fit.CheckFit(0).FirstCaptureChiSquare.Should().BeCloseTo(expected.CheckFit(0).FirstCaptureChiSquare);
    }

    [Fact]
    public void WithFactorsAloneItIsTheLogLinearModelThatIsSaturatedInThem()
    {
        HugginsFit fit = HugginsModel
            .PerList("g")
            .WithDependence(["L0", "L1"], "g")
            .WithDependence(["L1", "L4"])
            .Fit(Records);
        LogLinearFit table = new LogLinearModel("(L0 * L1 + L2 + L3 + L4) * g + L1:L4").Fit(Records);

        fit.Estimate.Total.Should().BeCloseTo(table.Estimate.Total, 1e-7);
        fit.TotalsBy("g")["g1"].StandardError.Should().BeCloseTo(table.TotalsBy("g")["g1"].StandardError, 1e-6);
        fit.Coefficients.Single(row => row.Name == "L1:L4:(Intercept)")
            .StandardError.Should()
            .BeCloseTo(table.Coefficients.Single(row => row.Name == "L1:L4").StandardError, 1e-6);
    }

    // The verdicts come from lpSolve and R's glm. Where the unseen tend to zero, a Huggins fit gives that limit.
    [SkippableFact]
    public void SparseTablesGetTheirVerdicts()
    {
        foreach (
            JsonElement table in JsonSerializer.Deserialize<JsonElement[]>(
                File.ReadAllText(Paths.Shared("data/own/sparse-tables.json"))
            )
        )
        {
            CaptureData data = SparseTableTests.Table(
                table.GetProperty("lists").GetInt32(),
                [.. table.GetProperty("counts").EnumerateArray().Select(count => count.GetInt32())]
            );
            string[] terms = [.. table.GetProperty("interactions").EnumerateArray().Select(term => term.GetString())];
            HugginsFit fit = terms
                .Aggregate(new HugginsModel("list"), (model, term) => model.WithDependence(term.Split(':')))
                .Fit(data);

            if (table.GetProperty("estimable").GetBoolean())
                fit.Estimate.Total.Should().BeCloseTo(table.GetProperty("total").GetDouble(), 1e-5, $"of {table}");
            else if (new LogLinearModel(string.Join('+', [.. data.Lists, .. terms])).Fit(data).Verdict.Vanishes)
                fit.Estimate.Total.Should().BeCloseTo(data.Observed, 1e-5, $"of {table}");
            else
                fit.Status.Should().Be(FitStatus.NotEstimable, $"of {table}");
        }
    }

    [Fact]
    public void TheWeightsAndChancesAddUp()
    {
        HugginsFit fit = TwoGroups.Fit(Records);
        IEnumerable<int> rows = Enumerable.Range(0, Records.RowCount);

        rows.Sum(fit.WeightAt).Should().BeCloseTo(fit.Estimate.Total);
        rows.Sum(row => fit.WeightAt(row) * fit.CaptureProbabilityAt(row, 2)).Should().BeCloseTo(Records.ListSize(2));
    }

    [Fact]
    public void TheParametricBootstrapHasTheFitsStandardError()
    {
        HugginsFit fit = TwoGroups.Fit(Examples.Simulated(2, 2000, 5, intercept: -1.5));

        BootstrapResult result = new ParametricBootstrap { Replicates = 1500, By = "g" }.Run(fit);

        (result.StandardError / fit.Estimate.StandardError).Should().BeInRange(0.92, 1.08);
        result.Totals.Median().Should().BeApproximately(fit.Estimate.Total, 0.15 * fit.Estimate.StandardError);
        (result.Groups["g0"].StandardError / fit.TotalsBy("g")["g0"].StandardError).Should().BeInRange(0.92, 1.08);
    }

    [Fact]
    public void TheChecksPValuesAreUniformWhereTheModelIsRight()
    {
        double[] pValues = Vectors.Generate(100, seed =>
            TwoGroups.Fit(Examples.Simulated(seed, 150, 5)).CheckFit(39).FirstCapturePValue
        );

        pValues.Average().Should().BeInRange(0.42, 0.6);
    }

    [Fact]
    public void ItsCriteriaCompareWithAPlainHugginsModels() =>
        ModelComparison
            .Of([TwoGroups, new HugginsModel("list + x")], Records)
            .Models.Should()
            .OnlyContain(model => model.ComparableSet == 1);

    [Fact]
    public void AnOddNameGoesInBackticks() =>
        Caprec
            .Run(
                "huggins - --lists a:1,b=2,c --count n --dependence `a:1`:`b=2`=1",
                "a:1,b=2,c,n\n1,0,0,9\n0,1,0,8\n0,0,1,7\n1,1,0,4\n1,0,1,3\n1,1,1,2\n"
            )
            .Output.Should()
            .Contain("a:1:b=2:(Intercept)");

    [Theory]
    [InlineData("--dependence N:H:S", "among all the lists")]
    [InlineData("--dependence N:H --dependence H:N", "'H:N' is given twice")]
    [InlineData("--dependence N:N", "names a list twice")]
    [InlineData("--dependence N", "joined by colons")]
    [InlineData("--dependence N:Q", "'Q'")]
    [InlineData("--dependence N:H=list", "varies by list")]
    [InlineData("--dependence N:H --formula previous", "cannot go with --dependence")]
    public void AMistakeIsRefused(string options, string message) =>
        Caprec.Run($"huggins @belgium-ipd.csv --lists N,H,S --count count {options}").ShouldRefuse(message);
}
