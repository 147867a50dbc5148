namespace CaptureRecapture.IO;

/// <summary>Writes a file whole or not at all, and never over an input.</summary>
internal static class OutputFile
{
    public static void Write(string path, IEnumerable<string> inputs, Action<Stream> write)
    {
        // The temporary file is beside the target, so that the move is a rename.
        string target = Check(path, inputs);
        string temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
                write(stream);
            if (File.Exists(target) && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{path} could not be written: {error.Message}", error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>Throws if any of the outputs cannot be written, or is an input or another output.</summary>
    public static void CheckAll(IEnumerable<string> outputs, IEnumerable<string> inputs)
    {
        List<string> taken = [.. inputs];
        foreach (string path in outputs)
            taken.Add(Check(path, taken));
    }

    // Returns the real path.
    private static string Check(string path, IEnumerable<string> inputs)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string target = Resolve(Path.GetFullPath(path));
        StringComparison casing = OperatingSystem.IsLinux()
            ? StringComparison.Ordinal
            : StringComparison.OrdinalIgnoreCase;
        if (inputs.Any(input => string.Equals(Resolve(Path.GetFullPath(input)), target, casing)))
        {
            throw new IOException(
                $"{path} is already an input or another output, and will not be overwritten. Choose another name."
            );
        }

        // Renaming onto a device would replace it.
        if (
            Directory.Exists(target)
            || Path.GetDirectoryName(target) is "/dev"
            || target.StartsWith("/proc/", StringComparison.Ordinal)
        )
        {
            throw new IOException($"{path} is a folder or a device, not a file.");
        }
        if (!Directory.Exists(Path.GetDirectoryName(target)))
            throw new DirectoryNotFoundException($"{path} cannot be written: its folder does not exist.");
        return target;
    }

    // Follows symbolic links at every level of the path.
    private static string Resolve(string path)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        var entry = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(path)));
        return entry.LinkTarget is null
            ? entry.FullName
            : Resolve(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
