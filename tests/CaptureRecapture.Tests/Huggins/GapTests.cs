using System.Data;
using CaptureRecapture.Samples;
using CsCheck;

namespace CaptureRecapture.Tests;

public class GapTests
{
    private const string Six = "--lists y1,y2,y3,y4,y5,y6 --count freq";

    [Fact]
    public void TheLikelihoodAgreesWithFiniteDifferences() =>
        Gen.Select(Gen.Int, Examples.AnyOf("list + x", "previous + g"), Examples.AnyOf(128, 256, 512))
            .Holds(12, c =>
            {
                var formula = Formula.Parse(c.Item2);
                var builder = new HugginsBuilder(WithGapsAndLosses(Examples.Simulated(c.Item1, 60, 5)), [formula], []);
                LogitLikelihood likelihood = builder.Likelihood(builder.Shared(formula));

                likelihood.ShouldBeConsistent(KernelTests.Point(c.Item1, likelihood.Design.Size), c.Item3);
            });

    [Fact]
    public void SitesWithDifferentOccasionsAreTheirOwnPetersenEstimates()
    {
        CaptureData data = Examples.Counts("11./a:20 10./a:30 01./a:40 .11/b:10 .10/b:50 .01/b:15");

        HugginsFit fit = new HugginsModel("list * g").Fit(data);

        fit.TotalsBy("g")["a"].Total.Should().BeCloseTo(50.0 * 60 / 20);
        fit.TotalsBy("g")["b"].Total.Should().BeCloseTo(60.0 * 25 / 10);
        fit.ParameterCount.Should().Be(4, "no coefficient belongs to an occasion that was not surveyed");
        fit.Warnings.Codes().Should().Equal("aliased");
        fit.CaptureProbabilityAt(0, 2).Should().Be(0);
    }

    [Fact]
    public void AnOccasionThatNobodyHadChangesNothing()
    {
        const string Cells = "110:9 101:14 011:11 111:6 100:40 010:35 001:52";
        HugginsModel model = new HugginsModel("list").WithDependence(["A", "B"]);
        HugginsFit without = model.Fit(Examples.Counts(Cells));

        HugginsFit with = model.Fit(Examples.Counts(Cells.Replace(":", ".:", StringComparison.Ordinal)));

        with.Estimate.StandardError.Should().BeCloseTo(without.Estimate.StandardError, 1e-6);
        with.Aic.Should().BeCloseTo(without.Aic);
    }

    [Fact]
    public void IfEveryoneIsLostItIsARemovalStudy()
    {
        CaptureData removed = Files.Read("100 -77;|010 -50;|001 -37;", new CaptureLayout());
        HugginsFit removal = new HugginsModel("previous").Fit(Examples.Counts("110:77 011:50 001:37"));

        HugginsFit fit = new HugginsModel("1").Fit(removed);

        fit.Estimate.Total.Should().BeCloseTo(removal.Estimate.Total, 1e-6);
        fit.Estimate.StandardError.Should().BeCloseTo(removal.Estimate.StandardError, 1e-5);
        fit.Predict(new RecordTable("new", [Covariate.FromNumbers("unused", [0])]))[0].Recaptures.Should().BeEmpty();
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0.3)]
    public void TheBootstrapsKeepEachRowsGapsAndLosses(bool hasGaps, double lossRate)
    {
        CaptureData data = new Fieldwork(4000) { HasGaps = hasGaps, LossRate = lossRate }
            .Generate(new Random(1))
            .Data;
        HugginsFit fit = new HugginsModel("1").Fit(data);

        foreach (
            Bootstrap bootstrap in new Bootstrap[]
            {
                new ParametricBootstrap { Replicates = 300 },
                new SemiparametricBootstrap { Replicates = 300 },
            }
        )
        {
            ConfidenceInterval middle = bootstrap.Run(fit).Interval(0.68);
            ((middle.Lower - fit.Estimate.Total) / fit.Estimate.StandardError).Should().BeApproximately(-1, 0.3);
            ((middle.Upper - fit.Estimate.Total) / fit.Estimate.StandardError).Should().BeApproximately(1, 0.3);
        }
    }

    [Theory]
    [InlineData("a,b,c|1,.,0|0,1,1|.,0,1", ".")]
    [InlineData("a,b,c|1,NA,0|0,1,1|NA,0,1", "NA")]
    [InlineData("a,b,c|1,,0|0,1,1|,0,1", "")]
    [InlineData("a,b,c|yes,-9,no|no,yes,yes|-9,no,yes", "-9")]
    [InlineData("a,b,c|x,closed,|,x,x|closed,,x", "closed")]
    public void AnyMarkCanStandForAGap(string text, string mark)
    {
        CaptureData data = Files.Read(text, new CaptureLayout { Lists = ["a", "b", "c"], NotSurveyed = mark });

        data.Shown().Should().Be("100 011 001");
        data.Details.Gaps.Should().Equal(2, 0, 1);
    }

    [Fact]
    public void GapsComeFromHistoriesLongTablesAndNulls()
    {
        using var table = new DataTable { Columns = { { "a", typeof(int) }, { "b", typeof(int) } } };
        table.Rows.Add(1, null);
        table.Rows.Add(0, 1);
        CaptureData[] forms =
        [
            Files.Read("ch|1.|01", new CaptureLayout { NotSurveyed = "." }),
            Files.Read(
                "id,day,got|7,1,1|7,2,NA|8,1,0|8,2,1",
                new CaptureLayout
                {
                    Id = "id",
                    ListColumn = "day",
                    Caught = "got",
                    NotSurveyed = "NA",
                }
            ),
            CaptureData.FromDataTable(table, new CaptureLayout { Lists = ["a", "b"], NotSurveyed = "" }),
        ];

        forms
            .Should()
            .AllSatisfy(data =>
                (data.Shown(), data.WasSurveyed(0, 1), data.WasSurveyed(1, 0)).Should().Be(("10 01", false, true))
            );
    }

    [Fact]
    public void WhatIsWrittenReadsBack()
    {
        using var scratch = new Scratch();
        CaptureData data = Files.Read("1.0 -2 0;|011 0 3;|.11 0 -1;", new CaptureLayout());
        ResultFile.WriteData(scratch["data.csv"], data);

        CaptureData back = CaptureFile.Read(
            scratch["data.csv"],
            new CaptureLayout
            {
                Lists = data.Lists,
                Count = "count",
                NotSurveyed = ".",
                Losses = true,
            }
        );

        back.Details.Gaps.Should().Equal(2, 0, 1);
        back.Details.Lost.Should().Equal(true, false, true);
        back.Counts.Should().Equal(2, 3, 1);
    }

    [Fact]
    public void ChoosingOccasionsKeepsOnlyTheLossesWithinThem()
    {
        const string Text = "1100 -1;|0101 -1;|1000 -1;|011. 1;";

        CaptureData middle = Files.Read(Text, new CaptureLayout { Lists = ["2", "3"] });

        middle.Details.Lost.Should().Equal(true, false, false);
        middle.Details.Gaps.Should().BeNull();
        Files.ShouldRefuse(() => Files.Read(Text, new CaptureLayout { Lists = ["1", "3"] }), "a run of them in order");
        Files.ShouldRefuse(
            () => Examples.Counts("1.0:3 011:4").MergeLists("AB", "A", "B"),
            "row 1 of the data was surveyed on only some"
        );
    }

    [Theory]
    [InlineData($"huggins @dots.csv {Six}", "--not-surveyed . if there was no chance of capture")]
    [InlineData($"huggins @losses.csv {Six}", "if it is a loss on capture, say so with --losses")]
    [InlineData($"huggins @dots.csv {Six} --not-surveyed 0", "cannot be '0'")]
    [InlineData("huggins @losses.csv --lists y1,y2 --losses", "--losses needs --count")]
    [InlineData(
        $"huggins @losses.csv {Six} --losses --dependence y1:y2",
        "Losses on capture cannot go with --dependence"
    )]
    [InlineData(
        $"loglinear @dots.csv {Six} --not-surveyed . --model mt",
        "line 2 of dots.csv has an occasion that was not surveyed. Use caprec huggins"
    )]
    [InlineData(
        $"classic @losses.csv {Six} --losses --estimator schnabel",
        "line 2 of losses.csv has a loss on capture"
    )]
    public void MisuseSaysWhatToDo(string line, string message) => Caprec.Run(line).ShouldRefuse(message);

    [Fact]
    public void LeavingOutAColumnInWhichALostAnimalWasCaughtIsWarnedOf()
    {
        Caprec
            .Run("huggins @losses.csv --lists y1,y2,y3,y4 --count freq --losses")
            .Error.Should()
            .Contain("17 rows with a loss had a later one");
        Caprec
            .Run("huggins @losses.csv --lists y2,y3,y4,y5,y6 --count freq --losses")
            .Error.Should()
            .NotContain("later one");
    }

    [Fact]
    public void HeterogeneityNeedsEnoughOccasionsForOneIndividual() =>
        new HugginsModel("1")
            .WithHeterogeneity(RandomEffect.LogitNormal)
            .Fit(Examples.Counts("11..:30 10..:50 01..:45 ..11:25 ..10:40 ..01:55"))
            .Reason.Should()
            .Contain("nobody was surveyed on more than 2");

    [Fact]
    public void TheOtherCommandsTakeGapsAsFarAsTheyCan()
    {
        Caprec
            .Run($"describe @dots.csv {Six} --not-surveyed .")
            .Output.Should()
            .Contain("caprec huggins")
            .And.NotContain("closure");
        Caprec
            .Run($"compare @losses.csv {Six} --losses")
            .Output.Should()
            .Contain("a mixture of two classes")
            .And.NotContain("Log-linear");
        Caprec
            .Run($"loglinear @dots.csv {Six} --not-surveyed . --model mt --where site==\"a\"")
            .ExitCode.Should()
            .Be(0);
    }

    /// <summary>Some of the occasions on which a row was missed become gaps, and some rows losses.</summary>
    internal static CaptureData WithGapsAndLosses(CaptureData data)
    {
        var details = new RowDetails
        {
            Gaps = Vectors.Generate(data.RowCount, row => (1UL << (row % 7)) & ~data.Histories[row] & 15),
            Lost = Vectors.Generate(data.RowCount, row => row % 4 == 0),
        };
        return CaptureData.Create(
            data.ListNames,
            data.Histories,
            data.Counts,
            data.Columns,
            data.Origin,
            details: details
        );
    }
}
