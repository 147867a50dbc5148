using System.CommandLine;
using CaptureRecapture.IO;

namespace CaptureRecapture.Cli;

/// <summary>The options that say where an analysis's result goes, and the printing of it.</summary>
internal sealed class OutputOptions(OptionSet options, bool hasDraws)
{
    private readonly OptionValue<bool> json = options.Flag("--json", "Print one JSON object instead of the summary.");
    private readonly ReportOptions report = new(options);
    private readonly OptionValue<string?> recordsPath = options.Text(
        "--records-out",
        "FILE",
        "Write each record's probabilities and weight as CSV."
    );
    private readonly OptionValue<string?> groupsPath = options.Text(
        "--groups-out",
        "FILE",
        "Write the --by table, or else that of the strata, as CSV."
    );
    private readonly OptionValue<string?> drawsPath = hasDraws
        ? options.Text("--draws-out", "FILE", "Write draws from the posterior as CSV.")
        : _ => null;

    public bool WantsJson(ParseResult parsed) => json(parsed);

    public void CheckPaths(ParseResult parsed, string[] inputs)
    {
        string?[] outputs = [report.Path(parsed), recordsPath(parsed), groupsPath(parsed), drawsPath(parsed)];
        OutputFiles.Check(outputs, inputs);
    }

    /// <summary>Prints the result, and then writes the files. False if any of those could not be written.</summary>
    public bool Write(ParseResult parsed, AnalysisResult result, Terminal terminal)
    {
        terminal.Output.WriteLine(json(parsed) ? result.ToJson() : result.ToSummary());
        terminal.Warn(result.Warnings);

        var files = new OutputFiles(terminal);
        bool hasEstimate = result.Fit.Status == FitStatus.Estimated;
        WriteTable(recordsPath(parsed), ResultFile.WriteRecords, hasEstimate);
        WriteTable(groupsPath(parsed), ResultFile.WriteGroups, hasEstimate || result.By is null);
        WriteTable(drawsPath(parsed), ResultFile.WriteDraws, HasDraws(result));
        files.Write(report.Path(parsed), path => report.Write(parsed, result, path));
        return files.AllWritten;

        void WriteTable(string? path, Action<string, AnalysisResult> write, bool exists)
        {
            if (exists)
                files.Write(path, target => write(target, result));
            else if (path is not null)
                terminal.Error.WriteLine($"caprec: {path} was not written, because there is no estimate.");
        }
    }

    private static bool HasDraws(AnalysisResult result) =>
        result.Fit is { Status: FitStatus.Estimated } or LatentClassFit { Chains.Count: > 0 }
        || result.Strata.Values.Any(HasDraws);
}
