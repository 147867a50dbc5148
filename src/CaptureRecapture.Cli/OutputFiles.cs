using CaptureRecapture.IO;

namespace CaptureRecapture.Cli;

/// <summary>
/// Writes a command's files, after its result is printed. One that fails loses neither that nor the others.
/// </summary>
internal sealed class OutputFiles(Terminal terminal)
{
    public bool AllWritten { get; private set; } = true;

    /// <summary>Refuses bad paths before any work is done.</summary>
    public static void Check(string?[] outputs, string[] inputs)
    {
        if (outputs.Contains("-"))
            throw new ArgumentException("A file cannot be written to standard output. Give a name in place of '-'.");

        // Where the system has this link, it leads to the file that standard input comes from.
        ResultFile.CheckPaths(outputs.OfType<string>(), inputs.Select(input => input == "-" ? "/dev/stdin" : input));
    }

    public void Write(string? path, Action<string> write)
    {
        if (path is null)
            return;
        try
        {
            write(path);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Whatever the fault, the other files are still worth writing.
            string reason =
                error is IOException
                    ? error.Message
                    : $"{path} could not be written: {error.GetBaseException().Message}";
            terminal.Error.WriteLine($"caprec: {Words.Plain(reason)}");
            AllWritten = false;
        }
    }
}
