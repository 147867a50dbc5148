using System.CommandLine;

namespace CaptureRecapture.Cli;

internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 2;
    public const int NoEstimate = 3;
    public const int Interrupted = 130;
}

/// <summary>The command line: finds the command, and turns misuse into a message and an exit code.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand(
            "Estimates how many individuals a set of overlapping lists has missed.\n"
                + "\nExample:\n  caprec huggins farms.csv --lists jas,census --per-list \"log(acres)\""
        )
        {
            new HugginsCommand(terminal),
            new AreaFrameCommand(terminal),
            new LogLinearCommand(terminal),
            new ClassicCommand(terminal),
            new LinkCommand(terminal),
        };
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            return Refuse(
                terminal,
                $"{string.Join(" ", parsed.Errors.Select(error => error.Message))} See caprec "
                    + $"{(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help."
            );
        }
        try
        {
            return parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("caprec: stopped.");
            return ExitCode.Interrupted;
        }
        catch (Exception error)
            when (error
                    is ArgumentException
                        or NotSupportedException
                        or IOException
                        or UnauthorizedAccessException
                        or ArithmeticException
            )
        {
            return Refuse(terminal, error.Message);
        }
    }

    private static int Refuse(Terminal terminal, string message)
    {
        terminal.Error.WriteLine($"caprec: {Show.Plain(message)}");
        return ExitCode.BadInput;
    }
}
