using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CaptureRecapture.Reports;

namespace CaptureRecapture.Tests;

public sealed partial class ReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(
        "huggins @farms.csv --lists jas,census --formula list+x2 --by stratum --sum acres --replicates 99 --seed 8",
        "Totals by stratum|Bootstrap distribution|Capture probability by x2"
    )]
    [InlineData(
        "area-frame @farms.csv --survey jas --census census --formula x2 --method conditional --must must",
        "Capture probability by x2"
    )]
    [InlineData("loglinear @st-louis.csv --lists E,P,A --count count --model mb", "Profile likelihood|Residuals")]
    [InlineData(
        "loglinear @new-orleans.csv --lists A,B,C,D,E,F,G,H --count count --select forward-aic",
        "Profile likelihood|Estimates across models|Residuals"
    )]
    [InlineData(
        "classic @belgium-ipd.csv --lists N,H,S --count count --interval studentized",
        "Bootstrap distribution"
    )]
    [InlineData(
        "huggins @farms.csv --lists jas,census --formula list+tract_ratio --impute 3 --by stratum",
        "Totals by stratum"
    )]
    [InlineData(
        "classic @farms.csv --lists jas,census --estimator petersen --stratify stratum",
        "Totals of the strata"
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

        Images()
            .Matches(page)
            .Select(image => image.Groups[1].Value)
            .Should()
            .Equal(("List overlaps|" + charts).Split('|', StringSplitOptions.RemoveEmptyEntries));
        page.Should()
            .ContainAll(
                "What the estimate assumes",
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
        XDocument[] charts =
        [
            .. Images()
                .Matches(page)
                .Select(image =>
                    XDocument.Parse(Encoding.UTF8.GetString(Convert.FromBase64String(image.Groups[2].Value)))
                ),
        ];

        page.Should().NotContain("<script").And.ContainAll("&lt;script&gt;", "has no upper limit", "seed 1");
        charts
            .Should()
            .HaveCount(4)
            .And.NotContain(chart => chart.Descendants().Any(element => element.Name.LocalName == "script"));
        if (Lettering.HasFonts)
            charts[0].Root.Value.Should().ContainAll(Odd, Chinese);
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

    [GeneratedRegex("<img alt=\"([^\"]*)\" src=\"data:image/svg\\+xml;base64,([^\"]*)\"")]
    private static partial Regex Images();
}
