using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Tests;

public class BootstrapTests
{
    private static readonly HugginsFit Farms = HugginsModel.PerList("log(acres) + x2").Fit(Examples.Farms);

    [Theory]
    [InlineData(IntervalMethod.Percentile)]
    [InlineData(IntervalMethod.Bca)]
    [InlineData(IntervalMethod.Studentized)]
    [InlineData(IntervalMethod.Double)]
    public void OneThreadAndManyGiveTheSameBits(IntervalMethod method)
    {
        foreach (Bootstrap bootstrap in Both(method, 80, 20, "stratum"))
        {
            BootstrapResult one = bootstrap.With(3, 1).Run(Farms);
            BootstrapResult many = bootstrap.With(3, 5).Run(Farms);

            many.Totals.Should().Equal(one.Totals).And.NotEqual(bootstrap.With(4, 1).Run(Farms).Totals);
            (many.Interval(), many.Groups["40"].Interval()).Should().Be((one.Interval(), one.Groups["40"].Interval()));
        }
    }

    [Theory]
    [InlineData(IntervalMethod.Percentile)]
    [InlineData(IntervalMethod.Bca)]
    [InlineData(IntervalMethod.Studentized)]
    [InlineData(IntervalMethod.Double)]
    public void InALargeStudyEveryIntervalApproachesTheAsymptoticOne(IntervalMethod method)
    {
        // Few are seen, so that conditioning on their number costs the nonparametric bootstrap little.
        HugginsFit fit = new HugginsModel("list").Fit(Examples.TwoLists(400, 9000, 12_000));
        foreach (Bootstrap bootstrap in Both(method, 3000, 150, null))
        {
            ConfidenceInterval interval = bootstrap.Run(fit).Interval(0.9);
            interval.Lower.Should().BeApproximately(fit.Interval(0.9).Lower, 0.22 * fit.Estimate.StandardError);
            interval.Upper.Should().BeApproximately(fit.Interval(0.9).Upper, 0.22 * fit.Estimate.StandardError);
        }
    }

    [Theory]
    [InlineData("list + x", 2)]
    [InlineData("previous + x", 5)]
    public void TheParametricSpreadMatchesTheStandardError(string formula, int lists)
    {
        HugginsFit fit = new HugginsModel(formula).Fit(Examples.Simulated(1, 3000, lists, intercept: -1));
        BootstrapResult result = new ParametricBootstrap
        {
            Replicates = 1500,
            By = "g",
            Sums = ["z"],
        }.Run(fit);

        (result.StandardError / fit.Estimate.StandardError).Should().BeInRange(0.93, 1.15);
        (result.Groups["g1"].StandardError / fit.TotalsBy("g")["g1"].StandardError).Should().BeInRange(0.93, 1.2);
        (result.Sums["z"].StandardError / fit.TotalOf("z").StandardError).Should().BeInRange(0.93, 1.15);
        result.Totals.Average().Should().BeApproximately(fit.Estimate.Total, 0.25 * fit.Estimate.StandardError);
    }

    [Fact]
    public void AUsersModelGetsTheSameReplicatesAsABuiltInOne()
    {
        CaptureData data = Examples.TwoLists(3, 20, 25);
        var bootstrap = new NonparametricBootstrap { Replicates = 400, Method = IntervalMethod.Bca };
        BootstrapResult own = bootstrap.Run(new Petersen().Fit(data));
        BootstrapResult builtIn = bootstrap.Run(new HugginsModel("list").Fit(data));

        own.Totals.Zip(builtIn.Totals)
            .Should()
            .OnlyContain(pair => pair.First == pair.Second || Math.Abs((pair.First / pair.Second) - 1) < 1e-5);
        own.Interval(0.5).Upper.Should().BeCloseTo(builtIn.Interval(0.5).Upper, 1e-4);
        FluentActions
            .Invoking(() => new ParametricBootstrap().Run(own.Fit))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*semiparametric*");
    }

    [Fact]
    public void AReplicateEqualsAFreshFitToTheSameCounts()
    {
        var random = new Random(1);
        double[] counts = [.. Enumerable.Range(0, Farms.Data.RowCount).Select(_ => (double)Poisson.Sample(random, 1))];
        var replicate = new Replicate(1, wantsVariance: true);
        FitParts.Of(Farms).CreateRefitter(Targets.Total(Farms.Data), default).Refit(counts, replicate);
        PopulationEstimate fresh = Farms.Model.Fit(Farms.Data.WithCounts(counts)).Estimate;

        replicate.Total[0].Should().BeCloseTo(fresh.Total, 1e-6);
        Math.Sqrt(replicate.Variance[0]).Should().BeCloseTo(fresh.StandardError, 2e-3);
    }

    [Fact]
    public void UnboundedReplicatesCountAsInfiniteAndAreNotDrawnAgain()
    {
        BootstrapResult result = new NonparametricBootstrap { Replicates = 4000 }.Run(
            new HugginsModel("list").Fit(Examples.TwoLists(2, 30, 28))
        );

        (result.Unbounded / 4000.0).Should().BeApproximately(Math.Pow(58.0 / 60, 60), 0.02);
        (result.Failed, result.Interval().Upper).Should().Be((0, double.PositiveInfinity));
        result.Interval(0.5).Upper.Should().BeLessThan(1000);
        result.Warnings.Codes().Should().Equal("unbounded-replicates");
    }

    [Fact]
    public void FailedReplicatesAreCountedAndLeftOut()
    {
        var result = new BootstrapResult(new Petersen().Fit(Examples.TwoLists(1, 1, 1)), [4, double.NaN, 6, 8]);

        (result.Replicates, result.Failed, result.Interval(0.5).Lower, result.Interval(0.5).Upper)
            .Should()
            .Be((4, 1, 4, 8));
        result.Warnings.Codes().Should().Equal("failed-replicates", "extreme-replicate");
    }

    [Fact]
    public void BcaFollowsEfronsFormula()
    {
        BootstrapResult result = new NonparametricBootstrap { Replicates = 999, Method = IntervalMethod.Bca }.Run(
            new Petersen().Fit(Examples.TwoLists(11, 47, 31))
        );
        double[] jackknife =
        [
            .. Enumerable.Repeat(57.0 * 41 / 10, 11),
            .. Enumerable.Repeat(57.0 * 42 / 11, 47),
            .. Enumerable.Repeat(58.0 * 41 / 11, 31),
        ];
        double mean = jackknife.Average();
        double a =
            jackknife.Sum(t => Math.Pow(mean - t, 3)) / (6 * Math.Pow(jackknife.Sum(t => Math.Pow(mean - t, 2)), 1.5));
        double total = result.Estimate.Total;
        double bias = Normal.InvCDF(
            0,
            1,
            (result.Totals.Count(t => t < total) + result.Totals.Count(t => t <= total)) / 1998.0
        );
        double z = bias + 1.6448536269514722;

        result
            .Interval(0.9)
            .Upper.Should()
            .BeCloseTo(Special.Quantile([.. result.Totals.Order()], Normal.CDF(0, 1, bias + (z / (1 - (a * z))))));
    }

    [Fact]
    public void AGroupedJackknifeLeavesEveryIndividualOutOnce()
    {
        CaptureData data = Examples
            .Simulated(1, 2500, 2)
            .WithCounts([.. Enumerable.Range(0, 2500).Select(row => row == 7 ? 4321.0 : 1 + (row % 3))]);
        var units = new SamplingUnits(new HugginsModel("x").Fit(data), Targets.Total(data));
        var sample = new SamplingUnits.Sample(units);
        var removed = new double[2500];
        for (int fit = 0; fit < units.JackknifeFits; fit++)
        {
            units.LeaveOut(fit, sample);
            Vectors.AddScaled(removed, 1, data.Counts);
            Vectors.AddScaled(removed, -1, sample.Counts);
        }

        removed.Should().Equal(data.Counts);
    }

    [Fact]
    public void ProgressRisesToOneAndCancellationStopsTheRun()
    {
        List<double> reports = [];
        new ParametricBootstrap { Replicates = 500, Method = IntervalMethod.Bca }.Run(Farms, new Reporter(reports.Add));
        reports.Should().BeInAscendingOrder().And.EndWith(1).And.HaveCountGreaterThan(50);

        using var source = new CancellationTokenSource();
        FluentActions
            .Invoking(() =>
                new ParametricBootstrap { Replicates = 20_000 }.Run(
                    Farms,
                    new Reporter(_ => source.Cancel()),
                    source.Token
                )
            )
            .Should()
            .Throw<OperationCanceledException>();
    }

    private static Bootstrap[] Both(IntervalMethod method, int replicates, int inner, string by) =>
        [
            new ParametricBootstrap
            {
                Replicates = replicates,
                InnerReplicates = inner,
                Method = method,
                By = by,
            },
            new NonparametricBootstrap
            {
                Replicates = replicates,
                InnerReplicates = inner,
                Method = method,
                By = by,
            },
        ];

    internal sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }

    /// <summary>A model as a user would write one, on public members alone.</summary>
    internal sealed class Petersen : IPopulationModel
    {
        public IPopulationFit Fit(
            CaptureData data,
            IProgress<double> progress = null,
            CancellationToken cancellationToken = default
        )
        {
            double both = data.ListSize(0) + data.ListSize(1) - data.Observed;
            return both == 0
                ? PopulationFit.Unbounded(this, data, "No overlap.")
                : new PopulationFit(
                    this,
                    data,
                    new PopulationEstimate(data.Observed, data.ListSize(0) * data.ListSize(1) / both)
                );
        }
    }
}
