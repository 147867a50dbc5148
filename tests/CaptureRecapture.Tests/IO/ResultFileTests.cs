namespace CaptureRecapture.Tests;

public sealed class ResultFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void RecordsAndGroupsReadBackAsTheFitHasThem()
    {
        string[] args =
        [
            "huggins",
            Paths.Sample("farms.csv"),
            "--lists",
            "jas,census",
            "--per-list",
            "x2",
            "--by",
            "stratum",
            "--records-out",
            scratch["r.csv"],
            "--groups-out",
            scratch["g.csv"],
        ];
        Caprec.Run(args).ExitCode.Should().Be(0);
        HugginsFit fit = HugginsModel.PerList("x2").Fit(Examples.Farms);
        CaptureData records = CaptureFile.Read(scratch["r.csv"], new CaptureLayout { Lists = ["jas", "census"] });

        records.Numbers("population_weight").Should().Equal(Enumerable.Range(0, 729).Select(fit.WeightAt));
        (records.Numbers("p_census")[5], records.Numbers("source_row")[5])
            .Should()
            .Be((fit.CaptureProbabilityAt(5, 1), 7));
        CaptureFile
            .ReadRecords(scratch["g.csv"])
            .Column("upper")
            .Numbers.Should()
            .Equal(fit.TotalsBy("stratum").Values.Select(group => group.Interval().Upper));
    }

    [Fact]
    public void TextStaysTextInASpreadsheet()
    {
        ResultFile.WriteData(
            scratch["d.csv"],
            CaptureData.FromHistories(
                Enumerable.Repeat("11", 5),
                null,
                ["=a", "b"],
                [
                    Covariate.FromText("g", ["=1+1", "@SUM(A1)", " -2+3", "x;=cmd", "say \"a, b\""]),
                    Covariate.FromNumbers("x", [-1.5, 0, 0, 0, double.NaN]),
                ]
            )
        );

        File.ReadAllLines(scratch["d.csv"])
            .Should()
            .Equal(
                "'=a,b,g,x",
                "1,1,'=1+1,-1.5",
                "1,1,'@SUM(A1),0",
                "1,1, '-2+3,0",
                "1,1,\"x;'=cmd\",0",
                "1,1,\"say \"\"a, b\"\"\","
            );
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        string path = scratch.Write("r.csv", "old");

        FluentActions
            .Invoking(() => ResultFile.WriteRecords(path, new HugginsModel("list").Fit(Examples.TwoLists(0, 3, 4))))
            .Should()
            .Throw<InvalidOperationException>();
        Directory.GetFiles(scratch.Folder).Should().Equal(path);
        File.ReadAllText(path).Should().Be("old");
    }

    [SkippableFact]
    public void AnInputIsNeverOverwrittenEvenThroughALink()
    {
        string path = scratch.Write("in.csv", "a,b\n1,1\n");
        CaptureData data = CaptureFile.Read(path, new CaptureLayout { Lists = ["a", "b"] });
        FluentActions
            .Invoking(() => ResultFile.WriteData(path, data))
            .Should()
            .Throw<IOException>()
            .WithMessage("*will not be overwritten*");

        Skip.If(OperatingSystem.IsWindows(), "making links needs a privilege");
        Directory.CreateSymbolicLink(scratch["alias"], scratch.Folder);
        Caprec
            .Run(["huggins", path, "--lists", "a,b", "--report", Path.Combine(scratch["alias"], "in.csv")])
            .ShouldRefuse("will not be overwritten");
        File.Delete(scratch["alias"]);
        File.ReadAllText(path).Should().Be("a,b\n1,1\n");
    }
}
