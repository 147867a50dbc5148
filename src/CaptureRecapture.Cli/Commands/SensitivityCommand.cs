using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class SensitivityCommand : EstimatingCommand
{
    private readonly OptionValue<string?> xi;
    private readonly OptionValue<string?> margin;

    public SensitivityCommand(Terminal terminal)
        : base(
            "sensitivity",
            "What if the assumption that no data can test is wrong? The total over a range of it.",
            ["farms.csv --lists jas,census --xi 1,0.5,2"],
            new Abilities(),
            terminal
        )
    {
        var options = new OptionSet(this);
        xi = options.Text(
            "--xi",
            "X,X",
            "Values of the highest-order interaction: 1 is the usual, and 0.5 doubles the number missed. "
                + "By default 1, and 0.25 to 4."
        );
        margin = options.Text("--margin", "A,B", "Make the assumption about these lists alone.");
        Essentials = ["--lists", "--count", "--xi", "--margin", "--report", "--json"];
    }

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures) =>
        new SensitivityModel
        {
            Xi = xi(parsed) is { } values ? Words.Numbers("--xi", values) : new SensitivityModel().Xi,
            Margin = Words.Split(margin(parsed)),
        };
}
