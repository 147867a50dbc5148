using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CaptureRecapture.Tests;

/// <summary>The project's own C#, parsed, for the tests of its layout and style.</summary>
internal static class Sources
{
    private static readonly string[] ImplicitUsings =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Threading",
        "System.Threading.Tasks",
    ];

    /// <summary>The files under a folder. Each has its path from that folder, with forward slashes.</summary>
    public static SyntaxTree[] Under(string folder)
    {
        string root = Path.Combine(Paths.Root, folder);
        IEnumerable<string> paths = Directory
            .GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'));
        static bool IsOutput(string path) => path.Split('/').Any(part => part is "bin" or "obj");
        return
        [
            .. paths
                .Where(path => !IsOutput(path))
                .Select(path => Parse(File.ReadAllText(Path.Combine(root, path)), path)),
        ];
    }

    public static SyntaxTree Parse(string code, string path = "") =>
        CSharpSyntaxTree.ParseText(code, new CSharpParseOptions(LanguageVersion.Preview), path);

    /// <summary>
    /// Compiles code as a user's project would, against the runtime and every library but those left out.
    /// </summary>
    public static CSharpCompilation Compile(IEnumerable<SyntaxTree> code, OutputKind kind, params string[] leftOut)
    {
        SyntaxTree usings = Parse(string.Concat(ImplicitUsings.Select(name => $"global using {name};")));
        string[] assemblies = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator);
        return CSharpCompilation.Create(
            Path.GetRandomFileName(),
            [usings, .. code],
            assemblies
                .Where(path => !leftOut.Contains(Path.GetFileNameWithoutExtension(path)))
                .Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(kind, allowUnsafe: true, nullableContextOptions: NullableContextOptions.Enable)
        );
    }

    public static string Place(SyntaxNode node) =>
        $"{node.SyntaxTree.FilePath}:{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}";
}
