using System.CommandLine;

namespace CaptureRecapture.Cli;

/// <summary>The options that take a linkage on to an estimate.</summary>
internal sealed class LinkedEstimateOptions(OptionSet options)
{
    private const string LogLinear = "loglinear";

    private readonly OptionValue<bool> estimate = options.Flag(
        "--estimate",
        "Go on to an estimate, whose interval includes the linkage's uncertainty."
    );
    private readonly OptionValue<string?> model = options.Text(
        "--model",
        "NAME",
        "Its model: recommended (the default), latent-class, graphs, loglinear with --formula, a named log-linear "
            + "model such as independence, or a classic estimator such as chapman."
    );
    private readonly OptionValue<string?> formula = options.Text(
        "--formula",
        "F",
        "The recommended model's covariates, or the log-linear model's terms."
    );
    private readonly OptionValue<string?> by = options.Text("--by", "A,B", "Estimate each subgroup of these columns.");
    private readonly OptionValue<string?> stratify = options.Text(
        "--stratify",
        "A,B",
        "Fit each combination of these columns by itself, and add them up."
    );
    private readonly OptionValue<int?> imputations = options.Integer(
        "--impute",
        "M",
        "Impute missing covariates M times in each linkage."
    );
    private readonly OptionValue<double?> level = options.Number(
        "--level",
        "L",
        "The confidence level; 0.95 by default."
    );
    private readonly OptionValue<int?> draws = options.Integer(
        "--draws",
        "D",
        "The linkages to draw and pool; 20 by default."
    );

    /// <summary>The options that need --estimate.</summary>
    public static string[] OfEstimates =>
        ["--model", "--formula", "--by", "--stratify", "--impute", "--level", "--draws", "--report", "--title"];

    public ReportOptions Report { get; } = new(options);

    public int Draws(ParseResult parsed) => draws(parsed) ?? 20;

    /// <summary>The analysis, or null if none is wanted.</summary>
    public Analysis? Read(ParseResult parsed, int seed, int? threads)
    {
        if (!estimate(parsed))
        {
            OptionSet.Refuse(parsed, "needs --estimate", OfEstimates);
            return null;
        }

        string name = model(parsed) ?? ModelNames.Recommended;
        PopulationModel chosen = (name, formula(parsed)) switch
        {
            (ModelNames.Recommended, var terms) => new RecommendedModel(terms ?? "1") { Seed = seed },
            (LogLinear, { } terms) => new LogLinearModel(terms),
            (LogLinear, null) => throw new ArgumentException($"--model {LogLinear} needs --formula."),
            (_, null) => ModelNames.Any(name, seed),
            _ => throw new ArgumentException($"--formula needs --model {LogLinear}, or the recommended model."),
        };
        if (stratify(parsed) is { } columns)
            chosen = new StratifiedModel(chosen, Words.Split(columns));
        if (imputations(parsed) is { } count)
            chosen = new MultipleImputation(chosen) { Imputations = count, Seed = seed };

        return new Analysis(chosen.WithThreads(threads))
        {
            Level = level(parsed) ?? 0.95,
            By = by(parsed),
            Alternatives = name == ModelNames.Recommended,
        };
    }
}
