using System.CommandLine;

namespace CaptureRecapture.Cli;

internal sealed class LogLinearCommand : EstimatingCommand
{
    private const string Models = "partial-quasi-symmetry, " + ModelNames.All;

    private readonly OptionValue<string?> formula;
    private readonly OptionValue<string?> model;
    private readonly OptionValue<string?> terms;
    private readonly OptionValue<string?> covariates;
    private readonly OptionValue<Selection?> select;
    private readonly OptionValue<string[]> groups;
    private readonly OptionValue<string[]> zeros;
    private readonly OptionValue<double?> threshold;
    private readonly OptionValue<int?> maxOrder;
    private readonly OptionValue<bool> adjacent;
    private readonly OptionValue<bool> average;
    private readonly OptionValue<Heterogeneity?> heterogeneity;

    public LogLinearCommand(Terminal terminal)
        : base(
            "loglinear",
            "Poisson log-linear models, whose interactions let the lists depend on each other.\n"
                + "With no model named: the stepwise search, with a BCa interval from a bootstrap that repeats it.",
            ["st-louis.csv --lists E,P,A --count count --model partial-quasi-symmetry --group E,P --group A"],
            new Abilities
            {
                HasCoefficients = true,
                Intervals = "profile, wald, log-normal, poisson-log-normal or log-wald",
            },
            terminal
        )
    {
        var options = new OptionSet(this);
        formula = options.Text("--formula", "F", "A formula over the lists and covariates.");
        model = options.Text("--model", "NAME", Models + ".");
        groups = options.Repeated("--group", "A,B", "A group of lists, for partial quasi-symmetry.");
        terms = options.Text("--terms", "F", "More terms for a named model.");
        adjacent = options.Flag("--adjacent", "Add one interaction for all pairs of consecutive occasions.");
        select = options.Choice<Selection>(
            "--select",
            "SEARCH",
            "stepwise, or forward-C or all-C, where C is aic, aicc or bic."
        );
        average = options.Flag("--average", "Average the models of an all-models search, and choose none.");
        heterogeneity = options.Choice<Heterogeneity>(
            "--heterogeneity",
            "H",
            "A term that a search may add: darroch, poisson or gamma."
        );
        threshold = options.Number("--threshold", "P", "The stepwise search's p-value; 0.02 by default.");
        maxOrder = options.Integer(
            "--max-order",
            "K",
            "The most variables in one term, for the other searches and for quasi-symmetry."
        );
        covariates = options.Text("--covariates", "A,B", "Categorical covariates for a search.");
        zeros = options.Repeated(
            "--structural-zero",
            "LIST,COL=VALUE",
            "Nobody can be on all these lists with these values."
        );
        Essentials = ["--lists", "--count", "--formula", "--model", "--select", "--report", "--json"];
    }

    private enum Selection
    {
        Stepwise,
        ForwardAic,
        ForwardBic,
        AllAic,
        AllBic,
        ForwardAicc,
        AllAicc,
    }

    protected override IntervalMethod? UsualBootstrap(ParseResult parsed) =>
        NamesNoModel(parsed) ? IntervalMethod.Bca : null;

    protected override PopulationModel CreateModel(ParseResult parsed, CaptureData captures)
    {
        StructuralZero[] declared = [.. zeros(parsed).Select(Zero)];
        if (model(parsed) != "partial-quasi-symmetry")
            OptionSet.Refuse(parsed, "applies only to --model partial-quasi-symmetry", "--group");
        if (model(parsed) is null)
            OptionSet.Refuse(parsed, "applies only to a named --model", "--terms");
        if (select(parsed) is not (Selection.AllAic or Selection.AllAicc or Selection.AllBic))
        {
            OptionSet.Refuse(
                parsed,
                "needs --select all-aic, all-aicc or all-bic; for other models, see caprec compare",
                "--average"
            );
        }
        if (formula(parsed) is null && model(parsed) is null)
        {
            ModelSearch search = Search(parsed, captures, declared);
            return average(parsed) ? new ModelAverage((AllModelsSearch)search) : search;
        }

        OptionSet.Refuse(
            parsed,
            "applies only to a search, and cannot go with --formula or --model",
            "--select",
            "--threshold",
            "--heterogeneity",
            "--covariates"
        );
        if (formula(parsed) is not null)
            OptionSet.Refuse(parsed, "cannot go with --formula; for more terms use --terms", "--model");
        if (model(parsed)?.EndsWith("quasi-symmetry", StringComparison.Ordinal) != true)
        {
            OptionSet.Refuse(
                parsed,
                "applies only to quasi-symmetry and to the forward and all-models searches",
                "--max-order"
            );
        }
        LogLinearModel chosen = (
            formula(parsed) is { } text ? new LogLinearModel(text) : Named(parsed)
        ).WithStructuralZeros(declared);
        chosen = terms(parsed) is { } extra ? chosen.WithTerms(extra) : chosen;
        return adjacent(parsed) ? chosen.WithAdjacentOccasions() : chosen;
    }

    private static StructuralZero Zero(string text)
    {
        string[] parts = Words.Split(text);
        static bool IsCondition(string part) => part.Contains('=', StringComparison.Ordinal);

        var zero = new StructuralZero(parts.Where(part => !IsCondition(part)));
        foreach (string condition in parts.Where(IsCondition))
        {
            (string covariate, string value) = Words.Pair("--structural-zero", condition);
            zero = zero.Where(covariate, value);
        }

        return zero;
    }

    private bool NamesNoModel(ParseResult parsed) =>
        formula(parsed) is null && model(parsed) is null && select(parsed) is null;

    private LogLinearModel Named(ParseResult parsed)
    {
        string name = model(parsed)!;
        if (name == "partial-quasi-symmetry")
            return LogLinearModel.PartialQuasiSymmetry(groups(parsed).Select(Words.Split), maxOrder(parsed) ?? 2);
        return ModelNames.LogLinear(name, maxOrder(parsed) ?? 2) ?? throw Words.Unknown("--model", name, [Models]);
    }

    private ModelSearch Search(ParseResult parsed, CaptureData captures, StructuralZero[] declared)
    {
        OptionSet.Refuse(parsed, "applies only to --formula or --model", "--adjacent");
        Selection search = select(parsed) ?? Selection.Stepwise;
        if (search != Selection.Stepwise)
            OptionSet.Refuse(parsed, "applies only to the stepwise search", "--threshold");
        else if (maxOrder(parsed) != 2)
            OptionSet.Refuse(parsed, "can only be 2 in the stepwise search, which adds pairs", "--max-order");
        if (NamesNoModel(parsed))
        {
            Terminal.Error.WriteLine(
                captures.Lists.Count == 2
                    ? "No model was named. Two lists allow only independence, which the data cannot test."
                    : "No model was named, so the stepwise search chooses one. "
                        + "Name another with --formula, --model or --select."
            );
            Terminal.Error.WriteLine(
                "For the recommended estimate, whose interval holds more often, use caprec estimate."
            );
        }

        string[] classifiers = Words.Split(covariates(parsed));
        InformationCriterion criterion = search switch
        {
            Selection.ForwardBic or Selection.AllBic => InformationCriterion.Bic,
            Selection.ForwardAicc or Selection.AllAicc => InformationCriterion.Aicc,
            _ => InformationCriterion.Aic,
        };
        return search switch
        {
            Selection.Stepwise => new StepwiseSearch
            {
                Threshold = threshold(parsed) ?? 0.02,
                Covariates = classifiers,
                StructuralZeros = declared,
                Heterogeneity = heterogeneity(parsed),
            },
            Selection.ForwardAic or Selection.ForwardAicc or Selection.ForwardBic => new ForwardSearch
            {
                Criterion = criterion,
                MaxOrder = maxOrder(parsed) ?? 2,
                Covariates = classifiers,
                StructuralZeros = declared,
                Heterogeneity = heterogeneity(parsed),
            },
            _ => new AllModelsSearch
            {
                Criterion = criterion,
                MaxOrder = maxOrder(parsed),
                Covariates = classifiers,
                StructuralZeros = declared,
                Heterogeneity = heterogeneity(parsed),
            },
        };
    }
}
