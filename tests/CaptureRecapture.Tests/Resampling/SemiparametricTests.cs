using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

public class SemiparametricTests
{
    private static readonly ClassicModel Petersen = new(ClassicEstimator.Petersen);

    // What three lists that each catch 70% of 1,000 expect.
    private static readonly CaptureData NearlyAll = Examples.Counts(
        "100:63 010:63 001:63 110:147 101:147 011:147 111:343"
    );

    [Fact]
    public void TheDefaultOfASearchAllowsForTheNumberSeen()
    {
        AnalysisResult result = new Analysis(new StepwiseSearch()) { Interval = IntervalMethod.Bca }.Run(NearlyAll);

        // The profile interval is 988.9 to 1,011.9.
        result.Interval.Lower.Should().BeInRange(985, 992);
        result.Interval.Upper.Should().BeInRange(1008, 1015);
        result.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void ItCoversWhereTheListsSeeNearlyEveryoneAndTheNonparametricDoesNot()
    {
        var search = new StepwiseSearch();
        StudyMethod[] methods =
        [
            new("semiparametric", search) { Bootstrap = new SemiparametricBootstrap { Replicates = 199 } },
            new("nonparametric", search) { Bootstrap = new NonparametricBootstrap { Replicates = 199 } },
        ];

        SimulationResult result = new SimulationStudy(Population.Independent(1000, 3, 0.97), methods)
        {
            Runs = 200,
        }.Run();

        result.Methods[0].Coverage.Value.Should().BeGreaterThan(0.9);
        result.Methods[1].Coverage.Value.Should().BeLessThan(0.8);
    }

    [Theory]
    [InlineData(810, 90, 90, true)]
    [InlineData(100, 2000, 2000, false)]
    public void TheNonparametricWarnsWhenWhatItLeavesOutMatters(int both, int first, int second, bool warns)
    {
        PopulationFit fit = Petersen.Fit(Examples.TwoLists(both, first, second));

        new NonparametricBootstrap().Run(fit).Warnings.Codes().Contains("number-seen-fixed").Should().Be(warns);
        new SemiparametricBootstrap().Run(fit).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void WhereOnlyAFewAreMissedTheUpperLimitIsThatOfAPoissonCount()
    {
        // The lists are so large that the 4 expected to be missed are all but known. By R's ppois, 2.1% are above 8.
        PopulationFit fit = Petersen.Fit(Examples.TwoLists(10_000, 200, 200));

        BootstrapResult result = new SemiparametricBootstrap { Method = IntervalMethod.Bca, Replicates = 20_000 }.Run(
            fit
        );

        (result.Interval().Upper - 10_400).Should().BeInRange(8, 9);
    }

    [Fact]
    public void ABcaCorrectionThatBreaksDownGivesWayToALimitThatSettles()
    {
        SearchFit fit = new StepwiseSearch().Fit(Examples.Table("new-orleans.csv", "A,B,C,D,E,F,G,H"));
        BootstrapResult Run(int replicates) =>
            new SemiparametricBootstrap { Method = IntervalMethod.Bca, Replicates = replicates }.Run(fit);

        BootstrapResult few = Run(1000);
        BootstrapResult many = Run(4000);

        few.Warnings.Codes().Should().Contain("bca-breakdown").And.NotContain("extreme-replicate");
        few.Interval().Method.Should().Be(IntervalMethod.Percentile);
        few.Interval()
            .Lower.Should()
            .BeGreaterThan(few.Totals.Min())
            .And.BeLessThan(few.Interval(method: IntervalMethod.Percentile).Lower);
        many.Interval().Lower.Should().BeCloseTo(few.Interval().Lower, 0.08);
    }

    [Fact]
    public void TheNumberOfReplicatesAdvisedIsEnoughAtTheLevelAsked()
    {
        AnalysisResult Run(double level, int replicates) =>
            new Analysis(Petersen)
            {
                Level = level,
                Bootstrap = new ParametricBootstrap { Replicates = replicates },
            }.Run(Examples.TwoLists(50, 60, 70));

        Run(0.999, 100)
            .Warnings.Should()
            .ContainSingle()
            .Which.ToString()
            .Should()
            .Match("*99.9% interval*Use 20,000 replicates*");
        Run(0.999, 20_000).Warnings.Should().BeEmpty();
        Run(0.5, 20).Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(300.0)]
    public void AFewRecordsWithNoClusterAreNotCopiedToMakeUpTheNumber(double unseen)
    {
        // Villages of very different sizes, and one record with none.
        CaptureData data = Examples
            .Simulated(1, 900, 2)
            .With("village", row => row == 5 ? double.NaN : Math.Floor(Math.Log2(row + 1)));
        var units = new SamplingUnits(Petersen.Fit(data), Targets.Total(data), "village");
        var sample = new SamplingUnits.Sample(units);
        var random = new RandomStream(1, 1);

        double[] copies = Vectors.Generate(2000, _ =>
        {
            units.Draw(units.Start, [unseen], random, sample);
            return sample.Counts[5];
        });

        copies.Average().Should().BeApproximately(1, 0.1);
        copies.Max().Should().BeLessThan(10);
    }

    [Fact]
    public void ClustersOfOneAreIndividuals()
    {
        CaptureData data = Examples.TwoLists(810, 90, 90).Individuals().With("id", row => row);
        PopulationFit fit = Petersen.Fit(data);

        new SemiparametricBootstrap { Cluster = "id" }
            .Run(fit)
            .StandardError.Should()
            .BeCloseTo(fit.Estimate.StandardError, 0.1);
        new NonparametricBootstrap { Cluster = "id" }
            .Run(fit)
            .Warnings.Codes()
            .Should()
            .Contain("number-seen-fixed");
    }

    [Fact]
    public void HouseholdsThatAreCaughtWholeAreMissedWhole()
    {
        CaptureData households = Examples.TwoLists(200, 45, 45);
        PopulationFit people = Petersen.Fit(
            Examples.TwoLists(800, 180, 180).Individuals().With("household", row => row / 4)
        );

        double expected = 4 * Petersen.Fit(households).Estimate.StandardError;
        new SemiparametricBootstrap { Cluster = "household" }
            .Run(people)
            .StandardError.Should()
            .BeCloseTo(expected, 0.1);
    }

    [Fact]
    public void ASubgroupsReplicatesHaveItsOwnStandardError()
    {
        CaptureData data = Examples.Counts("11/f:8100 10/f:900 01/f:900 11/m:3600 10/m:2400 01/m:2400");
        PopulationFit fit = new LogLinearModel("(A + B) * g").Fit(data);

        BootstrapResult result = new SemiparametricBootstrap { By = "g" }.Run(fit);

        foreach (BootstrapDistribution total in result.Groups.Values.Append(result))
            total.StandardError.Should().BeCloseTo(total.Estimate.StandardError, 0.1);
    }

    [Fact]
    public void ALimitDoesNotJumpWhereTheCorrectionBreaksDown()
    {
        // Evenly spread replicates, ever more of which are above the estimate.
        double[] totals = Vectors.Generate(9999, i => 1000.0 + i);
        ConfidenceInterval[] intervals = Vectors.Generate(800, step =>
            new BootstrapDistribution(
                new PopulationEstimate(10, 6000 - (5 * step)),
                totals,
                IntervalMethod.Bca,
                0,
                []
            ).Interval()
        );

        intervals
            .Select(interval => interval.Method)
            .Distinct()
            .Should()
            .Equal(IntervalMethod.Bca, IntervalMethod.Percentile);
        intervals.Zip(intervals.Skip(1), (a, b) => Math.Abs(a.Upper - b.Upper)).Max().Should().BeLessThan(50);
        (intervals[^1].Lower, intervals[^1].Upper).Should().Be((1049, 10_749));
    }

    [Fact]
    public void ASurveysClustersWithinACensusGivePetersensVariance()
    {
        // The first list's 400 are in segments of one, and the second list's others are in none.
        CaptureData people = Examples.TwoLists(280, 120, 1120).Individuals();
        PopulationFit fit = Petersen.Fit(people.With("segment", row => people.IsOnList(row, 0) ? row : double.NaN));

        new SemiparametricBootstrap { Cluster = "segment" }
            .Run(fit)
            .StandardError.Should()
            .BeCloseTo(fit.Estimate.StandardError, 0.1);
    }

    [Fact]
    public void AReplicateThatSeesNobodyIsCountedAsFailed()
    {
        var own = new Study.Own(new ClassicModel(ClassicEstimator.Chapman));

        AnalysisResult result = new Analysis(own) { Interval = IntervalMethod.Percentile }.Run(
            Examples.TwoLists(0, 1, 1)
        );

        result.Warnings.Codes().Should().Contain("failed-replicates");
    }
}
