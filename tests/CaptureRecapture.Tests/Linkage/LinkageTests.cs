using CaptureRecapture.Linkage;
using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

public class LinkageTests
{
    private static readonly FieldComparison[] Fields = Lists.NamesAndDate;
    private static readonly RecordTable[] Three = People.Lists(new Random(1), 4000, 0.1, 0.35, 0.3, 0.25);
    private static readonly LinkageResult Linked = new ProbabilisticLinker(Fields).Link(Three);

    [SkippableFact]
    public void RlDataIsLinkedWellEnoughToEstimateFrom()
    {
        using var scratch = new Scratch();
        string[] fields = ["fname_c1:name", "lname_c1:name", "by:number", "bm:exact", "bd:exact"];
        Caprec run = Caprec.Run([
            "link",
            Paths.Shared("data/public/rldata-a.csv"),
            Paths.Shared("data/public/rldata-b.csv"),
            .. fields.SelectMany(field => new[] { "--compare", field }),
            "--truth",
            "true_id",
            "--out",
            scratch["linked.csv"],
            "--json",
        ]);

        run.Number("quality.f1").Should().BeGreaterThanOrEqualTo(0.98);
        Caprec
            .Run([
                "classic",
                scratch["linked.csv"],
                "--lists",
                "rldata-a,rldata-b",
                "--estimator",
                "petersen",
                "--json",
            ])
            .Number("total")
            .Should()
            .BeCloseTo(24_997, 0.025);
    }

    [Fact]
    public void ThreeListsKeepEveryRecordAndOneRecordOfEachIndividual()
    {
        Linked.Evaluate("true_id").F1.Should().BeGreaterThan(0.98);
        for (int list = 0; list < 3; list++)
        {
            Enumerable
                .Range(0, Three[list].RowCount)
                .Select(row => Linked.IndividualAt(list, row))
                .Should()
                .OnlyHaveUniqueItems();
            Linked.Data.ListSize(list).Should().Be(Three[list].RowCount);
        }

        Linked.Data.Covariates.Select(column => column.Name).Should().Equal("born", "sex", "true_id");
        Linked
            .Data.GetCovariate("true_id")
            .TextAt(Linked.IndividualAt(0, 5))
            .Should()
            .Be(Three[0].Column("true_id").TextAt(5));
    }

    [Fact]
    public void WithoutRivalsALinksOddsAreThePriorOddsTimesWhatEachFieldContributed()
    {
        double[] priors =
        [
            .. Linked
                .Links.Where(link => link is { FirstList: "A", SecondList: "B", Probability: < 0.9999 })
                .Select(link => Math.Log2(link.Probability / (1 - link.Probability)) - link.FieldWeights.Values.Sum()),
        ];

        // Among the records that have no other partner, each has one on the other list with these odds.
        double free = Three[0].RowCount * 0.7 * Three[1].RowCount * 0.65;
        priors.Max().Should().BeApproximately(Math.Log2(4000 * 0.35 * 0.3 / free), 0.2);
        priors.Count(prior => prior > priors.Max() - 0.01).Should().BeGreaterThan(priors.Length / 2);
    }

    [Fact]
    public void CommonValuesCountForLessAndMissingOnesForNothing()
    {
        Covariate first = Three[0].Column("first");
        RecordLink[] links = [.. Linked.Links.Where(link => link is { FirstList: "A", SecondList: "B" })];
        RecordLink[] agreeing =
        [
            .. links
                .Where(link =>
                    !first.IsMissing(link.FirstRow)
                    && first.TextAt(link.FirstRow) == Three[1].Column("first").TextAt(link.SecondRow)
                )
                .OrderBy(link => first.Codes.Count(code => code == first.Codes[link.FirstRow])),
        ];

        agreeing[0].FieldWeights["first"].Should().BeGreaterThan(agreeing[^1].FieldWeights["first"] + 3);
        links
            .Where(link => first.IsMissing(link.FirstRow))
            .Select(link => link.FieldWeights["first"])
            .Distinct()
            .Should()
            .Equal(0);
    }

    [Fact]
    public void BlockingDoesNotBiasTheWeights()
    {
        static double Same(LinkageResult result) =>
            result.Grades.Single(grade => grade is { Column: "last", Grade: "same" }).MatchProbability;
        LinkageResult blocked = new ProbabilisticLinker(Fields)
        {
            BlockingKeys =
            [
                ["last"],
            ],
        }.Link(Three);
        LinkageResult tight = new ProbabilisticLinker(Fields) { MaxPairs = 20_000 }.Link(Three);
        double truth = Same(new ProbabilisticLinker(Fields) { TrainingColumn = "true_id" }.Link(Three));

        truth.Should().BeApproximately(0.81, 0.03);
        Same(blocked).Should().BeApproximately(truth, 0.01);
        Same(tight).Should().BeApproximately(truth, 0.04);
        blocked.Warnings.Codes().Should().Contain("blocking-misses");
    }

    [Fact]
    public void TheSameSeedGivesTheSameLinksOnAnyThreads() =>
        new ProbabilisticLinker(Fields) { Threads = 1 }
            .Link(Three)
            .Links.Select(link => (link.FirstRow, link.SecondRow, link.Probability))
            .Should()
            .Equal(Linked.Links.Select(link => (link.FirstRow, link.SecondRow, link.Probability)));

    [Fact]
    public void PoolingRemovesTheBiasThatExactMatchingHas()
    {
        LogLinearModel model = LogLinearModel.Independence();
        double Total(params string[] key) => model.Fit(new DeterministicLinker([key]).Link(Three).Data).Estimate.Total;
        PooledFit pooled = Linked.Pool(model);

        (Total("first", "last", "born") / Total("true_id")).Should().BeGreaterThan(1.5);
        pooled.Estimate.Total.Should().BeCloseTo(Total("true_id"), 0.02);
        pooled.FractionOfMissingInformation.Should().BePositive();
        Linked.Sensitivity(model).Values.Select(fit => fit.Estimate.Total).Should().BeInAscendingOrder();
        Linked.Sensitivity(model, [0.9])[0.9].Data.Observed.Should().Be(Linked.WithThreshold(0.9).Data.Observed);
        FluentActions.Invoking(() => new NonparametricBootstrap().Run(pooled)).Should().Throw<NotSupportedException>();
    }

    [Theory]
    [InlineData(20)]
    [InlineData(300)]
    [InlineData(3000)]
    public void ListsWithNobodyInCommonGetNoLinks(int size)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            RecordTable Stranger(int list) =>
                new($"L{list}", People.Lists(new Random((2 * seed) + list), size, 0.1, 1)[0].Columns);
            LinkageResult result = new ProbabilisticLinker([.. Fields, new("sex", FieldKind.Exact)]).Link([
                Stranger(0),
                Stranger(1),
            ]);

            result.Links.Should().BeEmpty();
            result.Warnings.Codes().Should().Contain("no-links");
        }
    }

    [Fact]
    public void RulesApplyInOrderAndLeaveAmbiguityAlone()
    {
        RecordTable[] lists =
        [
            Lists.Of("A", "id,name", "1,Ann", "2,Ann", ",Bo", ",Cy", ",Cy"),
            Lists.Of("B", "id,name", ",ann", "1,Ann", ",BO", ",Cy"),
        ];
        LinkageResult strict = new DeterministicLinker([
            ["id"],
            ["name"],
        ]).Link(lists);
        LinkageResult merged = new DeterministicLinker([
            ["id"],
            ["name"],
        ])
        {
            Deduplicate = ["A"],
        }.Link(lists);

        strict.Links.Select(link => (link.FirstRow, link.SecondRow)).Should().Equal((0, 1), (1, 0), (2, 2));
        strict.Warnings.Codes().Should().Equal("ambiguous-key");
        new[] { merged.IndividualAt(0, 3), merged.IndividualAt(0, 4), merged.IndividualAt(1, 3) }
            .Distinct()
            .Should()
            .ContainSingle();
    }

    [Fact]
    public void AListCanBeDeduplicatedByProbability()
    {
        var twice = new RecordTable(
            "AB",
            Three[0]
                .Columns.Select(column =>
                    Covariate.FromText(
                        column.Name,
                        Three
                            .Take(2)
                            .SelectMany(list =>
                                Enumerable.Range(0, list.RowCount).Select(list.Column(column.Name).TextAt)
                            )
                    )
                )
        );
        LinkageResult result = new ProbabilisticLinker(Fields) { Deduplicate = ["AB"] }.Link([twice, Three[2]]);

        result.Evaluate("true_id").F1.Should().BeGreaterThan(0.97);
        ((double)result.Data.Observed).Should().BeCloseTo(Linked.Data.Observed, 0.01);
    }

    [Fact]
    public void TooManyPairsAreRefusedWithTheirNumber() =>
        FluentActions
            .Invoking(() =>
                new ProbabilisticLinker(Fields)
                {
                    BlockingKeys =
                    [
                        ["k"],
                    ],
                    MaxPairs = 5,
                }.Link([.. "AB".Select(name => Lists.Of($"{name}", "first,last,born,k", "a,b,,1", "c,d,,1", "e,f,,1"))])
            )
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*'k' would make 9 pairs*");

    [Theory]
    [InlineData("first,last,born\nZelda,Quux,31/31/31x\nYuri,Vex,1990-01-01\n", 0, "cannot be read as a date")]
    [InlineData(
        "first,last,born\nZelda,Other,1990-01-01\nYuri,Another,1980-02-02\n",
        0,
        "No two records from different lists agree on 'last'"
    )]
    [InlineData("first,last,born\nZelda,Quux,01/02/1990\n", 2, "--date-order")]
    [InlineData("first,last,born\n", 2, "has no records")]
    [InlineData("first,lest,born\nZelda,Quux,1990-01-01\n", 2, "no column 'last' in b.csv. The nearest name is 'lest'")]
    [InlineData("Zelda,Quux,1990-01-01\nYuri,Vex,1990-01-01\n", 2, "no column 'first'")]
    [InlineData("Zelda,Zelda,1990-01-01\nYuri,Vex,1990-01-01\n", 2, "same name")]
    [InlineData("first,last,born\nZelda,\"Quux,1990-01-01\n", 2, "stray quote")]
    public void TroubleIsReportedWithoutAnyonesValues(string second, int exitCode, string message)
    {
        using var scratch = new Scratch();
        Caprec run = Caprec.Run([
            "link",
            scratch.Write("a.csv", "first,last,born\nZelda,Quux,1990-01-01\nYuri,Vex,1980-02-02\n"),
            scratch.Write("b.csv", second),
            "--compare",
            "first:name",
            "--compare",
            "last:name",
            "--compare",
            "born:date",
        ]);

        run.ExitCode.Should().Be(exitCode);
        run.Error.Should().Contain(message);
        (run.Output + run.Error).Should().NotContainAny("Zelda", "ZELDA", "Quux", "Yuri", "1990");
    }

    [Fact]
    public void ThePairsFileCountsDataRowsFromOne()
    {
        using var scratch = new Scratch();
        Caprec
            .Run([
                "link",
                scratch.Write("a.csv", "id\nx1\nx2\n"),
                scratch.Write("b.csv", "id\n\nX2\n"),
                "--compare",
                "id:exact",
                "--pairs",
                scratch["p.csv"],
            ])
            .ExitCode.Should()
            .Be(0);

        File.ReadAllLines(scratch["p.csv"]).Should().Equal("list1,row1,list2,row2,probability", "a,2,b,1,1");
    }
}
