using CaptureRecapture.Linkage;
using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

/// <summary>Lists that tempt a linker to invent links, or to refuse plain ones.</summary>
public class FalseLinkTests
{
    private const string Header = "first,last,born";

    private static readonly ProbabilisticLinker Linker = new(Lists.NamesAndDate);
    private static readonly RecordTable[] Two = People.Lists(new Random(5), 3000, 0.05, 0.2, 0.2);

    private static readonly ProbabilisticLinker WithAddresses = new([
        .. Lists.NamesAndDate,
        new("address", FieldKind.Name),
        new("postcode", FieldKind.Exact),
    ]);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void HouseholdsAreNotTakenForIndividuals(int seed)
    {
        RecordTable[] lists = People.InHouseholds(new Random(seed), 4000, 0.05, 0.2, disjoint: true);
        LinkageResult linkage = WithAddresses.Link(lists);

        linkage.Links.Count.Should().BeLessThanOrEqualTo(1);
        linkage.ToSummary().Should().Contain("Two individuals, though they agree on");
    }

    [Theory]
    [InlineData(4)]
    [InlineData(14)]
    [InlineData(20)]
    [InlineData(21)]
    public void AChanceExcessWithinThreeListsMakesNoRelatives(int seed) =>
        Linker
            .Link(People.Lists(new Random(seed), 3000, 0.15, 0.35, 0.3, 0.25))
            .Scores.Weights.Related.Should()
            .BeEmpty();

    [Fact]
    public void AnExcessAmongManyStrangersIsNotTakenForTruePairsUnlessItIsVast()
    {
        // Most of the pairs are like these two strangers.
        MatchWeights weights = Linker.Link(Two).Scores.Weights;
        long pattern = weights.Patterns.Of(0, Two[0].RowCount);
        double TruePairs(double times)
        {
            double count = times * Two[0].RowCount * Two[1].RowCount;
            return count * weights.TrueShare(new PatternCount(pattern, count));
        }

        (TruePairs(2) / TruePairs(1)).Should().BeApproximately(1, 0.01);
        (TruePairs(20) / TruePairs(10)).Should().BeApproximately(2, 0.01);
    }

    [Fact]
    public void PairsLostToBlockingAreAddedToTheStratumWhereTheOverlapIs()
    {
        // The rural lists are of other people, and share few; a third of true pairs differ on the blocking key.
        RecordTable[] town = People.Lists(new Random(1), 500, 0.2, 0.7, 0.7);
        RecordTable[] rural = People.Lists(new Random(2), 3000, 0.2, 0.12, 0.12);
        RecordTable Both(int list) =>
            new(
                town[list].Name,
                [
                    .. Header
                        .Split(',')
                        .Select(name =>
                            Covariate.FromText(name, [.. town[list].Texts(name), .. rural[list].Texts(name)])
                        ),
                    Covariate.FromText(
                        "area",
                        [
                            .. town[list].Texts("sex").Select(_ => "town"),
                            .. rural[list].Texts("sex").Select(_ => "rural"),
                        ]
                    ),
                ]
            );
        var chapman = new ClassicModel(ClassicEstimator.Chapman);
        double known = chapman
            .Fit(new DeterministicLinker([
                    ["true_id"],
                ]).Link(rural).Data)
            .Estimate.Total;
        LinkageResult linkage = new ProbabilisticLinker(Lists.NamesAndDate)
        {
            BlockingKeys =
            [
                ["last"],
            ],
        }.Link([Both(0), Both(1)]);

        linkage
            .Pool(new StratifiedModel(chapman, "area"))
            .TotalsBy("area")["rural"]
            .Total.Should()
            .BeCloseTo(known, 0.2);
    }

    [Fact]
    public void PairsThatAPersonFoundOutsideTheBlocksAreNotAlsoCountedAsLost()
    {
        RecordTable[] lists = People.Lists(new Random(3), 2000, 0.2, 0.3, 0.3);
        LinkageResult truth = new DeterministicLinker([
            ["true_id"],
        ]).Link(lists);
        RecordTable pairs = truth.ToPairTable();
        var yes = new RecordTable(
            "yes",
            [.. pairs.Columns, Covariate.FromText("decision", truth.Links.Select(_ => "yes"))]
        );
        LinkageResult linkage = new ProbabilisticLinker(Lists.NamesAndDate)
        {
            BlockingKeys =
            [
                ["last"],
            ],
            Decisions = yes,
        }.Link(lists);

        linkage
            .Pool(new ClassicModel(ClassicEstimator.Chapman))
            .Estimate.Observed.Should()
            .BeApproximately(truth.Data.Observed, 8);
    }

    [Fact]
    public void StrangersGivenOneNameAndARoughBirthYearAreNotCountedAsLostPairs()
    {
        RecordTable[] lists = People.Lists(new Random(6), 10_000, 0.05, 0.06, 0.06);
        var random = new Random(1);
        RecordTable WithDoes(RecordTable list)
        {
            Covariate Column(string name, Func<string> unknown) =>
                Covariate.FromText(name, [.. list.Texts(name), .. Enumerable.Range(0, 30).Select(_ => unknown())]);
            return new RecordTable(
                list.Name,
                [
                    Column("first", () => "John"),
                    Column("last", () => "Doe"),
                    Column("born", () => $"{random.Next(1950, 2000)}-01-01"),
                ]
            );
        }

        LinkageResult linkage = Linker.Link([WithDoes(lists[0]), WithDoes(lists[1])]);

        linkage
            .Pool(new ClassicModel(ClassicEstimator.Chapman))
            .Estimate.Observed.Should()
            .BeApproximately(linkage.Data.Observed, 5);
    }

    [Fact]
    public void ASmallOverlapIsFoundAmongHouseholdsAndPooledFairly()
    {
        RecordTable[] lists = People.InHouseholds(new Random(4), 10_000, 0.15, 0.08);
        var model = new ClassicModel(ClassicEstimator.Chapman);
        string[] key = ["true_id"];
        double known = model.Fit(new DeterministicLinker([key]).Link(lists).Data).Estimate.Total;
        LinkageResult linkage = WithAddresses.Link(lists);

        linkage.Evaluate("true_id").F1.Should().BeGreaterThan(0.95);
        linkage.Pool(model).Estimate.Total.Should().BeCloseTo(known, 0.05);
    }

    [Fact]
    public void SwappedNamesLinkAndOneSharedNameCountsOnce()
    {
        string[] firsts = Two[1].Texts("first");
        string[] lasts = Two[1].Texts("last");
        RecordTable swapped = Two[1]
            .With("first", row => row % 3 == 0 ? lasts[row] : firsts[row])
            .With("last", row => row % 3 == 0 ? firsts[row] : lasts[row]);
        var linker = new ProbabilisticLinker([
            new("first", FieldKind.Name) { AliasColumns = ["last"] },
            new("last", FieldKind.Name) { AliasColumns = ["first"] },
            new("born", FieldKind.Date),
        ]);

        LinkageQuality quality = linker.Link([Two[0], swapped]).Evaluate("true_id");

        Linker.Link([Two[0], swapped]).Warnings.Codes().Should().Contain("swapped-fields");
        quality.Precision.Should().BeGreaterThan(0.97);
        quality.Recall.Should().BeGreaterThan(0.95);
    }

    [Fact]
    public void AFieldThatOnlyEverAgreesCloselyIsUsed()
    {
        string[] lasts = Two[1].Texts("last");
        LinkageResult linkage = Linker.Link([Two[0], Two[1].With("last", row => lasts[row] + "q")]);

        linkage.Warnings.Codes().Should().NotContain("field-never-agrees");
        linkage
            .Grades.Single(grade => grade is { Column: "last", Grade: "one slip" })
            .MatchProbability.Should()
            .BeGreaterThan(0.6);
    }

    [Fact]
    public void IdenticalRecordsInTinyListsAreLinked()
    {
        string[] rows = ["Zelda,Quux,1990-01-13", "Yuri,Vex,1980-02-22", "Omar,Haddad,1975-11-30"];
        Linker.Link([Lists.Of("A", Header, rows), Lists.Of("B", Header, rows)]).Links.Should().HaveCount(3);
    }

    [Fact]
    public void OneIdenticalPairAmongAThousandIsLinked()
    {
        RecordTable Strangers(int seed) =>
            new RecordTable($"L{seed}", People.Lists(new Random(seed), 1000, 0.05, 1)[0].Columns).Plus(
                "Zelda,Quux,1990-01-13,female,z"
            );

        Linker
            .Link([Strangers(1), Strangers(2)])
            .Links.Select(link => (link.FirstRow, link.SecondRow))
            .Should()
            .Equal((1000, 1000));
    }

    [Theory]
    [InlineData("Unknown,Unknown,1900-01-01")]
    [InlineData("John,Doe,1970-01-01")]
    [InlineData("Baby,Refused,")]
    [InlineData("Unknown,,01/01/1900")]
    public void PlaceholdersDoNotLinkToEachOther(string placeholder)
    {
        RecordTable Padded(RecordTable list) =>
            list.Plus([.. Enumerable.Range(0, 8).Select(i => $"{placeholder},male,{list.Name}{i}")]);

        LinkageResult linkage = Linker.Link([Padded(Two[0]), Padded(Two[1])]);

        linkage.Links.Should().NotContain(link => link.FirstRow >= Two[0].RowCount);
        linkage.Warnings.Codes().Should().Contain("placeholders");
    }

    [Theory]
    [InlineData(4, "1990-01-13", false)]
    [InlineData(20, "", false)]
    [InlineData(20, "1990-01-13", true)]
    public void LookAlikesDoNotSwellThePooledLinks(int copies, string born, bool deduplicate)
    {
        string[] names = ["Zelda,Quux", "Yuri,Vex", "Omar,Haddad"];
        string[] rows = [.. names.SelectMany(name => Enumerable.Repeat($"{name},{born},male,", copies))];
        var linker = new ProbabilisticLinker(Lists.NamesAndDate) { Deduplicate = deduplicate ? ["A", "B"] : [] };
        var model = new ClassicModel(ClassicEstimator.Chapman);

        PooledFit pooled = linker.Link([Two[0].Plus(rows), Two[1].Plus(rows)]).Pool(model);

        pooled.Estimate.Total.Should().BeCloseTo(Linker.Link(Two).Pool(model).Estimate.Total, 0.15);
    }

    [Fact]
    public void ListsOfManyRepeatsArePooledFairly()
    {
        RecordTable[] visits = People.Lists(new Random(6), 1500, 0.15, [.. Enumerable.Repeat(0.15, 8)]);
        RecordTable Stacked(string name, RecordTable[] parts) =>
            new(
                name,
                parts[0]
                    .Columns.Select(column =>
                        Covariate.FromText(column.Name, parts.SelectMany(part => part.Texts(column.Name)))
                    )
            );
        RecordTable[] lists = [Stacked("A", visits[..4]), Stacked("B", visits[4..])];
        var model = new ClassicModel(ClassicEstimator.Chapman);
        string[] key = ["true_id"];
        CaptureData known = new DeterministicLinker([key]) { Deduplicate = ["A", "B"] }
            .Link(lists)
            .Data;

        PooledFit pooled = new ProbabilisticLinker(Lists.NamesAndDate) { Deduplicate = ["A", "B"] }
            .Link(lists)
            .Pool(model);

        pooled.Estimate.Total.Should().BeCloseTo(model.Fit(known).Estimate.Total, 0.04);
    }

    [Fact]
    public void WithNobodyInCommonThePooledIntervalHasNoUpperLimit()
    {
        var strangers = new RecordTable("B", People.Lists(new Random(8), 300, 0.05, 1)[0].Columns);

        PooledFit pooled = Linker.Link([Two[0], strangers]).Pool(new ClassicModel(ClassicEstimator.Chapman));

        pooled.Interval().Upper.Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void ATieIsSharedAndGoesByLotAndItsDuplicateIsNamed()
    {
        const string Zelda = "Zelda,Quux,1990-01-13,female,z";
        RecordTable[] lists = [Two[0].Plus(Zelda), Two[1].Plus(Zelda, Zelda)];
        LinkageResult With(int seed) => new ProbabilisticLinker(Lists.NamesAndDate) { Seed = seed }.Link(lists);
        RecordLink Hers(int seed) => With(seed).Links.Single(link => link.FirstRow == Two[0].RowCount);

        Hers(1).Probability.Should().BeApproximately(0.5, 0.001);
        Enumerable.Range(1, 8).Select(seed => Hers(seed).SecondRow).Distinct().Should().HaveCount(2);
        With(1).Warnings.Codes().Should().Contain(["tied-links", "duplicates"]);
        Linker
            .Link(Two)
            .Warnings.Codes()
            .Should()
            .NotContain(["tied-links", "duplicates", "swapped-fields", "placeholders"]);
    }

    [Fact]
    public void ARecordWithGapsDoesNotChainTwoIndividuals()
    {
        RecordTable list = Two[0]
            .Plus("Zelda,Quux,1990-01-13,,y", ",Quux,,,", "Yuri,Quux,1951-07-24,,z", "Zelda,Quux,,,");
        int zelda = Two[0].RowCount;

        LinkageResult linkage = new ProbabilisticLinker(Lists.NamesAndDate)
        {
            Deduplicate = ["A"],
            Threshold = 0.05,
        }.Link([list, Two[1]]);

        linkage.IndividualAt(0, zelda + 3).Should().Be(linkage.IndividualAt(0, zelda));
        linkage.IndividualAt(0, zelda + 2).Should().NotBe(linkage.IndividualAt(0, zelda));
    }

    [Fact]
    public void TruePairsThatMostlyDifferOnAFieldDrawAWarning()
    {
        RecordTable Moved(RecordTable list, int seed)
        {
            var random = new Random(seed);
            return list.With("town", _ => $"T{random.Next(20)}");
        }

        var linker = new ProbabilisticLinker([.. Lists.NamesAndDate, new("town", FieldKind.Exact)]);

        linker.Link([Moved(Two[0], 1), Moved(Two[1], 2)]).Warnings.Codes().Should().Contain("implausible-fit");
    }
}
