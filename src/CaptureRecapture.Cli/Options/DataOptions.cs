using System.CommandLine;
using System.Text.RegularExpressions;
using CaptureRecapture.IO;

namespace CaptureRecapture.Cli;

/// <summary>The file, and the options that say where the captures are in it and which of them to use.</summary>
internal sealed class DataOptions(OptionSet options)
{
    /// <summary>The options that say which lists an individual is on.</summary>
    public static string[] OfHistories =>
        ["--lists", "--history", "--list-column", "--caught", "--nonblank", "--not-surveyed", "--losses"];

    private readonly OptionValue<string?> lists = options.Text(
        "--lists",
        "A,B",
        "The columns that say who is on each list, in order of time if that matters."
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
        "The length of a history whose leading zeros were lost; for one list, its occasions."
    );
    private readonly OptionValue<string?> id = options.Text(
        "--id",
        "COL",
        "For a file with a row for each capture or event: the individual."
    );
    private readonly OptionValue<string?> listColumn = options.Text(
        "--list-column",
        "COL",
        "With --id: the list or occasion of each capture."
    );
    private readonly OptionValue<string?> caught = options.Text(
        "--caught",
        "COL",
        "With --list-column, where misses have rows too: whether it was caught."
    );
    private readonly OptionValue<bool> nonBlank = options.Flag(
        "--nonblank",
        "A list's cell is a capture if it holds anything, such as an id."
    );
    private readonly OptionValue<string?> notSurveyed = options.Text(
        "--not-surveyed",
        "TEXT",
        "The mark of an occasion with no chance of capture, such as . or NA."
    );
    private readonly OptionValue<bool> losses = options.Flag("--losses", "A negative count is a loss on capture.");
    private readonly OptionValue<string?> times = options.Text(
        "--times",
        "COL",
        "For one list with repeats: how many times each individual is on it."
    );
    private readonly OptionValue<string[]> merge = options.Repeated("--merge", "NAME=A,B", "Merge lists into one.");
    private readonly OptionValue<string[]> conditions = options.Repeated(
        "--where",
        "CONDITION",
        "Keep the rows where it holds: year == 2019 & region != \"East\"."
    );
    private readonly OptionValue<string[]> definitions = options.Repeated(
        "--define",
        "NAME=EXPRESSION",
        "A new column: band=cut(age, c(-Inf, 35, 60, Inf))."
    );
    private readonly FileOptions file = new(options, readsMark: true);

    public Argument<string> File { get; } =
        new("FILE")
        {
            Description =
                "Delimited text, an Excel workbook, Parquet or a MARK .inp file, gzipped or not; - for standard input.",
        };

    /// <summary>Whether to guess the layout if none is given.</summary>
    public bool Guesses { get; init; }

    /// <summary>The options that give totals in place of a file, for a command that has them.</summary>
    public SummaryOptions? Summaries { get; set; }

    public CaptureData Read(ParseResult parsed, string[] impliedLists, Terminal terminal, int? threads = null)
    {
        if (parsed.GetValue(File) is not { } path)
            return Summaries!.Read(parsed, occasions(parsed));
        if (Summaries?.HasFrequencies(parsed) == true)
            throw new ArgumentException("--frequencies takes the place of a file. With one, use --times and --count.");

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
            NotSurveyed = notSurveyed(parsed),
            Losses = losses(parsed),
            Times = times(parsed),
            Catches = Summaries?.Catches(parsed),
            Recaptures = Summaries?.Recaptures(parsed),
            Releases = Summaries?.Releases(parsed),
            GuessIfEmpty = Guesses,
        };
        ReadOptions format = file.Read(parsed, threads);
        CaptureData data =
            path == "-"
                ? CaptureFile.Read(terminal.OpenInput(), layout, format, terminal.CancellationToken)
                : CaptureFile.Read(path, layout, format, terminal.CancellationToken);
        data = Derive(parsed, data);
        foreach (string text in merge(parsed))
        {
            (string name, string merged) = Words.Pair("--merge", text);
            data = data.MergeLists(name, Words.Split(merged));
        }

        return data;
    }

    // Filters come first, so that no column is made from rows that are not wanted; but one that names a new column must
    // wait for it.
    private CaptureData Derive(ParseResult parsed, CaptureData data)
    {
        (string Name, string Value)[] columns = [.. definitions(parsed).Select(text => Words.Pair("--define", text))];
        ILookup<bool, string> waits = conditions(parsed)
            .ToLookup(condition =>
                columns.Any(column =>
                    Regex.IsMatch(
                        condition,
                        $@"(?<![\w.]){Regex.Escape(column.Name)}(?![\w.])",
                        RegexOptions.IgnoreCase
                    )
                )
            );
        data = waits[false].Aggregate(data, (rows, condition) => rows.Where(condition));
        data = columns.Aggregate(data, (rows, column) => rows.Define(column.Name, column.Value));
        return waits[true].Aggregate(data, (rows, condition) => rows.Where(condition));
    }
}
