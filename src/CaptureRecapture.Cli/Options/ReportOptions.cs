using System.CommandLine;
using CaptureRecapture.Reports;

namespace CaptureRecapture.Cli;

/// <summary>The options of the HTML report, and the writing of it.</summary>
internal sealed class ReportOptions(OptionSet options)
{
    private readonly OptionValue<string?> path = options.Text(
        "--report",
        "FILE.html",
        "Write a self-contained HTML report."
    );
    private readonly OptionValue<string?> title = options.Text("--title", "TEXT", "The report's title.");

    public string? Path(ParseResult parsed)
    {
        if (path(parsed) is null)
            OptionSet.Refuse(parsed, "needs --report", "--title");
        return path(parsed);
    }

    /// <summary>It is apart from the rest, so that a run with no report never loads that library.</summary>
    public void Write(ParseResult parsed, AnalysisResult result, string target)
    {
        IEnumerable<string> words = parsed.Tokens.Select(token => Words.ForShell(token.Value));
        var report = new HtmlReport(result)
        {
            Title = title(parsed) ?? new HtmlReport(result).Title,
            Command = $"caprec {string.Join(' ', words)}",
        };
        report.Save(target);
    }
}
