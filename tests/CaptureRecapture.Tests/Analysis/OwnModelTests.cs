namespace CaptureRecapture.Tests;

/// <summary>Models, fits and bootstraps written outside the library, in an analysis.</summary>
public class OwnModelTests
{
    private static readonly CaptureData Table = Examples.Counts("11/f:20 10/f:30 01/f:25 11/m:10 10/m:35 01/m:30");

    [Fact]
    public void AModelThatHandsBackAnotherModelsFitIsStillTheOneResampled()
    {
        int calls = 0;
        var picker = new Own(
            (_, data) =>
            {
                Interlocked.Increment(ref calls);
                return new HugginsModel("list").Fit(data);
            }
        );

        AnalysisResult result = new Analysis(picker)
        {
            Bootstrap = new AutomaticBootstrap { Replicates = 20 },
            By = "g",
        }.Run(Table);

        calls.Should().Be(21);
        result.Fit.Model.Should().BeSameAs(picker);
        result.Fit.Estimate.Total.Should().BeCloseTo(95.0 * 85 / 30);
        result.Groups.Keys.Should().Equal("f", "m");
        result.By.Should().Be("g");
    }

    [Fact]
    public void SubgroupsWithOtherNamesAreRefusedAndNotTakenAsEmpty()
    {
        var model = new Own((self, data) => new OwnFit(self, data, "female", 5, 5));

        new Analysis(model) { By = "g" }
            .Invoking(analysis => analysis.Run(Table))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*'female'*not a value of 'g'*");
    }

    [Theory]
    [InlineData(double.NaN, 5)]
    [InlineData(5, double.NaN)]
    public void EachTotalHasAnIntervalIfItHasAStandardError(double ofAll, double ofGroup)
    {
        var model = new Own((self, data) => new OwnFit(self, data, "f", ofAll, ofGroup));

        AnalysisResult result = new Analysis(model) { By = "g" }.Run(Table);

        (result.Interval is null).Should().Be(double.IsNaN(ofAll));
        (result.Groups["f"].Interval is null).Should().Be(double.IsNaN(ofGroup));
    }

    [Fact]
    public void ABootstrapOfOnesOwnGivesOnlyPercentilesAndMayNotRepeatASearch()
    {
        CaptureData data = Examples.Table("st-louis.csv", "E,P,A");
        var bca = new Analysis(new StepwiseSearch()) { Bootstrap = new Fixed(), Interval = IntervalMethod.Bca };

        bca.Invoking(analysis => analysis.Run(data))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*only the percentile*");
        new Analysis(new StepwiseSearch()) { Bootstrap = new Fixed() }
            .Run(data)
            .Warnings.Codes()
            .Should()
            .Contain("selection-ignored");
    }

    [Fact]
    public void AModelThatIgnoresItsTokenIsNotStartedOnceCancelled()
    {
        var analysis = new Analysis(new Own((self, data) => new OwnFit(self, data, "f", 5, 5)));

        analysis
            .Invoking(it => it.Run(Table, null, new CancellationToken(canceled: true)))
            .Should()
            .Throw<OperationCanceledException>();
    }

    [Fact]
    public void RecordsWithNoEstimateGiveTheFitsReason()
    {
        using var scratch = new Scratch();
        AnalysisResult result = new Analysis(new HugginsModel("list")).Run(Examples.TwoLists(0, 5, 5));

        FluentActions
            .Invoking(() => ResultFile.WriteRecords(scratch["records.csv"], result))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage(result.Fit.Reason);
    }

    private sealed class Own(Func<IPopulationModel, CaptureData, IPopulationFit> fit) : IPopulationModel
    {
        public IPopulationFit Fit(
            CaptureData data,
            IProgress<double> progress = null,
            CancellationToken cancellationToken = default
        ) => fit(this, data);
    }

    private sealed class OwnFit(IPopulationModel model, CaptureData data, string group, double ofAll, double ofGroup)
        : IPopulationFit
    {
        public IPopulationModel Model => model;

        public CaptureData Data => data;

        public FitStatus Status => FitStatus.Estimated;

        public string Reason => null;

        public IReadOnlyList<AnalysisWarning> Warnings => [];

        public PopulationEstimate Estimate => new(data.Observed, 300, ofAll);

        public IReadOnlyDictionary<string, PopulationEstimate> TotalsBy(string column) =>
            new Dictionary<string, PopulationEstimate> { [group] = new(75, 100, ofGroup) };
    }

    private sealed class Fixed : IBootstrap
    {
        public BootstrapResult Run(
            IPopulationFit fit,
            IProgress<double> progress = null,
            CancellationToken cancellationToken = default
        ) => new(fit, Enumerable.Range(500, 100).Select(total => (double)total));
    }
}
