using System.Xml.Linq;
using CaptureRecapture.Reports;
using CsCheck;
using SkiaSharp;

namespace CaptureRecapture.Tests;

public sealed class ChartTests
{
    private static readonly CaptureData Farms = CaptureFile.Read(
        Paths.Sample("farms.csv"),
        new CaptureLayout { Lists = ["jas", "census"] }
    );

    [Fact]
    public void TicksAreRoundAndInsideTheAxis()
    {
        Gen.Select(Gen.Double[-1e6, 1e6], Gen.Double[-3, 9], Gen.Int[3, 10])
            .Sample(
                (from, power, most) =>
                {
                    double to = from + Math.Pow(10, power);
                    (double Value, string Text)[] ticks = Axis.Linear("", from, to).Ticks(most);
                    ticks.Length.Should().BeInRange(1, most + 1);
                    ticks.Should().OnlyContain(tick => tick.Value >= from - 1e-9 && tick.Value <= to);
                    ticks.Select(tick => tick.Text).Should().OnlyHaveUniqueItems();
                },
                seed: "0000000000001",
                threads: 1
            );
        Axis.Linear("", -0.02, 1.02)
            .Ticks(6)
            .Select(tick => tick.Text)
            .Should()
            .Equal("0 0.2 0.4 0.6 0.8 1".Split(' '));
    }

    [Fact]
    public void AForestPutsEachEstimateWhereItsAxisSays()
    {
        AnalysisResult result = new Analysis(HugginsModel.PerList("x2")) { By = "stratum" }.Run(Farms);
        Picture picture = Charts.Subgroups(result).LayOut(Chart.Wide);
        Pixel At(string text) => picture.Shapes.OfType<Label>().Single(label => label.Text == text).At;

        foreach ((string name, Subtotal group) in result.Groups)
        {
            Pixel dot = picture.Shapes.OfType<Dots>().Single(dots => dots.Centres[0].Y == At(name).Y).Centres[0];
            (500 * (dot.X - At("0").X) / (At("500").X - At("0").X)).Should().BeCloseTo(group.Estimate.Total);
        }
    }

    [Theory]
    [InlineData(Chart.Narrow)]
    [InlineData(Chart.Wide)]
    public void LabelsStayInsideAndApart(int width)
    {
        string[] lists = [.. Enumerable.Range(0, 7).Select(k => $"The register of the north-western region, part {k}")];
        string[] histories = [.. Enumerable.Range(1, 127).Select(history => $"{history:b7}")];
        var data = CaptureData.FromHistories(
            histories,
            histories.Select((_, row) => 10_000_000 + row),
            lists,
            [Covariate.FromText("area", histories.Select((_, row) => $"{lists[row % 7]}, 北部の農場 {row % 40}"))]
        );
        HugginsFit fit = new HugginsModel("list").Fit(data);
        LogLinearFit table = LogLinearModel.Independence().Fit(data);
        Chart[] charts =
        [
            Charts.Overlaps(data),
            Charts.Overlaps(CaptureData.FromCatches(Enumerable.Range(1, 60).Select(k => 100_000 / k))),
            Charts.Subgroups(fit, "area"),
            Charts.CaptureProbability(fit, "area"),
            Charts.CaptureProbability(HugginsModel.PerList("log(acres)").Fit(Farms), "acres"),
            Charts.Profile(table),
            Charts.Residuals(table),
        ];

        foreach (Chart chart in charts)
        {
            Picture picture = chart.LayOut(width);
            SKRect[] boxes = [.. picture.Shapes.OfType<Label>().Select(Bounds)];
            boxes
                .Should()
                .OnlyContain(box => new SKRect(-1, -1, width + 1, picture.Height + 1).Contains(box), chart.Title);
            boxes.Should().OnlyContain(box => boxes.Count(box.IntersectsWith) == 1, chart.Title);
        }
    }

    [Theory]
    [InlineData("1,234,567.8")]
    [InlineData("Log-linear, Mth Darroch (chosen)")]
    [InlineData("WOMEN OF MOWBRAY")]
    [InlineData("Северо-Западный округ")]
    public void TheEstimatedWidthIsNearTheFontsOwn(string text)
    {
        using var typeface = SKTypeface.FromStream(typeof(Chart).Assembly.GetManifestResourceStream("font.ttf"));
        using var font = new SKFont(typeface, Lettering.Size) { Subpixel = true, LinearMetrics = true };

        (Lettering.Width(text) / font.MeasureText(text)).Should().BeInRange(0.99, 1.15);
    }

    [Fact]
    public void APngHasItsLabels()
    {
        Chart chart = Charts.Overlaps(Farms);
        SKRect box = Bounds(chart.StandingAlone().Shapes.OfType<Label>().Single(label => label.Text == "census"));
        using SKBitmap image = SKBitmap.Decode(chart.ToPng());

        int dark = Enumerable
            .Range(0, (int)(2 * box.Width))
            .Count(x => image.GetPixel((int)(2 * box.Left) + x, (int)(2 * box.MidY)).Red < 128);
        dark.Should().BeInRange(10, 60);
    }

    [Theory]
    [InlineData("log(acres)", "acres", "acres (log scale)|10|100|1,000")]
    [InlineData("log(acres)", "stratum", "13|20|40")]
    [InlineData("factor(code)", "code", "0|0.5|12|12.5")]
    [InlineData("log(sales + 1)", "sales", "sales (log scale)|0|10|100")]
    [InlineData("x2", "x2", "x2|-2|2")]
    [InlineData("year", "year", "2000|2010")]
    public void CodesAreLevelsAndSkewedSizesAreLogged(string formula, string column, string labels)
    {
        CaptureData data = Farms
            .Define("code", "0.5 * (x3 > 0) + 12 * (x2 > 0)")
            .Define("year", "floor(2005 + 4 * x2)")
            .Define("sales", "floor(acres / 10)");

        Chart chart = Charts.CaptureProbability(new HugginsModel($"list + {formula}").Fit(data), column);

        XDocument.Parse(chart.ToSvg()).Labels().Should().Contain(labels.Split('|'));
    }

    [Fact]
    public void ASampleOfRecordsHasEveryLevelWhateverTheOrderOfTheRows()
    {
        string[] kinds = ["11", "10", "01"];
        int[] rows = [.. Enumerable.Range(0, 2400)];
        var data = CaptureData.FromHistories(
            rows.Select(row => kinds[row % 3]),
            covariates:
            [
                Covariate.FromText(
                    "sex",
                    rows.Select(row => row % 2 == 0 ? "f" : "m").Select((sex, row) => row == 7 ? "x" : sex)
                ),
                Covariate.FromNumbers("size", rows.Select(row => (row % 2) + 0.5)),
            ]
        );
        HugginsFit fit = new HugginsModel("list").Fit(data);
        Pixel[] DotsOf(string column) =>
            [
                .. Charts
                    .CaptureProbability(fit, column)
                    .LayOut(Chart.Wide)
                    .Shapes.OfType<Dots>()
                    .Last()
                    .Centres.Distinct(),
            ];

        DotsOf("sex").Should().HaveCount(3);
        DotsOf("size").Should().HaveCount(2);
    }

    [Fact]
    public void DatesAreWrittenAsDates()
    {
        CaptureData data = Files.Read(
            "a,b,day|1,1,2024-01-01|"
                + string.Join('|', Enumerable.Range(10, 12).Select(day => $"{day % 2},{1 - (day % 2)},2024-01-{day}"))
        );

        string svg = Charts.CaptureProbability(new HugginsModel("list").Fit(data), "day").ToSvg();

        XDocument.Parse(svg).Labels().Should().Contain("2024-01-08", "that is day 19,730, a round number");
    }

    [Fact]
    public void NamesThatAreCutStayDistinct()
    {
        string[] names =
        [
            "National_hospital_register_2019_inpatient",
            "National_hospital_register_2019_outpatient",
            "gp",
        ];

        Lettering.FitApart(names, room: 120).Should().Equal("…19_inpatient", "…19_outpatient", "gp");
    }

    [Fact]
    public void ASavedChartSaysWhatItLeavesOff()
    {
        BootstrapResult replicates = new ParametricBootstrap().Run(
            new HugginsModel("list").Fit(Examples.TwoLists(1, 6, 7))
        );

        string text = string.Join(' ', XDocument.Parse(Charts.Replicates(replicates).ToSvg()).Labels());

        text.Should()
            .StartWith("Bootstrap distribution")
            .And.ContainAll("no upper limit", $"{replicates.Unbounded} of them infinite");
    }

    [Fact]
    public void TheChartOfOtherModelsSaysWhatItLacks()
    {
        AnalysisResult alone = new Analysis(new HugginsModel("list")).Run(Farms);

        FluentActions
            .Invoking(() => Charts.Alternatives(alone))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*Analysis.Alternatives*");
    }

    private static SKRect Bounds(Label label)
    {
        const float Half = 0.4f * Lettering.Size;
        float x = (float)label.At.X;
        float y = (float)label.At.Y;
        float lead = (float)label.Lead;
        return label.IsTurned
            ? SKRect.Create(x - Half, y + lead - (float)label.Length, 2 * Half, (float)label.Length)
            : SKRect.Create(x - lead, y - Half, (float)label.Length, 2 * Half);
    }
}
