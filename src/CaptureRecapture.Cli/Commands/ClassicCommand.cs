using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class ClassicCommand : EstimatingCommand
{
    private readonly OptionValue<ClassicEstimator?> estimator;

    public ClassicCommand(Terminal terminal)
        : base(
            "classic",
            "The closed-form estimators: Lincoln-Petersen, Chapman, Sekar-Deming and sample coverage.",
            "farms.csv --lists jas,census --estimator chapman",
            terminal,
            hasCoefficients: false
        )
    {
        var options = new OptionSet(this);
        estimator = options.Choice<ClassicEstimator>(
            "--estimator",
            "NAME",
            "petersen, chapman, sample-coverage or sample-coverage-one-step. "
                + "By default chapman for two lists, and sample-coverage for more."
        );

        PutOwnOptionsFirst();
    }

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures)
    {
        ClassicEstimator usual = captures.Lists.Count == 2 ? ClassicEstimator.Chapman : ClassicEstimator.SampleCoverage;
        return new ClassicModel(estimator(parsed) ?? usual);
    }
}
