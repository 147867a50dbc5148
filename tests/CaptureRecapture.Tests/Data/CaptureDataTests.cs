using System.Data;

namespace CaptureRecapture.Tests;

public class CaptureDataTests
{
    private static readonly (bool A, bool B, string Sex, double? Age, int N)[] People =
    [
        (true, true, "m", 30, 2),
        (true, false, "f", null, 3),
        (false, false, "x", 1, 4),
        (false, true, "f", 50, 1),
    ];

    [Fact]
    public void EveryWayOfBuildingGivesTheSameData()
    {
        Covariate[] covariates =
        [
            Covariate.FromText("sex", People.Select(p => p.Sex)),
            Covariate.FromNumbers("age", People.Select(p => p.Age ?? double.NaN)),
        ];
        using var table = new DataTable
        {
            Columns =
            {
                { "a", typeof(bool) },
                { "b", typeof(string) },
                { "sex", typeof(string) },
                { "age", typeof(decimal) },
                { "n", typeof(int) },
            },
        };
        foreach (var p in People)
            table.Rows.Add(p.A, p.B ? "yes" : "no", p.Sex, p.Age, p.N);
        var layout = new CaptureLayout { Lists = ["A", "B"], Count = "N" };

        CaptureData[] all =
        [
            CaptureData.FromArrays(
                [("a", [.. People.Select(p => p.A)]), ("b", [.. People.Select(p => p.B)])],
                covariates,
                People.Select(p => p.N)
            ),
            CaptureData.FromHistories(["11", "10", "00", "01"], [2, 3, 4, 1], ["a", "b"], covariates),
            CaptureData.FromObjects(
                People,
                [("a", p => p.A), ("b", p => p.B)],
                [("sex", p => p.Sex), ("age", p => p.Age)],
                p => p.N
            ),
            CaptureData.FromDataTable(table, layout),
            CaptureData.FromDataReader(table.CreateDataReader(), layout),
        ];

        foreach (CaptureData data in all)
        {
            data.Lists.Should().Equal("a", "b");
            (data.Observed, data.ListSize(0), data.ListSize(1), data.SourceRowAt(2)).Should().Be((6, 5, 3, 4));
            data.GetCovariate("SEX").Levels.Should().Equal("f", "m");
            data.Numbers("age").Should().Equal(30, double.NaN, 50);
            data.Warnings.Should().ContainSingle().Which.Message.Should().Contain("1 row (4 individuals) on none");
        }
    }

    [Fact]
    public void TheDataDoesNotShareTheCallersArrays()
    {
        double[] x = [1, 2];
        var data = CaptureData.FromHistories(["11", "10"], covariates: [Covariate.FromNumbers("x", x)]);
        x[0] = 9;
        data.GetCovariate("x").NumberAt(0).Should().Be(1);
    }

    [Fact]
    public void ListsCanBeMergedAndDropped()
    {
        CaptureData data = Examples.Counts("100:1 010:2 001:4 101:8");
        CaptureData merged = data.MergeLists("AC", "A", "C");
        CaptureData dropped = data.DropLists("C");

        merged.Lists.Should().Equal("AC", "B");
        (merged.ListSize(0), merged.Observed, dropped.Observed).Should().Be((13, 15, 11));
        dropped.Warnings.Codes().Should().Equal("rows-on-no-list");
    }

    [Fact]
    public void MisuseNamesTheValue()
    {
        static void Refused(Func<CaptureData> build, string message) =>
            build.Should().Throw<CaptureDataException>().WithMessage($"*{message}*");

        Refused(() => CaptureData.FromHistories(["11", "12"]), "'12' in row 2");
        Refused(() => CaptureData.FromHistories(["11", "1"]), "must have 2 digits");
        Refused(() => CaptureData.FromHistories(["11", "10"], [1, -3]), "row 2 of the data is -3");
        Refused(() => CaptureData.FromHistories(["11", "10"], [1]), "1 count for 2 rows");
        Refused(() => CaptureData.FromHistories(["1"]), "has 1 list");
        Refused(() => CaptureData.FromHistories(["00"]), "Nobody");
        Refused(() => CaptureData.FromHistories([new string('1', 65)]), "64");
        Refused(() => CaptureData.FromArrays([("a", [true]), ("b", [true, false])]), "'b' has 2 values");
        Refused(() => CaptureData.FromArrays([("a", [true]), ("a", [true])]), "'a' is named twice");
        Refused(
            () => Examples.TwoLists(1, 1, 1).WithListCovariate(Covariate.FromNumbers("effort", [1, 2, 3])),
            "3 values, but there are 2 lists"
        );
    }
}
