using CaptureRecapture.IO;
using CaptureRecapture.Linkage;
using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

public sealed class LinkCommandTests : IDisposable
{
    private static readonly RecordTable[] Two = People.Lists(new Random(9), 900, 0.15, 0.3, 0.3);

    private readonly Scratch scratch = new();

    public LinkCommandTests()
    {
        ResultFile.WriteTable(scratch["A.csv"], Two[0].Plus("Unknown,Quux,1990-01-13,male,z"));
        ResultFile.WriteTable(scratch["B.csv"], Two[1]);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void OneCommandGivesThePooledEstimateEachThresholdAndTheWarnings()
    {
        RecordTable[] lists = [CaptureFile.ReadRecords(scratch["A.csv"]), CaptureFile.ReadRecords(scratch["B.csv"])];
        LinkageResult linkage = new ProbabilisticLinker(Lists.NamesAndDate).Link(lists);
        double links = linkage.Links.Count;
        double chapman = ((lists[0].RowCount + 1) * (lists[1].RowCount + 1) / (links + 1)) - 1;

        Caprec run = Link("--estimate", "--model", "chapman", "--json", "--report", scratch["page.html"]);

        run.Number("estimate.interval.upper")
            .Should()
            .BeCloseTo(linkage.Pool(new ClassicModel(ClassicEstimator.Chapman)).Interval().Upper);
        run.Json.GetProperty("estimate")
            .GetProperty("thresholds")
            .EnumerateArray()
            .Single(entry => entry.GetProperty("threshold").GetDouble() == 0.5)
            .GetProperty("total")
            .GetDouble()
            .Should()
            .BeCloseTo(chapman);
        File.ReadAllText(scratch["page.html"]).Should().ContainAll("placeholder", "threshold").And.NotContain("Quux");
    }

    [Fact]
    public void TheDefaultIsTheRecommendedEstimatorAndItsSubgroupsHoldTheTruth()
    {
        Caprec run = Link("--estimate", "--by", "sex", "--draws", "5", "--json");

        run.Json.GetProperty("estimate").GetProperty("model").GetString().Should().StartWith("Recommended");
        run.Number("estimate.groups.female.interval.lower").Should().BeLessThan(450);
        run.Number("estimate.groups.female.interval.upper").Should().BeGreaterThan(450);
    }

    [Theory]
    [InlineData("--by sex --formula sex --impute 2")]
    [InlineData("--model chapman --stratify sex --impute 2")]
    [InlineData("--model loglinear --formula (A+B)*sex --by sex --impute 2")]
    public void ACovariateWithGapsIsImputedInEachLinkage(string options)
    {
        string[] sexes = Two[1].Texts("sex");
        ResultFile.WriteTable(scratch["B.csv"], Two[1].With("sex", row => row % 10 == 0 ? null : sexes[row]));

        Caprec run = Link(["--estimate", "--draws", "3", "--json", .. Caprec.Arguments(options)]);

        run.Number("estimate.interval.lower").Should().BeLessThan(900);
        run.Number("estimate.interval.upper").Should().BeGreaterThan(900);
    }

    [Fact]
    public void WithNoOverlapThereIsNoEstimate()
    {
        ResultFile.WriteTable(scratch["B.csv"], People.Lists(new Random(10), 200, 0.05, 1)[0]);

        Caprec run = Link("--estimate");

        run.ExitCode.Should().Be(3);
        run.Error.Should().Contain("No records were linked");
    }

    [Fact]
    public void AReviewWithDecisionsIsNotWrittenOver()
    {
        string review = scratch.Write("review.csv", "list1,row1,list2,row2,decision\nA,1,B,1,no\n");

        Link("--review", review).ShouldRefuse("has decisions in it");
        Link("--decisions", review, "--review", scratch["next.csv"]).ExitCode.Should().Be(0);
    }

    [Fact]
    public void AReviewKeepsValuesAsText()
    {
        ResultFile.WriteTable(scratch["A.csv"], Two[0].Plus("=Zelda(1),Quux,1990-01-13,female,z"));
        ResultFile.WriteTable(scratch["B.csv"], Two[1].Plus("=Zelda(1),Quux,1990-01-13,female,z"));

        Link("--review", scratch["review.csv"], "--review-doubt", "0");

        File.ReadAllText(scratch["review.csv"]).Should().Contain(",'=Zelda(1),").And.NotContain(",=");
    }

    [Fact]
    public void SynonymsAndTolerancesComeFromTheCommandLine()
    {
        scratch.Write("A.csv", "first,height\nBill,170\nYuri,150\n");
        scratch.Write("B.csv", "given,height\nWilliam,173\nYuri,150\n");
        string synonyms = scratch.Write("same.csv", "name,means,\nBill,William,\n");
        string[] line = Caprec.Arguments(
            "--rename given=first --compare first:name --compare height:number --tolerance height=3 --review-doubt 0"
        );
        string[] files = ["--synonyms", $"first={synonyms}", "--review", scratch["review.csv"]];

        Caprec.Run(["link", scratch["A.csv"], scratch["B.csv"], .. line, .. files]);

        RecordTable review = CaptureFile.ReadRecords(scratch["review.csv"]);
        int bill = Enumerable
            .Range(0, review.RowCount)
            .Single(row => review.Texts("first.1")[row] == "Bill" && review.Texts("first.2")[row] == "William");
        review.Column("first.weight").NumberAt(bill).Should().BePositive();
        review.Column("height.weight").NumberAt(bill).Should().BeGreaterThan(-2);
    }

    [Theory]
    [InlineData("--model chapman", "needs --estimate")]
    [InlineData("--review-doubt 0.1", "needs --review")]
    [InlineData("--tolerance first=2", "not compared as a number")]
    [InlineData("--parts name=first,last", "not a compared column")]
    [InlineData("--age born=age", "needs the date on which it was taken")]
    [InlineData("--rename nosuch=last", "nosuch")]
    [InlineData("--rename first=last", "'last'")]
    public void OptionsThatCannotApplyAreRefused(string options, string message) =>
        Link(Caprec.Arguments(options)).ShouldRefuse(message);

    private Caprec Link(params string[] options) =>
        Caprec.Run([
            "link",
            scratch["A.csv"],
            scratch["B.csv"],
            .. Caprec.Arguments("--compare first:name --compare last:name --compare born:date"),
            .. options,
        ]);
}
