using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class HugginsCommand : EstimatingCommand
{
    private readonly OptionValue<string?> formula;
    private readonly OptionValue<string[]> perList;
    private readonly OptionValue<string[]> listCovariates;
    private readonly OptionValue<double?> priorSd;
    private readonly OptionValue<string?> predict;
    private readonly OptionValue<int?> fitReplicates;

    public HugginsCommand(Terminal terminal)
        : base(
            "huggins",
            "Huggins/Alho models: capture probabilities that depend on each individual's covariates.",
            "farms.csv --lists jas,census --per-list \"log(acres) + x2\" --bootstrap parametric",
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
        priorSd = options.Number("--prior-sd", "S", "The standard deviation of a normal prior on standardised slopes.");
        listCovariates = options.Repeated(
            "--list-covariate",
            "NAME=V1,V2",
            "A covariate that varies by list: a value, or a column's name, for each list."
        );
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
        PutOwnOptionsFirst();
    }

    protected override bool WeighsRecords => true;

    protected override string? PredictionPath(ParseResult parsed) => predict(parsed);

    protected override int? FitReplicates(ParseResult parsed) => fitReplicates(parsed);

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures)
    {
        if (formula(parsed) is not null)
            OptionSet.Refuse(parsed, "cannot go with --formula", "--per-list");
        return Model(formula(parsed), perList(parsed)).WithPriorSd(priorSd(parsed));
    }

    protected override CaptureData Prepare(ParseResult parsed, CaptureData captures)
    {
        foreach (string text in listCovariates(parsed))
        {
            (string name, string values) = Words.Pair("--list-covariate", text);
            captures = AddListCovariate(captures, name, values);
        }

        return captures;
    }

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
        return sign >= 0
            && before.Count('(') <= before.Count(')')
            && before.Count('`') % 2 == 0
            && !text[sign..].StartsWith("==", StringComparison.Ordinal);
    }

    // The values are all numbers, or names of columns, or the levels of a factor.
    private static CaptureData AddListCovariate(CaptureData captures, string name, string text)
    {
        string[] values = Words.Split(text);
        double[] numbers = [.. values.Select(Words.Number).OfType<double>()];
        if (numbers.Length == values.Length)
            return captures.WithListCovariate(Covariate.FromNumbers(name, numbers));

        IEnumerable<string> columns = captures.Covariates.Select(column => column.Name);
        if (values.Intersect(columns, StringComparer.OrdinalIgnoreCase).Any())
            return captures.WithListCovariate(name, values);

        if (numbers.Length > 0 || values.Contains(""))
            throw new ArgumentException($"--list-covariate '{name}' mixes numbers with text or blanks: '{text}'.");
        return captures.WithListCovariate(Covariate.FromText(name, values));
    }
}
