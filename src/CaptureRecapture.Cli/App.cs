using System.CommandLine;
using System.CommandLine.Help;

namespace CaptureRecapture.Cli;

/// <summary>The command line: finds the command, and turns misuse into a message and an exit code.</summary>
internal static class App
{
    private const string Description = "Estimates how many individuals a set of overlapping lists has missed.";

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand(Description)
        {
            new EstimateCommand(terminal),
            new DescribeCommand(terminal),
            new HugginsCommand(terminal),
            new AreaFrameCommand(terminal),
            new CensusCommand(terminal),
            new OneListCommand(terminal),
            new LogLinearCommand(terminal),
            new ClassicCommand(terminal),
            new BayesCommand(terminal),
            new SensitivityCommand(terminal),
            new CompareCommand(terminal),
            new LinkCommand(terminal),
        };
        root.Options.OfType<HelpOption>().Single().Action = new HelpPage(terminal);

        // A word that starts with @ is a file's name or a value, and not a file of more arguments.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        string? slip = Slips.Find(args, root);
        if (slip is not null || parsed.Errors.Count > 0)
        {
            Command command = parsed.CommandResult.Command;
            string help = command == root ? "caprec --help" : $"caprec {command.Name} --help";
            string errors = string.Join(" ", parsed.Errors.Select(error => error.Message));
            return Refuse(terminal, $"{slip ?? errors} See {help}.");
        }

        using IDisposable flags = OptionNames.Use(Flags.OfOptions);
        using IDisposable commands = OptionNames.Use(Flags.OfModels);
        using IDisposable elsewhere = OptionNames.Use(Flags.OfOtherCommands(parsed.CommandResult.Command));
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
        catch (OutOfMemoryException)
        {
            return Refuse(
                terminal,
                "There is not enough memory. Use fewer replicates, imputations, subgroups or threads."
            );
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
        terminal.Error.WriteLine($"caprec: {Words.Plain(message)}");
        return ExitCode.BadInput;
    }
}
