using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class CompareCommand : EstimatingCommand
{
    private readonly OptionValue<string[]> named;
    private readonly OptionValue<string[]> huggins;
    private readonly OptionValue<string[]> logLinear;
    private readonly OptionValue<string[]> heterogeneity;
    private readonly OptionValue<string[]> oneList;
    private readonly OptionValue<InformationCriterion?> criterion;
    private readonly OptionValue<bool> average;
    private readonly ListCovariateOption listCovariates;

    public CompareCommand(Terminal terminal)
        : base(
            "compare",
            "Several models in one table, or their average. With none named: M0, Mt, Mb, Mh, Mth and the like.",
            [
                "belgium-ipd.csv --lists N,H,S --count count --model independence --model quasi-symmetry "
                    + "--loglinear N*S+H",
            ],
            new Abilities
            {
                HasParametricBootstrap = false,
                ReadsGapsAndLosses = true,
                ReadsOneList = true,
            },
            terminal
        )
    {
        var options = new OptionSet(this);
        named = options.Repeated(
            "--model",
            "NAME",
            "A named log-linear model or a classic estimator, as in those commands; "
                + "or recommended, latent-class or graphs."
        );
        huggins = options.Repeated("--huggins", "F", "A Huggins model's formula.");
        logLinear = options.Repeated("--loglinear", "F", "A log-linear model's formula.");
        heterogeneity = options.Repeated(
            "--heterogeneity",
            "KIND",
            "mixture or logit-normal: each --huggins model again, with it."
        );
        oneList = options.Repeated(
            "--one-list",
            "NAME[:KIND][=F]",
            "A one-list model, with any kind of one-inflation and formula: geometric=sex."
        );
        criterion = options.Choice<InformationCriterion>(
            "--criterion",
            "NAME",
            "aic (the default), aicc or bic, for the weights."
        );
        average = options.Flag("--average", "Estimate with the weighted average, which takes every option of a model.");
        listCovariates = new ListCovariateOption(options);
        TakeSummaries(options);
        Essentials = ["--lists", "--count", "--model", "--average", "--json"];
        Topics = [SummaryOptions.Topic, new("With --average", OfAverages)];
    }

    private static string[] OfAverages =>
        [
            "--by",
            "--sum",
            "--level",
            .. IntervalOptions.OfOtherIntervals,
            "--check-imputation",
            "--report",
            "--title",
            "--groups-out",
            "--state",
            "--shard",
        ];

    protected override CaptureData Prepare(ParseResult parsed, CaptureData captures) =>
        listCovariates.AddTo(captures, parsed);

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures) =>
        new ModelAverage(Models(parsed, captures)) { Criterion = criterion(parsed) ?? InformationCriterion.Aic };

    protected override int Estimate(ParseResult parsed, CaptureData captures, Bootstrap? bootstrap)
    {
        if (average(parsed))
            return base.Estimate(parsed, captures, bootstrap);

        OptionSet.Refuse(parsed, "needs --average, or a command that fits one model", OfAverages);
        IPopulationModel[] models = [.. Models(parsed, captures).Select(model => Wrap(parsed, model))];
        ModelComparison comparison = Terminal.Track("Comparing", progress =>
            ModelComparison.Of(
                models,
                captures,
                criterion(parsed) ?? InformationCriterion.Aic,
                Threads(parsed),
                progress,
                Terminal.CancellationToken
            )
        );
        Terminal.Output.WriteLine(WantsJson(parsed) ? comparison.ToJson() : $"{captures}\n\n{comparison.ToSummary()}");
        Terminal.Warn(captures.Warnings.Concat(comparison.Warnings));
        return comparison.Models.Any(model => model.Status == FitStatus.Estimated)
            ? ExitCode.Success
            : ExitCode.NoEstimate;
    }

    private IPopulationModel[] Models(ParseResult parsed, CaptureData captures)
    {
        if (huggins(parsed).Length == 0)
            OptionSet.Refuse(parsed, "needs --huggins", "--heterogeneity");
        RandomEffect?[] effects =
        [
            null,
            .. heterogeneity(parsed)
                .SelectMany(Words.Split)
                .Select(kind => Words.Member<RandomEffect>("--heterogeneity", kind)),
        ];
        IPopulationModel[] given =
        [
            .. named(parsed).SelectMany(Words.Split).Select(name => ModelNames.Any(name, Seed(parsed))),
            .. logLinear(parsed).Select(formula => new LogLinearModel(formula)),
            .. huggins(parsed).SelectMany(formula => effects.Select(new HugginsModel(formula).WithHeterogeneity)),
            .. oneList(parsed).Select(ModelNames.OneList),
        ];
        if (given.Length > 0)
            return given;

        // A closed form has no likelihood to weigh it by, and Chao's and Zelterman's is of another kind.
        static bool HasWeight(IPopulationModel model) =>
            model
                is not (
                    ClassicModel
                    or OneListModel { Estimator: OneListEstimator.Chao or OneListEstimator.Zelterman }
                );
        return [.. ModelComparison.UsualModels(captures).Where(model => !average(parsed) || HasWeight(model))];
    }
}
