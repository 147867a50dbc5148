using System.CommandLine;

namespace CaptureRecapture.Cli;

/// <summary>The options that take a linkage on to an estimate.</summary>
internal sealed class LinkedEstimateOptions(OptionSet options)
{
    private readonly OptionValue<bool> estimate = options.Flag(
        "--estimate",
        "Go on to an estimate, whose interval includes the linkage's uncertainty."
    );
    private readonly OptionValue<string?> model = options.Text(
        "--model",
        "NAME",
        "Its model: recommended (the default), a named log-linear model, or a classic estimator."
    );
    private readonly OptionValue<string?> formula = options.Text(
        "--formula",
        "F",
        "The recommended model's covariates."
    );
    private readonly OptionValue<string?> by = options.Text("--by", "A,B", "Estimate each subgroup of these columns.");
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
    private readonly OptionValue<string?> report = options.Text(
        "--report",
        "FILE.html",
        "Write a self-contained HTML report of the estimate."
    );

    public int Draws(ParseResult parsed) => draws(parsed) ?? 20;

    public string? ReportPath(ParseResult parsed) => report(parsed);

    /// <summary>The analysis, or null if none is wanted.</summary>
    public Analysis? Read(ParseResult parsed, int seed, int? threads)
    {
        if (!estimate(parsed))
        {
            OptionSet.Refuse(
                parsed,
                "needs --estimate",
                "--model",
                "--formula",
                "--by",
                "--impute",
                "--level",
                "--draws",
                "--report"
            );
            return null;
        }

        bool isRecommended = model(parsed) is null or ModelNames.Recommended;
        if (!isRecommended)
            OptionSet.Refuse(parsed, "applies only to the recommended model", "--formula");

        PopulationModel chosen = isRecommended
            ? new RecommendedModel(formula(parsed) ?? "1") { Seed = seed }
            : ModelNames.Any(model(parsed)!);
        if (imputations(parsed) is { } count)
            chosen = new MultipleImputation(chosen) { Imputations = count, Seed = seed };

        return new Analysis(chosen.WithThreads(threads))
        {
            Level = level(parsed) ?? 0.95,
            By = by(parsed),
            Alternatives = isRecommended,
        };
    }
}
