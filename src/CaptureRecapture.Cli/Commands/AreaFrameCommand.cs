using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class AreaFrameCommand : EstimatingCommand
{
    private readonly OptionValue<string?> survey;
    private readonly OptionValue<string?> census;
    private readonly OptionValue<string?> formula;
    private readonly OptionValue<string?> method;
    private readonly OptionValue<string?> stratum;
    private readonly OptionValue<string?> area;
    private readonly OptionValue<string?> stratumArea;
    private readonly OptionValue<string?> probability;
    private readonly OptionValue<string?> must;
    private readonly OptionValue<string?> surveyWeight;
    private readonly OptionValue<string?> tractRatio;
    private readonly OptionValue<double?> segmentArea;
    private readonly OptionValue<double?> priorSd;

    public AreaFrameCommand(Terminal terminal)
        : base(
            "area-frame",
            "Dual-system estimation from a census and an area survey, such as the June Area Survey (JAS).",
            [
                "farms.csv --survey jas --census census --formula \"log(acres) + x2\" --method geometric --stratum "
                    + "stratum --area acres --segment-area 640",
            ],
            Abilities.Regression,
            terminal
        )
    {
        var options = new OptionSet(this);
        survey = options.Text("--survey", "COL", "The area survey's list.", required: true);
        census = options.Text("--census", "COL", "The census's list.", required: true);
        formula = options.Text("--formula", "F", "The covariates of the census probability.", required: true);
        method = options.Text(
            "--method",
            "METHOD",
            "all-variables, stratum-area, geometric, known or conditional.",
            required: true
        );
        stratum = options.Text("--stratum", "COL", "The survey's strata (stratum-area, geometric).");
        area = options.Text("--area", "COL", "Each unit's area (stratum-area, geometric).");
        stratumArea = options.Text("--stratum-area", "COL", "The area of the unit's stratum (stratum-area).");
        segmentArea = options.Number("--segment-area", "NUMBER", "The area of one segment (geometric).");
        probability = options.Text("--probability", "COL", "The survey's inclusion probability (known).");
        must = options.Text("--must", "COL", "Must cases, which count once and stay out of the fit.");
        surveyWeight = options.Text("--survey-weight", "COL", "Survey weights (conditional).");
        tractRatio = options.Text(
            "--tract-ratio",
            "COL",
            "The share of the unit inside its sampled segment (known, conditional)."
        );
        priorSd = options.Number("--prior-sd", "S", "The standard deviation of a normal prior on standardised slopes.");
        Essentials = ["--survey", "--census", "--formula", "--method", "--by", "--report", "--json"];
    }

    protected override string[] ImpliedLists(ParseResult parsed) => [survey(parsed)!, census(parsed)!];

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures) =>
        new AreaFrameModel(Words.Member<AreaFrameMethod>("--method", method(parsed)!), formula(parsed)!)
        {
            Survey = survey(parsed)!,
            Census = census(parsed)!,
            Stratum = stratum(parsed),
            Area = area(parsed),
            StratumArea = stratumArea(parsed),
            SegmentArea = segmentArea(parsed),
            Probability = probability(parsed),
            Must = must(parsed),
            SurveyWeight = surveyWeight(parsed),
            TractRatio = tractRatio(parsed),
            PriorSd = priorSd(parsed),
        };
}
