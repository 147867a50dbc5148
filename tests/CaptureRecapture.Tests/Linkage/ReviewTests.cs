using CaptureRecapture.IO;
using CaptureRecapture.Linkage;
using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

public class ReviewTests
{
    private const string Header = "list1,row1,list2,row2,decision";

    private static readonly RecordTable[] Three = People.Lists(new Random(7), 1500, 0.2, 0.3, 0.3, 0.2);
    private static readonly LinkageResult Linked = new ProbabilisticLinker(Lists.NamesAndDate).Link(Three);

    [Fact]
    public void TheReviewHasDoubtfulPairsOfBothKindsSideBySide()
    {
        RecordTable review = Linked.ToReviewTable();
        int list = review.Texts("list1")[0][0] - 'A';
        int row = (int)review.Column("row1").NumberAt(0) - 1;

        review.Texts("linked").Distinct().Should().BeEquivalentTo("yes", "no");
        review.Texts("decision").Should().AllSatisfy(decision => decision.Should().BeNull());
        review.Texts("last.1")[0].Should().Be(Three[list].Texts("last")[row]);
        Linked.ToReviewTable(0.01).RowCount.Should().BeGreaterThan(review.RowCount);
    }

    [Fact]
    public void ARightReviewSurvivesTheFileAndMendsTheLinks()
    {
        RecordTable review = Linked.ToReviewTable(0.01);
        string Identity(int side, int row) =>
            Three[review.Texts($"list{side}")[row][0] - 'A'].Texts("true_id")[
                (int)review.Column($"row{side}").NumberAt(row) - 1
            ];
        using var scratch = new Scratch();
        ResultFile.WriteTable(
            scratch["review.csv"],
            review.With("decision", row => Identity(1, row) == Identity(2, row) ? "Yes" : "n")
        );

        LinkageResult mended = Decide(CaptureFile.ReadRecords(scratch["review.csv"]));

        mended.Evaluate("true_id").FalseLinks.Should().BeLessThan(Linked.Evaluate("true_id").FalseLinks);
        mended.Evaluate("true_id").MissedLinks.Should().BeLessThan(Linked.Evaluate("true_id").MissedLinks);
        mended.ToReviewTable().Texts("decision").Count(word => word is not null).Should().Be(review.RowCount);
    }

    [Fact]
    public void DecisionsHoldAtEveryThresholdAndInEveryDraw()
    {
        RecordLink sure = Linked
            .Links.Where(link => link is { FirstList: "A", SecondList: "B" })
            .MaxBy(link => link.Probability);
        int stranger = (sure.SecondRow + 1) % Three[1].RowCount;
        LinkageResult decided = Decide(
            Lists.Of("review", Header, $"A,{sure.FirstRow + 1},B,{sure.SecondRow + 1},no", $"B,{stranger + 1},A,1,yes")
        );

        int[][] linkages =
        [
            .. Enumerable
                .Range(0, 5)
                .Select(draw =>
                    decided
                        .Scores.Draw(
                            new LostPairs(decided.Lists, decided.Data, new int[decided.Lists.Count], []),
                            new RandomStream(1, draw)
                        )
                        .Individuals()
                ),
            .. ((double[])[0.001, 0.5, 1]).Select(threshold => Individuals(decided.WithThreshold(threshold))),
        ];
        foreach (int[] individuals in linkages)
        {
            individuals[sure.FirstRow].Should().NotBe(individuals[Three[0].RowCount + sure.SecondRow]);
            individuals[0].Should().Be(individuals[Three[0].RowCount + stranger]);
        }
    }

    [Fact]
    public void RefusedPairsDoNotComeBackAsLostOnes()
    {
        IEnumerable<string> refusals = Linked.Links.Select(link =>
            $"{link.FirstList},{link.FirstRow + 1},{link.SecondList},{link.SecondRow + 1},no"
        );

        Decide(Lists.Of("review", Header, [.. refusals])).Scores.Lost.Should().Be(Linked.Scores.Lost);
    }

    [Theory]
    [InlineData("must be yes, no or blank", "A,1,B,1,perhaps")]
    [InlineData("contradicts an earlier decision", "A,1,B,1,yes", "B,1,A,1,no")]
    [InlineData("two records on one list", "A,1,B,1,yes", "A,1,B,2,yes")]
    [InlineData("join through a third", "A,1,B,1,yes", "B,1,C,1,yes", "A,1,C,1,no")]
    [InlineData("needs a row2 from 1 to", "A,1,B,9999,yes")]
    [InlineData("list1 that is none of", "D,1,B,1,yes")]
    public void DecisionsThatCannotHoldAreRefused(string message, params string[] rows) =>
        FluentActions
            .Invoking(() => Decide(Lists.Of("review", Header, rows)))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage($"*{message}*");

    [Theory]
    [InlineData("Zelda", "v1-2c416e7f", null)]
    [InlineData("Zena", "v1-2c416e7f", "moved or changed")]
    [InlineData("Zelda", "v2-2c416e7f", "not of this version")]
    public void AStoredDecisionOpensOnlyForItsOwnRecords(string name, string check, string refusal)
    {
        RecordTable[] lists =
        [
            Lists.Of("A", "first,last,born", $"{name},Quux,1990-01-13", "Yuri,Vex,1980-02-22"),
            Lists.Of("B", "first,last,born", "Omar,Haddad,1975-11-30", "Yuri,Vex,1980-02-22"),
        ];
        RecordTable stored = Lists.Of("review", $"{Header},check", $"A,1,B,1,yes,{check}");
        var linker = new ProbabilisticLinker(Lists.NamesAndDate) { Decisions = stored };

        if (refusal is null)
            linker.Link(lists).Data.Observed.Should().Be(2);
        else
            linker.Invoking(one => one.Link(lists)).Should().Throw<CaptureDataException>().WithMessage($"*{refusal}*");
    }

    [Fact]
    public void TheLinkedTableNamesEachSourceRow()
    {
        string[] rows = Linked.ToTable().Texts("row_B");
        for (int row = 0; row < Three[1].RowCount; row++)
            rows[Linked.IndividualAt(1, row)].Should().Be($"{row + 1}");
        rows.Count(text => text is not null).Should().Be(Three[1].RowCount);
    }

    private static LinkageResult Decide(RecordTable decisions) =>
        new ProbabilisticLinker(Lists.NamesAndDate) { Decisions = decisions }.Link(Three);

    private static int[] Individuals(LinkageResult linkage) =>
        [
            .. Three.SelectMany(
                (records, list) => Enumerable.Range(0, records.RowCount).Select(row => linkage.IndividualAt(list, row))
            ),
        ];
}
