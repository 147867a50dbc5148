using System.Text;
using CsCheck;
using static CaptureRecapture.Tests.Files;

namespace CaptureRecapture.Tests;

public class CaptureRowTests
{
    private static readonly CaptureLayout Rows = new() { Id = "id", ListColumn = "on" };

    [Fact]
    public void EveryLayoutEncodingAndSpellingOfTheSameCapturesReadsTheSame()
    {
        Gen<string[]> words = Examples
            .AnyOf("1,0", "TRUE,FALSE", "yes,no", "x,", "1.0,0.0", "caught,not caught")
            .Select(pair => pair.Split(','));
        Gen<Encoding> encodings = Examples.AnyOf(
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.Latin1
        );
        Gen.Select(
                Gen.Int[1, 15].Array[3, 12],
                words,
                encodings,
                Examples.AnyOf(",", ";", "\t"),
                Examples.AnyOf("\n", "\r\n")
            )
            .Holds(300, c =>
            {
                (int[] histories, string[] word, Encoding encoding, string delimiter, string end) = c;
                string[] lists = ["été1", "été2", "été3", "été4"];
                byte[] Saved(IEnumerable<string> lines) =>
                    [.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join(end, lines).Replace(",", delimiter))];
                var cells = histories
                    .SelectMany(
                        (history, i) =>
                            lists.Select((list, k) => (Id: $"p{i}", List: list, On: ((history >> k) & 1) == 1))
                    )
                    .ToList();

                byte[] all = Saved([
                    "id,on,got",
                    .. cells.Select(cell => $"{cell.Id},{cell.List},{word[cell.On ? 0 : 1]}"),
                ]);
                byte[] captures = Saved([
                    "id,on",
                    .. cells.Where(cell => cell.On).Select(cell => $"{cell.Id},{cell.List}"),
                ]);
                byte[] ids = Saved([
                    string.Join(',', lists),
                    .. cells.Chunk(4).Select(row => string.Join(',', row.Select(cell => cell.On ? cell.Id : ""))),
                ]);
                CaptureData[] read =
                [
                    Read(
                        all,
                        new()
                        {
                            Id = "id",
                            ListColumn = "on",
                            Caught = "got",
                        }
                    ),
                    Read(
                        captures,
                        new()
                        {
                            Id = "id",
                            ListColumn = "on",
                            Lists = lists,
                        }
                    ),
                    Read(ids, new() { Lists = lists, NonBlank = true }),
                ];
                foreach (CaptureData data in read)
                {
                    data.Lists.Should().Equal(lists);
                    data.Histories.Should().Equal(histories.Select(history => (ulong)history));
                }
            });
    }

    [Theory]
    [InlineData("id,on,got|p,1,1|p,2,0|q,1,0|q,2,1")]
    [InlineData("id,on,got|p,1,x|p,2,|q,1,|q,2,x")]
    [InlineData("id,on,got|p,1,3|p,2,0|q,1,0|q,2,2")]
    public void RowsThatSayNotCaughtAreRefusedWhenEveryoneWouldBeOnEveryList(string lines) =>
        ShouldRefuse(() => Read(lines, Rows), "'got'*CaptureLayout.Caught");

    [Theory]
    [InlineData("id,on,got|p,1,1|p,2,0|p,3,1|q,2,1|q,3,0", "possible-caught-column")]
    [InlineData("id,on,got|p,1,ja|p,2,nein|q,1,nein|q,2,ja", "possible-caught-column")]
    [InlineData("id,on,recapture|p,1,N|p,2,Y|q,2,N", null)]
    [InlineData("id,on,female|p,1,1|p,2,1|q,2,0|q,1,|r,1,0", null)]
    [InlineData("id,on|p,1|p,2|q,5", "occasion-gaps")]
    [InlineData("id,on|p,2|q,3", "occasion-gaps")]
    [InlineData("id,on|p,2019|q,2020", null)]
    [InlineData("id,on|p,2024-05-01|p,2024-05-08|q,2024-05-15", null)]
    public void DoubtfulRowsDrawAWarning(string lines, string code) =>
        Read(lines, Rows).Warnings.Codes().SingleOrDefault().Should().Be(code);

    [Theory]
    [InlineData("1|2|5", "1,2,3,4,5")]
    [InlineData("night01|night02|night04", "night01,night02,night03,night04")]
    [InlineData("2024-02-27|2024-02-28|2024-03-01", "2024-02-27,2024-02-28,2024-02-29,2024-03-01")]
    public void TheAdviceOnGapsWorks(string occasions, string all)
    {
        string input = "id,on\n" + string.Concat(occasions.Split('|').Select(on => $"p,{on}\nq{on},{on}\n"));
        const string Command = "huggins - --id id --list-column on --formula 1 --json";
        Caprec.Run(Command, input).Error.Should().Contain($"--lists {all};");
        Caprec followed = Caprec.Run($"{Command} --lists {all}", input);
        followed.Json.GetProperty("data").GetProperty("lists").GetArrayLength().Should().Be(all.Split(',').Length);
        followed.Error.Should().NotContain("no row").And.NotContain("No row");
    }

    [Fact]
    public void AMistypedListIsNotAnEmptyOne()
    {
        static CaptureData Declared(params string[] lists) =>
            Read(
                "id,on|p,police|q,clinic",
                new()
                {
                    Id = "id",
                    ListColumn = "on",
                    Lists = lists,
                }
            );
        ShouldRefuse(() => Declared("police", "clinc"), "no list 'clinc'*'clinic'");
        Declared("police", "clinic", "shelter").Warnings.Codes().Should().Equal("empty-list");
    }

    [Fact]
    public void ANegativeOccasionMustBeDeclared()
    {
        const string Lines = "id,on|p,1|p,-2|q,2";
        ShouldRefuse(() => Read(Lines, Rows), "'-2' in line 3*secr");
        ShouldRefuse(() => Read("id,on|p,1|p,Inf", Rows), "must be finite");
        Read(
                Lines,
                new()
                {
                    Id = "id",
                    ListColumn = "on",
                    Lists = ["-2", "1", "2"],
                }
            )
            .Shown()
            .Should()
            .Be("110 001");
        Read(
            Lines,
            new()
            {
                Id = "id",
                ListColumn = "on",
                Lists = ["1", "2"],
            }
        )
            .Warnings.Codes()
            .Should()
            .Equal("negative-occasion");
    }

    [Theory]
    [InlineData("cl\u00EDnica", "cli\u0301nica")]
    [InlineData("\uBCD1\uC6D0", "\u1107\u1167\u11BC\u110B\u116F\u11AB")]
    [InlineData("vi\u1EC7n", "vie\u0302\u0323n")]
    public void TwoUnicodeFormsOfANameAreOneList(string composed, string apart)
    {
        CaptureData data = Read($"id,on|p,{composed}|q,{apart}|q,a", Rows);
        data.Lists.Should().Equal("a", composed);
        data.Shown().Should().Be("01 11");
        Read($"a,{apart}|1,1", new() { Lists = ["a", composed] }).Shown().Should().Be("11");
    }

    [Fact]
    public void NonBlankTakesAnyValueAndDoubtsOneThatSaysNo()
    {
        var layout = new CaptureLayout { Lists = ["a", "b"], NonBlank = true };
        Read("a,b|1,1|2,2|3,3|,4|AB 12,", layout).Shown().Should().Be("11 11 11 01 10");
        Read("a,b|p,-|q,r", layout).Warnings.Codes().Should().Equal("nonblank-doubtful");
        Read("a,b|p,-|q,r", layout, new() { MissingValues = ["-"] }).Shown().Should().Be("10 11");
        ShouldRefuse(() => Read("a,b|p,|q,r|,s"), "CaptureLayout.NonBlank");
    }

    [Theory]
    [InlineData("a,b", "nonblank-doubtful")]
    [InlineData("Source: the registers,", "nonblank-doubtful")]
    [InlineData("p0,q0|p0,|p0,|p0,|p0,|p0,", "nonblank-doubtful")]
    [InlineData("20,20", "total-row")]
    [InlineData("p77,", null)]
    public void AmongIdsARowThatIsNoIndividualIsNoticed(string last, string code)
    {
        string lines = "a,b" + string.Concat(Enumerable.Range(1, 20).Select(i => $"|p{i},q{i}")) + "|" + last;
        Read(lines, new() { Lists = ["a", "b"], NonBlank = true })
            .Warnings.Codes()
            .Distinct()
            .SingleOrDefault()
            .Should()
            .Be(code);
    }

    [Theory]
    [InlineData("trapped", "missed")]
    [InlineData("2", "0")]
    public void OutcomesInOtherCodesAreDoubtedThoughManyRowsAreAbsent(string yes, string no)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 120)
            .Where(i => i % 10 > 2)
            .Select(i => $"|p{i / 4},{1 + (i % 4)},{(i % 3 == 0 ? yes : no)}");
        Read($"id,on,res{string.Concat(rows)}", Rows).Warnings.Codes().Should().Equal("possible-caught-column");
    }

    [Theory]
    [InlineData("caught", "oui", "non")]
    [InlineData("status", "found", "lost")]
    [InlineData("trap", "T4", "")]
    public void ATableWithARowForNearlyEveryOccasionIsDoubted(string column, string yes, string no)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 120)
            .Where(i => i % 17 > 0)
            .Select(i => $"|p{i / 4},{1 + (i % 4)},{(i % 3 == 0 ? yes : no)}");
        Read($"id,on,{column}{string.Concat(rows)}", Rows).Warnings.Codes().Should().Equal("possible-caught-column");
    }

    [Fact]
    public void AWholeNumberIsOneOccasionHoweverItIsSpelled()
    {
        Read("id,on|p,1|p,02|q,01|q,2.0", Rows).Shown().Should().Be("11 11");
        Read("id,on|p,1.1|q,1.10", Rows).Shown().Should().Be("10 01");
    }
}
