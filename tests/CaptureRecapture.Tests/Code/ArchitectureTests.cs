using System.Reflection;
using System.Runtime.CompilerServices;
using CaptureRecapture.Linkage;
using CaptureRecapture.Reports;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CaptureRecapture.Tests;

/// <summary>
/// The core is one namespace, so the compiler does not keep its folders apart. This does, by the table in
/// docs/architecture.md.
/// </summary>
public class ArchitectureTests
{
    private const string Root = "(root)";

    private static readonly Assembly[] Libraries =
    [
        typeof(CaptureData).Assembly,
        typeof(CaptureFile).Assembly,
        typeof(Linker).Assembly,
        typeof(Chart).Assembly,
    ];

    private static readonly Lazy<(string From, string To, string What)[]> Uses = new(FindUses);

    // Each folder, in the page's order, and those that its row says it may use.
    private static readonly OrderedDictionary<string, string[]> Documented = ReadTable();

    [Fact]
    public void ThePageListsEveryFolderAndEachUsesOnlyThoseAboveIt()
    {
        Documented.Keys.Should().BeEquivalentTo(Sources.Under("src/CaptureRecapture").Select(FolderOf).Distinct());
        foreach ((string folder, string[] used) in Documented)
        {
            used.Except(Documented.Keys.Take(Documented.IndexOf(folder)))
                .Should()
                .BeEmpty($"{folder} may use only the folders above it");
        }
    }

    [Fact]
    public void AFolderUsesOnlyWhatThePageAllows()
    {
        Uses.Value.Should().Contain(use => use.From == "Models/AreaFrame" && use.To == "Fitting/Records");
        Uses.Value.Where(use => !MayUse(use.From).Contains(use.To)).Select(use => use.What).Should().BeEmpty();
    }

    [Fact]
    public void AFamilyUsesNoOtherFamily()
    {
        static bool IsFamily(string folder) => folder.StartsWith("Models/", StringComparison.Ordinal);

        Documented.Keys.Where(IsFamily).SelectMany(MayUse).Should().NotBeEmpty();
        Documented.Keys.Where(IsFamily).SelectMany(MayUse).Where(IsFamily).Should().BeEmpty();
    }

    [Fact]
    public void AModelAndAFitEachHaveOneInternalMemberToOverride()
    {
        static IEnumerable<string> Overridable(Type type) =>
            type.GetMethods(BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
                .Where(method => method.IsVirtual && !method.IsFinal)
                .Select(method => method.Name);

        Overridable(typeof(PopulationModel)).Should().Equal("Describe");
        new[] { typeof(PopulationFit), typeof(LikelihoodFit), typeof(RecordFit) }
            .SelectMany(Overridable)
            .Should()
            .Equal("Describe");
    }

    [Fact]
    public void TheCommandHasNoAccessToInternals()
    {
        IEnumerable<string> friends = Libraries
            .SelectMany(library => library.GetCustomAttributes<InternalsVisibleToAttribute>())
            .Select(friend => friend.AssemblyName);

        friends.Should().Contain("CaptureRecapture.IO").And.NotContain(typeof(Cli.App).Assembly.GetName().Name);
    }

    // ApiCompat allows a new member that has a default body, and the promise to users does not.
    [Fact]
    public void NoPublicInterfaceHasGainedAMember()
    {
        static string[] MembersOf<T>() =>
            [
                .. typeof(T)
                    .GetMembers()
                    .Where(member => member is not MethodInfo { IsSpecialName: true })
                    .Select(member => member.Name),
            ];

        MembersOf<IPopulationModel>().Should().Equal("Fit");
        MembersOf<IBootstrap>().Should().Equal("Run");
        MembersOf<IPopulationGenerator>().Should().Equal("Generate");
        MembersOf<IPopulationFit>()
            .Should()
            .BeEquivalentTo(
                "Model",
                "Data",
                "Status",
                "Reason",
                "Warnings",
                "Estimate",
                "IsUnbounded",
                "Interval",
                "TotalsBy",
                "TotalOf"
            );
    }

    [Fact]
    public void TheCoreDependsOnMathNetAloneAndHasOneNamespace()
    {
        typeof(CaptureData)
            .Assembly.GetReferencedAssemblies()
            .Select(name => name.Name)
            .Where(name => !name.StartsWith("System", StringComparison.Ordinal))
            .Should()
            .Equal("MathNet.Numerics");
        typeof(CaptureData)
            .Assembly.GetExportedTypes()
            .Select(type => type.Namespace)
            .Distinct()
            .Should()
            .Equal("CaptureRecapture");
    }

    private static IEnumerable<string> MayUse(string folder) =>
        Documented[folder].Concat(Documented[folder].SelectMany(MayUse));

    private static string FolderOf(SyntaxTree file)
    {
        string folder = Path.GetDirectoryName(file.FilePath).Replace('\\', '/');
        return folder.Length == 0 ? Root : folder;
    }

    private static OrderedDictionary<string, string[]> ReadTable()
    {
        static string[] Names(string cell) => [.. cell.Split('`').Where((_, i) => i % 2 == 1)];

        IEnumerable<string> lines = File.ReadLines(Path.Combine(Paths.Root, "docs", "architecture.md"));
        IEnumerable<string> rows = lines
            .SkipWhile(line => !line.StartsWith("| folder |", StringComparison.Ordinal))
            .Skip(2)
            .TakeWhile(line => line.Length > 0);
        return new(
            rows.Select(row => row.Split('|'))
                .Select(cells => KeyValuePair.Create(Names(cells[1]).Single(), Names(cells[3])))
        );
    }

    // Every name in the core's code that the compiler resolves to something in another folder.
    private static (string From, string To, string What)[] FindUses()
    {
        SyntaxTree[] files = Sources.Under("src/CaptureRecapture");
        CSharpCompilation compilation = Sources.Compile(files, OutputKind.DynamicallyLinkedLibrary, "CaptureRecapture");
        List<(string, string, string)> uses = [];
        foreach (SyntaxTree file in files)
        {
            SemanticModel meanings = compilation.GetSemanticModel(file);
            foreach (SimpleNameSyntax name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                ISymbol symbol = meanings.GetSymbolInfo(name).Symbol;
                SyntaxTree home = symbol is INamespaceSymbol ? null : symbol?.Locations.FirstOrDefault()?.SourceTree;
                if (home is not null && FolderOf(home) != FolderOf(file))
                {
                    uses.Add(
                        (
                            FolderOf(file),
                            FolderOf(home),
                            $"{Sources.Place(name)} uses {symbol.Name} of {FolderOf(home)}"
                        )
                    );
                }
            }
        }

        return [.. uses];
    }
}
