using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class HugginsCommand : EstimatingCommand
{
    private readonly OptionValue<string?> formula;
    private readonly OptionValue<string[]> perList;
    private readonly OptionValue<string[]> dependences;
    private readonly OptionValue<RandomEffect?> heterogeneity;
    private readonly ListCovariateOption listCovariates;
    private readonly OptionValue<double?> priorSd;
    private readonly OptionValue<string?> predict;
    private readonly OptionValue<int?> fitReplicates;

    public HugginsCommand(Terminal terminal)
        : base(
            "huggins",
            "Huggins/Alho models: capture probabilities that depend on each individual's covariates.",
            ["farms.csv --lists jas,census --per-list \"log(acres) + x2\" --bootstrap parametric"],
            Abilities.Regression with
            {
                ReadsGapsAndLosses = true,
            },
            terminal
        )
    {
        var options = new OptionSet(this);
        formula = options.Text(
            "--formula",
            "F",
            "One formula for all lists, which may use 'list' and 'previous'. The default is: list"
        );
        perList = options.Repeated(
            "--per-list",
            "F|LIST=F",
            "A formula for which each list has its own coefficients; or one list's formula."
        );
        dependences = options.Repeated(
            "--dependence",
            "A:B|A:B=F",
            "Lists that depend on each other, and a formula for how strongly; by default a constant."
        );
        heterogeneity = options.Choice<RandomEffect>(
            "--heterogeneity",
            "KIND",
            "mixture or logit-normal: individuals differ beyond their covariates."
        );
        priorSd = options.Number("--prior-sd", "S", "The standard deviation of a normal prior on standardised slopes.");
        listCovariates = new ListCovariateOption(options);
        predict = options.Text(
            "--predict",
            "FILE",
            "Predict the chances of capture for each row of covariates in this file."
        );
        fitReplicates = options.Integer(
            "--fit-replicates",
            "B",
            "The refits for the goodness-of-fit test; 199 by default, unless the data is large."
        );
        Essentials = ["--lists", "--count", "--formula", "--per-list", "--by", "--report", "--json"];
    }

    protected override string? PredictionPath(ParseResult parsed) => predict(parsed);

    protected override int? FitReplicates(ParseResult parsed) => fitReplicates(parsed);

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures)
    {
        if (formula(parsed) is not null)
            OptionSet.Refuse(parsed, "cannot go with --formula", "--per-list");

        HugginsModel model = Model(formula(parsed), perList(parsed))
            .WithPriorSd(priorSd(parsed))
            .WithHeterogeneity(heterogeneity(parsed));
        foreach (string text in dependences(parsed))
        {
            string[] halves = Words.SplitOutsideBackticks(text, '=');
            string[] lists = Array.ConvertAll(Words.SplitOutsideBackticks(halves[0], ':'), name =>
                name.Trim().Trim('`')
            );
            if (lists.Length < 2)
                throw new ArgumentException($"--dependence needs lists joined by colons, as in A:B, but got '{text}'.");
            model = model.WithDependence(lists, halves.Length > 1 ? string.Join('=', halves[1..]) : "1");
        }
        return model;
    }

    protected override CaptureData Prepare(ParseResult parsed, CaptureData captures) =>
        listCovariates.AddTo(captures, parsed);

    private static HugginsModel Model(string? shared, string[] perList)
    {
        if (perList.Length == 0)
            return new HugginsModel(shared ?? "list");
        if (perList.Length == 1 && !NamesAList(perList[0]))
            return HugginsModel.PerList(perList[0]);

        Dictionary<string, string> formulas = [];
        foreach (string text in perList)
        {
            (string list, string own) = Words.Pair("--per-list", text);
            if (!formulas.TryAdd(list, own))
                throw new ArgumentException($"--per-list gives the list '{list}' two formulas.");
        }

        return HugginsModel.PerList(formulas);
    }

    // In a formula, an equals sign can stand only inside brackets or backticks, as in I(x == 1) or ns(x, df = 2).
    private static bool NamesAList(string text)
    {
        int sign = text.IndexOf('=', StringComparison.Ordinal);
        ReadOnlySpan<char> before = text.AsSpan(0, Math.Max(0, sign));
        return sign > 0
            && before[^1] is not ('<' or '>' or '!')
            && before.Count('(') <= before.Count(')')
            && before.Count('`') % 2 == 0
            && !text[sign..].StartsWith("==", StringComparison.Ordinal);
    }
}
