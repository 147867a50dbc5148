using System.IO.Compression;
using System.Text;
using static CaptureRecapture.Tests.Files;

namespace CaptureRecapture.Tests;

public class FormatTests
{
    [Theory]
    [InlineData("gzip.rds", "readRDS")]
    [InlineData("plain.rds", "readRDS")]
    [InlineData("xz.rds", "readRDS")]
    [InlineData("table.RData", "load(")]
    [InlineData("new.dta", "export delimited")]
    [InlineData("old.dta", "export delimited")]
    [InlineData("table.sav", "SAVE TRANSLATE /OUTFILE=")]
    [InlineData("table.ods", "LibreOffice")]
    public void AnotherProgramsFileIsKnownByItsContent(string name, string advice) =>
        ShouldRefuse(() => Read(File.ReadAllBytes(Fixture("foreign", name))), advice);

    // DuckDB wrote the file.
    [Fact]
    public void ParquetsTypesBecomeNumbersDatesAndText()
    {
        CaptureData data = CaptureFile.Read(Fixture("other", "types.parquet"), AB);
        data.Shown().Should().Be("11 10 01");
        data.Shown("id").Should().Be("202400000000000001 202400000000000002 202400000000000003");
        data.Shown("wide").Should().Be("123456789012345678901234567890123 _ 1");
        data.Shown("country").Should().Be("NA _ ZA");
        data.Numbers("price").Should().Equal(12.1, double.NaN, 3.25);
        data.Numbers("age").Should().Equal(41, double.NaN, 7.5);
        data.Numbers("seen").Should().Equal(19753.5, double.NaN, 19754);
        data.ToString().Should().Contain("nested columns 'tags'");
    }

    [Fact]
    public void AParquetFooterThatRunsOnIsRefused()
    {
        byte[] bytes = File.ReadAllBytes(Fixture("table", "table.parquet"));
        bytes[^9] = 0x88;
        ShouldRefuse(() => Read(bytes), "InvalidDataException");
    }

    [Fact]
    public void GzipIsReadWholeOrNotAtAll()
    {
        byte[] packed =
        [
            .. Gzipped("a,b\n1,1\n"),
            .. Gzipped(string.Concat(Enumerable.Range(0, 200).Select(i => i * i % 7 < 2 ? "1,0\n" : "0,1\n"))),
        ];
        Read(packed).Observed.Should().Be(201);
        for (int length = Gzipped("a,b\n1,1\n").Length + 1; length < packed.Length; length++)
            ShouldRefuse(() => Read(packed[..length]), "cut short");
    }

    [Fact]
    public void AStrayByteLeavesTheRestUtf8()
    {
        byte[] bytes = [.. "a,b,g\n1,1,Île\n1,0,Ωμέγα\n0,1,"u8, 0xCE, .. "le\n"u8];
        foreach (
            byte[] mark in (byte[][])
                [
                    [],
                    Encoding.UTF8.GetPreamble(),
                ]
        )
        {
            CaptureData data = Read([.. mark, .. bytes]);
            data.Shown("g").Should().Be("Île Ωμέγα Île");
            data.Warnings.Single().Message.Should().Contain("line 4");
        }
        ShouldRefuse(() => Read(bytes, AB, new() { Encoding = "utf-8" }), "line 4");
    }

    [Fact]
    public void RepeatedNamesMatterOnlyWhenUsed()
    {
        CaptureData data = Read("a,b,note,note|1,1,p,q");
        data.Shown("note (column 4)").Should().Be("q");
        ShouldRefuse(() => data.GetCovariate("note"), "'note (column 3)', 'note (column 4)'");
    }

    [Theory]
    [InlineData("1e+05|11", "100000 000011")]
    [InlineData("1.01e+10|1", "10100000000 00000000001")]
    public void AHistoryThatRWroteAsANumberIsExact(string cells, string histories) =>
        Read("ch|" + cells, new()).Shown().Should().Be(histories);

    [Theory]
    [InlineData("1.01001e+06")]
    [InlineData("1e+17")]
    [InlineData("1.10E+05")]
    public void AHistoryThatMayBeRoundedIsRefused(string cell) =>
        ShouldRefuse(() => Read($"ch|{cell}|11", new()), "lost its digits");

    [Fact]
    public void ARunFileNamesItsGroupsAndCovariates()
    {
        CaptureData data = CaptureFile.Read(Fixture("histories", "run-file.inp"));
        data.Shown("group").Should().Be("Males Adult females Males Adult females");
        data.Numbers("mass").Should().Equal(20, 20, 31, 27);
        ShouldRefuse(
            () => Read("proc chmatrix occasions=2 etype=Both;|1010 1;|0010 1;", new()),
            "declares 2 occasions"
        );
        Read("proc chmatrix occasions=2 hist=3;|11 1;|10 1;", new()).Warnings.Codes().Should().Equal("mark-histories");
    }

    [Fact]
    public void CovariatesAreNamedWithNoEqualsSignAsRMarkWritesThem() =>
        Read("proc chmatrix occasions=2 groups=1;| icovariates  mass ;|11 1 2.5;|10 1 3;", new())
            .Numbers("mass")
            .Should()
            .Equal(2.5, 3);

    [Theory]
    [InlineData("table", "commas.csv")]
    [InlineData("table", "workbook.xlsx")]
    [InlineData("table", "table.parquet")]
    [InlineData("histories", "plain.inp")]
    public void ReadingStopsWhenCancelledOnTheWay(string folder, string name)
    {
        using var cancellation = new CancellationTokenSource();
        using var stream = new CancellingStream(File.ReadAllBytes(Fixture(folder, name)), cancellation);
        FluentActions
            .Invoking(() => CaptureFile.Read(stream, null, null, cancellation.Token))
            .Should()
            .Throw<OperationCanceledException>();
    }

    private static byte[] Gzipped(string text)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal))
            packer.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    /// <summary>Cancels when it is rewound for the third time, by when the format is known.</summary>
    private sealed class CancellingStream(byte[] bytes, CancellationTokenSource cancellation) : MemoryStream(bytes)
    {
        private int rewinds;

        public override long Position
        {
            get => base.Position;
            set
            {
                base.Position = value;
                rewinds++;
                if (rewinds == 3)
                    cancellation.Cancel();
            }
        }
    }
}
