using System.Xml.Linq;
using CaptureRecapture.Reports;

namespace CaptureRecapture.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(
        "huggins @farms.csv --lists jas,census --formula list+x2 --by stratum --sum acres --replicates 99 --seed 8",
        "Bootstrap distribution|Totals by stratum|List overlaps|Capture probability by x2"
    )]
    [InlineData(
        "area-frame @farms.csv --survey jas --census census --formula x2 --method conditional --must must",
        "List overlaps|Capture probability by x2"
    )]
    [InlineData(
        "loglinear @st-louis.csv --lists E,P,A --count count --model mb",
        "Profile likelihood|List overlaps|Residuals"
    )]
    [InlineData(
        "loglinear @new-orleans.csv --lists A,B,C,D,E,F,G,H --count count --select forward-aic",
        "Profile likelihood|List overlaps|Residuals|Estimates across models"
    )]
    [InlineData(
        "classic @belgium-ipd.csv --lists N,H,S --count count --interval studentized",
        "Bootstrap distribution|List overlaps"
    )]
    [InlineData(
        "huggins @farms.csv --lists jas,census --formula list+tract_ratio --impute 3 --by stratum",
        "Totals by stratum|List overlaps"
    )]
    [InlineData(
        "classic @farms.csv --lists jas,census --estimator petersen --stratify stratum",
        "Totals of the strata|List overlaps"
    )]
    public void EveryKindOfFitHasAReportWithTheChartsThatApply(string command, string charts)
    {
        Caprec run = Caprec.Run([
            .. command.Split(' ').Select(arg => arg[0] == '@' ? Paths.Sample(arg[1..]) : arg),
            "--json",
            "--report",
            scratch["r.html"],
        ]);
        string page = File.ReadAllText(scratch["r.html"]);

        ReportPages.ChartsOf(page).Select(chart => chart.Title).Should().Equal(charts.Split('|'));
        page.Should()
            .ContainAll(
                run.ExitCode == 0 ? "What the estimate assumes" : "What the model assumes",
                "CaptureRecapture 1.",
                run.ExitCode == 0 ? $"estimated at {Show.Count(Math.Round(run.Number("total")))}" : "gives no estimate"
            );
        page.Should().NotContainAny("http://", "https://", "<script", "<link");
    }

    [Fact]
    public void UsersTextStaysText()
    {
        const string Odd = "<script>\"'&";
        const string Chinese = "北部の農場";
        var data = CaptureData.FromHistories(
            ["11", "10", "01", "11", "10", "01"],
            [9, 5, 7, 2, 30, 40],
            [Odd, Chinese],
            [Covariate.FromText(Odd + "g", [Odd, Odd, Odd, "\u0001\uFFFF", "\u0001\uFFFF", "\u0001\uFFFF"])]
        );
        HugginsFit fit = HugginsModel.PerList($"`{Odd}g`").Fit(data);
        string page = new HtmlReport(fit)
        {
            Title = Odd,
            Bootstrap = new NonparametricBootstrap { By = Odd + "g" }.Run(fit),
        }.ToHtml();
        XDocument[] charts = [.. ReportPages.ChartsOf(page).Select(chart => chart.Svg)];

        page.Should().NotContain("<script").And.ContainAll("&lt;script&gt;", "has no upper limit", "seed 1");
        charts
            .Should()
            .HaveCount(4)
            .And.NotContain(chart => chart.Descendants().Any(element => element.Name.LocalName == "script"));
        charts[2].Labels().Should().Contain([Odd, Chinese]);
    }

    [Fact]
    public void AChartIsSavedAsSvgOrPng()
    {
        IPopulationFit Fit(int both) => new BootstrapTests.Petersen().Fit(Examples.TwoLists(both, 20, 30));
        Chart chart = Charts.LinkageSensitivity(
            new Dictionary<double, IPopulationFit> { [0.5] = Fit(9), [0.99] = Fit(0) }
        );
        chart.Save(scratch["c.svg"]);
        chart.Save(scratch["c.png"]);

        XDocument.Load(scratch["c.svg"]).Root.Name.LocalName.Should().Be("svg");
        File.ReadAllBytes(scratch["c.png"]).Should().StartWith([0x89, 0x50, 0x4E, 0x47]);
        chart.Invoking(c => c.Save(scratch["c.gif"])).Should().Throw<ArgumentException>();
    }

    [Fact]
    public void AUsersOwnModelHasAReportButNotAnotherFitsBootstrap()
    {
        IPopulationFit fit = new BootstrapTests.Petersen().Fit(Examples.TwoLists(10, 40, 30));
        BootstrapResult other = new NonparametricBootstrap().Run(fit.Model.Fit(Examples.TwoLists(9, 9, 9)));

        new HtmlReport(fit).ToHtml().Should().Contain("estimated at 200.");
        FluentActions
            .Invoking(() => new HtmlReport(fit) { Bootstrap = other })
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*another fit*");
    }

    [Fact]
    public void ASearchHasOneHeadlineIntervalAndNamesTheOthers()
    {
        string page = ReportPages.Of(ReportPages.Search);

        page.Should()
            .ContainAll(
                "199 bootstrap replicates, with unequal tails",
                "It allows for the choice",
                "<th>95% log-normal interval</th>",
                "chosen in advance"
            )
            .And.NotContainAny("Profile likelihood", "<th>95% interval</th>");
    }

    [Fact]
    public void AColumnOfMixedIntervalsNamesEachOne() =>
        ReportPages.Of(ReportPages.Commands[0]).Should().ContainAll("3,264.8 (profile)", "20,158.0 (credible)");

    [Fact]
    public void APageHasItsTitleItsDateAndEveryListsCompleteness()
    {
        string[] histories = [.. Enumerable.Range(1, 40).Select(history => $"{history * 97:b12}")];
        IPopulationFit fit = new HugginsModel("list").Fit(CaptureData.FromHistories(histories));

        new HtmlReport(fit) { Date = new DateOnly(2031, 2, 3) }
            .ToHtml()
            .Should()
            .ContainAll(">3 February 2031<", "<td data-name=\"Completeness\">12</td>");
        ReportPages
            .Of($"classic {ReportPages.Farms}", "--title", "Farms & ranches")
            .Should()
            .ContainAll("<h1>Farms &amp; ranches</h1>", "From farms.csv, ");
        Caprec.Run($"classic {ReportPages.Farms} --title Farms").ShouldRefuse("--title needs --report");
    }

    [Fact]
    public void StrataAndTheImputationCheckAreShown()
    {
        CaptureData farms = CaptureFile.Read(
            Paths.Sample("farms.csv"),
            new CaptureLayout { Lists = ["jas", "census"] }
        );
        IPopulationFit within = new ClassicModel(ClassicEstimator.Chapman) { Stratum = "stratum" }.Fit(farms);

        ReportPages.Of(ReportPages.Imputed).Should().ContainAll("Strata of sex", "<td data-name=\"Column\">sex</td>");
        new HtmlReport(within).ToHtml().Should().Contain("Totals by stratum");
    }

    [Theory]
    [InlineData(
        ReportPages.FailedStrata,
        "among them with --by",
        $"classic {ReportPages.Farms} --estimator petersen --by stratum,small --define small=acres<10"
    )]
    [InlineData(
        "sensitivity @new-orleans.csv --lists A,B,C,D,E,F,G,H --count count",
        "(caprec estimate)",
        "estimate @new-orleans.csv --lists A,B,C,D,E,F,G,H --count count --no-alternatives"
    )]
    [InlineData(
        $"huggins {ReportPages.Farms} --per-list factor(stratum)",
        "fewer covariates",
        $"huggins {ReportPages.Farms}"
    )]
    [InlineData(
        "classic --catches 10,20,30 --estimator zippin",
        "catches that fall",
        "classic --catches 30,20,10 --estimator zippin"
    )]
    [InlineData(
        "bayes @st-louis.csv --lists E,P,A --count count --max-sweeps 1000",
        "--max-sweeps 100000",
        "bayes @st-louis.csv --lists E,P,A --count count --max-sweeps 100000"
    )]
    public void APageWithNoEstimateSaysSoAndGivesAdviceThatWorks(string command, string advice, string followed)
    {
        ReportPages
            .Of(command)
            .Should()
            .ContainAll("<title>No estimate: ", "class=\"failure\"", "<h2>What to do</h2>", advice)
            .And.NotContain("class=\"headline\"");
        Caprec.Run(followed).ExitCode.Should().Be(0);
    }

    [Fact]
    public void CovariatesWithNoChartAreNamed() =>
        ReportPages
            .Of($"huggins {ReportPages.Farms} --formula list+log(acres)+x2+x3+x4+x5")
            .Should()
            .Contain("and not &#39;x5&#39;");

    [Fact]
    public void AJackknifesCoefficientsAreTestedByStudentsT()
    {
        ReportPages.Of(ReportPages.Commands[3]).Should().Contain("<th>t value</th>");
        ReportPages.Of(ReportPages.Commands[2]).Should().Contain("<th>z value</th>");
    }

    [Fact]
    public void WithNoOverlapNoOtherModelIsAdvised() =>
        new HtmlReport(new HugginsModel("list").Fit(Examples.TwoLists(0, 40, 30)))
            .ToHtml()
            .Should()
            .ContainAll("at least 70", "no model can help")
            .And.NotContain("RecommendedModel");
}
