using System.CommandLine;
using CaptureRecapture.IO;

namespace CaptureRecapture.Cli;

/// <summary>The options that say where the captures are in a file.</summary>
internal sealed class DataOptions(OptionSet options)
{
    private readonly Func<ParseResult, string?> lists = options.Text(
        "--lists",
        "A,B",
        "The list columns, in order of time if that matters."
    );
    private readonly Func<ParseResult, string?> count = options.Text(
        "--count",
        "COL",
        "The column of counts; otherwise each row is one individual."
    );
    private readonly Func<ParseResult, bool> noCount = options.Flag(
        "--no-count",
        "Each row is one individual, although a column is named like a count."
    );
    private readonly Func<ParseResult, string?> history = options.Text(
        "--history",
        "COL",
        "A column of histories such as 0110. One named ch is found by itself."
    );
    private readonly Func<ParseResult, int?> occasions = options.Integer(
        "--occasions",
        "N",
        "The length of a history whose leading zeros were lost."
    );
    private readonly Func<ParseResult, string?> id = options.Text(
        "--id",
        "COL",
        "For one row for each capture: the individual."
    );
    private readonly Func<ParseResult, string?> listColumn = options.Text(
        "--list-column",
        "COL",
        "For one row for each capture: the list."
    );
    private readonly Func<ParseResult, string[]> merge = options.Repeated(
        "--merge",
        "NAME=A,B",
        "Merge lists into one."
    );
    private readonly FileOptions file = new(options, readsMark: true);

    public CaptureData Read(ParseResult parsed, string path, string[] impliedLists, Terminal terminal)
    {
        var layout = new CaptureLayout
        {
            Lists = lists(parsed) is { } given ? OptionSet.Split(given) : impliedLists,
            Count = count(parsed),
            NoCount = noCount(parsed),
            History = history(parsed),
            Occasions = occasions(parsed),
            Id = id(parsed),
            ListColumn = listColumn(parsed),
        };
        CaptureData data =
            path == "-"
                ? CaptureFile.Read(terminal.OpenInput(), layout, file.Read(parsed))
                : CaptureFile.Read(path, layout, file.Read(parsed));
        return merge(parsed)
            .Select(text => OptionSet.Pair("--merge", text))
            .Aggregate(data, (merged, pair) => merged.MergeLists(pair.Name, OptionSet.Split(pair.Value)));
    }
}
