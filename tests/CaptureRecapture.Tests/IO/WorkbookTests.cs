using static CaptureRecapture.Tests.Files;

namespace CaptureRecapture.Tests;

public class WorkbookTests
{
    [Theory]
    [InlineData("a,b|x,x|x,#REF!|,x", "'#REF!' in cell B3")]
    [InlineData("a,b|x,x|x,|x,#N/A", "cell B4*'#N/A'")]
    [InlineData("a,b|x,x|#REF!,#REF!", "'#REF!' in cell A3")]
    [InlineData("Title||g,a,b|f,x,x|m,x,=", "formula in cell C5")]
    [InlineData("a,b|1,1|1,7", "'7' in cell B3")]
    public void AFaultyCellOfAListIsNamed(string rows, string message)
    {
        ShouldRefuse(() => Read(Xlsx.Of(rows)), message);
        ShouldRefuse(() => Read(Xlsx.Of([new("data", rows)], strict: true)), message);
    }

    [Fact]
    public void AnErrorIsNoCaptureAndNoCount()
    {
        var ids = new CaptureLayout { Lists = ["a", "b"], NonBlank = true };
        Read(Xlsx.Of("a,b|p1,q1|p2,#N/A"), ids).Shown().Should().Be("11 10");
        ShouldRefuse(() => Read(Xlsx.Of("a,b|p1,q1|p2,#REF!"), ids), "cell B3");
        ShouldRefuse(
            () => Read(Xlsx.Of("a,b,n|1,1,4|1,0,#NUM!"), new() { Lists = ["a", "b"], Count = "n" }),
            "cell C3"
        );
        ShouldRefuse(() => Read(Xlsx.Of("id,on|p,1|#REF!,2"), new() { Id = "id", ListColumn = "on" }), "cell A3");
    }

    [Fact]
    public void InACovariateAnErrorIsMissingAndAnUnsavedFormulaIsRefusedOnUse()
    {
        CaptureData data = Read(Xlsx.Of("a,b,u,v|x,x,#DIV/0!,=|x,,2.5,3.5"));
        data.Shown("u").Should().Be("_ 2.5");
        data.Warnings.Single().Message.Should().Contain("'#DIV/0!' in cell C2");
        ShouldRefuse(() => new MultipleImputation(new HugginsModel("v")).Fit(data), "formula in cell D2");
    }

    [Fact]
    public void SavedValuesOfFormulasAreReadUnlessAllArePlaceholders()
    {
        Read(Xlsx.Of("a,b|x,=1|x,=\"\"")).Shown().Should().Be("11 10");
        Read(Xlsx.Of([new("data", "a,b|1,=1|1,=0")], awaitsCalculation: true)).Shown().Should().Be("11 10");
        ShouldRefuse(() => Read(Xlsx.Of([new("data", "a,b|1,=0|1,1")], awaitsCalculation: true)), "formula in cell B2");
    }

    [Theory]
    [InlineData("a,b,g|x,x,n|x,,|,,s", "B2:B4 C2:C3", "11 11 01", "n n s")]
    [InlineData("g,a,b|n,x,|s,,x", "B2:C2", "11 01", "n s")]
    [InlineData("Survey of 2024|a,b,g|x,x,n|Source: the registers", "A1:C1 A4:C4", "11", "n")]
    [InlineData("g,Lists|,a,b|n,x,x|s,x", "A1:A2 B1:C1", "11 10", "n s")]
    [InlineData("a,b,Place|,,g,h|x,x,n,1|x,,s,1", "A1:A2 B1:B2 C1:D1", "11 10", "n s")]
    [InlineData("g,a,b|North|n,x,x", "A2:C2", "11", "n")]
    public void AMergedCellBelongsToAllItsRows(string rows, string merges, string histories, string groups)
    {
        CaptureData data = Read(Xlsx.Of(rows, merges));
        (data.Shown(), data.Shown("g")).Should().Be((histories, groups));
    }

    [Theory]
    [InlineData("hidden")]
    [InlineData("veryHidden")]
    public void AHiddenSheetIsUsedOnlyByName(string state)
    {
        Xlsx.Sheet old = new("old", "a,b|1,1", State: state);
        Read(Xlsx.Of([old, new("new", "a,b|1,0")])).Shown().Should().Be("10");

        byte[] renamed = Xlsx.Of([old, new("new", "p,q|1,0")]);
        ShouldRefuse(() => Read(renamed), "'old', is hidden*ReadOptions.Sheet = \"old\"");
        ShouldRefuse(() => Read(renamed, AB, new() { Sheet = "1" }), "is hidden");
        Read(renamed, AB, new() { Sheet = "old" }).Shown().Should().Be("11");
    }

    [Fact]
    public void AFarCellMattersOnlyOnTheSheetThatIsRead()
    {
        const string Far = "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>";
        Read(Xlsx.Of([new("notes", "hello", MoreXml: Far), new("data", "a,b|1,0")])).Shown().Should().Be("10");
        ShouldRefuse(() => Read(Xlsx.Of([new("data", "a,b|1,0", MoreXml: Far)])), "column XFD");
    }

    [Fact]
    public void StrictOpenXmlAndPaddedCodesAreRead()
    {
        CaptureData data = Read(Xlsx.Of([new("data", "a,b,code|1,1,007|1,0,012")], strict: true));
        (data.Shown(), data.Shown("code")).Should().Be(("11 10", "007 012"));
    }

    [Fact]
    public void AnOldWorkbookGetsTheSameCare()
    {
        static CaptureData Old(string name, string list) =>
            CaptureFile.Read(Fixture("other", name), new() { Lists = ["a", list] });
        Old("faults.xls", "d").Shown().Should().Be("11 10 01");
        Old("faults.xls", "b").Shown("g").Should().Be("n n s");
        ShouldRefuse(() => Old("faults.xls", "c"), "'#DIV/0!' in cell C3");
        ShouldRefuse(() => Old("uncalculated.xls", "b"), "formula in cell B3");
    }

    [Fact]
    public void AMergeThatMayCountSomeoneTwiceIsNotSilent()
    {
        Read(Xlsx.Of("a,b,note|x,,one|,,two|x,x", "A2:A3 B2:B3")).Warnings.Codes().Should().Equal("merged-rows");
        ShouldRefuse(
            () => Read(Xlsx.Of("a,b,n|1,1,30|1,0", "C2:C3"), new() { Lists = ["a", "b"], Count = "n" }),
            "cell C3*count twice"
        );
    }

    [Fact]
    public void AFormulaFilledDownBeyondTheDataMakesNoRows() =>
        Read(Xlsx.Of("a,b,u|x,x,=|,,=|,,=")).Warnings.Should().BeEmpty();
}
