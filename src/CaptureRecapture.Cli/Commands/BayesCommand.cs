using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class BayesCommand : EstimatingCommand
{
    private readonly OptionValue<Kind?> kind;
    private readonly OptionValue<int?> classes;
    private readonly OptionValue<double?> delta;
    private readonly OptionValue<double?> ratio;
    private readonly OptionValue<int?> effectiveDraws;
    private readonly OptionValue<int?> sweeps;

    public BayesCommand(Terminal terminal)
        : base(
            "bayes",
            "Bayesian multiple-systems estimation: latent classes, or an average over graphs.",
            ["st-louis.csv --lists E,P,A --count count --model graphs"],
            Abilities.Bayesian,
            terminal
        )
    {
        var options = new OptionSet(this);
        kind = options.Choice<Kind>("--model", "NAME", "latent-class (the default), or graphs for up to six lists.");
        classes = options.Integer("--classes", "K", "The most latent classes; 10 by default.");
        delta = options.Number("--delta", "D", "The graphs' prior weight on each history; 1/2^lists by default.");
        ratio = options.Number(
            "--max-unobserved-ratio",
            "R",
            "The most unobserved for each one observed; by default 20 for latent classes, and 30 for graphs."
        );
        effectiveDraws = options.Integer(
            "--effective-draws",
            "E",
            "The least effective number of draws that the chains run for; 2000 by default."
        );
        sweeps = options.Integer(
            "--max-sweeps",
            "S",
            "Each chain's budget; by default, about a minute of one core's time."
        );
        Essentials = ["--lists", "--count", "--model", "--report", "--json"];
    }

    private enum Kind
    {
        LatentClass,
        Graphs,
    }

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures) =>
        kind(parsed) == Kind.Graphs ? Graphs(parsed) : LatentClasses(parsed);

    private GraphAverageModel Graphs(ParseResult parsed)
    {
        OptionSet.Refuse(
            parsed,
            "applies only to --model latent-class",
            "--classes",
            "--effective-draws",
            "--max-sweeps"
        );
        if (!Imputes(parsed))
            OptionSet.Refuse(parsed, "has no effect on --model graphs without --impute", "--seed");
        return new GraphAverageModel
        {
            Delta = delta(parsed),
            MaxUnobservedRatio = ratio(parsed) ?? new GraphAverageModel().MaxUnobservedRatio,
        };
    }

    private LatentClassModel LatentClasses(ParseResult parsed)
    {
        OptionSet.Refuse(parsed, "applies only to --model graphs", "--delta");
        var usual = new LatentClassModel();
        return new LatentClassModel
        {
            Classes = classes(parsed) ?? usual.Classes,
            MaxUnobservedRatio = ratio(parsed) ?? usual.MaxUnobservedRatio,
            EffectiveDraws = effectiveDraws(parsed) ?? usual.EffectiveDraws,
            MaxSweeps = sweeps(parsed),
            Seed = Seed(parsed),
        };
    }
}
