using System.Globalization;
using System.Text;
using CsCheck;

namespace CaptureRecapture.Tests;

/// <summary>The quick way through a large file must read what the full reader does, which UTF-16 always gets.</summary>
public sealed class PlainTextTests
{
    private static readonly string[] OddCells =
    [
        "",
        "NA",
        "\"NA\"",
        "\"\"",
        " 3 ",
        "007",
        "1.50",
        "+2",
        "-0",
        ".5",
        "5.",
        "1e3",
        "0.00001",
        "1.234",
        "\"4\"",
        "\"1,234\"",
        "\"a\nb\"",
        "\"say \"\"hi\"\"\"",
        "é",
        "total",
        "9007199254740993",
        "0.12345678901234567",
        "a\"b",
        "-",
    ];

    private static readonly string[] OddLines =
    [
        "",
        ",,,,",
        "Total,5,6,7,8",
        "# a note",
        "1,0",
        "1,0,2,3,x,",
        "\r",
        "1,1,2,3,x\r0,1,2,3,y",
    ];

    [Fact]
    public void UntidyFilesReadAsTheFullReaderReadsThem() => Gen.Int.Holds(120, seed =>
        {
            var random = new Random(seed);
            string text = Untidy(random, rows: random.Next(6) == 0 ? 25_000 : 2_300);

            Describe(text, new UTF8Encoding(random.Next(2) == 0)).Should().Be(Describe(text, Encoding.Unicode));
        });

    [Fact]
    public void APlainNumberIsWhatTheFullReaderMakesOfIt()
    {
        int taken = 0;
        Gen.Select(
                Examples.AnyOf("", "-"),
                Gen.String[Gen.Char["00123456789"], 0, 17],
                Examples.AnyOf("", ".", ".000"),
                Gen.String[Gen.Char["00123456789"], 0, 21]
            )
            .Holds(20_000, parts =>
            {
                string text = parts.Item1 + parts.Item2 + parts.Item3 + parts.Item4;
                if (!PlainNumber.TryRead(Encoding.UTF8.GetBytes(text), takesPoints: true, out double value))
                    return;
                taken++;
                NumberText.Read(text, out _, out bool isShortest);

                (value, isShortest).Should().Be((double.Parse(text, CultureInfo.InvariantCulture), true), text);
            });
        taken.Should().BeGreaterThan(5000);
    }

    [Fact]
    public void BadBytesFarDownAreStillNoticed()
    {
        string rows = string.Concat(Enumerable.Repeat("1,0,x\n1,1,y\n", 40_000));
        byte[] bytes = Encoding.Latin1.GetBytes($"a,b,g\n{rows}0,1,é\n");

        CaptureData data = CaptureFile.Read(new MemoryStream(bytes), new CaptureLayout { Lists = ["a", "b"] });

        data.GetCovariate("g").Levels.Should().BeEquivalentTo("x", "y", "é");
        data.Warnings.Codes().Should().Contain("encoding-guessed");
    }

    private static string Untidy(Random random, int rows)
    {
        string Number() => Math.Round(random.NextDouble() * 20 - 10, 3).ToString(CultureInfo.InvariantCulture);
        string quote = random.Next(2) == 0 ? "\"" : "";
        List<string[]> cells =
        [
            .. Enumerable
                .Range(0, rows)
                .Select(row => new[] { Number(), "1", $"{row % 2}", $"{random.Next(9)}", $"{quote}g{row % 3}{quote}" }),
        ];
        for (int odd = random.Next(5); odd > 0; odd--)
            cells[random.Next(1990, rows)][random.GetItems([0, 3, 4], 1)[0]] = OddCells[random.Next(OddCells.Length)];

        List<string> lines = ["x,a,b,k,g", .. cells.Select(row => string.Join(',', row))];
        for (int odd = random.Next(-1, 3); odd > 0; odd--)
        {
            lines.Insert(
                random.Next(2) == 0 ? lines.Count : random.Next(1990, rows),
                OddLines[random.Next(OddLines.Length)]
            );
        }
        string end = random.Next(2) == 0 ? "\n" : "\r\n";
        return string.Join(end, lines) + (random.Next(2) == 0 ? end : "");
    }

    private static string Describe(string text, Encoding encoding)
    {
        using var stream = new MemoryStream([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);
        try
        {
            CaptureData data = CaptureFile.Read(stream, new CaptureLayout { Lists = ["a", "b"] });
            int[] rows = [.. Enumerable.Range(0, data.RowCount)];
            IEnumerable<string> columns = data.Columns.Select(column =>
                $"{column.Flaws} {string.Join('|', rows.Select(column.TextAt))}"
            );
            return string.Join(
                '\n',
                [Fingerprint.Of(data), .. data.Warnings, string.Join('|', rows.Select(data.SourceRowAt)), .. columns]
            );
        }
        catch (CaptureDataException error)
        {
            return error.Message;
        }
    }
}
