using System.Text.Json;
using CsCheck;

namespace CaptureRecapture.Tests;

public class SparseTableTests
{
    // The verdicts come from lpSolve and R's glm. Wrapping a list in I() sends the same model through the general
    // design.
    [SkippableTheory]
    [InlineData("A")]
    [InlineData("I(A)")]
    public void AllFourHundredVerdictsAgree(string first)
    {
        JsonElement[] tables = JsonSerializer.Deserialize<JsonElement[]>(
            File.ReadAllText(Paths.Shared("data/own/sparse-tables.json"))
        );
        tables.Should().HaveCount(400);
        foreach (JsonElement table in tables)
        {
            int lists = table.GetProperty("lists").GetInt32();
            CaptureData data = Table(
                lists,
                [.. table.GetProperty("counts").EnumerateArray().Select(count => count.GetInt32())]
            );
            LogLinearFit fit = new LogLinearModel(
                string.Join(
                    '+',
                    data.Lists.Skip(1)
                        .Prepend(first)
                        .Concat(table.GetProperty("interactions").EnumerateArray().Select(term => term.GetString()))
                )
            ).Fit(data);

            (fit.Status, fit.Redundancy.FacialSetSize, fit.Redundancy.Deficiency)
                .Should()
                .Be(
                    (
                        table.GetProperty("estimable").GetBoolean() ? FitStatus.Estimated : FitStatus.NotEstimable,
                        table.GetProperty("facialSetSize").GetInt32(),
                        table.GetProperty("deficiency").GetInt32()
                    ),
                    $"of {table}"
                );
            if (fit.Status == FitStatus.Estimated)
            {
                fit.Estimate.Total.Should().BeCloseTo(table.GetProperty("total").GetDouble(), 1e-6);
                fit.Interval().Upper.Should().BeGreaterThan(fit.Estimate.Total);
            }
        }
    }

    [Fact]
    public void ANonOverlappingPairIsFittedAtMinusInfinity()
    {
        // A and B never meet, so together they are one list of 30, of whom 6 are among the 26 on C.
        LogLinearFit fit = new LogLinearModel("A * B + C").Fit(Examples.Counts("100:8 010:16 001:20 101:2 011:4"));

        fit.Estimate.Total.Should().BeCloseTo(30.0 * 26 / 6);
        fit.Coefficients[^1]
            .Should()
            .Match<Coefficient>(row => row.Name == "A:B" && double.IsNegativeInfinity(row.Estimate));
        (fit.Redundancy.Deficiency, fit.Redundancy.FacialSetSize, fit.Redundancy.MaximumExists, fit.DegreesOfFreedom)
            .Should()
            .Be((1, 5, false, 1));
        fit.Redundancy.EstimableParameters.Should().Equal("(Intercept)", "A", "B", "C");
        fit.Redundancy.EsotericConstraints.Should().BeEmpty();
    }

    [Fact]
    public void WithNoOverlapOnlySumsOfCoefficientsAreEstimable()
    {
        // The two cells give Intercept + A and Intercept + B, and the intercept is free to rise.
        LogLinearFit fit = LogLinearModel.Independence().Fit(Examples.Counts("10:40 01:30"));

        fit.IsUnbounded.Should().BeTrue();
        fit.Redundancy.EstimableParameters.Should().BeEmpty();
        fit.Redundancy.EstimableCombinations.Should().Equal("(Intercept) + B", "A - B");
    }

    [Fact]
    public void AnEsotericConstraintPinsDownARedundantDirection()
    {
        // The positive cells 100, 010 and 111 give three equations in four coefficients; (1, −1, −1, 1) solves them
        // with zero. On the empty cells it is 2 at 001, −1 at 110, and 1 at 101 and 011. Its signs differ, so the
        // maximum exists.
        LogLinearFit fit = LogLinearModel.Independence().Fit(Examples.Counts("100:5 010:7 111:3"));
        Dictionary<string, double> mu = fit.Cells.ToDictionary(cell => cell.History, cell => cell.Fitted);

        (fit.Redundancy.Deficiency, fit.Redundancy.MaximumExists, fit.Redundancy.IsIdentifiable, fit.Status)
            .Should()
            .Be((1, true, true, FitStatus.Estimated));
        fit.Redundancy.EsotericConstraints.Should().Equal("mu[110] - 2*mu[001] - mu[101] - mu[011] = 0");
        mu["110"].Should().BeCloseTo((2 * mu["001"]) + mu["101"] + mu["011"]);
    }

    [Theory]
    [InlineData("A + B", "11:25 01:30", "tends to zero")]
    [InlineData("A * B", "11:5 10:7 01:9", "arbitrary")]
    [InlineData("(A + B) * g", "11/x:5 10/x:7 01/x:9 10/y:3 01/y:4", "among g = y is unbounded")]
    public void TheReasonSaysWhatBecomesOfTheUnobserved(string formula, string cells, string reason) =>
        new LogLinearModel(formula).Fit(Examples.Counts(cells)).Reason.Should().Contain(reason);

    [Fact]
    public void AReplicateWhoseUnobservedVanishCountsAsTheNumberObserved()
    {
        BootstrapResult result = new NonparametricBootstrap().Run(
            LogLinearModel.Independence().Fit(Examples.TwoLists(25, 1, 30))
        );

        result.Failed.Should().Be(0);
        result.Totals.Count(total => total == 56).Should().BeInRange(320, 410);
    }

    [Fact]
    public void AClassInWhichNobodyWasSeenContributesNothing()
    {
        var data = CaptureData.FromHistories(
            ["11", "10", "01", "11", "10"],
            [10, 20, 30, 5, 10],
            ["A", "B"],
            [
                Covariate.FromText("s", ["f", "f", "f", "m", "m"]),
                Covariate.FromText("t", ["old", "old", "old", "young", "young"]),
            ]
        );

        new LogLinearModel("A + B + s * t").Fit(data).Estimate.Total.Should().BeCloseTo(45.0 * 45 / 15);
    }

    [Fact]
    public void EverySparseTableGetsAVerdict() =>
        Gen.Select(Examples.AnyOf(0, 0, 0, 1, 2, 30, 5000).Array[31], Gen.Int[0, 10])
            .Where(c => c.Item1.Sum() > 0)
            .Holds(1500, c =>
            {
                LogLinearModel[] models =
                [
                    LogLinearModel.Pairwise(),
                    LogLinearModel.QuasiSymmetry(4),
                    new("(A+B+C+D+E)^3"),
                    new("A*B*C + C*D*E"),
                    LogLinearModel.Mb(),
                    LogLinearModel.Mbh(),
                    LogLinearModel.M0(),
                    LogLinearModel.Mh(Heterogeneity.Chao),
                    LogLinearModel.Mth(Heterogeneity.Chao),
                    LogLinearModel.Mth(Heterogeneity.Gamma),
                    LogLinearModel.Mh(Heterogeneity.Poisson),
                ];
                LogLinearFit fit = models[c.Item2].Fit(Table(5, c.Item1));

                fit.Status.Should().NotBe(FitStatus.NotConverged);
                fit.Cells.Sum(cell => cell.Fitted).Should().BeCloseTo(c.Item1.Sum(), 1e-6);
                if (fit.Status == FitStatus.Estimated)
                    fit.Interval().Lower.Should().BeInRange(c.Item1.Sum(), fit.Estimate.Total * (1 + 1e-9));
            });

    internal static CaptureData Table(int lists, int[] counts) =>
        Examples.Counts(
            string.Join(
                ' ',
                counts.Select(
                    (count, i) => $"{string.Concat(Enumerable.Range(0, lists).Select(k => (i + 1) >> k & 1))}:{count}"
                )
            )
        );
}
