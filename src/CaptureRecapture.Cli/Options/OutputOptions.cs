using System.CommandLine;
using CaptureRecapture.IO;
using CaptureRecapture.Reports;

namespace CaptureRecapture.Cli;

/// <summary>The options that say where an analysis's result goes, and the printing of it.</summary>
internal sealed class OutputOptions(OptionSet options, bool hasDraws)
{
    private readonly OptionValue<bool> json = options.Flag("--json", "Print one JSON object instead of the summary.");
    private readonly OptionValue<string?> reportPath = options.Text(
        "--report",
        "FILE.html",
        "Write a self-contained HTML report."
    );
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
        string?[] outputs = [reportPath(parsed), recordsPath(parsed), groupsPath(parsed), drawsPath(parsed)];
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
        files.Write(reportPath(parsed), path => WriteReport(parsed, result, path));
        return files.AllWritten;

        void WriteTable(string? path, Action<string, AnalysisResult> write, bool exists)
        {
            if (exists)
                files.Write(path, target => write(target, result));
            else if (path is not null)
                terminal.Error.WriteLine($"caprec: {path} was not written, because there is no estimate.");
        }
    }

    /// <summary>It is apart from the rest, so that a run with no report never loads the plotting library.</summary>
    public static void WriteReport(ParseResult parsed, AnalysisResult result, string path)
    {
        IEnumerable<string> words = parsed.Tokens.Select(token => Words.ForShell(token.Value));
        new HtmlReport(result) { Command = $"caprec {string.Join(' ', words)}" }.Save(path);
    }

    private static bool HasDraws(AnalysisResult result) =>
        result.Fit is { Status: FitStatus.Estimated } or LatentClassFit { Chains.Count: > 0 }
        || result.Strata.Values.Any(HasDraws);
}
