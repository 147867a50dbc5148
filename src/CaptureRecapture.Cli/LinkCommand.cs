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
    private readonly Func<ParseResult, string[]> compare;
    private readonly Func<ParseResult, string[]> keys;
    private readonly Func<ParseResult, string[]> aliases;
    private readonly Func<ParseResult, string[]> blocks;
    private readonly Func<ParseResult, string[]> deduplicate;
    private readonly Func<ParseResult, string?> output;
    private readonly Func<ParseResult, string?> pairs;
    private readonly Func<ParseResult, string?> truth;
    private readonly Func<ParseResult, string?> train;
    private readonly Func<ParseResult, double?> threshold;
    private readonly Func<ParseResult, DateOrder?> dateOrder;
    private readonly Func<ParseResult, int?> seed;
    private readonly Func<ParseResult, int?> threads;
    private readonly Func<ParseResult, bool> json;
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

    private static string Json(LinkageResult result, LinkageQuality? quality) =>
        JsonWriter.Write(json =>
        {
            json.Warnings(result.Warnings)
                .Number("observed", result.Data.Observed)
                .Number("links", result.Links.Count)
                .Number("threshold", result.Threshold)
                .Data(result.Data);
            json.Objects("grades", result.Grades, grade =>
                json.Text("column", grade.Column)
                    .Text("grade", grade.Grade)
                    .Number("matchProbability", grade.MatchProbability)
                    .Number("nonMatchProbability", grade.NonMatchProbability)
            );
            if (quality is not null)
            {
                json.Object("quality", _ =>
                    json.Number("precision", quality.Precision)
                        .Number("recall", quality.Recall)
                        .Number("f1", quality.F1)
                );
            }
        });

    private int Run(ParseResult parsed)
    {
        string[] paths = parsed.GetValue(files)!;
        if (Array.Find(paths, path => path.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
            throw new ArgumentException($"There is no option {Show.Quote(unknown)}. See caprec link --help.");
        FieldComparison[] fields = Fields(parsed);
        Linker linker = CreateLinker(parsed, fields);
        OutputFile.CheckAll(paths, output(parsed), pairs(parsed));
        string[] expected =
        [
            .. fields.Select(field => field.Column).Concat(keys(parsed).SelectMany(OptionSet.Split)).Distinct(),
        ];
        RecordTable[] lists =
        [
            .. paths.Select(path =>
                path == "-"
                    ? CaptureFile.ReadRecords(terminal.OpenInput(), "input", file.Read(parsed))
                    : CaptureFile.ReadRecords(path, file.Read(parsed), expected)
            ),
        ];

        LinkageResult result = terminal.Track("Linking", progress =>
            linker.Link(lists, progress, terminal.CancellationToken)
        );
        LinkageQuality? quality = truth(parsed) is { } column ? result.Evaluate(column) : null;
        if (output(parsed) is { } linked)
            ResultFile.WriteData(linked, result.Data);
        if (pairs(parsed) is { } accepted)
        {
            IReadOnlyList<RecordLink> links = result.Links;
            ResultFile.Write(
                accepted,
                paths,
                links.Count,
                [
                    ("list1", i => links[i].FirstList),
                    ("row1", i => links[i].FirstRow + 1),
                    ("list2", i => links[i].SecondList),
                    ("row2", i => links[i].SecondRow + 1),
                    ("probability", i => links[i].Probability),
                ]
            );
        }

        terminal.Output.WriteLine(
            json(parsed) ? Json(result, quality) : result.Describe() + (quality is null ? "" : $"\n{quality}")
        );
        terminal.Warn(result.Warnings);
        return ExitCode.Success;
    }

    private FieldComparison[] Fields(ParseResult parsed)
    {
        ILookup<string, string> others = aliases(parsed)
            .Select(text => OptionSet.Pair("--alias", text))
            .ToLookup(pair => pair.Name, pair => pair.Value, StringComparer.OrdinalIgnoreCase);
        FieldComparison[] fields =
        [
            .. compare(parsed)
                .Select(text =>
                    text.LastIndexOf(':') is > 0 and var colon
                        ? new FieldComparison(
                            text[..colon],
                            OptionSet.Member<FieldKind>("The KIND of --compare", text[(colon + 1)..])
                        )
                        {
                            AliasColumns = [.. others[text[..colon]]],
                            DayFirst = dateOrder(parsed) is { } order ? order == DateOrder.DayFirst : null,
                        }
                        : throw new ArgumentException(
                            $"--compare needs COL:KIND, such as surname:name, but got {Show.Quote(text)}."
                        )
                ),
        ];
        if (
            others
                .Select(group => group.Key)
                .Except(fields.Select(field => field.Column), StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault() is
            { } stray
        )
        {
            throw new ArgumentException($"--alias names {Show.Quote(stray)}, which is not a compared column.");
        }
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
            : [.. keys(parsed).Select(OptionSet.Split)];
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

        return fields.Length == 0
            ? throw new ArgumentException("Name the fields to compare with --compare COL:KIND, or a key with --key.")
            : new ProbabilisticLinker(fields)
            {
                Threshold = threshold(parsed) ?? 0.5,
                BlockingKeys = [.. blocks(parsed).Select(OptionSet.Split)],
                Deduplicate = deduplicate(parsed),
                TrainingColumn = train(parsed),
                Seed = seed(parsed) ?? 1,
                Threads = threads(parsed),
            };
    }
}
