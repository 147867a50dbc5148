using System.CommandLine;
using System.CommandLine.Invocation;
using System.Text.RegularExpressions;

namespace CaptureRecapture.Cli;

/// <summary>
/// Prints --help: the options in groups, with the essentials first, and lines broken only between words.
/// </summary>
internal sealed partial class HelpPage(Terminal terminal) : SynchronousCommandLineAction
{
    private const int Indent = 2;

    // Where the descriptions start.
    private const int OptionColumn = 26;
    private const int CommandColumn = 16;

    private readonly Lazy<int> width = new(terminal.Width);

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        foreach (string paragraph in command.Description!.Split('\n'))
            Wrap("", paragraph.Split(' '), indent: 0);
        if (command is ExplainedCommand explained)
            PrintOptions(explained);
        else
            PrintCommands([.. command.Subcommands.Cast<ExplainedCommand>()]);
        return ExitCode.Success;
    }

    // Each option goes under the first topic that names it.
    private static IEnumerable<IGrouping<string, Option>> ByTopic(ExplainedCommand command)
    {
        Option[] shown = [.. command.Options.Where(option => !option.Hidden)];
        string[] named = [.. command.Topics.Concat(Topic.Shared).SelectMany(topic => topic.Flags)];
        Topic[] topics =
        [
            new("Essentials", command.Essentials),
            new("The model", [.. shown.Select(option => option.Name).Except(named)]),
            .. command.Topics,
            .. Topic.Shared,
        ];
        return topics
            .SelectMany(topic => topic.Flags.Select(flag => (topic.Heading, Flag: flag)))
            .DistinctBy(entry => entry.Flag)
            .Join(shown, entry => entry.Flag, option => option.Name, (entry, option) => (entry.Heading, option))
            .GroupBy(entry => entry.Heading, entry => entry.option);
    }

    private void PrintCommands(ExplainedCommand[] commands)
    {
        Heading("Usage");
        terminal.Output.WriteLine("  caprec COMMAND FILE [options]");
        PrintExamples(commands[0]);
        Heading("Commands");
        foreach (ExplainedCommand command in commands)
            Entry(command.Name, command.Description!.Split('\n')[0], CommandColumn);
        Heading("Options");
        Entry("-h, --help", "Show this, or after a command, its options.", CommandColumn);
        Entry("--version", "Show the version.", CommandColumn);
    }

    private void PrintOptions(ExplainedCommand command)
    {
        Argument file = command.Arguments.Single();
        string files = file.Arity switch
        {
            { MinimumNumberOfValues: 0 } => "[FILE]",
            { MaximumNumberOfValues: > 1 } => "FILE FILE...",
            _ => "FILE",
        };
        Heading("Usage");
        terminal.Output.WriteLine($"  caprec {command.Name} {files} [options]");
        PrintExamples(command);
        foreach ((int position, IGrouping<string, Option> topic) in ByTopic(command).Index())
        {
            Heading(topic.Key);
            if (position == 0)
                Entry(file.Name, file.Description!, OptionColumn);
            foreach (Option option in topic)
            {
                string description = option.Required ? $"{option.Description} Required." : option.Description!;
                Entry($"{option.Name} {option.HelpName}".TrimEnd(), description, OptionColumn);
            }
        }
    }

    private void PrintExamples(ExplainedCommand command)
    {
        Heading("Example");
        foreach (string example in command.Examples)
            Wrap(new string(' ', Indent), BeforeFlags().Split(example), 2 * Indent, continuation: " \\");
    }

    private void Heading(string text) => terminal.Output.WriteLine($"\n{text}:");

    private void Entry(string name, string description, int column)
    {
        string start = new string(' ', Indent) + name;
        if (start.Length + Indent > column)
        {
            terminal.Output.WriteLine(start);
            start = "";
        }
        Wrap(start.PadRight(column), description.Split(' '), column);
    }

    // The last column stays empty, since some terminals start a new line when it is filled.
    private void Wrap(string start, string[] pieces, int indent, string continuation = "")
    {
        string line = start + pieces[0];
        foreach (string piece in pieces.Skip(1))
        {
            if (line.Length + 1 + piece.Length + continuation.Length < width.Value)
            {
                line += " " + piece;
                continue;
            }
            terminal.Output.WriteLine(line + continuation);
            line = new string(' ', indent) + piece;
        }
        terminal.Output.WriteLine(line);
    }

    // An example breaks only there, so that a flag stays with its value.
    [GeneratedRegex(" (?=--)")]
    private static partial Regex BeforeFlags();
}
