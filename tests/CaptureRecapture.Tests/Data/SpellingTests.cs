using System.Data;
using System.Data.SqlTypes;
using System.Text;
using CsCheck;
using static CaptureRecapture.Tests.Files;

namespace CaptureRecapture.Tests;

public sealed class SpellingTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AnyNumberKeepsItsSpellingThroughPickingRows() =>
        Gen.Char["0000123456789.,- e"]
            .Array[1, 8]
            .Select(chars => new string(chars).Trim())
            .Array[2, 6]
            .Where(cells => cells.All(cell => NumberText.Read(cell, out _) != NumberStyle.None && cell != "-0"))
            .Holds(300, cells =>
            {
                // The last row keeps the column from being all 1.0 and 2.0, and the first is left out.
                CaptureData data = Read($"a;b;id|0;0;5|{string.Concat(cells.Select(cell => $"1;1;{cell}|"))}1;0;7");
                data.Shown("id").Should().Be(string.Join(' ', cells) + " 7");
            });

    [Theory]
    [InlineData("12.1 12.10 7", "12.1 12.10 7")]
    [InlineData("007 7 +7", "007 7 +7")]
    [InlineData("12.345.678 9.876.543 987", "12.345.678 9.876.543 987")]
    [InlineData("12.1 12.345.678 7", "12.1 12.345.678 7")]
    [InlineData("202400000000000001 202400000000000002 3", "202400000000000001 202400000000000002 3")]
    [InlineData("1234567890123456 1234567890123457 1E5", "1234567890123456 1234567890123457 1E5")]
    [InlineData("31/01/2024 01/02/2024 02/02/2024", "31/01/2024 01/02/2024 02/02/2024")]
    [InlineData("12,1 12,10 1.234", "12.1 12.10 1234")]
    [InlineData("1.0 2.0 30.0", "1 2 30")]
    public void LabelsStayApartAndAreWrittenOutAgain(string cells, string written)
    {
        CaptureData data = Read(
            "a;b;id" + string.Concat(cells.Split(' ').Select(cell => $"|1;1;{cell}|1;0;{cell}|0;1;{cell}"))
        );
        IPopulationModel[] models =
        [
            new HugginsModel("factor(id)"),
            new LogLinearModel("a + b + factor(id)"),
            new ClassicModel(ClassicEstimator.Petersen) { Stratum = "id" },
        ];
        foreach (IPopulationModel model in models)
            model.Fit(data).TotalsBy("id").Values.Select(group => Math.Round(group.Total, 5)).Should().Equal(4, 4, 4);

        ResultFile.WriteData(scratch["out.csv"], data);
        File.ReadLines(scratch["out.csv"])
            .Skip(1)
            .Select(line => line[4..])
            .Distinct()
            .Should()
            .Equal(written.Split(' '));
    }

    [Fact]
    public void ANumberWrittenInTwoWaysIsOneValueToAFormulaAndTwoLabels()
    {
        CaptureData mixed = Read("a,b,x|1,1,1|1,0,1.0|0,1,1|1,1,2|1,0,2|1,0,2|0,1,2|1,1,4|0,1,4");
        CaptureData plain = mixed.With("x", row => mixed.Numbers("x")[row]);
        var model = new LogLinearModel("a * x + b");
        model.Fit(mixed).Estimate.Total.Should().BeCloseTo(model.Fit(plain).Estimate.Total);
        new HugginsModel("factor(x)").Fit(mixed).Warnings.Codes().Should().Contain("similar-levels");
    }

    [Fact]
    public void KeysLinkByTheirSpellingAndKeepIt()
    {
        string first = scratch.Write("p.csv", "id\n12.1\n12.345.678\n7\n");
        string second = scratch.Write("q.csv", "id\n12.10\n12.345.678\n");
        Caprec.Run(["link", first, second, "--key", "id", "--out", scratch["out.csv"]]).ExitCode.Should().Be(0);
        File.ReadLines(scratch["out.csv"])
            .Should()
            .Equal("p,q,id,row_p,row_q", "1,0,12.1,1,", "1,1,12.345.678,2,2", "1,0,7,3,", "0,1,12.10,,1");
    }

    [Theory]
    [InlineData("--by id")]
    [InlineData("--cluster id --replicates 20")]
    public void IdsThatASpreadsheetRoundedDrawAWarning(string options) =>
        Caprec
            .Run("classic - --lists a,b " + options, "a,b,id\n1,1,2.024E+17\n1,0,2.024E+17\n0,1,5\n1,1,5\n")
            .Error.Should()
            .Contain("without their last digits");

    [Theory]
    [InlineData("a,b,c|1,1,\"NA\"|1,0,NA|0,1,\"Peru\"", "NA _ Peru")]
    [InlineData("a,b,c|1,1,\"NA\"|1,0,\"4.5\"", "_ 4.5")]
    [InlineData("a,b,c|\"1\",\"1\",\"NA\"|\"1\",\"0\",\"ZA\"", "NA ZA")]
    [InlineData("a,b,c|\"1\",\"1\",\"NA\"|\"1\",\"0\",\"male\"", "_ male")]
    public void QuotesMakeNaAValueWhereTheyCanMeanThat(string lines, string values)
    {
        CaptureData data = Read(lines);
        data.Shown("c").Should().Be(values);
        ResultFile.WriteData(scratch["out.csv"], data);
        CaptureFile.Read(scratch["out.csv"], AB).Shown("c").Should().Be(values);
    }

    [Fact]
    public void BareNaAmongCodesIsDoubtedAndCanBeDeclared()
    {
        const string Lines = "a,b,c|1,1,NA|1,0,ZA";
        Read(Lines).Warnings.Codes().Should().Equal("na-among-codes");
        Read(Lines, AB, new() { NotMissing = ["NA"] }).Shown("c").Should().Be("NA ZA");
    }

    [Fact]
    public void BareNaIsNotDoubtedBesideNaInQuotes()
    {
        CaptureData data = Read("a,b,c|1,1,\"NA\"|1,0,\"ZA\"|0,1,NA");
        data.GetCovariate("c").Levels.Should().Equal("NA", "ZA");
        data.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void AGroupedExportIsNoticedThoughItsLabelsAreOneNumber()
    {
        string[] histories = ["1,0", "0,1", "1,1"];
        string[] labels = ["12.1", "12.10", "7", "007"];
        string[] groups = [.. histories.SelectMany(history => labels.Select(label => $"{history},{label}"))];
        string rows = string.Concat(groups.Select((group, i) => $"|{group},{2 + (i % 3)}"));
        Read($"a,b,label,n_people{rows}").Warnings.Codes().Should().Equal("possible-count-column");
        ShouldRefuse(() => Read($"a,b,label,count_star(){rows}"), "looks like a count");
    }

    [Fact]
    public void ACalculationThatMakesTwoLabelsOneSaysSo()
    {
        CaptureData data = Read("a,b,label|1,1,12.1|1,0,12.10|0,1,12.10|1,1,12.1");
        data.Where("label == 12.10").Warnings.Codes().Should().Equal("spelling-ignored");
        data.Define("g", "ifelse(label > 0, label, NA)").Warnings.Codes().Should().Equal("spelling-ignored");
        data.Where("factor(label) == \"12.10\"").RowCount.Should().Be(2);
        data.Define("g", "ifelse(label > 0, factor(label), NA)").Shown("g").Should().Be("12.1 12.10 12.10 12.1");
        Read("a,b,x|1,1,0.50|1,0,0.75").Where("x == 0.5").Warnings.Should().BeEmpty();
    }

    [Fact]
    public void ATablesColumnsAreReadAsAFilesAre()
    {
        using var table = new DataTable();
        (string, Type)[] columns =
        [
            ("a", typeof(string)),
            ("b", typeof(bool)),
            ("text", typeof(string)),
            ("sql", typeof(SqlDecimal)),
            ("day", typeof(DateTime)),
            ("id", typeof(long)),
            ("code", typeof(string)),
        ];
        foreach ((string name, Type type) in columns)
            table.Columns.Add(name, type);
        table.Rows.Add(
            "yes",
            true,
            " 41.5 ",
            new SqlDecimal(12.10m),
            new DateTime(1970, 1, 11),
            202400000000000001,
            "007"
        );
        table.Rows.Add("no", true, "NA", SqlDecimal.Null, new DateTime(1970, 1, 2, 12, 0, 0), 202400000000000002, "7");

        var data = CaptureData.FromDataTable(table, AB);
        data.Numbers("text").Should().Equal(41.5, double.NaN);
        data.Numbers("sql").Should().Equal(12.1, double.NaN);
        data.Numbers("day").Should().Equal(10, 1.5);
        (data.Shown(), data.Shown("id"), data.Shown("code"))
            .Should()
            .Be(("11 01", "202400000000000001 202400000000000002", "007 7"));
    }

    [Theory]
    [InlineData("yyyy-MM-dd")]
    [InlineData("dd/MM/yyyy")]
    [InlineData("M/d/yyyy")]
    [InlineData("d MMM yyyy")]
    [InlineData("yyyy-MM-dd HH:mm:ss")]
    public void ADateIsItsNumberOfDaysInAFormula(string format)
    {
        CaptureData data = Examples.Simulated(1, 200, 2);
        data = data.With("days", row => 19000 + Math.Round(30 * data.Numbers("x")[row]));
        string Line(int row) =>
            $"|{data.Histories[row] & 1},{data.Histories[row] >> 1},"
            + DateTime
                .UnixEpoch.AddDays(data.Numbers("days")[row])
                .ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        CaptureData dated = Read("a,b,day" + string.Concat(Enumerable.Range(0, data.RowCount).Select(Line)));

        dated.Numbers("day").Should().Equal(data.Numbers("days"));
        new HugginsModel("day")
            .Fit(dated)
            .Estimate.Total.Should()
            .BeCloseTo(new HugginsModel("days").Fit(data).Estimate.Total);
    }

    [Theory]
    [InlineData("01/02/2024", "03/04/2024", "dates-as-text")]
    [InlineData("2024-02-30", "2024-03-01", "dates-as-text")]
    [InlineData("2024-02-01", "2024-03-01", "date-as-trend")]
    public void DatesThatMayBeMisunderstoodDrawAWarning(string first, string second, string code) =>
        new HugginsModel("d")
            .Fit(Read($"a,b,d|1,1,{first}|1,0,{first}|0,1,{second}|1,1,{second}"))
            .Warnings.Codes()
            .Should()
            .Contain(code);

    [SkippableFact]
    public void TheComposedFormIsTheRuntimes()
    {
        Skip.If("e\u0301".Normalize().Length > 1, "the runtime has no Unicode data here");
        Gen<char> letters = Gen.OneOf(
            Gen.Char['a', 'z'],
            Gen.Char['\u00C0', '\u04FF'],
            Gen.Char['\u0300', '\u0345'],
            Gen.Char['\u0900', '\u09DF'],
            Gen.Char['\u1100', '\u11C2'],
            Gen.Char['\u1E00', '\u1FFC'],
            Gen.Char['\u3041', '\u30FE'],
            Gen.Char['\uAC00', '\uD7A3']
        );
        letters
            .Array[1, 6]
            .Select(chars => new string(chars))
            .Holds(5000, text =>
            {
                UnicodeForms.Composed(text).Should().Be(text.Normalize());
                UnicodeForms.Composed(text.Normalize(NormalizationForm.FormD)).Should().Be(text.Normalize());
            });
    }

    [Theory]
    [InlineData("1.0 2.0 3.0", "2.0 3.0 7.1", 2)]
    [InlineData("1.0 2.0 3.0", "2.0 3.0 unknown", 2)]
    [InlineData("1.0 2.0 3.0", "2 3 4", 2)]
    public void KeysThatPandasWroteStillLink(string first, string second, int links)
    {
        string Write(string name, string keys) => scratch.Write(name, "k\n" + keys.Replace(' ', '\n'));
        Caprec
            .Run(["link", Write("p.csv", first), Write("q.csv", second), "--key", "k", "--json"])
            .Number("links")
            .Should()
            .Be(links);
    }

    [Fact]
    public void AColumnThatServedAsLabelsIsWrittenAsItWasSpelled()
    {
        string path = scratch.Write("in.csv", "a;b;site;x\n1;1;1.100;1.100\n1;0;2.200;2,5\n0;1;1.100;3\n1;1;2.200;4\n");
        Caprec
            .Run(["huggins", path, "--lists", "a,b", "--by", "site", "--records-out", scratch["r.csv"]])
            .ExitCode.Should()
            .Be(0);
        File.ReadLines(scratch["r.csv"]).ElementAt(1).Should().StartWith("1,1,1.100,1100,");
    }
}
