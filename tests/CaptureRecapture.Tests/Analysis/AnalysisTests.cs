using System.Text.Json;
using CaptureRecapture.Linkage;
using CaptureRecapture.Reports;

namespace CaptureRecapture.Tests;

public sealed class AnalysisTests : IDisposable
{
    private const string FarmsCommand = "huggins @farms.csv --lists jas,census --per-list log(acres)+x2 ";

    private static readonly HugginsModel Model = HugginsModel.PerList("log(acres)+x2");
    private static readonly CaptureData StLouis = Examples.Table("st-louis.csv", "E,P,A");

    private static readonly Dictionary<string, (Analysis Analysis, CaptureData Data)> SameAsCommand = new()
    {
        [FarmsCommand + "--by stratum --sum acres --level 0.9"] = (
            new Analysis(Model)
            {
                By = "stratum",
                Sums = ["acres"],
                Level = 0.9,
            },
            Examples.Farms
        ),
        [FarmsCommand + "--interval bca --by stratum"] = (
            new Analysis(Model) { Interval = IntervalMethod.Bca, By = "stratum" },
            Examples.Farms
        ),
        [FarmsCommand + "--replicates 99 --seed 5 --bootstrap nonparametric"] = (
            new Analysis(Model)
            {
                Bootstrap = new NonparametricBootstrap { Replicates = 99, Seed = 5 },
            },
            Examples.Farms
        ),
        ["huggins @farms.csv --lists jas,census --formula list+tract_ratio --impute 3 --check-imputation"] = (
            new Analysis(new MultipleImputation(new HugginsModel("list+tract_ratio")) { Imputations = 3 })
            {
                CheckImputation = true,
            },
            Examples.Farms
        ),
        ["loglinear @st-louis.csv --lists E,P,A --count count"] = (
            new Analysis(new StepwiseSearch()) { Interval = IntervalMethod.Bca },
            StLouis
        ),
        ["loglinear @st-louis.csv --lists E,P,A --count count --formula E*P*A --replicates 9"] = (
            new Analysis(new LogLinearModel("E*P*A")) { Bootstrap = new AutomaticBootstrap() },
            StLouis
        ),
    };

    private readonly Scratch scratch = new();

    public static TheoryData<string> Commands => [.. SameAsCommand.Keys];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Commands))]
    public void ALibraryUserGetsWhatTheCommandPrints(string command)
    {
        (Analysis analysis, CaptureData data) = SameAsCommand[command];
        AnalysisResult result = analysis.Run(data);

        Caprec.Run(command).Output.Should().Be(result.ToSummary() + Environment.NewLine);
        Caprec.Run(command + " --json").Output.Should().Be(result.ToJson() + Environment.NewLine);
    }

    [Fact]
    public void TheResultHasTheFitsOwnNumbers()
    {
        AnalysisResult result = new Analysis(Model)
        {
            By = "STRATUM",
            Sums = ["Acres"],
            Level = 0.8,
            Interval = IntervalMethod.Wald,
        }.Run(Examples.Farms);
        HugginsFit fit = Model.Fit(Examples.Farms);

        result.Interval.Should().Be(fit.Interval(0.8, IntervalMethod.Wald));
        result.Groups.Keys.Should().Equal("13", "20", "40");
        result.Groups["40"].Interval.Should().Be(fit.TotalsBy("stratum")["40"].Interval(0.8, IntervalMethod.Wald));
        result.Sums["acres"].Estimate.Total.Should().Be(fit.TotalOf("acres").Total);
        result.Bootstrap.Should().BeNull();
    }

    [Fact]
    public void WithNoEstimateThereIsAReasonAndNothingElse()
    {
        AnalysisResult result = new Analysis(new HugginsModel("list")) { By = "g", Interval = IntervalMethod.Bca }.Run(
            Examples.Counts("10/x:4 01/y:5")
        );

        (result.Interval, result.Bootstrap, result.Groups.Count).Should().Be((null, null, 0));
        result.ToString().Should().Contain("No estimate. The estimate is unbounded");
        FluentActions
            .Invoking(() => ResultFile.WriteGroups(scratch["g.csv"], result))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage(result.Fit.Reason);
    }

    [Fact]
    public void TheAutomaticBootstrapSimulatesWhereThatIsSound()
    {
        static string KindFor(IPopulationModel model) =>
            new AutomaticBootstrap { Replicates = 20 }
                .Run(model.Fit(Examples.Farms))
                .ToString()
                .Split(' ')[0];

        IPopulationModel[] simulating =
        [
            Model,
            LogLinearModel.Independence(),
            new ClassicModel(ClassicEstimator.Chapman),
        ];
        IPopulationModel[] others =
        [
            new StepwiseSearch(),
            new MultipleImputation(new HugginsModel("list + tract_ratio")) { Imputations = 2 },
            new BootstrapTests.Petersen(),
            new AreaFrameModel(AreaFrameMethod.Conditional, "1") { Survey = "jas", Census = "census" },
        ];
        simulating.Select(KindFor).Should().AllBe("Parametric");
        others.Select(KindFor).Should().AllBe("Semiparametric");
    }

    [Fact]
    public void RequestsMayStandOnTheAnalysisOrOnItsBootstrap()
    {
        var plain = new ParametricBootstrap { Replicates = 99 };
        var full = new ParametricBootstrap
        {
            Replicates = 99,
            Method = IntervalMethod.Studentized,
            By = "stratum",
            Sums = ["acres"],
        };
        string onAnalysis = new Analysis(Model)
        {
            Bootstrap = plain,
            Interval = IntervalMethod.Studentized,
            By = "stratum",
            Sums = ["acres"],
        }
            .Run(Examples.Farms)
            .ToJson();

        onAnalysis
            .Should()
            .Be(
                new Analysis(Model) { Bootstrap = full }
                    .Run(Examples.Farms)
                    .ToJson()
            )
            .And.Contain("studentized");
        new Analysis(Model) { Bootstrap = full, Interval = IntervalMethod.Percentile }
            .Run(Examples.Farms)
            .Interval.Method.Should()
            .Be(IntervalMethod.Percentile);
        (plain.By, plain.Method).Should().Be((null, IntervalMethod.Percentile));
    }

    [Fact]
    public void AMistakeInTheRequestsIsRefusedBeforeAnyFit()
    {
        var model = new Counting();
        void Refused(Analysis analysis, string message) =>
            analysis.Invoking(a => a.Run(Examples.Farms)).Should().Throw<ArgumentException>().WithMessage(message);

        Refused(new Analysis(model) { By = "region" }, "*no covariate 'region'*");
        Refused(
            new Analysis(model)
            {
                By = "must",
                Bootstrap = new AutomaticBootstrap { By = "stratum" },
            },
            "Analysis.By = \"must\" contradicts Bootstrap.By = \"stratum\"*"
        );
        Refused(
            new Analysis(model)
            {
                Interval = IntervalMethod.Bca,
                Bootstrap = new AutomaticBootstrap { Method = IntervalMethod.Double },
            },
            "*Bca contradicts*Double*"
        );
        Refused(
            new Analysis(model) { Interval = IntervalMethod.Wald, Bootstrap = new AutomaticBootstrap() },
            "*does not come from a bootstrap*"
        );
        Refused(new Analysis(model) { CheckImputation = true }, "Analysis.CheckImputation needs MultipleImputation*");
        model.Fits.Should().Be(0);
    }

    [Fact]
    public void EveryOutputOnlyPrintsTheResult()
    {
        var model = new Counting();
        AnalysisResult result = new Analysis(model) { By = "stratum", Sums = ["acres"] }.Run(Examples.Farms);
        (model.Fits, model.Totals, model.Intervals).Should().Be((1, 2, 1));

        ResultFile.WriteGroups(scratch["g.csv"], result);
        string[] outputs =
        [
            result.ToString(),
            result.ToJson(),
            new HtmlReport(result).ToHtml(),
            File.ReadAllText(scratch["g.csv"]),
        ];

        outputs.Should().AllSatisfy(text => text.Should().Contain("log-normal"));
        (model.Fits, model.Totals, model.Intervals).Should().Be((1, 2, 1));
    }

    [Fact]
    public void AReportOfAResultIsThatOfItsFitAndTakesNoNewRequests()
    {
        AnalysisResult result = new Analysis(new ClassicModel(ClassicEstimator.Chapman))
        {
            Level = 0.9,
            Sums = ["acres"],
        }.Run(Examples.Farms);
        static string Words(HtmlReport report) =>
            string.Concat(
                report.ToHtml().Split('\n').Where(line => !line.StartsWith("<img", StringComparison.Ordinal))
            );

        Words(new HtmlReport(result))
            .Should()
            .Be(Words(new HtmlReport(result.Fit) { Level = 0.9, Sums = ["acres"] }))
            .And.Contain("90% confidence");
        FluentActions
            .Invoking(() => new HtmlReport(result) { Level = 0.8 })
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("HtmlReport.Level cannot be set*");
        FluentActions
            .Invoking(() => Charts.Subgroups(result))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*Analysis.By*");
        FluentActions
            .Invoking(() => ResultFile.WriteRecords(scratch["r.csv"], result))
            .Should()
            .Throw<NotSupportedException>();
    }

    [Fact]
    public void AUsersOwnModelAndBootstrapHaveTextAndJson()
    {
        AnalysisResult result = new Analysis(new BootstrapTests.Petersen())
        {
            Bootstrap = new Fixed(),
            Level = 0.5,
        }.Run(Examples.TwoLists(10, 40, 30));
        JsonElement json = JsonSerializer.Deserialize<JsonElement>(result.ToJson());

        result.ToSummary().Should().ContainAll("Total:       200.0", "150.0 to 300.0");
        json.GetProperty("standardError").ValueKind.Should().Be(JsonValueKind.Null);
        json.GetProperty("bootstrap")
            .EnumerateObject()
            .Select(field => field.Name)
            .Should()
            .Equal("replicates", "unbounded", "failed", "standardError");
    }

    [Fact]
    public void ProgressRisesToOneOverAllTheStages()
    {
        List<double> reports = [];
        var imputation = new MultipleImputation(new HugginsModel("list+tract_ratio")) { Imputations = 2 };
        new Analysis(imputation)
        {
            Bootstrap = new AutomaticBootstrap { Replicates = 20 },
            CheckImputation = true,
        }.Run(Examples.Farms, new BootstrapTests.Reporter(reports.Add));

        reports.Should().BeInAscendingOrder().And.EndWith(1).And.HaveCountGreaterThan(2 + 20 + 10);
    }

    [Fact]
    public void ALibraryUserGetsWhatTheLinkCommandPrintsAndWrites()
    {
        string[] args =
        [
            .. Caprec.Arguments("link @police.csv @clinic.csv --key last,born --truth true_id --json"),
            "--pairs",
            scratch["command.csv"],
        ];
        RecordTable[] lists =
        [
            CaptureFile.ReadRecords(Paths.Sample("police.csv")),
            CaptureFile.ReadRecords(Paths.Sample("clinic.csv")),
        ];
        LinkageResult linkage = new DeterministicLinker([
            ["last", "born"],
        ]).Link(lists);
        ResultFile.WriteTable(scratch["library.csv"], linkage.ToPairTable());

        Caprec.Run(args).Output.Should().Be(linkage.ToJson(linkage.Evaluate("true_id")) + Environment.NewLine);
        File.ReadAllLines(scratch["library.csv"])
            .Should()
            .Equal(File.ReadAllLines(scratch["command.csv"]))
            .And.HaveCount(linkage.Links.Count + 1);
    }

    private sealed class Fixed : IBootstrap
    {
        public BootstrapResult Run(
            IPopulationFit fit,
            IProgress<double> progress = null,
            CancellationToken cancellationToken = default
        ) => new(fit, [150, 200, 300]);
    }

    /// <summary>A user's model that counts what is asked of it and of its fits.</summary>
    private sealed class Counting : IPopulationModel
    {
        public int Fits { get; private set; }

        public int Totals { get; private set; }

        public int Intervals { get; private set; }

        public IPopulationFit Fit(
            CaptureData data,
            IProgress<double> progress = null,
            CancellationToken cancellationToken = default
        )
        {
            Fits++;
            return new CountingFit(this, Model.Fit(data, progress, cancellationToken));
        }

        private sealed class CountingFit(Counting counts, HugginsFit inner) : IPopulationFit
        {
            public IPopulationModel Model => counts;

            public CaptureData Data => inner.Data;

            public FitStatus Status => inner.Status;

            public string Reason => inner.Reason;

            public IReadOnlyList<AnalysisWarning> Warnings => inner.Warnings;

            public PopulationEstimate Estimate => inner.Estimate;

            public ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null)
            {
                counts.Intervals++;
                return inner.Interval(level, method);
            }

            public IReadOnlyDictionary<string, PopulationEstimate> TotalsBy(string column)
            {
                counts.Totals++;
                return inner.TotalsBy(column);
            }

            public PopulationEstimate TotalOf(string column)
            {
                counts.Totals++;
                return inner.TotalOf(column);
            }
        }
    }
}
