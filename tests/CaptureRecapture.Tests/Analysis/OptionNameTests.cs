using System.Reflection;
using System.Text.RegularExpressions;
using CaptureRecapture.Cli;
using CaptureRecapture.Linkage;
using CaptureRecapture.Reports;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CaptureRecapture.Tests;

public partial class OptionNameTests
{
    private const string Counted = "a,b,count\n1,1,4\n1,0,3\n";

    // The command sets none of these.
    private static readonly string[] OnlyInTheLibrary =
    [
        "SimulationStudy.",
        "HtmlReport.",
        "MultipleImputation.Iterations",
        "ProbabilisticLinker.MaxPairs",
    ];

    private static readonly Type[] PublicTypes =
    [
        .. new[] { typeof(CaptureData), typeof(CaptureFile), typeof(Linker), typeof(Chart) }.SelectMany(type =>
            type.Assembly.GetExportedTypes()
        ),
    ];

    private static readonly string[] LibraryTexts =
    [
        .. Sources
            .Under("src")
            .Where(file => !file.FilePath.Contains(".Cli/", StringComparison.Ordinal))
            .SelectMany(file => file.GetRoot().DescendantTokens())
            .Where(token => token.Kind() is SyntaxKind.StringLiteralToken or SyntaxKind.InterpolatedStringTextToken)
            .Select(token => token.ValueText),
    ];

    [Fact]
    public void NoLibraryMessageHasAFlag() =>
        LibraryTexts.Should().NotBeEmpty().And.NotContain(text => Flag().IsMatch(text));

    [Fact]
    public void EveryOptionNamedIsAPublicMemberWithAFlag()
    {
        string[] options = [.. LibraryTexts.Where(text => Property().IsMatch(text)).Distinct()];
        static MemberInfo Find(string[] parts) =>
            PublicTypes.SingleOrDefault(type => type.Name == parts[0])?.GetMember(parts[1]).FirstOrDefault();

        options.Should().HaveCountGreaterThan(40);
        options.Where(option => Find(option.Split('.')) is null).Should().BeEmpty();
        options
            .Where(option => !OnlyInTheLibrary.Any(start => option.StartsWith(start, StringComparison.Ordinal)))
            .Should()
            .BeEquivalentTo(Flags.OfOptions.Keys.Where(option => Property().IsMatch(option)));
    }

    [Fact]
    public void EveryFlagNamedExists()
    {
        string help = string.Concat(
            "estimate huggins area-frame census one-list loglinear classic bayes sensitivity compare describe link"
                .Split(' ')
                .Select(command => Caprec.Run($"{command} --help").Output)
        );

        Flags
            .OfOptions.Values.Select(flag => flag.Split(' ')[0])
            .Should()
            .BeSubsetOf(Flag().Matches(help).Select(flag => flag.Value));
    }

    [Fact]
    public void TheSameMistakeIsNamedInEachCallersTerms()
    {
        Caprec
            .Run("huggins - --lists a,b", Counted)
            .ShouldRefuse("say so with --count count; if each row is one individual, with --no-count.");
        MessageOf(() => Read(Counted, "a", "b"))
            .Should()
            .EndWith(
                "say so with CaptureLayout.Count = \"count\"; "
                    + "if each row is one individual, with CaptureLayout.NoCount."
            );

        Caprec.Run("huggins -", "on a,b\n1,1\n").ShouldRefuse("--lists \"on a,b\"");
        MessageOf(() => Read("on a,b\n1,1\n")).Should().EndWith("CaptureLayout.Lists = [\"on a\", \"b\"]");

        Caprec
            .Run("huggins - --lists a,b --no-count --replicates 1", Counted)
            .ShouldRefuse("--replicates must be from 2");
        MessageOf(() => new ParametricBootstrap { Replicates = 1 })
            .Should()
            .StartWith("Bootstrap.Replicates must be from 2");
    }

    [Fact]
    public void WarningsAreRenamedInTheJsonAndTheReportToo()
    {
        using var scratch = new Scratch();
        Caprec run = Caprec.Run([
            .. Caprec.Arguments("loglinear @st-louis.csv --lists E,P,A --count count --select all-aic --json"),
            "--report",
            scratch["r.html"],
        ]);
        AnalysisResult result = new Analysis(new AllModelsSearch()).Run(Examples.Table("st-louis.csv", "E,P,A"));

        new[] { run.Output, run.Error, File.ReadAllText(scratch["r.html"]) }
            .Should()
            .AllSatisfy(text => text.Should().Contain("(--interval bca)"));
        result.ToString().Should().Contain("(Analysis.Interval = IntervalMethod.Bca)");
    }

    [Fact]
    public void NamesFollowTheWorkOntoOtherThreadsAndNowhereElse()
    {
        static string OnNewThread(bool flows)
        {
            string name = null;
            var thread = new Thread(() => name = OptionNames.Of("Analysis.By"));
            Action start = flows ? thread.Start : thread.UnsafeStart;
            start();
            thread.Join();
            return name;
        }

        using (OptionNames.Use(new Dictionary<string, string> { ["Analysis.By"] = "the group box" }))
            (OnNewThread(flows: true), OnNewThread(flows: false), OptionNames.Of("Analysis.Level"))
                .Should()
                .Be(("the group box", "Analysis.By", "Analysis.Level"));
        OptionNames.Of("Analysis.By").Should().Be("Analysis.By");
    }

    private static CaptureData Read(string text, params string[] lists) =>
        CaptureFile.Read(
            new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)),
            new CaptureLayout { Lists = lists }
        );

    private static string MessageOf(Func<object> mistake) => mistake.Should().Throw<ArgumentException>().Which.Message;

    [GeneratedRegex("--[a-z][a-z-]*")]
    private static partial Regex Flag();

    [GeneratedRegex(@"^[A-Z]\w+\.[A-Z]\w+$")]
    private static partial Regex Property();
}
