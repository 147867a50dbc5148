using CaptureRecapture.Cli;

namespace CaptureRecapture.Tests;

/// <summary>Steps that an old information steers must end where Newton's do.</summary>
public sealed class LargeFitTests
{
    [Theory]
    [InlineData(null)]
    [InlineData("g")]
    public void ReplicatesNearALargeFitAreTheirOwnMaxima(string by)
    {
        CaptureData data = Examples.Simulated(1, 160_000, 2);
        LogitSolution solution = Solve(data, "x + g", priorSd: 3);
        Targets targets = Targets.Of(data, by, []);
        NearbyFitter nearby = NearbyFitter.For(solution, targets, CancellationToken.None);
        LogitFitter newton = solution.CreateFitter(targets, CancellationToken.None);
        IHistorySampler sampler = solution.Likelihood.CreateSampler();
        sampler.Aim(solution.Coefficients, new Response(null));
        var quick = new Replicate(targets.Count, wantsVariance: false);
        var exact = new Replicate(targets.Count, wantsVariance: false);

        for (int replicate = 0; replicate < 10; replicate++)
        {
            sampler.Draw(new RandomStream(1, replicate), targets, null);
            nearby.TryFit(sampler.Responses, quick).Should().BeTrue();
            newton.Objective.Responses = sampler.Responses;
            newton.Maximise(exactly: true);
            newton.Summarise(exact);

            quick.Observed.Should().Equal(exact.Observed);
            quick.Total.Zip(exact.Total, (a, b) => a / b).Should().OnlyContain(ratio => Math.Abs(ratio - 1) < 1e-6);
        }

        // A replicate of quite another population is left to Newton's steps.
        double[] counts = Vectors.Generate(data.RowCount, row => data.Histories[row] == 3 ? 1.0 : 9.0);
        nearby.TryFit(solution.Likelihood.Responses(counts), quick).Should().BeFalse();
    }

    [Fact]
    public void ASmallFitsReplicatesTakeNewtonsSteps() =>
        NearbyFitter
            .For(Solve(Examples.Farms, "x2", null), Targets.Total(Examples.Farms), CancellationToken.None)
            .Should()
            .BeNull();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWideFitFromASubsampleIsTheMaximum(bool isSorted)
    {
        // Where w has nearly all its spread in a few rows, the subsample's information is far from the whole's.
        CaptureData data = Examples
            .Simulated(2, 140_000, 2)
            .With("w", row => (row % 7) * (isSorted && row is > 500 and < 600 ? 300 : 1));
        LogitSolution solution = Solve(data, "h * (x + z) + w", null);
        LogitFitter fromZero = solution.CreateFitter(Targets.Total(data), CancellationToken.None);
        var exact = new Replicate(1, wantsVariance: true);

        fromZero.Maximise(exactly: true);
        fromZero.Summarise(exact);

        solution.Result.Verdict.Estimate.Total.Should().BeCloseTo(exact.Total[0], 1e-11);
        solution.Result.Verdict.Estimate.StandardError.Should().BeCloseTo(exact.StandardError(0), 1e-6);
        solution.Result.LogLikelihood.Should().BeCloseTo(fromZero.Solver.Value, 1e-12);
    }

    [Theory]
    [InlineData("huggins")]
    [InlineData("loglinear")]
    [InlineData("estimate")]
    public void TheCommandsWarmUpCannotFail(string command) =>
        WarmUp.Fit(command).Fit.Status.Should().Be(FitStatus.Estimated);

    private static LogitSolution Solve(CaptureData data, string terms, double? priorSd)
    {
        var formula = Formula.Parse(terms);
        var builder = new HugginsBuilder(data, [formula], []);
        LogitLikelihood likelihood = builder.Likelihood([
            .. builder.ForList(0, formula),
            .. builder.ForList(1, formula),
        ]);
        return new LogitSolution(likelihood, priorSd, [], null, CancellationToken.None);
    }
}
