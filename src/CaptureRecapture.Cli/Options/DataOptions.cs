using System.CommandLine;
using CaptureRecapture.IO;

namespace CaptureRecapture.Cli;

/// <summary>The options that say where the captures are in a file.</summary>
internal sealed class DataOptions(OptionSet options)
{
    private readonly OptionValue<string?> lists = options.Text(
        "--lists",
        "A,B",
        "The list columns, in order of time if that matters."
    );
    private readonly OptionValue<string?> count = options.Text(
        "--count",
        "COL",
        "The column of counts; otherwise each row is one individual."
    );
    private readonly OptionValue<bool> noCount = options.Flag(
        "--no-count",
        "Each row is one individual, although a column is named like a count."
    );
    private readonly OptionValue<string?> history = options.Text(
        "--history",
        "COL",
        "A column of histories such as 0110. One named ch is found by itself."
    );
    private readonly OptionValue<int?> occasions = options.Integer(
        "--occasions",
        "N",
        "The length of a history whose leading zeros were lost."
    );
    private readonly OptionValue<string?> id = options.Text(
        "--id",
        "COL",
        "For one row for each capture: the individual."
    );
    private readonly OptionValue<string?> listColumn = options.Text(
        "--list-column",
        "COL",
        "For one row for each capture: the list."
    );
    private readonly OptionValue<string?> caught = options.Text(
        "--caught",
        "COL",
        "For one row for each individual and occasion: whether it was caught."
    );
    private readonly OptionValue<bool> nonBlank = options.Flag(
        "--nonblank",
        "A list's cell is a capture if it holds anything, such as an id."
    );
    private readonly OptionValue<string[]> merge = options.Repeated("--merge", "NAME=A,B", "Merge lists into one.");
    private readonly FileOptions file = new(options, readsMark: true);

    public CaptureData Read(ParseResult parsed, string path, string[] impliedLists, Terminal terminal)
    {
        var layout = new CaptureLayout
        {
            Lists = lists(parsed) is { } given ? Words.Split(given) : impliedLists,
            Count = count(parsed),
            NoCount = noCount(parsed),
            History = history(parsed),
            Occasions = occasions(parsed),
            Id = id(parsed),
            ListColumn = listColumn(parsed),
            Caught = caught(parsed),
            NonBlank = nonBlank(parsed),
        };
        ReadOptions format = file.Read(parsed);
        CaptureData data =
            path == "-"
                ? CaptureFile.Read(terminal.OpenInput(), layout, format, terminal.CancellationToken)
                : CaptureFile.Read(path, layout, format, terminal.CancellationToken);
        foreach (string text in merge(parsed))
        {
            (string name, string merged) = Words.Pair("--merge", text);
            data = data.MergeLists(name, Words.Split(merged));
        }

        return data;
    }
}
