using System.CommandLine;

namespace CaptureRecapture.Cli;

/// <summary>
/// A command that parses its options into an analysis, runs it on a file, and prints the result. Each model's command
/// adds its own options.
/// </summary>
internal abstract class EstimatingCommand : Command
{
    private readonly Argument<string> file = new("FILE")
    {
        Description =
            "Delimited text, an Excel workbook, Parquet or a MARK .inp file, gzipped or not; - for standard input.",
    };
    private readonly DataOptions data;
    private readonly IntervalOptions intervals;
    private readonly OutputOptions output;
    private readonly OptionValue<string?> by;
    private readonly OptionValue<string?> auxiliary;
    private readonly OptionValue<string[]> sums;
    private readonly OptionValue<int?> seed;
    private readonly OptionValue<int?> threads;
    private readonly OptionValue<int?> imputations;
    private readonly OptionValue<bool> checkImputation;
    private readonly int sharedOptions;

    protected EstimatingCommand(string name, string description, string example, Terminal terminal)
        : base(name, $"{description}\n\nExample:\n  caprec {name} {example}")
    {
        Terminal = terminal;
        Add(file);
        var shared = new OptionSet(this);
        by = shared.Text("--by", "COL", "Estimate each subgroup of this column.");
        sums = shared.Repeated("--sum", "COL", "Estimate the population's total of this column.");
        intervals = new IntervalOptions(shared);
        imputations = shared.Integer("--impute", "M", "Impute missing covariates M times, and pool the fits.");
        auxiliary = shared.Text(
            "--impute-with",
            "A,B",
            "More columns to predict the missing values from; factor(COL) for one coded by numbers."
        );
        checkImputation = shared.Flag("--check-imputation", "Cross-validate the imputation model.");
        seed = shared.Integer("--seed", "S", "The seed for a bootstrap or imputation; 1 by default.");
        threads = shared.Integer("--threads", "T", "The most threads to use. The result does not depend on it.");
        output = new OutputOptions(shared);
        data = new DataOptions(shared);
        sharedOptions = Options.Count;
        SetAction(Run);
    }

    protected Terminal Terminal { get; }

    /// <summary>Whether the command's models give each record a weight, which --records-out writes.</summary>
    protected virtual bool WeighsRecords => false;

    /// <summary>
    /// Lists a command's own options before the shared ones. Each command calls this when it has declared them.
    /// </summary>
    protected void PutOwnOptionsFirst()
    {
        for (int i = 0; i < sharedOptions; i++)
        {
            Option shared = Options[0];
            Options.RemoveAt(0);
            Options.Add(shared);
        }
    }

    protected abstract PopulationModel CreateModel(ParseResult parsed, CaptureData captures);

    /// <summary>The lists to read when --lists is not given.</summary>
    protected virtual string[] ImpliedLists(ParseResult parsed) => [];

    /// <summary>Adds to the data whatever the command's own options give.</summary>
    protected virtual CaptureData Prepare(ParseResult parsed, CaptureData captures) => captures;

    /// <summary>The bootstrap interval to give when no interval is asked for, or null for the fit's own.</summary>
    protected virtual IntervalMethod? UsualBootstrap(ParseResult parsed) => null;

    private int Run(ParseResult parsed)
    {
        Bootstrap? bootstrap = intervals.Bootstrap(parsed, UsualBootstrap(parsed), Seed(parsed), threads(parsed));
        RefuseIdleOptions(parsed, resamples: bootstrap is not null);
        string path = parsed.GetValue(file)!;
        output.CheckPaths(parsed, path);

        CaptureData captures = Prepare(parsed, data.Read(parsed, path, ImpliedLists(parsed), Terminal));
        PopulationModel model = Impute(parsed, CreateModel(parsed, captures));
        var analysis = new Analysis(model.WithThreads(threads(parsed)))
        {
            Level = intervals.Level(parsed),
            Interval = intervals.Method(parsed),
            Bootstrap = bootstrap,
            By = by(parsed),
            Sums = sums(parsed),
            CheckImputation = checkImputation(parsed),
        };

        AnalysisResult result = Terminal.Track("Estimating", progress =>
            analysis.Run(captures, progress, Terminal.CancellationToken)
        );
        if (!output.Write(parsed, result, Terminal))
            return ExitCode.BadInput;
        return result.Fit.Status == FitStatus.Estimated ? ExitCode.Success : ExitCode.NoEstimate;
    }

    private int Seed(ParseResult parsed) => seed(parsed) ?? 1;

    private PopulationModel Impute(ParseResult parsed, PopulationModel model)
    {
        if (imputations(parsed) is not { } count)
            return model;
        return new MultipleImputation(model)
        {
            Imputations = count,
            Seed = Seed(parsed),
            Auxiliary = Words.Split(auxiliary(parsed)),
        };
    }

    private void RefuseIdleOptions(ParseResult parsed, bool resamples)
    {
        if (imputations(parsed) is null)
            OptionSet.Refuse(parsed, "needs --impute", "--impute-with", "--check-imputation");
        if (!resamples && imputations(parsed) is null)
            OptionSet.Refuse(parsed, "has no effect without a bootstrap or --impute", "--seed");
        if (by(parsed) is null)
            OptionSet.Refuse(parsed, "needs --by", "--groups-out");
        if (!WeighsRecords || imputations(parsed) is not null)
        {
            OptionSet.Refuse(
                parsed,
                "needs a Huggins or area-frame model with no imputation: only those give each record one weight",
                "--records-out"
            );
        }
    }
}
