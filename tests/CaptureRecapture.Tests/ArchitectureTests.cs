using System.Text.RegularExpressions;

namespace CaptureRecapture.Tests;

/// <summary>
/// The core is one namespace, so the compiler does not keep its folders apart. This does, by the type names in each
/// folder's code.
/// </summary>
public partial class ArchitectureTests
{
    private const string Root = ".";

    [Theory]
    [InlineData("Numerics", "")]
    [InlineData("Data", "Numerics")]
    [InlineData("Formulas", "Numerics Data")]
    [InlineData(Root, "Numerics Data")]
    [InlineData("Huggins", ". Numerics Data Formulas")]
    [InlineData("AreaFrame", ". Numerics Data Formulas Huggins")]
    [InlineData("LogLinear", ". Numerics Data Formulas")]
    [InlineData("Classic", ". Numerics Data")]
    [InlineData("Selection", ". Numerics Data TermSpace TermFitter Score LogLinearFit StructuralZero")]
    [InlineData("Resampling", ". Numerics Data")]
    [InlineData("Imputation", ". Numerics Data DesignBuilder")]
    [InlineData("Simulation", ". Numerics Data Resampling")]
    public void AFolderUsesOnlyWhatLiesBeneathIt(string folder, string allowedFoldersAndTypes)
    {
        string core = Path.Combine(Paths.Root, "src", "CaptureRecapture");
        (string Folder, string Code)[] files =
        [
            .. Directory
                .GetFiles(core, "*.cs", SearchOption.AllDirectories)
                .Select(path =>
                    (
                        Folder: Path.GetRelativePath(core, Path.GetDirectoryName(path)),
                        Code: CommentsAndText().Replace(File.ReadAllText(path), "")
                    )
                )
                .Where(file =>
                    !file.Folder.StartsWith("obj", StringComparison.Ordinal)
                    && !file.Folder.StartsWith("bin", StringComparison.Ordinal)
                ),
        ];
        string[] allowed = [folder, .. allowedFoldersAndTypes.Split(' ')];
        IEnumerable<string> forbidden = files
            .Where(file => !allowed.Contains(file.Folder))
            .SelectMany(file => Declarations().Matches(file.Code).Select(match => match.Groups[1].Value))
            .Except(allowed);
        string code = string.Concat(files.Where(file => file.Folder == folder).Select(file => file.Code));

        // A folder's own property or method may share its name with a type elsewhere.
        HashSet<string> used =
        [
            .. Identifiers()
                .Matches(code)
                .Select(match => match.Value)
                .Except(Members().Matches(code).Select(match => match.Groups[1].Value)),
        ];
        used.Should().NotBeEmpty().And.NotIntersectWith(forbidden);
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

    [GeneratedRegex("//.*|(?<!\\$)\"[^\"\\n{}]*\"")]
    private static partial Regex CommentsAndText();

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|struct|record|interface|enum) (\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declarations();

    [GeneratedRegex(@"(?<![.\w])[A-Z]\w+")]
    private static partial Regex Identifiers();

    [GeneratedRegex(@"(?:public|private|internal)[a-z ]* [\w?<>\[\]*]+ ([A-Z]\w+)(?:\(| \{| =>)")]
    private static partial Regex Members();
}
