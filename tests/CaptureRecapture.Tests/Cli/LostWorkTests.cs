using CaptureRecapture.Cli;

namespace CaptureRecapture.Tests;

public sealed class LostWorkTests : IDisposable
{
    private const string Input = "a,b\n1,1\n1,0\n0,1\n1,1\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("huggins @farms.csv --list jas,census", "no option '--list'. The nearest is --lists.")]
    [InlineData("huggins --formla x2 @farms.csv", "'--formla'. The nearest is --formula.")]
    [InlineData("huggins @farms.csv -json", "'-json'. The nearest is --json.")]
    [InlineData("huggins @farms.csv --estimator=chapman", "'--estimator', which belongs to classic.")]
    [InlineData("link @police.csv @clinic.csv --kye last", "'--kye'. The nearest is --key.")]
    [InlineData("hugins @farms.csv", "no command 'hugins'. The nearest is huggins.")]
    [InlineData(
        "huggins @farms.csv --lists jas,census --report --json",
        "--report needs a value, but is followed by --json"
    )]
    [InlineData("huggins @farms.csv --lists jas,census --records-out --jsno", "--records-out needs a value")]
    [InlineData("huggins @farms.csv --lists jas,census --records-out -", "standard output")]
    [InlineData(
        "huggins @farms.csv --lists jas,census --by acres --replicates 1000000",
        "GB of memory*--replicates*--by"
    )]
    public void ASlipIsNamedBeforeAnyWork(string line, string message) => Caprec.Run(line).ShouldRefuse(message);

    [Fact]
    public void AValueMayStartWithAMinus() =>
        Caprec
            .Run("huggins @farms.csv --lists jas,census --formula -1+list --missing -99 --missing ---")
            .ExitCode.Should()
            .Be(0);

    [SkippableTheory]
    [InlineData("loop", "loop")]
    [InlineData("loop/inner", "loop")]
    [InlineData("loop", "loop/out.csv")]
    public void ALoopingLinkIsRefused(string target, string output)
    {
        Skip.If(OperatingSystem.IsWindows(), "making links needs a privilege");
        File.CreateSymbolicLink(scratch["loop"], target);
        Caprec
            .Run(["huggins", "-", "--lists", "a,b", "--records-out", scratch[output]], Input)
            .ShouldRefuse("form a loop");
    }

    [Fact]
    public void PipedInputIsNotOverwrittenAndTheRestIsStillGiven()
    {
        string path = scratch.Write("in.csv", Input);
        Caprec run = Caprec.Run(
            ["huggins", "-", "--lists", "a,b", "--json", "--records-out", path, "--report", scratch["r.html"]],
            Input
        );

        File.ReadAllText(path).Should().Be(Input);
        run.ExitCode.Should().Be(2);
        run.Error.Should().Contain("will not be overwritten");
        run.Number("total").Should().BeCloseTo(4.5);
        File.Exists(scratch["r.html"]).Should().BeTrue();
    }

    [Fact]
    public void AFileThatCannotBeMadeIsReportedAndNotThrown()
    {
        using var error = new StringWriter();
        var files = new OutputFiles(new Terminal(null, TextWriter.Null, error, CancellationToken.None));
        files.Write("r.html", _ =>
            throw new TypeInitializationException("Html", new InvalidDataException("no style sheet"))
        );
        files.AllWritten.Should().BeFalse();
        error.ToString().Should().Contain("r.html could not be written: no style sheet");
    }
}
