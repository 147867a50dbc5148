using System.CommandLine;
using CaptureRecapture.IO;
using CaptureRecapture.Linkage;

namespace CaptureRecapture.Cli;

internal sealed class LinkCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Two or more lists of records. Each list is named after its file.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly OptionValue<string[]> compare;
    private readonly OptionValue<string[]> keys;
    private readonly OptionValue<string[]> aliases;
    private readonly OptionValue<string[]> blocks;
    private readonly OptionValue<string[]> deduplicate;
    private readonly OptionValue<string?> output;
    private readonly OptionValue<string?> pairs;
    private readonly OptionValue<string?> truth;
    private readonly OptionValue<string?> train;
    private readonly OptionValue<double?> threshold;
    private readonly OptionValue<DateOrder?> dateOrder;
    private readonly OptionValue<int?> seed;
    private readonly OptionValue<int?> threads;
    private readonly OptionValue<bool> json;
    private readonly FileOptions file;

    public LinkCommand(Terminal terminal)
        : base(
            "link",
            "Links lists that share no identifier into a file that the other commands read.\n\nExample:\n"
                + "  caprec link police.csv clinic.csv --compare first:name --compare last:name --compare born:date "
                + "--out linked.csv"
        )
    {
        this.terminal = terminal;
        Add(files);
        var options = new OptionSet(this);
        compare = options.Repeated("--compare", "COL:KIND", "A field to compare, as name, exact, number or date.");
        keys = options.Repeated(
            "--key",
            "A,B",
            "Link instead on exact agreement of these columns; the rules are tried in order."
        );
        threshold = options.Number("--threshold", "P", "The least probability of a link; 0.5 by default.");
        output = options.Text("--out", "FILE", "Write one row for each individual, with a column for each list.");
        pairs = options.Text("--pairs", "FILE", "Write the accepted links: list1,row1,list2,row2,probability.");
        aliases = options.Repeated("--alias", "COL=OTHER", "Another column that may hold a compared field's value.");
        dateOrder = options.Choice<DateOrder>(
            "--date-order",
            "ORDER",
            "day-first or month-first, for dates such as 01/02/1990."
        );
        blocks = options.Repeated(
            "--block",
            "A,B",
            "Link only pairs that agree on these columns. By default keys are chosen for you."
        );
        deduplicate = options.Repeated(
            "--deduplicate",
            "LIST",
            "A list on which one individual may have several records."
        );
        truth = options.Text("--truth", "COL", "A column of true identities to score the links against.");
        train = options.Text("--train", "COL", "A column of true identities to learn the weights from.");
        seed = options.Integer("--seed", "S", "The seed; 1 by default.");
        threads = options.Integer("--threads", "T", "The most threads to use. The result does not depend on it.");
        json = options.Flag("--json", "Print one JSON object instead of the summary.");
        file = new FileOptions(options, readsMark: false);
        SetAction(Run);
    }

    private enum DateOrder
    {
        DayFirst,
        MonthFirst,
    }

    private int Run(ParseResult parsed)
    {
        string[] paths = parsed.GetValue(files)!;

        FieldComparison[] fields = Fields(parsed);
        Linker linker = CreateLinker(parsed, fields);
        string?[] outputs = [output(parsed), pairs(parsed)];
        OutputFiles.Check(outputs, paths);

        IEnumerable<string> columns = fields.Select(field => field.Column).Union(keys(parsed).SelectMany(Words.Split));
        ReadOptions format = file.Read(parsed, [.. columns]);
        RecordTable[] lists = Array.ConvertAll(paths, path => Read(path, format));

        LinkageResult result = terminal.Track("Linking", progress =>
            linker.Link(lists, progress, terminal.CancellationToken)
        );
        LinkageQuality? quality = truth(parsed) is { } column ? result.Evaluate(column) : null;
        terminal.Output.WriteLine(json(parsed) ? result.ToJson(quality) : result.ToSummary());
        if (quality is not null && !json(parsed))
            terminal.Output.WriteLine(quality);
        terminal.Warn(result.Warnings);

        var written = new OutputFiles(terminal);
        written.Write(output(parsed), path => ResultFile.WriteData(path, result.Data));
        written.Write(pairs(parsed), path => ResultFile.WriteTable(path, result.ToPairTable()));
        return written.AllWritten ? ExitCode.Success : ExitCode.BadInput;
    }

    private RecordTable Read(string path, ReadOptions format) =>
        path == "-"
            ? CaptureFile.ReadRecords(terminal.OpenInput(), "input", format, terminal.CancellationToken)
            : CaptureFile.ReadRecords(path, format, terminal.CancellationToken);

    private FieldComparison[] Fields(ParseResult parsed)
    {
        ILookup<string, string> others = aliases(parsed)
            .Select(text => Words.Pair("--alias", text))
            .ToLookup(pair => pair.Name, pair => pair.Value, StringComparer.OrdinalIgnoreCase);
        bool? dayFirst = dateOrder(parsed) is { } order ? order == DateOrder.DayFirst : null;

        FieldComparison Field(string text)
        {
            // The last colon, because a column's name may have one too.
            int colon = text.LastIndexOf(':');
            if (colon <= 0)
                throw new ArgumentException($"--compare needs COL:KIND, such as surname:name, but got '{text}'.");
            string column = text[..colon];
            FieldKind kind = Words.Member<FieldKind>("The KIND of --compare", text[(colon + 1)..]);
            return new FieldComparison(column, kind) { AliasColumns = [.. others[column]], DayFirst = dayFirst };
        }

        FieldComparison[] fields = Array.ConvertAll(compare(parsed), Field);
        IEnumerable<string> compared = fields.Select(field => field.Column);
        string? stray = others
            .Select(group => group.Key)
            .Except(compared, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault();
        if (stray is not null)
            throw new ArgumentException($"--alias names '{stray}', which is not a compared column.");
        if (fields.All(field => field.Kind != FieldKind.Date))
            OptionSet.Refuse(parsed, "needs a field compared as a date", "--date-order");
        return fields;
    }

    private Linker CreateLinker(ParseResult parsed, FieldComparison[] fields)
    {
        if (keys(parsed).Length > 0)
            OptionSet.Refuse(parsed, "cannot go with --key", "--compare");

        // One exact field is a key.
        string[][] rules = fields is [{ Kind: FieldKind.Exact } only]
            ?
            [
                [only.Column],
            ]
            : [.. keys(parsed).Select(Words.Split)];
        if (rules.Length > 0)
        {
            OptionSet.Refuse(
                parsed,
                "applies only to probabilistic linkage, which compares two fields or more",
                "--threshold",
                "--block",
                "--train",
                "--seed",
                "--alias"
            );
            return new DeterministicLinker(rules) { Deduplicate = deduplicate(parsed) };
        }

        if (fields.Length == 0)
            throw new ArgumentException("Name the fields to compare with --compare COL:KIND, or a key with --key.");
        return new ProbabilisticLinker(fields)
        {
            Threshold = threshold(parsed) ?? 0.5,
            BlockingKeys = [.. blocks(parsed).Select(Words.Split)],
            Deduplicate = deduplicate(parsed),
            TrainingColumn = train(parsed),
            Seed = seed(parsed) ?? 1,
            Threads = threads(parsed),
        };
    }
}
