using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class CensusCommand : EstimatingCommand
{
    private readonly OptionValue<string?> survey;
    private readonly OptionValue<string?> counted;
    private readonly OptionValue<string?> eligible;
    private readonly OptionValue<string?> listed;
    private readonly OptionValue<string?> responded;
    private readonly OptionValue<string?> formula;
    private readonly OptionValue<string?> coverage;
    private readonly OptionValue<string?> response;
    private readonly OptionValue<string?> undercount;
    private readonly OptionValue<string?> overcount;
    private readonly OptionValue<string?> surveyWeight;
    private readonly OptionValue<string?> tractRatio;
    private readonly OptionValue<string?> must;
    private readonly OptionValue<string?> replicateGroup;
    private readonly OptionValue<string?> segment;
    private readonly OptionValue<string?> stratum;

    public CensusCommand(Terminal terminal)
        : base(
            "census",
            "The census weight: coverage, response and both misclassifications, from a match to an area survey.",
            [
                "census.csv --survey jas --eligible farm --listed cml --responded responded --counted census_farm "
                    + "--formula \"size + crop\" --survey-weight jas_weight --replicate-group group",
            ],
            Abilities.Regression with
            {
                HasParametricBootstrap = false,
                Intervals = "wald",
            },
            terminal
        )
    {
        var options = new OptionSet(this);
        survey = options.Text("--survey", "COL", "Whether the area survey saw the record.", required: true);
        counted = options.Text("--counted", "COL", "Whether the census counts it as eligible.", required: true);
        eligible = options.Text("--eligible", "COL", "Whether a survey record truly is eligible.");
        listed = options.Text("--listed", "COL", "Whether it is on the census's mailing list.");
        responded = options.Text("--responded", "COL", "Whether it responded to the census.");
        formula = options.Text("--formula", "F", "The covariates of every chance; by default none.");
        coverage = options.Text("--coverage-formula", "F", "Those of an eligible unit's chance of being listed.");
        response = options.Text("--response-formula", "F", "Those of a listed one's chance of responding.");
        undercount = options.Text("--undercount-formula", "F", "Those of a responding one's chance of being counted.");
        overcount = options.Text("--overcount-formula", "F", "Those of a counted record's chance of being eligible.");
        surveyWeight = options.Text("--survey-weight", "COL", "Survey weights.");
        tractRatio = options.Text("--tract-ratio", "COL", "The share of the unit inside its sampled segment.");
        must = options.Text("--must", "COL", "Must cases, which weigh 1 and stay out of the fit.");
        replicateGroup = options.Text("--replicate-group", "COL", "The jackknife's groups.");
        segment = options.Text("--segment", "COL", "The survey's segments, to be dealt into ten groups.");
        stratum = options.Text("--stratum", "COL", "The strata to deal the segments within.");
        Essentials =
        [
            "--survey",
            "--counted",
            "--eligible",
            "--listed",
            "--responded",
            "--formula",
            "--by",
            "--report",
            "--json",
        ];
    }

    protected override string[] ImpliedLists(ParseResult parsed) => [survey(parsed)!, counted(parsed)!];

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures) =>
        new CensusModel(formula(parsed) ?? "1")
        {
            Survey = survey(parsed)!,
            Counted = counted(parsed)!,
            Eligible = eligible(parsed),
            Listed = listed(parsed),
            Responded = responded(parsed),
            CoverageFormula = coverage(parsed),
            ResponseFormula = response(parsed),
            UndercountFormula = undercount(parsed),
            OvercountFormula = overcount(parsed),
            SurveyWeight = surveyWeight(parsed),
            TractRatio = tractRatio(parsed),
            Must = must(parsed),
            ReplicateGroup = replicateGroup(parsed),
            Segment = segment(parsed),
            Stratum = stratum(parsed),
        };
}
