using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

public class PoolingTests
{
    private static readonly ClassicModel Chapman = new(ClassicEstimator.Chapman);

    private static readonly CaptureData HalfKnown = Examples.Counts(
        "11/f:200 11/m:100 11/:300 10/f:100 10/m:150 10/:250 01/f:90 01/m:160 01/:250"
    );

    [Fact]
    public void ASubgroupsLimitsAreSymmetricWhereItsDoubtIsAboutWhoIsInIt()
    {
        CaptureData nearlyAll = Examples.Counts(
            "11/f:200 11/m:200 11/:600 10/f:10 10/m:10 10/:30 01/f:10 01/m:10 01/:30"
        );

        PooledFit fit = new MultipleImputation(new HugginsModel("list + g")).Fit(nearlyAll);

        PopulationEstimate women = fit.TotalsBy("g")["f"];
        ConfidenceInterval interval = women.Interval();
        interval.Lower.Should().BeLessThan(fit.Fits.Min(one => one.TotalsBy("g")["f"].Observed));
        ((interval.Upper - women.Total) / (women.Total - interval.Lower)).Should().BeInRange(1, 1.2);
    }

    [Fact]
    public void NoLimitIsBelowThoseKnownToBeInTheSubgroup()
    {
        CaptureData data = Examples.Counts("11/f:3 11/m:300 11/:9 10/m:20 01/m:20");

        PooledFit fit = new MultipleImputation(new HugginsModel("list")) { Auxiliary = ["g"] }.Fit(data);

        fit.TotalsBy("g")["f"].Interval(0.999).Lower.Should().Be(3);
    }

    [Fact]
    public void TheIntervalIsExactIfMostFitsHaveOneWhicheverComesFirst()
    {
        static IntervalMethod MethodOf(params int[] overlaps)
        {
            IPopulationFit[] fits = Array.ConvertAll(overlaps, both =>
                (IPopulationFit)Chapman.Fit(Examples.TwoLists(both, 50, 50))
            );
            return new PooledFit(
                Chapman,
                fits[0].Data,
                ModelTraits.Of(Chapman, fits[0].Data),
                Array.ConvertAll(fits, fit => new PooledVersion(fit)),
                new PoolingSource("versions", "")
            )
                .Interval()
                .Method;
        }

        MethodOf(21, 19, 19).Should().Be(IntervalMethod.Exact);
        MethodOf(19, 21, 21).Should().Be(IntervalMethod.LogNormal);
    }

    [Fact]
    public void AnImputationSharesItsStreamWithNoReplicate() =>
        Enumerable
            .Range(-2, 100)
            .Select(index => RandomStream.ForImputation(1, index).NextBits())
            .Should()
            .NotIntersectWith(Enumerable.Range(-2, 100).Select(index => new RandomStream(1, index).NextBits()));

    // The women among the 800 of unknown sex are the posterior's, so both measure the same variance.
    [Fact]
    public void ABootstrapOfTwoImputationsAgreesWithRubinsRulesOverMany()
    {
        var model = new MultipleImputation(HugginsModel.PerList("g")) { Imputations = 400 };
        PooledFit fit = model.Fit(HalfKnown);

        BootstrapResult result = new SemiparametricBootstrap { Replicates = 1500 }.Run(fit);

        result.StandardError.Should().BeCloseTo(fit.Estimate.StandardError, 0.06);
        result.Totals.Average().Should().BeApproximately(fit.Estimate.Total, 0.25 * result.StandardError);
    }

    [Fact]
    public void RemovingTheNoiseLeavesTheBetweenReplicateVariance()
    {
        var random = new RandomStream(1, 0);
        double[] totals = Vectors.Generate(20_000, _ => 1000 + (4 * random.Normal()) + (3 * random.Normal()));

        double[] shrunk = ImputationNoise.Remove(totals, Array.ConvertAll(totals, _ => 9.0));

        MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(shrunk).Should().BeCloseTo(4, 0.02);
    }

    [Fact]
    public void SubgroupsAndSumsOfAnImputedColumnCover()
    {
        Scores scores = AwkwardImputations.Settings.Single(one => one.Name.Contains("0 and 1")).Measure(300, seed: 1);

        scores.Subgroups.Coverage.Should().BeInRange(0.92, 0.98);
        scores.Sums.Coverage.Should().BeInRange(0.92, 0.98);
    }
}
