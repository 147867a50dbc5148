using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CaptureRecapture.Tests;

/// <summary>
/// Runs the examples in the README and the docs, and checks their output. It changes the working folder and the
/// console, so nothing runs beside it.
/// </summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public sealed partial class ManualTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly (string Folder, TextWriter Console) original = (Environment.CurrentDirectory, Console.Out);
    private readonly CultureInfo culture = CultureInfo.CurrentCulture;
    private readonly StringWriter output = new();

    public ManualTests()
    {
        foreach (string file in Directory.GetFiles(Paths.Sample(""), "*.csv"))
            File.Copy(file, scratch[Path.GetFileName(file)]);
        Environment.CurrentDirectory = scratch.Folder;
        Console.SetOut(output);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
    }

    public static TheoryData<string> Pages =>
        [
            "README.md",
            "src/PACKAGE.md",
            .. Directory
                .GetFiles(Path.Combine(Paths.Root, "docs"), "*.md")
                .Select(path => "docs/" + Path.GetFileName(path))
                .Order(),
        ];

    public void Dispose()
    {
        Environment.CurrentDirectory = original.Folder;
        Console.SetOut(original.Console);
        CultureInfo.CurrentCulture = culture;
        output.Dispose();
        scratch.Dispose();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void APagesExamplesPrintWhatItShows(string page)
    {
        Example[] examples = Example.AllIn(File.ReadAllText(Path.Combine(Paths.Root, page)));
        var printed = new Queue<string>(RunAsOneProgram([.. examples.Where(example => example.IsCSharp)]));

        using var allReported = new FluentAssertions.Execution.AssertionScope();
        foreach (Example example in examples)
        {
            string actual = example.IsCSharp ? printed.Dequeue() : string.Concat(example.Commands.Select(OutputOf));
            example.Mismatch(actual).Should().BeNull($"this example printed:\n{actual}");
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void APagesLinksLead(string page)
    {
        string path = Path.Combine(Paths.Root, page);
        bool Leads(Match link)
        {
            string file = link.Groups["file"].Value;
            string target = file == "" ? path : Path.Combine(Path.GetDirectoryName(path), file);
            return Path.Exists(target)
                && (!link.Groups["heading"].Success || Anchors(target).Contains(link.Groups["heading"].Value));
        }

        Links()
            .Matches(File.ReadAllText(path))
            .Where(link => !Leads(link))
            .Select(link => link.Value)
            .Should()
            .BeEmpty();
    }

    [Theory]
    [InlineData("README.md", "belgium-ipd.csv")]
    [InlineData("docs/tutorial.md", "registries.csv")]
    public void ThePagesShowTheirFilesAsTheyAre(string page, string file)
    {
        string start = string.Join('\n', File.ReadLines(file).Take(3));

        File.ReadAllText(Path.Combine(Paths.Root, page)).Should().Contain($"```csv\n{start}\n```");
    }

    [Fact]
    public void TheReadmesChartIsWhatTheLibraryDraws()
    {
        // Another processor can move a limit by a pixel.
        static IEnumerable<double> Dots(XDocument svg) =>
            svg.Descendants()
                .Attributes("d")
                .Select(dot => double.Parse(dot.Value.Split('M', ',')[1], CultureInfo.InvariantCulture));
        var shown = XDocument.Load(Path.Combine(Paths.Root, "docs", "images", "belgium.svg"));
        var drawn = XDocument.Parse(Samples.Analyses.Figure().ToSvg());

        shown.Labels().Should().Equal(drawn.Labels());
        Dots(shown).Should().NotBeEmpty().And.Equal(Dots(drawn), (one, other) => Math.Abs(one - other) < 2);
    }

    [Theory]
    [InlineData("Total: 949.1\nAIC: 3", true)]
    [InlineData("Model\nTotal:   949.2\nmore\nAIC: 3", true)]
    [InlineData("Total: 949.3\nAIC: 3", false)]
    [InlineData("Total: 949.1\nAIC: 4", false)]
    [InlineData("AIC: 3\nTotal: 949.1", false)]
    [InlineData("Size: 949.1\nAIC: 3", false)]
    [InlineData("", false)]
    public void AnExampleFailsWhenItPrintsSomethingElse(string printed, bool agrees)
    {
        Example shown = Example.AllIn("```csharp\nRun();\n```\n\n```text\nTotal: 949.1\n…\nAIC: 3\n```\n").Single();

        (shown.Mismatch(printed) is null).Should().Be(agrees);
        (shown with { Shown = [] }).Mismatch("Total: 949.1").Should().Contain("shows none");
    }

    [Theory]
    [InlineData("", "credible interval")]
    [InlineData("estimate", "credible interval")]
    [InlineData("huggins", "944.5")]
    [InlineData("area-frame", "937.9")]
    [InlineData("census", "12,006.4")]
    [InlineData("one-list", "3,037.5")]
    [InlineData("loglinear", "1,181.8")]
    [InlineData("classic", "870.8")]
    [InlineData("bayes", "820.0")]
    [InlineData("sensitivity", "1,014.4")]
    [InlineData("describe", "2,779")]
    [InlineData("compare", "3,520.1")]
    [InlineData("link", "Links: 65,")]
    public void EachHelpHasAnExampleThatRunsAndOptionsThatAreInTheManual(string command, string result)
    {
        string help = Caprec.Run($"{command} --help").Output;
        string manual = File.ReadAllText(Path.Combine(Paths.Root, "docs", "command-line.md"));
        string[] lines = help.Replace("\\\n", "", StringComparison.Ordinal).Split('\n', StringSplitOptions.TrimEntries);

        OutputOf(lines.SkipWhile(line => line != "Example:").ElementAt(1)).Should().Contain(result);
        Options()
            .Matches(help)
            .Select(option => option.Value)
            .Should()
            .OnlyContain(option => manual.Contains($"`{option}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("farms", "949.1")]
    [InlineData("belgium", "5,042.3")]
    [InlineData("st-louis", "2,563.4")]
    [InlineData("new-orleans", "1,183.7")]
    [InlineData("linkage", "drawn linkages")]
    [InlineData("registries", "(64,Inf], m")]
    [InlineData("parish 2", "conditional")]
    [InlineData("green 2", "Case 2")]
    public void TheSamplesRun(string arguments, string expected)
    {
        typeof(Samples.Analyses).Assembly.EntryPoint.Invoke(null, [arguments.Split(' ')]).Should().Be(0);
        output.ToString().Should().Contain(expected);
    }

    // As GitHub makes them from the headings.
    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(line => line.TrimStart('#').Trim().ToLowerInvariant().Replace(' ', '-'))
            .Select(heading => string.Concat(heading.Where(letter => char.IsLetterOrDigit(letter) || letter == '-')));

    private static string OutputOf(string line)
    {
        Caprec run = Caprec.Run([.. Words().Matches(line).Skip(1).Select(word => word.Value.Trim('"'))]);
        run.ExitCode.Should().Be(0, $"{line} should run, but said {run.Error}");
        return run.Output;
    }

    // A page's C# blocks make one program, in which a form feed separates their outputs.
    private string[] RunAsOneProgram(Example[] examples)
    {
        if (examples.Length == 0)
            return [];
        string program = string.Join("Console.Write('\\f');\n", examples.Select(example => example.Code));
        CSharpCompilation compilation = Sources.Compile(
            [Sources.Parse(program)],
            OutputKind.ConsoleApplication,
            "caprec",
            "CaptureRecapture.Samples"
        );
        using var image = new MemoryStream();
        compilation
            .Emit(image)
            .Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .Should()
            .BeEmpty();
        Assembly.Load(image.ToArray()).EntryPoint.Invoke(null, [Array.Empty<string>()]);
        return output.ToString().Split('\f');
    }

    [GeneratedRegex(@"\]\((?<file>[^)#:]*)(#(?<heading>[^)]+))?\)")]
    private static partial Regex Links();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Words();

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Options();
}
