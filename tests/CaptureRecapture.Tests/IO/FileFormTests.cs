using System.Globalization;
using static CaptureRecapture.Tests.Files;

namespace CaptureRecapture.Tests;

/// <summary>Each file in a folder under Files holds the same data in another form.</summary>
public class FileFormTests
{
    private static readonly CaptureLayout Table = new() { Lists = ["a", "b"], Count = "n" };

    public static TheoryData<string> Forms(string folder) =>
        [.. Directory.GetFiles(Fixture(folder)).Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Forms), "table")]
    public void EveryFormOfATableReadsTheSame(string name)
    {
        using FileStream stream = File.OpenRead(Fixture("table", name));
        foreach (
            CaptureData data in new[]
            {
                CaptureFile.Read(Fixture("table", name), Table),
                CaptureFile.Read(stream, Table),
            }
        )
        {
            data.Histories.Should().Equal(3, 1, 2);
            data.Counts.Should().Equal(3, 1200, 5);
            data.Complete("x").Numbers.Should().Equal(1234.5, -0.25, 2.125);
            data.Complete("région").Levels.Should().Equal("Nord", "Île");
            data.Warnings.Codes()
                .Should()
                .Equal(
                    name.StartsWith("total", StringComparison.Ordinal) || name == "workbook.xlsx"
                        ? ["total-row"]
                        : name switch
                        {
                            "footnote.csv" => ["note-row"],
                            "windows-1252.csv" => ["encoding-guessed"],
                            _ => [],
                        }
                );
        }
    }

    [Theory]
    [MemberData(nameof(Forms), "histories")]
    public void EveryFormOfHistoriesReadsTheSame(string name)
    {
        using var stream = new MemoryStream(File.ReadAllBytes(Fixture("histories", name)));
        foreach (CaptureData data in new[] { CaptureFile.Read(Fixture("histories", name)), CaptureFile.Read(stream) })
        {
            data.Individuals().Histories.Select(data.HistoryText).Should().Equal("011", "011", "110", "001");
            data.Warnings.Codes()
                .Should()
                .Equal(
                    name switch
                    {
                        "zeros-eaten.csv" => ["histories-padded"],
                        "tabulated-groups.inp" => ["mark-groups"],
                        _ => [],
                    }
                );
        }
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void TheMachinesCultureChangesNothing(string culture)
    {
        static string Summary() =>
            Caprec
                .Run(
                    "huggins @farms.csv --lists JAS,census --formula list+I(x2*0.5) --by stratum --level 0.9 "
                        + "--replicates 50 --seed -3"
                )
                .Output;
        CultureInfo original = CultureInfo.CurrentCulture;
        string expected = Summary();
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Summary().Should().Be(expected).And.Contain("Total:");
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void MarkGroupsBecomeAFactorAndTheRestCovariates()
    {
        CaptureData data = CaptureFile.Read(Fixture("histories", "groups-and-covariates.inp"));

        data.GetCovariate("group").Codes.Should().Equal(0, 1, 1, 0);
        data.Numbers("cov1").Should().Equal(2.5, 3.5, 1.5, -1);
        CaptureFile
            .Read(Fixture("histories", "tabulated-groups.inp"), options: new ReadOptions { MarkGroups = 1 })
            .Observed.Should()
            .Be(2);
    }

    [Fact]
    public void AFileWithNoHeaderHasNumberedColumns() =>
        CaptureFile
            .Read(Fixture("other", "no-header.csv"), new CaptureLayout { Lists = ["V1", "V2"], Count = "V5" })
            .Counts.Should()
            .Equal(3, 1200, 5);

    [Fact]
    public void TheColumnNamesAskedForChooseTheCodePage()
    {
        var layout = new CaptureLayout { Lists = ["полиция", "клиника"] };

        CaptureFile
            .Read(Fixture("other", "windows-1251.csv"), layout)
            .Warnings.Single()
            .Message.Should()
            .Contain("windows-1251");
        CaptureFile
            .Read(Fixture("other", "windows-1251.csv"), layout, new ReadOptions { Encoding = "1251" })
            .Warnings.Should()
            .BeEmpty();
    }

    [Fact]
    public void ASheetMustBeChosenWhereSeveralWouldDo()
    {
        CaptureData Read(string sheet) =>
            CaptureFile.Read(
                Fixture("other", "two-sheets.xlsx"),
                new CaptureLayout { Count = "n" },
                new ReadOptions { Sheet = sheet }
            );

        (Read("2024").Observed, Read("1").Observed, Read("1").Lists.Count).Should().Be((6, 3, 3));
        FluentActions
            .Invoking(() => Read(null))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*'2023', '2024'*ReadOptions.Sheet*");
    }

    [Fact]
    public void RowsOfCapturesCollapseAndAConflictIsReportedOnlyWhenUsed()
    {
        CaptureData data = CaptureFile.Read(
            Fixture("other", "captures.csv"),
            new CaptureLayout { Id = "id", ListColumn = "visit" }
        );

        data.Lists.Should().Equal("1", "2", "10");
        data.Histories.Select(data.HistoryText).Should().Equal("011", "110", "001");
        data.Complete("sex").Codes.Should().Equal(0, 1, 1);
        data.ToString().Should().Contain("1 repeated");
        FluentActions
            .Invoking(() => new HugginsModel("weight").Fit(data))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*id '007'*'10' in line 2*'11' in line 3*");
    }
}
