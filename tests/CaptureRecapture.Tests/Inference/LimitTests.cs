using CsCheck;
using MathNet.Numerics;

namespace CaptureRecapture.Tests;

/// <summary>The exact interval, Chao's profile and Student's quantile, against outside answers.</summary>
public class LimitTests
{
    private static readonly ClassicModel Chapman = new(ClassicEstimator.Chapman);

    [Fact]
    public void TheExactLimitsAreTheLastSizesInNeitherHypergeometricTail() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[0, 60], Gen.Int[0, 60], Examples.AnyOf(0.8, 0.95, 0.999))
            .Holds(100, table =>
            {
                (int both, int first, int second, double level) = table;
                int seen = both + first + second;
                double Chance(int size, int overlap) =>
                    Math.Exp(
                        SpecialFunctions.BinomialLn(both + first, overlap)
                            + SpecialFunctions.BinomialLn(size - both - first, both + second - overlap)
                            - SpecialFunctions.BinomialLn(size, both + second)
                    );
                double AtMost(int size) => Enumerable.Range(0, both + 1).Sum(overlap => Chance(size, overlap));
                double AtLeast(int size) => Enumerable.Range(both, 61).Sum(overlap => Chance(size, overlap));

                ConfidenceInterval interval = Chapman
                    .Fit(Examples.TwoLists(both, first, second))
                    .Interval(level, IntervalMethod.Exact);

                double tail = (1 - level) / 2;
                AtMost((int)interval.Lower).Should().BeGreaterThan(tail);
                (interval.Lower == seen || AtMost((int)interval.Lower - 1) <= tail).Should().BeTrue();
                AtLeast((int)interval.Upper).Should().BeGreaterThan(tail * (1 - 1e-7));
                AtLeast((int)interval.Upper + 1).Should().BeLessThan(tail * (1 + 1e-7));
            });

    [Theory]
    [InlineData(20, 30, 0, 50, 58)]
    [InlineData(0, 10, 10, 38, double.PositiveInfinity)]
    public void ASmallTableGetsTheExactIntervalByDefault(int both, int first, int second, double lower, double upper) =>
        Chapman
            .Fit(Examples.TwoLists(both, first, second))
            .Interval()
            .Should()
            .Be(new ConfidenceInterval(lower, upper, 0.95, IntervalMethod.Exact));

    [Fact]
    public void OnlyTwoListsWithNoStrataHaveAnExactInterval()
    {
        CaptureData data = Examples.Counts("11/f:20 10/f:30 01/f:25 11/m:10 10/m:35 01/m:30");
        IPopulationModel[] others =
        [
            new ClassicModel(ClassicEstimator.Chapman) { Stratum = "g" },
            new HugginsModel("list"),
            LogLinearModel.Independence(),
        ];

        new Analysis(Chapman) { Interval = IntervalMethod.Exact, By = "g" }
            .Run(data)
            .Interval.Method.Should()
            .Be(IntervalMethod.Exact);
        foreach (IPopulationModel model in others)
        {
            model
                .Fit(data)
                .Invoking(fit => fit.Interval(0.95, IntervalMethod.Exact))
                .Should()
                .Throw<NotSupportedException>()
                .WithMessage("*Chapman*");
        }
    }

    [Fact]
    public void ChaosProfileImposesItsConstraintsAtEachSize()
    {
        // Ten were caught once, six twice, and three three times. The limit is Rcapture's.
        CaptureData data = Examples.Counts("100000:10 110000:6 111000:3");

        LogLinearModel.Mh(Heterogeneity.Chao).Fit(data).Interval().Upper.Should().BeApproximately(42.74025, 1e-3);
    }

    [Fact]
    public void ChaosProfileIsAtLeastThatOfEachModelWithinIt() =>
        Gen.Int[1, 60]
            .Array[5]
            .Holds(40, frequencies =>
            {
                // M0 is Chao's model with every coefficient at its bound.
                CaptureData data = CaptureData.FromHistories(
                    ["10000", "11000", "11100", "11110", "11111"],
                    frequencies
                );
                double Profile(LogLinearModel model, double unobserved)
                {
                    TableFitter fitter = model.Fit(data).Solution.Reopen();
                    fitter.Face.Cells[0] = 1;
                    fitter.Objective.Unobserved = unobserved;
                    var maximiser = new NonNegativeMaximiser(fitter);
                    maximiser.Maximise([.. fitter.Solver.Coefficients], data.Observed + unobserved).Should().BeTrue();
                    fitter
                        .Solver.Coefficients.Skip(fitter.Table.FirstNonNegative)
                        .Should()
                        .NotContain(value => value < 0);
                    return fitter.Solver.Value;
                }

                foreach (double unobserved in new[] { 0.0, 5, 50, 500 })
                {
                    Profile(LogLinearModel.Mh(Heterogeneity.Chao), unobserved)
                        .Should()
                        .BeGreaterThan(Profile(LogLinearModel.M0(), unobserved) - 1e-8);
                }
            });

    // From R's qt.
    [Theory]
    [InlineData(0.9999, 1, 6366.1976713)]
    [InlineData(0.999999, 2, 999.99925)]
    [InlineData(0.95, 4, 2.7764451052)]
    [InlineData(0.5, 1, 1)]
    [InlineData(0.95, double.PositiveInfinity, 1.9599639845)]
    public void StudentsQuantileIsFoundHoweverFarOut(double level, double freedom, double expected) =>
        Special.StudentDeviate(level, freedom).Should().BeCloseTo(expected, 1e-7);
}
