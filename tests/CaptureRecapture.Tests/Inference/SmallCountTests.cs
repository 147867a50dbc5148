using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

/// <summary>Intervals where few were missed, where the clusters are few, and in a census's counties.</summary>
public class SmallCountTests
{
    private static readonly ClassicModel Chapman = new(ClassicEstimator.Chapman);

    // R's qpois(0.025, mean).
    [Theory]
    [InlineData(1.3, 0)]
    [InlineData(3.6, 0)]
    [InlineData(3.8, 1)]
    [InlineData(10, 4)]
    public void WithAKnownMeanTheLowerLimitIsThePoissons(double mean, double quantile)
    {
        ConfidenceInterval interval = new PopulationEstimate(20, 20 + mean, Math.Sqrt(mean)).Interval();

        interval.Method.Should().Be(IntervalMethod.PoissonLogNormal);
        Math.Ceiling(interval.Lower).Should().Be(20 + quantile);
    }

    [Fact]
    public void TheLowerLimitFadesIntoChaosWithNoJump()
    {
        static PopulationEstimate Missing(double mean) => new(100, 100 + mean, Math.Sqrt(1.5 * mean));
        double[] limits = Vectors.Generate(300, step => Missing(0.1 + (step / 10.0)).Interval().Lower);

        limits
            .Zip(limits.Skip(1), (before, after) => after - before)
            .Should()
            .OnlyContain(rise => rise >= 0 && rise < 0.12);
        Missing(20).Interval().Should().Be(Missing(20).Interval(method: IntervalMethod.LogNormal));
    }

    [Fact]
    public void ASumCountsThoseMissedInUnitsOfItsMean()
    {
        CaptureData data = Examples.TwoLists(80, 10, 10).With("acres", _ => 500);
        HugginsFit fit = new HugginsModel("list").Fit(data);

        fit.TotalOf("acres").Interval().Lower.Should().BeCloseTo(500 * fit.Interval().Lower, 1e-9);
        fit.Interval().Lower.Should().Be(100);
    }

    [Theory]
    [InlineData("huggins")]
    [InlineData("each on its own")]
    [InlineData("bootstrap")]
    public void SubgroupsOfTwentyThatAreNearlyAllSeenCover(string method)
    {
        Analysis AnalysisOf(int run) =>
            method switch
            {
                "huggins" => new(new HugginsModel("list")) { By = "village" },
                "bootstrap" => new(Chapman)
                {
                    By = "village",
                    Bootstrap = new SemiparametricBootstrap { Seed = run, Replicates = 199 },
                },
                _ => new(new ClassicModel(ClassicEstimator.Chapman) { Stratum = "village" }) { By = "village" },
            };

        SubtotalsStudy.SmallGroups(AnalysisOf, size: 20, seen: 0.94, runs: 30).Coverage.Should().BeGreaterThan(0.95);
    }

    [Fact]
    public void ASubgroupThatIsAStratumHasTheStratumsInterval()
    {
        CaptureData data = Examples.Counts("11/f:12 10/f:5 11/m:9 10/m:4 01/m:3");

        AnalysisResult result = new Analysis(new StratifiedModel(Chapman, "g")) { By = "g" }.Run(data);

        result.Groups["f"].Interval.Should().Be(result.Strata["f"].Interval);
        result.Groups["f"].Interval.Upper.Should().BeGreaterThan(17);
    }

    [Fact]
    public void ASubgroupReachesItsShareOfTheTotalsUpperLimit()
    {
        // One list holds everyone seen, so the estimate is the number seen, and its standard error is zero.
        AnalysisResult result = new Analysis(Chapman) { By = "g" }.Run(
            Examples.Counts("11/f:5 10/f:10 11/m:5 10/m:10")
        );

        result.Groups["f"].Interval.Upper.Should().Be(Math.Ceiling(result.Interval.Upper / 2));
    }

    // The variance of the total of m clusters, as drawn with replacement, is m/(m − 1) · Σ(y − ȳ)².
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    public void DrawsOfWholeClustersHaveTheDesignsVariance(int count)
    {
        CaptureData data = Examples.TwoLists(count, 0, 0).Individuals().With("id", row => row);
        var clusters = new Clusters(data, [.. Enumerable.Range(0, count)], data.GetCovariate("id").AsFactor(), null);
        double[] values = Vectors.Generate(count, cluster => (double)cluster * cluster);
        double[] copies = new double[count];
        var random = new RandomStream(1, 0);
        double Total(int replicate)
        {
            clusters.Draw(Vectors.Generate(count, _ => 1.0), 0, random, [], copies);
            return Vectors.Dot(copies, values);
        }

        double[] totals = Vectors.Generate(100_000, Total);

        MathNet
            .Numerics.Statistics.ArrayStatistics.Variance(totals)
            .Should()
            .BeCloseTo(count * MathNet.Numerics.Statistics.ArrayStatistics.Variance(values), 0.02);
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(20, 2)]
    public void ABootstrapOfFewClustersCovers(int strata, int clusters) =>
        SubtotalsStudy.Clusters(strata, clusters, logitSd: 0, runs: 400).Coverage.Should().BeInRange(0.92, 0.98);

    [Theory]
    [InlineData(3, null, "The 3 clusters give only 2 degrees of freedom*")]
    [InlineData(6, "half", "The subgroups '0'*'1' lie in too few clusters*")]
    public void TooFewClustersAreAWarning(int clusters, string by, string message)
    {
        CaptureData data = Examples
            .TwoLists(120, 120, 120)
            .Individuals()
            .With("site", row => row % clusters)
            .With("half", row => row % 2);
        var analysis = new Analysis(Chapman)
        {
            By = by,
            Bootstrap = new SemiparametricBootstrap { Cluster = "site" },
        };

        analysis
            .Run(data)
            .Warnings.Should()
            .ContainSingle(warning => warning.Code == "few-clusters")
            .Which.Message.Should()
            .Match(message);
    }

    [Fact]
    public void ACensussCountiesAndItsSumOfASkewedVariableCover()
    {
        Scores scores = SubtotalsStudy.Census(surveysOneIn: 2, county: 50, logSd: 1.3, runs: 150);

        scores.Subgroups.Coverage.Should().BeInRange(0.94, 0.98);
        scores.Sums.Coverage.Should().BeGreaterThan(0.92);
    }
}
