using System.Security.Cryptography;

namespace CaptureRecapture.IO;

/// <summary>Writes a file whole or not at all, and never over an input.</summary>
internal static class OutputFile
{
    // As many as Linux follows.
    private const int MostLinks = 40;

    public static void Write(string path, IEnumerable<InputMark> inputs, Action<Stream> write)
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
        List<InputMark> taken = [.. inputs.Select(input => new InputMark(input))];
        foreach (string path in outputs)
            taken.Add(new InputMark(Check(path, taken)));
    }

    // Returns the real path.
    private static string Check(string path, IEnumerable<InputMark> inputs)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string target = Resolve(path);
        if (inputs.Any(input => IsSame(input, target)))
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

    private static bool IsSame(InputMark input, string target)
    {
        StringComparison casing = OperatingSystem.IsLinux()
            ? StringComparison.Ordinal
            : StringComparison.OrdinalIgnoreCase;
        if (input.Path is not null)
            return string.Equals(Resolve(input.Path), target, casing);

        var file = new FileInfo(target);
        if (!file.Exists || file.Length != input.Length)
            return false;
        using FileStream content = file.OpenRead();
        return SHA256.HashData(content).AsSpan().SequenceEqual(input.Hash);
    }

    // Follows symbolic links at every level of the path.
    private static string Resolve(string given)
    {
        int links = 0;
        string Follow(string path)
        {
            if (Path.GetDirectoryName(path) is not { } parent)
                return path;
            string folder = Follow(parent);
            var entry = new FileInfo(Path.Combine(folder, Path.GetFileName(path)));
            if (entry.LinkTarget is null)
                return entry.FullName;

            links++;
            if (links > MostLinks)
                throw new IOException($"{given} leads through symbolic links that form a loop.");
            return Follow(Path.GetFullPath(entry.LinkTarget, folder));
        }

        return Follow(Path.GetFullPath(given));
    }
}
