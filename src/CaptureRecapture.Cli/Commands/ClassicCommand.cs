using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class ClassicCommand : EstimatingCommand
{
    private readonly OptionValue<ClassicEstimator?> estimator;

    public ClassicCommand(Terminal terminal)
        : base(
            "classic",
            "The closed-form estimators: Petersen, Chapman, sample coverage, Schnabel, removal, the jackknife and "
                + "Chao.",
            ["farms.csv --lists jas,census --estimator chapman", "--catches 77,50,37"],
            new Abilities
            {
                ReadsOneList = true,
                Intervals =
                    "wald, log-normal, poisson-log-normal or log-wald; exact (two lists, or Schnabel), reciprocal "
                    + "(marked samples) or profile (removals)",
            },
            terminal
        )
    {
        var options = new OptionSet(this);
        estimator = options.Choice<ClassicEstimator>(
            "--estimator",
            "NAME",
            "petersen, chapman, sample-coverage, sample-coverage-one-step, schnabel, schnabel-chapman, "
                + "schumacher-eschmeyer, zippin, carle-strub, jackknife, chao or chao-bias-corrected. "
                + "The default suits the data."
        );
        TakeSummaries(options);
        Essentials = ["--lists", "--count", "--estimator", "--report", "--json"];
        Topics = [SummaryOptions.Topic];
    }

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures) =>
        estimator(parsed) is { } named ? new ClassicModel(named) : ClassicModel.For(captures);
}
