using System.CommandLine;
using System.Globalization;

namespace CaptureRecapture.Cli;

internal sealed class HugginsCommand : EstimatingCommand
{
    private readonly Func<ParseResult, string?> formula;
    private readonly Func<ParseResult, string[]> perList;
    private readonly Func<ParseResult, string[]> listCovariates;
    private readonly Func<ParseResult, double?> priorSd;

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
        PutOwnOptionsFirst();
    }

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures)
    {
        if (formula(parsed) is not null)
            OptionSet.Refuse(parsed, "cannot go with --formula", "--per-list");
        HugginsModel model = perList(parsed) switch
        {
            [] => new HugginsModel(formula(parsed) ?? "list"),
            [var only] when !only.Contains('=', StringComparison.Ordinal) => HugginsModel.PerList(only),
            var several => HugginsModel.PerList(
                ByList([.. several.Select(text => OptionSet.Pair("--per-list", text))])
            ),
        };
        return model.WithPriorSd(priorSd(parsed));
    }

    protected override CaptureData Prepare(ParseResult parsed, CaptureData captures)
    {
        foreach (
            (string name, string text) in listCovariates(parsed)
                .Select(text => OptionSet.Pair("--list-covariate", text))
        )
        {
            string[] values = OptionSet.Split(text);
            string[] columns = [.. captures.Covariates.Select(column => column.Name)];
            captures =
                values.All(Covariate.IsNumber)
                    ? captures.WithListCovariate(
                        Covariate.FromNumbers(
                            name,
                            values.Select(value => double.Parse(value, CultureInfo.InvariantCulture))
                        )
                    )
                : values.Any(value => Names.IndexOf(columns, value) >= 0) ? captures.WithListCovariate(name, values)
                : values.Any(value => value.Length == 0 || Covariate.IsNumber(value))
                    ? throw new ArgumentException(
                        $"--list-covariate {Show.Quote(name)} mixes numbers with text or blanks: {Show.Quote(text)}."
                    )
                : captures.WithListCovariate(Covariate.FromText(name, values));
        }

        return captures;
    }

    private static Dictionary<string, string> ByList((string Name, string Value)[] pairs) =>
        Names.Repeated(pairs.Select(pair => pair.Name)) is { } repeated
            ? throw new ArgumentException($"--per-list gives the list {Show.Quote(repeated)} two formulas.")
            : pairs.ToDictionary();
}
