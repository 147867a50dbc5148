using System.CommandLine;
using CaptureRecapture.IO;

namespace CaptureRecapture.Cli;

/// <summary>
/// A command that parses its options into an analysis, runs it on a file, and prints the result. Each model's command
/// adds its own options.
/// </summary>
internal abstract class EstimatingCommand : ExplainedCommand
{
    private readonly DataOptions data;
    private readonly IntervalOptions intervals;
    private readonly OutputOptions output;
    private readonly JobOptions job;
    private readonly OptionValue<string?> by;
    private readonly OptionValue<string?> stratify;
    private readonly OptionValue<bool> oddsRatios;
    private readonly OptionValue<bool> covariance;
    private readonly OptionValue<string?> auxiliary;
    private readonly OptionValue<string[]> sums;
    private readonly OptionValue<int?> seed;
    private readonly OptionValue<int?> threads;
    private readonly OptionValue<int?> imputations;
    private readonly OptionValue<bool> checkImputation;
    private readonly string[] fileOptions;
    private readonly Abilities abilities;

    protected EstimatingCommand(
        string name,
        string description,
        string[] examples,
        Abilities abilities,
        Terminal terminal
    )
        : base(name, description, examples)
    {
        Terminal = terminal;
        this.abilities = abilities;
        var shared = new OptionSet(this);
        by = shared.Text("--by", "A,B", "Estimate each subgroup of these columns, from the one model.");
        stratify = shared.Text(
            "--stratify",
            "A,B",
            "Fit each combination of these columns on its own, and add them up."
        );
        sums = shared.Repeated("--sum", "COL", "Estimate the population's total of this column.");
        intervals = new IntervalOptions(shared, abilities);

        imputations = shared.Integer("--impute", "M", "Impute missing covariates M times, and pool the fits.");
        auxiliary = shared.Text(
            "--impute-with",
            "A,B",
            "More columns to predict the missing values from; factor(COL) for one coded by numbers."
        );
        checkImputation = shared.Flag("--check-imputation", "Cross-validate the imputation model.");
        seed = shared.Integer("--seed", "S", "The seed for random draws; 1 by default.");
        threads = shared.Integer("--threads", "T", "The most threads to use. The result does not depend on it.");
        job = new JobOptions(shared);
        oddsRatios = abilities.HasCoefficients
            ? shared.Flag("--odds-ratios", "Show each coefficient's interval and odds ratio.")
            : _ => false;
        covariance = abilities.HasCoefficients
            ? shared.Flag("--covariance", "Show the coefficients' covariance matrix.")
            : _ => false;
        output = new OutputOptions(shared, hasDraws: abilities.IsBayesian);
        int before = Options.Count;
        data = new DataOptions(shared);
        fileOptions = [.. Options.Skip(before).Select(option => option.Name).Except(["--occasions"])];
        shared.Hide(abilities.IdleOptions());
        Add(data.File);
        SetAction(Run);
    }

    protected Terminal Terminal { get; }

    /// <summary>Lets a study's totals be given, with or without a file.</summary>
    protected void TakeSummaries(OptionSet options)
    {
        data.Summaries = new SummaryOptions(options);
        data.File.Arity = ArgumentArity.ZeroOrOne;
    }

    protected abstract PopulationModel CreateModel(ParseResult parsed, CaptureData captures);

    /// <summary>The lists to read when --lists is not given.</summary>
    protected virtual string[] ImpliedLists(ParseResult parsed) => [];

    /// <summary>Adds to the data whatever the command's own options give.</summary>
    protected virtual CaptureData Prepare(ParseResult parsed, CaptureData captures) => captures;

    /// <summary>The bootstrap interval to give when no interval is asked for, or null for the fit's own.</summary>
    protected virtual IntervalMethod? UsualBootstrap(ParseResult parsed) => null;

    /// <summary>The file of covariates to predict for, if the command takes one.</summary>
    protected virtual string? PredictionPath(ParseResult parsed) => null;

    protected virtual int? FitReplicates(ParseResult parsed) => null;

    protected virtual bool WantsAlternatives(ParseResult parsed) => false;

    protected int Seed(ParseResult parsed) => seed(parsed) ?? 1;

    protected bool Imputes(ParseResult parsed) => imputations(parsed) is not null;

    protected int? Threads(ParseResult parsed) => threads(parsed);

    protected bool WantsJson(ParseResult parsed) => output.WantsJson(parsed);

    /// <summary>Puts any strata around a model, and any imputation around those.</summary>
    protected IPopulationModel Wrap(ParseResult parsed, IPopulationModel model)
    {
        if (stratify(parsed) is { } columns)
            model = new StratifiedModel(model, Words.Split(columns));
        if (imputations(parsed) is { } count)
        {
            model = new MultipleImputation(model)
            {
                Imputations = count,
                Seed = Seed(parsed),
                Auxiliary = Words.Split(auxiliary(parsed)),
            };
        }
        return model is PopulationModel builtIn ? builtIn.WithThreads(threads(parsed)) : model;
    }

    /// <summary>Runs the analysis, prints it, and gives the exit code.</summary>
    protected virtual int Estimate(ParseResult parsed, CaptureData captures, Bootstrap? bootstrap)
    {
        var analysis = new Analysis(Wrap(parsed, CreateModel(parsed, captures)))
        {
            Level = intervals.Level(parsed),
            Interval = intervals.Method(parsed),
            Bootstrap = bootstrap,
            By = by(parsed),
            Sums = sums(parsed),
            CheckImputation = checkImputation(parsed),
            FitReplicates = FitReplicates(parsed),
            PredictFor = PredictionPath(parsed) is { } path
                ? CaptureFile.ReadRecords(path, null, Terminal.CancellationToken)
                : null,
            Alternatives = WantsAlternatives(parsed),
            OddsRatios = oddsRatios(parsed),
            Covariance = covariance(parsed),
            StateDirectory = job.State(parsed),
        };
        if (job.Shard(parsed) is { } shard)
            return RunShard(analysis, captures, shard);

        AnalysisResult result = Terminal.Track("Estimating", progress =>
            analysis.Run(captures, progress, Terminal.CancellationToken)
        );
        if (!output.Write(parsed, result, Terminal))
            return ExitCode.BadInput;
        return result.Fit.Status == FitStatus.Estimated ? ExitCode.Success : ExitCode.NoEstimate;
    }

    private int RunShard(Analysis analysis, CaptureData captures, Shard shard)
    {
        int pieces = Terminal.Track($"Shard {shard}", progress =>
            analysis.RunShard(captures, shard, progress, Terminal.CancellationToken)
        );
        string done =
            pieces > 0
                ? "is done"
                : "had nothing to keep: there is no estimate, or no replicate, imputation or Bayesian fit falls to it";
        Terminal.Error.WriteLine(
            $"caprec: shard {shard} {done}. For the result, run the same command with no --shard."
        );
        return ExitCode.Success;
    }

    private int Run(ParseResult parsed)
    {
        if (abilities.IsBayesian)
        {
            OptionSet.Refuse(
                parsed,
                "does not apply to a Bayesian estimate, which has its credible interval. "
                    + "Leave it out, or use caprec huggins or caprec loglinear",
                intervals.Method(parsed) == IntervalMethod.Credible
                    ? IntervalOptions.OfBootstraps
                    : IntervalOptions.OfOtherIntervals
            );
        }

        Bootstrap? bootstrap = intervals.Bootstrap(parsed, UsualBootstrap(parsed), Seed(parsed), threads(parsed));
        RefuseIdleOptions(parsed, resamples: bootstrap is not null);

        // A mistake in the shard should fail before a large file is read.
        _ = job.Shard(parsed);
        output.CheckPaths(parsed, [.. new[] { parsed.GetValue(data.File), PredictionPath(parsed) }.OfType<string>()]);
        CaptureData captures = data.Read(parsed, ImpliedLists(parsed), Terminal, threads(parsed));
        return Estimate(parsed, Prepare(parsed, captures), bootstrap);
    }

    private void RefuseIdleOptions(ParseResult parsed, bool resamples)
    {
        if (parsed.GetValue(data.File) is null)
            OptionSet.Refuse(parsed, "needs a file", fileOptions);
        if (!Imputes(parsed))
            OptionSet.Refuse(parsed, "needs --impute", "--impute-with", "--check-imputation");
        if (!abilities.IsBayesian && !resamples && !Imputes(parsed))
            OptionSet.Refuse(parsed, "has no effect without a bootstrap or --impute", "--seed");
        if (by(parsed) is null && stratify(parsed) is null)
            OptionSet.Refuse(parsed, "needs --by or --stratify", "--groups-out");
        if (!abilities.WeighsRecords || Imputes(parsed) || stratify(parsed) is not null)
        {
            OptionSet.Refuse(
                parsed,
                "needs a Huggins, one-list, area-frame or census model with no imputation or strata: "
                    + "only those give each record one weight",
                "--records-out"
            );
        }
    }
}
