using System.CommandLine;
using CaptureRecapture.IO;
using CaptureRecapture.Reports;

namespace CaptureRecapture.Cli;

/// <summary>
/// A command that reads a file, fits a model and prints the findings. Each model's command adds its own options.
/// </summary>
internal abstract class EstimatingCommand : Command
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "Delimited text, an Excel workbook or a MARK .inp file; - for standard input.",
    };
    private readonly DataOptions data;
    private readonly IntervalOptions intervals;
    private readonly Func<ParseResult, string?> by;
    private readonly Func<ParseResult, string?> auxiliary;
    private readonly Func<ParseResult, string?> reportPath;
    private readonly Func<ParseResult, string?> recordsPath;
    private readonly Func<ParseResult, string?> groupsPath;
    private readonly Func<ParseResult, string[]> sums;
    private readonly Func<ParseResult, int?> seed;
    private readonly Func<ParseResult, int?> threads;
    private readonly Func<ParseResult, int?> imputations;
    private readonly Func<ParseResult, bool> json;
    private readonly Func<ParseResult, bool> checkImputation;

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
        auxiliary = shared.Text("--impute-with", "A,B", "More columns to predict the missing values from.");
        checkImputation = shared.Flag("--check-imputation", "Cross-validate the imputation model.");
        seed = shared.Integer("--seed", "S", "The seed for a bootstrap or imputation; 1 by default.");
        threads = shared.Integer("--threads", "T", "The most threads to use. The result does not depend on it.");
        json = shared.Flag("--json", "Print one JSON object instead of the summary.");
        reportPath = shared.Text("--report", "FILE.html", "Write a self-contained HTML report.");
        recordsPath = shared.Text("--records-out", "FILE", "Write each record's probabilities and weight as CSV.");
        groupsPath = shared.Text("--groups-out", "FILE", "Write the --by table as CSV.");
        data = new DataOptions(shared);
        SharedOptions = Options.Count;
        SetAction(Run);
    }

    protected Terminal Terminal { get; }

    private int SharedOptions { get; }

    /// <summary>
    /// Lists a command's own options before the shared ones. Each command calls this when it has declared them.
    /// </summary>
    protected void PutOwnOptionsFirst()
    {
        for (int i = 0; i < SharedOptions; i++)
        {
            Option shared = Options[0];
            Options.RemoveAt(0);
            Options.Add(shared);
        }
    }

    protected abstract PopulationModel CreateModel(ParseResult parsed, CaptureData captures);

    /// <summary>The lists to read when --lists is not given.</summary>
    protected virtual string[] ImpliedLists(ParseResult parsed) => [];

    protected virtual CaptureData Prepare(ParseResult parsed, CaptureData captures) => captures;

    /// <summary>The bootstrap interval to give when no interval is asked for, or null for the fit's own.</summary>
    protected virtual IntervalMethod? UsualBootstrap(ParseResult parsed) => null;

    private int Run(ParseResult parsed)
    {
        IntervalMethod? usual = intervals.Method(parsed) is null ? UsualBootstrap(parsed) : null;
        bool resamples = intervals.WantsBootstrap(parsed) || usual is not null;
        Check(parsed, resamples);
        CaptureData captures = Prepare(
            parsed,
            data.Read(parsed, parsed.GetValue(file)!, ImpliedLists(parsed), Terminal)
        );
        PopulationModel model = Impute(parsed, CreateModel(parsed, captures)).WithThreads(threads(parsed));

        // A mistyped --by or --sum should fail now, not after a long fit.
        _ = new Targets(captures, by(parsed), sums(parsed));

        PopulationFit fit = Terminal.Track("Fitting", progress =>
            model.Fit(captures, progress, Terminal.CancellationToken)
        );
        if (fit is not RecordFit)
        {
            OptionSet.Refuse(
                parsed,
                "needs a Huggins or area-frame model with no imputation: only those give each record one weight",
                "--records-out"
            );
        }
        BootstrapResult? resampled = null;
        if (resamples && fit.Status == FitStatus.Estimated)
        {
            Bootstrap bootstrap = intervals
                .Create(parsed, fit.PrefersSimulation, usual, by(parsed), sums(parsed))
                .With(seed(parsed) ?? 1, threads(parsed));
            resampled = Terminal.Track("Bootstrap", progress =>
                bootstrap.Run(fit, progress, Terminal.CancellationToken)
            );
        }

        var findings = new Findings(
            fit,
            resampled,
            intervals.Level(parsed),
            intervals.Method(parsed),
            by(parsed),
            sums(parsed)
        );
        IReadOnlyList<ImputationCheck> checks = checkImputation(parsed)
            ? Terminal.Track("Checking", progress =>
                ((MultipleImputation)model).CrossValidate(
                    captures,
                    progress: progress,
                    cancellationToken: Terminal.CancellationToken
                )
            )
            : [];
        WriteFiles(parsed, findings);
        Terminal.Output.WriteLine(
            json(parsed)
                ? JsonOutput.Of(findings, checks)
                : string.Join(
                    "\n\n",
                    [
                        Summary.Of(fit, findings.Interval, []) + (resampled is null ? "" : "\n" + resampled.Describe()),
                        .. findings.Tables().Select(Show.Table),
                        .. checks.Select(check => $"Imputation check of {check}"),
                    ]
                )
        );
        Terminal.Warn(findings.Warnings);
        return fit.Status == FitStatus.Estimated ? ExitCode.Success : ExitCode.NoEstimate;
    }

    private PopulationModel Impute(ParseResult parsed, PopulationModel model) =>
        imputations(parsed) is { } count
            ? new MultipleImputation(model)
            {
                Imputations = count,
                Seed = seed(parsed) ?? 1,
                Auxiliary =
                [
                    .. OptionSet.Split(auxiliary(parsed)).Concat(sums(parsed)).Append(by(parsed)).OfType<string>(),
                ],
            }
            : model;

    private void Check(ParseResult parsed, bool resamples)
    {
        intervals.Check(parsed);
        if (imputations(parsed) is null)
            OptionSet.Refuse(parsed, "needs --impute", "--impute-with", "--check-imputation");
        if (!resamples && imputations(parsed) is null)
            OptionSet.Refuse(parsed, "has no effect without a bootstrap or --impute", "--seed");
        if (by(parsed) is null)
            OptionSet.Refuse(parsed, "needs --by", "--groups-out");
        OutputFile.CheckAll([parsed.GetValue(file)!], reportPath(parsed), recordsPath(parsed), groupsPath(parsed));
    }

    // Apart from the rest, so that a run with no report never loads the plotting library.
    private void WriteReport(ParseResult parsed, Findings findings, string path) =>
        new HtmlReport(findings.Fit)
        {
            Bootstrap = findings.Bootstrap,
            Level = intervals.Level(parsed),
            Interval = intervals.Method(parsed),
            By = by(parsed),
            Sums = sums(parsed),
            Command = string.Join(' ', parsed.Tokens.Select(token => ShellWord(token.Value)).Prepend("caprec")),
        }.Save(path);

    private static string ShellWord(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-_.,/:=+".Contains(c, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private void WriteFiles(ParseResult parsed, Findings findings)
    {
        if (reportPath(parsed) is { } report)
            WriteReport(parsed, findings, report);
        if (findings.Fit.Status != FitStatus.Estimated)
        {
            foreach (string path in new[] { recordsPath(parsed), groupsPath(parsed) }.OfType<string>())
                Terminal.Error.WriteLine($"caprec: {path} was not written, because there is no estimate.");
            return;
        }

        if (recordsPath(parsed) is { } records)
            ResultFile.WriteRecords(records, (RecordFit)findings.Fit);
        if (groupsPath(parsed) is { } groups)
            ResultFile.WriteGroups(groups, findings);
    }
}
