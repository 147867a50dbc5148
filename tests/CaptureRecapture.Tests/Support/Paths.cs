namespace CaptureRecapture.Tests;

internal static class Paths
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static bool HasShared => Directory.Exists(Path.Combine(Root, "..", "shared", "reference"));

    public static string Sample(string name) => Path.Combine(Root, "samples", "data", name);

    /// <summary>A path in the shared material beside the checkout. Skips the test where that is absent.</summary>
    public static string Shared(string path)
    {
        Skip.IfNot(HasShared, "../shared is not there");
        return Path.GetFullPath(Path.Combine(Root, "..", "shared", path));
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "CaptureRecapture.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}

/// <summary>A folder for one test's files.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("caprec").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
