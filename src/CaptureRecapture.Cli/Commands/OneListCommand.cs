using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class OneListCommand : EstimatingCommand
{
    private readonly OptionValue<OneListEstimator?> estimator;
    private readonly OptionValue<string?> formula;
    private readonly OptionValue<OneInflation?> inflation;
    private readonly OptionValue<string?> inflationFormula;

    public OneListCommand(Terminal terminal)
        : base(
            "one-list",
            "One list on which individuals can appear several times, such as arrests or episodes of treatment.",
            ["one-inflated.csv --times y --formula x --one-inflation after-truncation"],
            Abilities.Regression with
            {
                ReadsHistories = false,
                ReadsOneList = true,
            },
            terminal
        )
    {
        var options = new OptionSet(this);
        estimator = options.Choice<OneListEstimator>(
            "--model",
            "NAME",
            "poisson (the default), geometric, negative-binomial, chao or zelterman."
        );
        formula = options.Text("--formula", "F", "The covariates of the rate; by default none.");
        inflation = options.Choice<OneInflation>(
            "--one-inflation",
            "KIND",
            "after-truncation or before-truncation: too many are seen exactly once."
        );
        inflationFormula = options.Text("--inflation-formula", "F", "The covariates of the inflated share.");
        Essentials = ["--times", "--count", "--id", "--model", "--formula", "--by", "--report", "--json"];
    }

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures) =>
        new OneListModel(estimator(parsed) ?? OneListEstimator.Poisson, formula(parsed) ?? "1")
        {
            OneInflation = inflation(parsed),
            InflationFormula = inflationFormula(parsed),
        };
}
