using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class EstimateCommand : EstimatingCommand
{
    private static readonly string[] PriorNames =
    [
        "shared-intercept",
        "own-intercept",
        "shared-pair",
        "own-pair",
        "shared-triple",
        "shared-quadruple",
        "shared-slope",
        "own-slope",
    ];

    private readonly OptionValue<string?> formula;
    private readonly OptionValue<string[]> priors;
    private readonly OptionValue<bool> noAlternatives;

    public EstimateCommand(Terminal terminal)
        : base(
            "estimate",
            "Start here: the recommended estimate, beside what other models give.",
            ["belgium-ipd.csv --lists N,H,S --count count"],
            Abilities.Bayesian,
            terminal
        )
    {
        var options = new OptionSet(this);
        formula = options.Text("--formula", "F", "Covariates that may bear on who is found: log(acres) + region.");
        noAlternatives = options.Flag("--no-alternatives", "Leave out the table of other models.");
        priors = options.Repeated(
            "--prior",
            "TERM=SD,SD",
            $"A term's prior standard deviations. The defaults are: {new RecommendedPriors()}."
        );
        Essentials = ["--lists", "--count", "--formula", "--by", "--report", "--json"];
    }

    protected override bool WantsAlternatives(ParseResult parsed) => !noAlternatives(parsed);

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures) =>
        new RecommendedModel(formula(parsed) ?? "1") { Priors = Priors(priors(parsed)), Seed = Seed(parsed) };

    private static RecommendedPriors Priors(string[] texts)
    {
        Dictionary<string, IReadOnlyList<double>> given = [];
        foreach (string text in texts)
        {
            (string term, string values) = Words.Pair("--prior", text);
            if (!PriorNames.Contains(term))
                throw Words.Unknown("The TERM of --prior", term, PriorNames);
            if (!given.TryAdd(term, Words.Numbers("--prior", values)))
                throw new ArgumentException($"--prior gives '{term}' twice. List its values with commas between them.");
        }

        var usual = new RecommendedPriors();
        return new RecommendedPriors
        {
            SharedInterceptSd = given.GetValueOrDefault("shared-intercept", usual.SharedInterceptSd),
            OwnInterceptSd = given.GetValueOrDefault("own-intercept", usual.OwnInterceptSd),
            SharedPairSd = given.GetValueOrDefault("shared-pair", usual.SharedPairSd),
            OwnPairSd = given.GetValueOrDefault("own-pair", usual.OwnPairSd),
            SharedTripleSd = given.GetValueOrDefault("shared-triple", usual.SharedTripleSd),
            SharedQuadrupleSd = given.GetValueOrDefault("shared-quadruple", usual.SharedQuadrupleSd),
            SharedSlopeSd = given.GetValueOrDefault("shared-slope", usual.SharedSlopeSd),
            OwnSlopeSd = given.GetValueOrDefault("own-slope", usual.OwnSlopeSd),
        };
    }
}
