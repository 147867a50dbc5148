using System.IO.Compression;
using System.Text;
using CsCheck;

namespace CaptureRecapture.Tests;

public class BadFileTests
{
    [Theory]
    [InlineData("", "a,b,sex,count\n1,1,f,4\n1,0,m,3\n", "--lists a,b --count count")]
    [InlineData("--lists a,b", "a,b,freq\n1,1,4\n1,0,3\n", "'freq'*looks like a count*--no-count")]
    [InlineData("--lists a,b", "a,b\n1,1\n0,1\n,1\n", "'a' has no value in line 4")]
    [InlineData("--lists a,b", "a,b\nx,x\nx,NA\n", "'b' has no value in line 3")]
    [InlineData("--lists a,b", "a,b,x\n1,1,2\n1,0,2,5\n", "4 cells in line 3")]
    [InlineData("--lists a,b", "a,b,x\n1,1,2\n1,0\n", "2 cells in line 3")]
    [InlineData("--lists a,b", "a,b,x\n1,1,5\" nail\n1,0,2\n0,1,7\" nail\n", "line 2*stray quote")]
    [InlineData("--lists a,b", "a,b,x\n1,1,\"two\nlines\"\n1,2,c\n", "'2' in line 4")]
    [InlineData("--lists a,b", "a,b,a\n1,1,0\n", "same name")]
    [InlineData("--lists a,b --formula x", "a;b;x\n1;1;1.234\n1;0;5\n", "'1.234' in line 2*--decimal")]
    [InlineData("--lists a,b --formula x", "a;b;x\n1;1;1.5\n1;0;2,5\n", "mixes two ways")]
    [InlineData("--lists a,b --formula x --decimal comma", "a;b;x\n1;1;1.5\n", "decimal separator is given")]
    [InlineData("--lists a,b --formula x", "a,b,x\n1,1,$5\n1,0,$7\n", "mostly numbers")]
    [InlineData("--lists a,b --formula x --missing -99", "a,b,x\n1,1,-99\n1,0,.\n0,1,N/A\n1,1,2\n", "in 3 rows")]
    [InlineData("--lists a,b --count n", "a,b,n\n1,1,4\n1,0,?\n", "'?' in line 3")]
    [InlineData("--lists a,b --sheet 2", "a,b\n1,1\n", "sheet does not apply")]
    [InlineData("--lists a,b --encoding klingon", "a,b\n1,1\n", "no encoding 'klingon'")]
    [InlineData("", "ch\n1.01E+17\n110\n", "lost its digits")]
    [InlineData("", "ch\n011\n11\n", "must have 3 digits")]
    [InlineData("", "ch\n011\n1.0\n", "line 3*not surveyed, say so with --not-surveyed .")]
    [InlineData("", "011 1;\n110 1\n100 1;\n", "missing semicolon")]
    [InlineData("", "/* never closed\n011 1;\n", "never closed")]
    [InlineData("", "011 4 1;\n011 3 0;\n110 2 1;\n", "--mark-groups")]
    [InlineData(
        "--id id --list-column on --formula previous",
        "id,on\n1,Jan\n1,Feb\n2,Mar\n",
        "order of the occasions"
    )]
    [InlineData("--id id --list-column on", "id,on\nno.,day\n1,1\n1,2\n2,3\n", "'day' in line 2")]
    public void AnAmbiguousOrBrokenFileNamesTheCause(string options, string input, string message) =>
        Caprec.Run("huggins - " + options, input).ShouldRefuse(message);

    [Theory]
    [InlineData("--lists a,b --count n --decimal comma --sum x", "a;b;n;x\n1;1;2;1.234\n", "2,468")]
    [InlineData("--lists a,b --count n", "a;b;n\n1;1;1.234\n1;1;6\n", "1,240 individuals")]
    [InlineData("--lists a,b --no-count", "a,b,count\n1,1,4\n", "1 individual")]
    [InlineData("--lists a,b --delimiter : --header-row 2", "a:b\na:b\n1:1\n", "1 individual")]
    [InlineData("--lists a,b", "Year,2020\na,b,x\n1,1,4\n", "1 title row")]
    [InlineData("--lists 2019,2020", "id,2019,2020\n7,1,1\n", "2019 (1), 2020 (1)")]
    [InlineData("--lists a,b", "id,a,b\n#001,1,1\n#002,1,0\n", "2 individuals")]
    [InlineData("--lists h --occasions 4", "h\n11\n110\n", "1 (0), 2 (1), 3 (2), 4 (1)")]
    [InlineData("--history h --lists 1,3", "h\n101\n010\n", "Left out: 1 row on none")]
    public void WhatIsDetectedCanBeOverridden(string options, string input, string summary) =>
        Caprec.Run("huggins - " + options, input).Output.Should().Contain(summary);

    [Theory]
    [InlineData("--formula g", "a,b,g\n1,1,North\n1,0,north\n0,1,No rth\n", "differ only by case")]
    [InlineData("--by g", "a,b,g\n1,1,caf\u00E9\n1,0,cafe\n0,1,tea\n", "differ only by case")]
    [InlineData("--count n", "sex,a,b,n\nTotal,1,1,9\nf,1,1,4\nm,1,1,5\n", "labelled as a total")]
    [InlineData("", "a,b,people\n1,1,4\n1,0,9\n0,1,7\n", "could be a count")]
    public void ADoubtfulFileGetsAWarning(string options, string input, string warning) =>
        Caprec.Run("huggins - --lists a,b " + options, input).Error.Should().Contain(warning);

    [Fact]
    public void AColumnThatTurnsToTextLateKeepsItsSpelling() =>
        Read("a,b,code\n" + string.Concat(Enumerable.Repeat("1,1,007\n", 500)) + "1,0,7b\n")
            .GetCovariate("code")
            .Levels.Should()
            .Equal("007", "7b");

    [Fact]
    public void NumbersAreReadToTheLastBit() =>
        Gen.Select(Gen.Double[-1e9, 1e9], Examples.AnyOf("R", "F2", "F6", "E8", "N4"))
            .Holds(3000, c =>
            {
                string text = c.Item1.ToString(c.Item2, System.Globalization.CultureInfo.InvariantCulture);
                NumberText.Read(text, out double value).Should().NotBe(NumberStyle.None);
                value.Should().Be(double.Parse(text, System.Globalization.CultureInfo.InvariantCulture));
            });

    [Fact]
    public void LimitsAreStated()
    {
        FluentActions
            .Invoking(() => Read($"a,b,x\n1,1,{new string('z', 100_001)}\n"))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*limit of 100,000*");
        FluentActions
            .Invoking(() => Read($"a,b{new string(',', 10_000)}\n1,1\n"))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*limit of 10,000*");
        FluentActions
            .Invoking(() => Read($"a,b\n1,\"{new string('z', 40_000_000)}"))
            .Should()
            .Throw<CaptureDataException>();
        CaptureData levels = Read("a,b,g\n" + string.Concat(Enumerable.Range(0, 2500).Select(i => $"1,1,g{i}\n")));
        FluentActions
            .Invoking(() => new HugginsModel("g").Fit(levels))
            .Should()
            .Throw<FormulaException>()
            .WithMessage("*limit of 2,000*");
    }

    [Fact]
    public void AWorkbookThatWouldUnpackToTooMuchIsRefusedUnopened()
    {
        using var buffer = new MemoryStream();
        using (var zip = new ZipArchive(buffer, ZipArchiveMode.Create, leaveOpen: true))
            zip.CreateEntry("xl/sharedStrings.xml").Open().Dispose();
        byte[] bytes = buffer.ToArray();
        BitConverter.GetBytes(3_000_000_000).CopyTo(bytes, bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24);

        FluentActions
            .Invoking(() => CaptureFile.Read(new MemoryStream(bytes)))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*3,000,000,000 bytes*");
    }

    [Theory]
    [InlineData(null)]
    [InlineData(FileFormat.Mark)]
    public void NoBytesCrashTheReaders(FileFormat? format)
    {
        Gen<byte[]> text = Examples
            .AnyOf(
                "a",
                "b",
                "ch",
                "0",
                "1",
                "011",
                "-1",
                "2.5",
                "1e999",
                ".",
                ",",
                ";",
                "\t",
                " ",
                "\n",
                "\r",
                "\"",
                "/*",
                "*/",
                "Total",
                "NA",
                "é",
                "\uFEFF",
                "\0",
                "PK\u0003\u0004"
            )
            .Array[0, 24]
            .Select(parts => Encoding.UTF8.GetBytes(string.Concat(parts)));
        byte[][] fixtures =
        [
            .. Directory
                .GetFiles(
                    Path.Combine(Paths.Root, "tests", "CaptureRecapture.Tests", "IO", "Files"),
                    "*",
                    SearchOption.AllDirectories
                )
                .Order()
                .Select(File.ReadAllBytes),
        ];
        Gen<byte[]> damaged = Gen.Select(Examples.AnyOf(fixtures), Gen.Int[0, 100_000], Gen.Byte)
            .Select(c => c.Item1.Select((value, i) => i == c.Item2 % c.Item1.Length ? c.Item3 : value).ToArray());

        Gen.Select(Gen.OneOf(Gen.Byte.Array[0, 60], text, damaged), Gen.Bool)
            .Holds(15_000, c =>
            {
                CaptureLayout layout = c.Item2 && format is null ? new CaptureLayout { Lists = ["a", "b"] } : null;
                Record
                    .Exception(() =>
                        CaptureFile.Read(new MemoryStream(c.Item1), layout, new ReadOptions { Format = format })
                    )
                    .Should()
                    .Match(
                        error => error == null || error is CaptureDataException,
                        Convert.ToHexString(c.Item1.Take(80).ToArray())
                    );
            });
    }

    private static CaptureData Read(string text) =>
        CaptureFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), new CaptureLayout { Lists = ["a", "b"] });
}
