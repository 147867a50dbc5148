using CsCheck;

namespace CaptureRecapture.Tests;

public class BoundaryTests
{
    [Fact]
    public void EveryPatternOfEmptyCellsInTwoStrataGetsItsClosedForm() =>
        Gen.Select(Examples.AnyOf(0, 0, 1, 3, 40).Array[6], Examples.AnyOf(1, 1000, 100_000))
            .Holds(1500, c =>
            {
                int[] n = [.. c.Item1.Select(count => count * c.Item2)];
                int[][] strata = [.. n.Chunk(3).Where(cells => cells.Sum() > 0)];
                if (strata.Length == 0)
                    return;
                HugginsFit fit = HugginsModel
                    .PerList("g")
                    .Fit(Examples.Counts($"11/x:{n[0]} 10/x:{n[1]} 01/x:{n[2]} 11/y:{n[3]} 10/y:{n[4]} 01/y:{n[5]}"));

                fit.Status.Should()
                    .Be(strata.All(cells => cells[0] > 0) ? FitStatus.Estimated : FitStatus.NotEstimable);
                if (fit.Status == FitStatus.Estimated)
                {
                    fit.Estimate.Total.Should()
                        .BeCloseTo(
                            strata.Sum(cells => (double)(cells[0] + cells[1]) * (cells[0] + cells[2]) / cells[0]),
                            1e-7
                        );
                    fit.Warnings.Codes().Contains("boundary").Should().Be(strata.Any(cells => cells.Contains(0)));
                }

                if (strata.Any(cells => cells is [0, > 0, > 0]))
                    fit.IsUnbounded.Should().BeTrue();
            });

    [Fact]
    public void AFitWithNoAnswerThrowsItsReasonOnlyWhenAsked()
    {
        HugginsFit fit = new HugginsModel("list").Fit(Examples.TwoLists(0, 40, 30));

        fit.Reason.Should().Contain("unbounded").And.Contain("do not overlap");
        fit.Invoking(f => f.Estimate).Should().Throw<InvalidOperationException>().WithMessage(fit.Reason);
        fit.Invoking(f => f.WeightAt(0)).Should().Throw<InvalidOperationException>();
        fit.ToString().Should().Contain("No estimate");
    }

    [Fact]
    public void AStratumThatOneListMissedHasAFiniteLimitAndNamesItsTerm()
    {
        HugginsFit fit = HugginsModel
            .PerList(new Dictionary<string, string> { ["A"] = "g", ["B"] = "1" })
            .Fit(Examples.Counts("11/x:30 10/x:10 01/x:60 01/y:15"));

        fit.Estimate.Total.Should().BeCloseTo(140);
        fit.Coefficients.Single(row => row.Name == "A:gy").Estimate.Should().Be(double.NegativeInfinity);
        fit.Warnings.Should().ContainSingle().Which.Message.Should().Contain("'A:gy'");
    }

    [Fact]
    public void AListSeparatedByANumberLeavesTheOtherToDecide()
    {
        // List b has exactly those with x > 0, among whom list a has half; so the 20 on a alone stand for 40.
        double[] x = [.. Enumerable.Range(-20, 60).Select(i => i + 0.5)];
        var data = CaptureData.FromArrays(
            [("a", [.. x.Select((value, i) => value < 0 || i % 2 == 0)]), ("b", [.. x.Select(value => value > 0)])],
            [Covariate.FromNumbers("x", x)]
        );

        HugginsModel
            .PerList(new Dictionary<string, string> { ["a"] = "1", ["b"] = "x" })
            .Fit(data)
            .Estimate.Total.Should()
            .BeCloseTo(80, 1e-7);
    }

    [Fact]
    public void AProbabilityThatCouldAsWellGoToZeroIsNotTakenForOne()
    {
        // Both lists are separated. Nothing says whether list a's chance at x = 1 is 0 or 1, so the record there is
        // worth anything.
        var data = CaptureData.FromHistories(
            ["10", "11", "11", "11", "11"],
            null,
            ["a", "b"],
            [Covariate.FromNumbers("x", [1, 2, 3, 4, 5])]
        );

        HugginsModel.PerList("x").Fit(data).Status.Should().Be(FitStatus.NotEstimable);
    }

    [Theory]
    [InlineData("previous", "100:10 010:15 001:25 110:4 011:5", true)]
    [InlineData("list + previous", "10:30 01:20 11:10", false)]
    [InlineData("list * previous", "100:40 010:15 001:5 110:4 011:5 101:7 111:3", false)]
    public void BehaviouralModelsSayWhenTheyHaveNoAnswer(string formula, string cells, bool unbounded)
    {
        HugginsFit fit = new HugginsModel(formula).Fit(Examples.Counts(cells));
        (fit.Status, fit.IsUnbounded).Should().Be((FitStatus.NotEstimable, unbounded));
    }

    [Fact]
    public void ARemovalStudyHasNoRecapturesButAnEstimate() =>
        new HugginsModel("previous")
            .Fit(Examples.Counts("10:60 01:20"))
            .Estimate.Total.Should()
            .BeCloseTo(60.0 * 60 / (60 - 20), 1e-7);

    [Fact]
    public void TinyStudiesAlwaysGetAVerdict() =>
        Gen.Select(
                Gen.Int,
                Gen.Int[2, 25],
                Gen.Int[2, 4],
                Examples.AnyOf("list * x", "list * g + x", "list + h", "previous + x")
            )
            .Holds(1500, c =>
            {
                CaptureData data = Examples.Simulated(c.Item1, c.Item2, c.Item3);
                HugginsFit fit = new HugginsModel(c.Item4).Fit(data);
                HugginsFit reversed = new HugginsModel(c.Item4).Fit(
                    data.Pick([.. Enumerable.Range(0, c.Item2).Reverse()])
                );

                fit.Status.Should().NotBe(FitStatus.NotConverged).And.Be(reversed.Status);
                if (fit.Status == FitStatus.Estimated)
                    fit.Estimate.Total.Should().BeCloseTo(reversed.Estimate.Total, 1e-5);
            });

    // The exact criterion: there is no estimate if some direction of ever-rising likelihood lowers the logit of a
    // single capture.
    [Fact]
    public void TheSolversVerdictIsThatOfTheLinearPrograms()
    {
        int tooCautious = 0;
        Gen.Select(
                Gen.Int,
                Gen.Int[3, 30],
                Gen.Int[2, 3],
                Examples.AnyOf("list * x", "list * (x + z)", "list * g + x", "list + h", "list * x * g")
            )
            .Holds(4000, c =>
            {
                CaptureData data = Examples.Simulated(c.Item1, c.Item2, c.Item3, intercept: c.Item1 % 2);
                var formula = Formula.Parse(c.Item4);
                var builder = new HugginsBuilder(data, [formula], []);
                var likelihood = (HugginsLikelihood)builder.Likelihood(builder.Shared(formula));
                var cone = new RecessionCone(
                    likelihood.Design,
                    [.. likelihood.Constraints(likelihood.Responses(null))],
                    [.. likelihood.Design.Names.Select(_ => true)]
                );
                bool estimable = Enumerable
                    .Range(0, data.RowCount)
                    .Where(row => ulong.IsPow2(data.Histories[row]))
                    .All(row =>
                    {
                        var logit = new double[likelihood.Design.Size];
                        likelihood.Design.AddRow(row, (int)ulong.Log2(data.Histories[row]), 1, logit);
                        return Cone.Separate(cone, logit) is null;
                    });
                HugginsFit fit = new HugginsModel(c.Item4).Fit(data);

                (fit.Status == FitStatus.Estimated && !estimable)
                    .Should()
                    .BeFalse("that would be a number where none exists");
                tooCautious += estimable && fit.Status != FitStatus.Estimated ? 1 : 0;
            });
        tooCautious.Should().BeLessThan(8);
    }

    [Fact]
    public void AFreeBehaviouralResponseOnEveryOccasionNeverHasAnAnswer() =>
        Gen.Select(Gen.Int, Gen.Int[2, 7], Gen.Int[100, 600], Examples.AnyOf(1.0, 1e5))
            .Holds(400, c =>
            {
                CaptureData data = Examples.Simulated(c.Item1, c.Item3, c.Item2, intercept: -1.5);
                new HugginsModel("list * previous")
                    .Fit(data.WithCounts([.. data.Histories.Select(_ => c.Item4)]))
                    .Status.Should()
                    .Be(FitStatus.NotEstimable);
            });

    [Theory]
    [InlineData("previous * g")]
    [InlineData("list * g")]
    public void ATinyStratumBesideAHugeOneIsNotTakenForABoundary(string formula) =>
        new HugginsModel(formula)
            .Fit(Examples.Counts("11/x:3000000 10/x:3000000 01/x:3000000 11/y:2 10/y:2 01/y:2"))
            .TotalsBy("g")["y"]
            .Total.Should()
            .BeCloseTo(8, 1e-5);

    [Fact]
    public void AFewRecordsThatCarryTheEstimateAreNamed()
    {
        CaptureData data = Examples.Simulated(4, 300, 2);
        int lonely = Array.IndexOf(data.Histories, 1UL);
        HugginsFit fit = new HugginsModel("list + x").Fit(
            data.With("x", row => row == lonely ? -14 : data.Numbers("x")[row])
        );

        fit.Warnings.Single(warning => warning.Code == "influential-records")
            .Message.Should()
            .Contain($"row {lonely + 1} ");
        new HugginsModel("list + x").Fit(data).Warnings.Should().BeEmpty();
    }
}
