using CsCheck;
using MathNet.Numerics;

namespace CaptureRecapture.Tests;

public class SummaryTests
{
    private const string Sites = "site,pass,n\na,1,77\na,2,50\na,3,37\nb,1,38\nb,2,26\nb,3,12\n";

    [Theory]
    [InlineData(ClassicEstimator.Schnabel)]
    [InlineData(ClassicEstimator.SchnabelChapman)]
    [InlineData(ClassicEstimator.SchumacherEschmeyer)]
    [InlineData(ClassicEstimator.Zippin)]
    [InlineData(ClassicEstimator.CarleStrub)]
    [InlineData(ClassicEstimator.Jackknife)]
    [InlineData(ClassicEstimator.Chao)]
    [InlineData(ClassicEstimator.ChaoBiasCorrected)]
    public void HistoriesAndTheirTotalsGiveOneAnswer(ClassicEstimator estimator)
    {
        CaptureData histories = Examples.Simulated(1, 200, 5, intercept: -1);
        var description = new DataDescription(histories);
        int[] catches = Vectors.Generate(5, k => (int)histories.ListSize(k));
        CaptureData totals =
            estimator >= ClassicEstimator.Jackknife
                ? CaptureData.FromTimes(
                    [1, 2, 3, 4, 5],
                    description.Frequencies.Select(count => (int)count),
                    occasions: 5
                )
                : CaptureData.FromCatches(
                    catches,
                    catches.Zip(description.FirstCaptures, (all, first) => all - (int)first)
                );
        var model = new ClassicModel(estimator);

        model.Fit(totals).Interval().Should().Be(model.Fit(histories).Interval());
        model.Fit(totals).Estimate.Should().BeEquivalentTo(model.Fit(histories).Estimate);
        model
            .Fit(histories)
            .TotalsBy("g")
            .Values.Sum(group => group.Total)
            .Should()
            .BeCloseTo(model.Fit(totals).Estimate.Total);
        new ClassicModel(estimator) { Stratum = "g" }
            .Fit(histories)
            .Estimate.StandardError.Should()
            .BeCloseTo(new StratifiedModel(model, "g").Fit(histories).Estimate.StandardError);
    }

    [Fact]
    public void TheRemovalSearchesFindWhatCountingUpFinds() =>
        Gen.Int[0, 60]
            .Array[2, 5]
            .Where(catches => catches.Sum() > 0)
            .Holds(300, catches =>
            {
                int t = catches.Length;
                double all = catches.Sum();
                double x = catches.Select((c, j) => (t - 1 - j) * c).Sum();
                double Zippin(double n) => (n + 0.5) / (n - all + 0.5) * Math.Pow(1 - (all / ((t * n) - x)), t);
                double CarleStrub(double n) =>
                    Enumerable
                        .Range(1, t)
                        .Aggregate((n + 1) / (n - all + 1), (product, j) =>
                            product * ((t * n) - x - all + 1 + t - j) / ((t * n) - x + 2 + t - j)
                        );
                double First(Func<double, double> criterion) =>
                    Enumerable.Range((int)all, 1_000_000).First(n => criterion(n) < 1 - 1e-14);
                PopulationFit Fit(ClassicEstimator estimator) =>
                    new ClassicModel(estimator).Fit(CaptureData.FromCatches(catches));

                Fit(ClassicEstimator.CarleStrub).Estimate.Total.Should().BeApproximately(First(CarleStrub), 1);
                if (x >= (all - 1) * (t - 1) / 2)
                    Fit(ClassicEstimator.Zippin).Estimate.Total.Should().BeApproximately(First(Zippin), 1);
                ConfidenceInterval interval = Fit(ClassicEstimator.CarleStrub).Interval();
                interval.Lower.Should().BeInRange(all, interval.Upper);
            });

    [Fact]
    public void TheRemovalIntervalHoldsTheSizesThatTheLikelihoodKeeps()
    {
        static double LogLikelihood(int size)
        {
            double chances = (3 * size) - ((2 * 77) + 50);
            double p = 164 / chances;
            return SpecialFunctions.BinomialLn(size, 164) + (164 * Math.Log(p)) + ((chances - 164) * Math.Log(1 - p));
        }

        int[] sizes = [.. Enumerable.Range(164, 2000)];
        double highest = sizes.Max(LogLikelihood);
        int[] kept = [.. sizes.Where(size => 2 * (highest - LogLikelihood(size)) <= 3.841459)];

        ConfidenceInterval interval = new ClassicModel(ClassicEstimator.Zippin)
            .Fit(CaptureData.FromCatches([77, 50, 37]))
            .Interval();

        (interval.Lower, interval.Upper).Should().Be((kept[0], kept[^1]));
    }

    [Fact]
    public void CatchesThatRiseGiveNoUpperLimit()
    {
        var rising = CaptureData.FromCatches([100, 75, 240]);

        PopulationFit fit = ClassicModel.For(rising).Fit(rising);

        new ClassicModel(ClassicEstimator.Zippin).Fit(rising).IsUnbounded.Should().BeTrue();
        fit.Warnings.Codes().Should().Equal("no-decline");
        fit.Interval().Upper.Should().Be(double.PositiveInfinity);
    }

    // R: poisson.test(10) gives 4.795389 and 18.390356; qt(0.975, 2) is 4.302653.
    [Fact]
    public void SchnabelsPublishedLimitsArePoissonsAndThenStudents()
    {
        static ConfidenceInterval Limits(ClassicEstimator estimator, int scale) =>
            new ClassicModel(estimator)
                .Fit(CaptureData.FromCatches([100 * scale, 100 * scale, 100 * scale], [4 * scale, 6 * scale]))
                .Interval(method: IntervalMethod.Reciprocal);
        const double Exposure = (100 * 100) + (100 * 196);

        Limits(ClassicEstimator.Schnabel, 1).Upper.Should().BeCloseTo(Exposure / 4.795389, 1e-6);
        Limits(ClassicEstimator.SchnabelChapman, 1).Lower.Should().BeCloseTo(Exposure / 19.390356, 1e-6);
        Limits(ClassicEstimator.Schnabel, 10).Upper.Should().BeCloseTo(100 * Exposure / (100 - 43.02653), 1e-6);
    }

    // The quantiles are R's qgamma(0.025, m) and qgamma(0.975, m + 1).
    [Theory]
    [InlineData(49, 36.25047, 64.78060)]
    [InlineData(50, 37.11096, 65.91877)]
    [InlineData(500_000, 498_615.04, 501_387.85)]
    public void SchnabelsDefaultLimitsArePoissonsAtAnyCount(int recaptures, double least, double most)
    {
        int each = 4 * recaptures;
        ConfidenceInterval interval = new ClassicModel(ClassicEstimator.Schnabel)
            .Fit(CaptureData.FromCatches([each, each, each], [0, recaptures]))
            .Interval();

        interval.Lower.Should().BeCloseTo(3.0 * each * each / most, 1e-6);
        interval.Upper.Should().BeCloseTo(3.0 * each * each / least, 1e-6);
    }

    [Theory]
    [InlineData("1,0")]
    [InlineData("6,0")]
    [InlineData("7,0")]
    public void WithNobodySeenTwiceChaosBoundHasNoUpperLimitAndSaysSo(string frequencies)
    {
        Caprec run = Caprec.Run($"classic --frequencies {frequencies}");

        run.Output.Should().Contain("to infinity");
        run.Error.Should().Contain("read the total as a lower bound");
    }

    [Theory]
    [InlineData("6,1", true)]
    [InlineData("6,0,20", true)]
    [InlineData("3,4,12,30", false)]
    public void FewSeenTwiceIsAWarningUnlessNearlyAllWereSeenMoreOften(string frequencies, bool warns) =>
        Caprec.Run($"classic --frequencies {frequencies}").Error.Contains("twice").Should().Be(warns);

    [Fact]
    public void NoRecapturesSetNoUpperLimit()
    {
        var none = CaptureData.FromCatches([20, 30, 25], [0, 0]);

        new ClassicModel(ClassicEstimator.Schnabel).Fit(none).IsUnbounded.Should().BeTrue();
        new ClassicModel(ClassicEstimator.SchumacherEschmeyer).Fit(none).IsUnbounded.Should().BeTrue();
        new ClassicModel(ClassicEstimator.SchnabelChapman)
            .Fit(none)
            .Interval()
            .Upper.Should()
            .Be(double.PositiveInfinity);
        new ClassicModel(ClassicEstimator.Chao)
            .Fit(CaptureData.FromTimes([1, 3], [20, 2]))
            .Reason.Should()
            .Contain("ChaoBiasCorrected");
    }

    [Fact]
    public void ATotalBelowTheNumberCaughtIsWarnedOfAndCanBeBootstrapped()
    {
        PopulationFit fit = new ClassicModel(ClassicEstimator.Schnabel).Fit(Examples.Counts("1111:30 0001:10 1000:5"));

        fit.Estimate.Total.Should().BeLessThan(45);
        fit.Warnings.Codes().Should().Contain("below-observed");
        fit.Interval().Lower.Should().Be(45);
        new ParametricBootstrap().Run(fit).Failed.Should().Be(0);
    }

    [Fact]
    public void TheFirstOrderJackknifeAddsNearlyAllThoseCaughtOnce() =>
        new ClassicModel(ClassicEstimator.Jackknife)
            .Fit(CaptureData.FromTimes([1, 2, 3, 9], [20, 20, 20, 40], occasions: 100_000))
            .Estimate.Total.Should()
            .BeInRange(100, 120);

    [Fact]
    public void ThreeNumbersAreTwoLists()
    {
        PopulationFit lists = new ClassicModel(ClassicEstimator.Petersen).Fit(Examples.TwoLists(6, 44, 34));

        Caprec run = Caprec.Run("classic --catches 50,40 --recaptures 6 --estimator petersen --json");

        run.Number("total").Should().BeCloseTo(50.0 * 40 / 6, 1e-6);
        run.Number("interval.upper").Should().Be(lists.Interval().Upper);
    }

    [Fact]
    public void SitesInOneFileAreStrata()
    {
        Caprec run = Caprec.Run("classic - --catches n --stratify site --by site --replicates 50 --json", Sites);

        (run.Number("strata.a.total"), run.Number("groups.b.total"), run.Number("total")).Should().Be((233, 91, 324));
        run.Error.Should().NotContain("one series");
    }

    [Theory]
    [InlineData("a a a b b", true)]
    [InlineData("1 2 3 1 2", true)]
    [InlineData("1 1 2 2 2", true)]
    [InlineData("2024-05-01 2024-05-03 2024-05-09 2024-05-01 2024-05-03", true)]
    [InlineData("1 2 3 4 5", false)]
    [InlineData("a a a a a", false)]
    [InlineData("sun rain sun snow sun", false)]
    public void RowsOfSeveralSitesAreNoticed(string values, bool warns)
    {
        string text = "v,n\n" + string.Concat(values.Split(' ').Select((value, row) => $"{value},{80 >> row}\n"));

        Caprec
            .Run("classic - --catches n", text)
            .Error.Contains("one series", StringComparison.Ordinal)
            .Should()
            .Be(warns);
    }

    [Fact]
    public void NeitherStrataNorABootstrapHideThatThereIsNoUpperLimit()
    {
        Caprec
            .Run("classic - --catches n --stratify site", "site,n\na,77\na,50\na,37\nb,20\nb,18\nb,17\n")
            .Error.Should()
            .Contain("to set an upper limit");
        Caprec.Run("classic --catches 20,18,17 --bootstrap parametric").Output.Should().Contain("to infinity");
        Caprec.Run("classic --catches 100,100,100 --estimator zippin").Error.Should().Contain("to set an upper limit");
    }

    [Fact]
    public void AnEmptyOccasionStillCounts() =>
        Caprec
            .Run("classic --catches 90,0,40 --json")
            .Number("total")
            .Should()
            .NotBe(Caprec.Run("classic --catches 90,40 --json").Number("total"));

    [Theory]
    [InlineData("", "Give a file, or the numbers")]
    [InlineData("--catches 5,x", "needs whole numbers")]
    [InlineData("--catches 5", "needs 2 occasions or more")]
    [InlineData("--catches 5,4 --recaptures 1,1", "row 1*only 0 had been marked")]
    [InlineData("--catches 5,4 --recaptures 0,5", "the whole catch, marked and unmarked, was only 4")]
    [InlineData("--catches 5,4,3 --recaptures 1", "has 1 value, but there are 3 rows")]
    [InlineData("--catches 5,4 --releases 5,4", "--recaptures")]
    [InlineData("--catches 5,4,3 --estimator schnabel", "needs --recaptures")]
    [InlineData("--catches 5,4,3 --recaptures 1,1 --estimator chapman", "--estimator schnabel-chapman")]
    [InlineData("--catches 5,4,3 --recaptures 1,1 --replicates 50", "cannot be bootstrapped")]
    [InlineData("--catches 5,4 --estimator chao", "--estimator carle-strub")]
    [InlineData("--catches 5,4 --where x>1", "--where needs a file")]
    [InlineData("--frequencies 5,4 --estimator jackknife", "needs --occasions")]
    [InlineData("--frequencies 5,4 --estimator zippin", "--estimator chao-bias-corrected")]
    [InlineData("- --catches n --by site", "use --stratify")]
    public void MisuseSaysWhatToDo(string options, string message) =>
        Caprec.Run($"classic {options}", Sites).ShouldRefuse(message);
}
