using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CaptureRecapture.Tests;

/// <summary>
/// Runs the code in the README and the docs. It changes the working folder and the console, so nothing runs beside it.
/// </summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public sealed partial class ManualTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly (string Folder, TextWriter Console) original = (Environment.CurrentDirectory, Console.Out);
    private readonly StringWriter output = new();

    public ManualTests()
    {
        foreach (string file in Directory.GetFiles(Paths.Sample(""), "*.csv"))
            File.Copy(file, scratch[Path.GetFileName(file)]);
        Environment.CurrentDirectory = scratch.Folder;
        Console.SetOut(output);
    }

    public static TheoryData<string> Pages =>
        [
            "README.md",
            .. Directory
                .GetFiles(Path.Combine(Paths.Root, "docs"), "*.md")
                .Select(path => "docs/" + Path.GetFileName(path))
                .Order(),
        ];

    public void Dispose()
    {
        Environment.CurrentDirectory = original.Folder;
        Console.SetOut(original.Console);
        output.Dispose();
        scratch.Dispose();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void APagesCodeRunsAndItsLinksLead(string page)
    {
        string path = Path.Combine(Paths.Root, page);
        string text = File.ReadAllText(path);
        ILookup<string, string> blocks = Blocks()
            .Matches(text)
            .ToLookup(match => match.Groups[1].Value, match => match.Groups[2].Value);

        // A page's C# blocks make one program.
        if (blocks["csharp"].Any())
            Compile(string.Concat(blocks["csharp"])).EntryPoint.Invoke(null, [Array.Empty<string>()]);
        foreach (
            string line in blocks["sh"]
                .SelectMany(block => block.Replace("\\\n", "", StringComparison.Ordinal).Split('\n'))
                .Where(line => line.StartsWith("caprec ", StringComparison.Ordinal))
        )
        {
            ShouldRun(line);
        }
        Links()
            .Matches(text)
            .Select(link => Path.Combine(Path.GetDirectoryName(path), link.Groups[1].Value))
            .Where(target => !Path.Exists(target))
            .Should()
            .BeEmpty();
    }

    [Theory]
    [InlineData("")]
    [InlineData("huggins")]
    [InlineData("area-frame")]
    [InlineData("loglinear")]
    [InlineData("classic")]
    [InlineData("link")]
    public void EachHelpHasAnExampleThatRunsAndOptionsThatAreInTheManual(string command)
    {
        string help = Caprec.Run($"{command} --help").Output;
        string manual = File.ReadAllText(Path.Combine(Paths.Root, "docs", "command-line.md"));

        ShouldRun(help.Split('\n', StringSplitOptions.TrimEntries).SkipWhile(line => line != "Example:").ElementAt(1));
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
    [InlineData("parish 2", "conditional")]
    [InlineData("green 2", "Case 2")]
    public void TheSamplesRun(string arguments, string expected)
    {
        typeof(Samples.Analyses).Assembly.EntryPoint.Invoke(null, [arguments.Split(' ')]).Should().Be(0);
        output.ToString().Should().Contain(expected);
    }

    private static void ShouldRun(string line)
    {
        Caprec run = Caprec.Run([.. Words().Matches(line).Skip(1).Select(word => word.Value.Trim('"'))]);
        run.ExitCode.Should().Be(0, $"{line} should run, but said {run.Error}");
    }

    private static Assembly Compile(string program)
    {
        string[] usings = ["System", "System.Collections.Generic", "System.Linq", "System.Threading"];
        var compilation = CSharpCompilation.Create(
            Path.GetRandomFileName(),
            [
                CSharpSyntaxTree.ParseText(string.Concat(usings.Select(name => $"global using {name};"))),
                CSharpSyntaxTree.ParseText(program),
            ],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
                .Split(Path.PathSeparator)
                .Where(path => Path.GetFileName(path) is not ("caprec.dll" or "CaptureRecapture.Samples.dll"))
                .Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(
                OutputKind.ConsoleApplication,
                nullableContextOptions: NullableContextOptions.Enable
            )
        );
        using var image = new MemoryStream();
        compilation
            .Emit(image)
            .Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .Should()
            .BeEmpty();
        return Assembly.Load(image.ToArray());
    }

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Blocks();

    [GeneratedRegex(@"\]\(([^)#:]+)[)#]")]
    private static partial Regex Links();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Words();

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Options();
}
