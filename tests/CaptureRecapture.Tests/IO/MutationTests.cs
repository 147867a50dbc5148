using System.Text;
using CsCheck;

namespace CaptureRecapture.Tests;

/// <summary>
/// Good inputs, damaged at random: each must give data or a clear error, and never another exception.
/// </summary>
public class MutationTests
{
    // Far beyond what any case takes: this finds a hang, and measures nothing.
    private const int Patience = 300_000;

    private static readonly byte[][] Pieces =
    [
        .. (
            "0|1|-1|2.5|1e999|1e+05|9999999999999999999|.|,|;|\t| |\n|\r|\"|/*|*/|Total|NA|é|e\u0301|\uFEFF|\0|proc "
            + "|groups=99|=|2024-01-31|31/13/9999|(|)|`|^|:|*|~|log(|a|b|ch|(column 2)"
        )
            .Split('|')
            .Select(Encoding.UTF8.GetBytes),
    ];

    private static readonly CaptureLayout[] Layouts =
    [
        new(),
        Files.AB,
        new() { Lists = ["a", "b"], Count = "n" },
        new() { Lists = ["a", "b"], NonBlank = true },
        new() { Id = "id", ListColumn = "visit" },
        new()
        {
            Id = "x",
            ListColumn = "n",
            Caught = "a",
        },
        new()
        {
            Id = "a",
            ListColumn = "x",
            Lists = ["1", "2"],
        },
    ];

    [Theory(Timeout = Patience)]
    [InlineData("table", 12_000)]
    [InlineData("histories", 8_000)]
    [InlineData("other", 3_000)]
    public Task Readers(string folder, int cases) =>
        Task.Run(() =>
        {
            byte[][] files =
            [
                .. Directory.GetFiles(Files.Fixture(folder)).Order(StringComparer.Ordinal).Select(File.ReadAllBytes),
            ];
            int read = 0;
            Gen.Select(Mutants(files), Examples.AnyOf(Layouts))
                .Holds(cases, c =>
                    read += Survives<CaptureDataException>(c.Item1, () => UseEveryColumn(Files.Read(c.Item1, c.Item2)))
                );
            read.Should().BeGreaterThan(cases / 200, "some mutants must get past the first checks");
        });

    [Fact(Timeout = Patience)]
    public Task Numbers() =>
        Task.Run(() =>
            Mutants(
                    Bytes(
                        "1,234.5",
                        "-1.234,5e-3",
                        "12 345",
                        "007",
                        "Inf",
                        "123456789012345678",
                        "2024-12-31T10:00:00+01:00",
                        "1 Feb 2024"
                    )
                )
                .Holds(20_000, bytes =>
                {
                    string text = Encoding.UTF8.GetString(bytes);
                    if (NumberText.Read(text, out double value) != NumberStyle.None)
                        double.IsNaN(value).Should().BeFalse(text);
                    (DateText.Days(text, dayFirst: true) ?? 0).Should().BeInRange(-800_000, 3_000_000, text);
                })
        );

    [Fact(Timeout = Patience)]
    public Task Formulas() =>
        Task.Run(() =>
        {
            CaptureData data = Examples.Simulated(1, 40, 3);
            int fitted = 0;
            Mutants(
                    Bytes(
                        "y ~ list * x + I(z^2 - 1.5e1)",
                        "(g + h + previous)^2 - 1",
                        "offset(log(z)) + factor(g):`x`",
                        "ns(x, df = 2) + cut(z, c(-Inf, 55, Inf), right = FALSE) + .",
                        "I(!x > 0 & g %in% c('g0', \"a\")) + ifelse(is.na(x), 0, round(scale(x), 1))"
                    )
                )
                .Holds(5_000, bytes =>
                    fitted += Survives<FormulaException>(bytes, () =>
                        new HugginsModel(Encoding.UTF8.GetString(bytes)).Fit(data)
                    )
                );
            fitted.Should().BeGreaterThan(100);
        });

    [Fact(Timeout = Patience)]
    public Task FiltersAndNewColumns() =>
        Task.Run(() =>
        {
            CaptureData data = Files.Read(
                "a,b,x,g,d|1,1,1.5,p,2020-01-01|1,0,,q,|0,1,-3,,2021-05-06|1,1,9,p,2019-01-01"
            );
            int made = 0;
            Mutants(
                    Bytes(
                        "x >= 1 & g != 'p' | !is.na(d)",
                        "cut(d, c(-Inf, '2020-06-01', Inf))",
                        "ifelse(year(d) > 2019, g, NA)",
                        "relevel(factor(x), ref = 9) == poly(x, 1)"
                    )
                )
                .Holds(10_000, bytes =>
                {
                    made += Survives<FormulaException>(bytes, () => data.Define("y", Encoding.UTF8.GetString(bytes)));
                    made += Survives<FormulaException>(bytes, () =>
                        data.Where($"TRUE | {Encoding.UTF8.GetString(bytes)}")
                    );
                });
            made.Should().BeGreaterThan(100);
        });

    private static byte[][] Bytes(params string[] texts) => Array.ConvertAll(texts, Encoding.UTF8.GetBytes);

    // Up to four edits, each of which replaces a few bytes with nothing, a byte, a piece of syntax, or a copy of
    // others.
    private static Gen<byte[]> Mutants(byte[][] originals)
    {
        var edits = Gen.Select(Gen.Double.Unit, Gen.Int[0, 3], Gen.Int[0, 3], Gen.Byte, Examples.AnyOf(Pieces)).Array[
            1,
            4
        ];
        return Gen.Select(Examples.AnyOf(originals), edits)
            .Select(c => c.Item2.Aggregate(c.Item1, (bytes, edit) =>
                {
                    (double place, int removed, int kind, byte one, byte[] piece) = edit;
                    int at = (int)(place * bytes.Length);
                    byte[] inserted = kind switch
                    {
                        0 => [],
                        1 => [one],
                        2 => piece,
                        _ => [.. bytes.Skip(one % (bytes.Length + 1)).Take(12)],
                    };
                    return [.. bytes[..at], .. inserted, .. bytes.Skip(at + (kind == 1 ? 1 : removed))];
                }));
    }

    private static void UseEveryColumn(CaptureData data)
    {
        foreach (Covariate column in data.Columns)
            Labels.Check(column.AsFactor());
    }

    // 1 if it succeeds, and 0 if it throws the expected kind of error.
    private static int Survives<TError>(byte[] input, Action action)
    {
        Exception error = Record.Exception(action);
        if (error is not (null or TError))
            Assert.Fail($"{Convert.ToHexString([.. input.Take(300)])}: {error}");
        return error is null ? 1 : 0;
    }
}
