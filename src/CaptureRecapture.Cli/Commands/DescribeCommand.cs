using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class DescribeCommand : ExplainedCommand
{
    private readonly Terminal terminal;
    private readonly DataOptions data;
    private readonly OptionValue<bool> json;

    public DescribeCommand(Terminal terminal)
        : base(
            "describe",
            "A first look: the lists, their overlaps, the covariates, tests of closure, and the commands that suit.\n"
                + "With no layout given, it guesses one.",
            "belgium-ipd.csv"
        )
    {
        this.terminal = terminal;
        var options = new OptionSet(this);
        json = options.Flag("--json", "Print one JSON object instead of the summary.");
        data = new DataOptions(options) { Guesses = true };
        Add(data.File);
        Essentials = ["--lists", "--count", "--json"];
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var description = new DataDescription(data.Read(parsed, [], terminal));
        terminal.Output.WriteLine(json(parsed) ? description.ToJson() : description.ToSummary());
        terminal.Warn(description.Warnings);
        return ExitCode.Success;
    }
}
