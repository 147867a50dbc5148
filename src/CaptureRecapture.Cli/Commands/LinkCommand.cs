using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CaptureRecapture.IO;
using CaptureRecapture.Linkage;

namespace CaptureRecapture.Cli;

internal sealed class LinkCommand : ExplainedCommand
{
    private static readonly JsonSerializerOptions JsonStyle = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly Terminal terminal;

    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Two or more lists of records. Each list is named after its file.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly FieldOptions fields;
    private readonly OptionValue<string[]> keys;
    private readonly OptionValue<string[]> renames;
    private readonly OptionValue<string[]> blocks;
    private readonly OptionValue<string[]> deduplicate;
    private readonly OptionValue<string?> output;
    private readonly OptionValue<string?> pairs;
    private readonly OptionValue<string?> review;
    private readonly OptionValue<double?> doubt;
    private readonly OptionValue<string?> decisions;
    private readonly OptionValue<string?> truth;
    private readonly OptionValue<string?> train;
    private readonly OptionValue<double?> threshold;
    private readonly LinkedEstimateOptions estimate;
    private readonly OptionValue<int?> seed;
    private readonly OptionValue<int?> threads;
    private readonly OptionValue<bool> json;
    private readonly FileOptions file;

    public LinkCommand(Terminal terminal)
        : base(
            "link",
            "Links lists that share no identifier into a file that the other commands read, or on to an estimate.",
            "police.csv clinic.csv --compare first:name --compare last:name --compare born:date --out linked.csv"
        )
    {
        this.terminal = terminal;
        Add(files);
        var options = new OptionSet(this);
        fields = new FieldOptions(options);
        keys = options.Repeated(
            "--key",
            "A,B",
            "Link instead on exact agreement of these columns; the rules are tried in order."
        );
        renames = options.Repeated("--rename", "OLD=NEW", "A column's new name, in whichever files have it.");
        threshold = options.Number("--threshold", "P", "The least probability of a link; 0.5 by default.");
        output = options.Text(
            "--out",
            "FILE",
            "Write one row for each individual, with a column for each list and its row there."
        );
        pairs = options.Text("--pairs", "FILE", "Write the accepted links: list1,row1,list2,row2,probability.");
        review = options.Text("--review", "FILE", "Write the doubtful pairs side by side, for a person to decide.");
        doubt = options.Number(
            "--review-doubt",
            "P",
            "The least chance of a wrong call at which a pair is written; 0.05 by default."
        );
        decisions = options.Text("--decisions", "FILE", "Read a review back, with yes or no in its decision column.");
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
        estimate = new LinkedEstimateOptions(options);
        seed = options.Integer("--seed", "S", "The seed; 1 by default.");
        threads = options.Integer("--threads", "T", "The most threads to use. The result does not depend on it.");
        json = options.Flag("--json", "Print one JSON object instead of the summary.");
        file = new FileOptions(options, readsMark: false);
        Essentials = ["--compare", "--key", "--out", "--estimate", "--json"];
        Topics =
        [
            new("Fields", ["--rename", .. FieldOptions.OfProbabilities, "--date-order"]),
            new("Links", "--threshold", "--block", "--deduplicate", "--train", "--truth", "--pairs"),
            new("Review", "--review", "--review-doubt", "--decisions"),
            new("With --estimate", LinkedEstimateOptions.OfEstimates),
        ];
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string[] paths = parsed.GetValue(files)!;
        FieldComparison[] compared = fields.Read(parsed, terminal.CancellationToken);
        Analysis? analysis = estimate.Read(parsed, Seed(parsed), threads(parsed));
        Linker linker = CreateLinker(parsed, compared, estimates: analysis is not null);
        CheckOutputs(parsed, paths);

        IEnumerable<string> columns = compared
            .Select(field => field.Column)
            .Union(keys(parsed).SelectMany(Words.Split))
            .Union(linker.Renames.Keys);
        ReadOptions format = file.Read(parsed, threads(parsed), [.. columns]);
        RecordTable[] lists = Array.ConvertAll(paths, path => Read(path, format));
        LinkageResult linkage = terminal.Track("Linking", progress =>
            linker.Link(lists, progress, terminal.CancellationToken)
        );
        LinkageQuality? quality = truth(parsed) is { } column ? linkage.Evaluate(column) : null;
        AnalysisResult? result = analysis is null
            ? null
            : terminal.Track("Estimating", progress =>
                linkage.Analyse(analysis, estimate.Draws(parsed), Seed(parsed), progress, terminal.CancellationToken)
            );

        terminal.Output.WriteLine(json(parsed) ? Json(linkage, quality, result) : Text(linkage, quality, result));
        terminal.Warn(result?.Warnings ?? linkage.Warnings);

        var written = new OutputFiles(terminal);
        written.Write(output(parsed), path => ResultFile.WriteTable(path, linkage.ToTable()));
        written.Write(pairs(parsed), path => ResultFile.WriteTable(path, linkage.ToPairTable()));
        written.Write(review(parsed), path =>
            ResultFile.WriteTable(path, linkage.ToReviewTable(doubt(parsed) ?? 0.05))
        );
        written.Write(estimate.Report.Path(parsed), path => estimate.Report.Write(parsed, result!, path));
        if (!written.AllWritten)
            return ExitCode.BadInput;
        return result is null || result.Fit.Status == FitStatus.Estimated ? ExitCode.Success : ExitCode.NoEstimate;
    }

    private static string Text(LinkageResult linkage, LinkageQuality? quality, AnalysisResult? result)
    {
        string links = quality is null ? linkage.ToSummary() : $"{linkage.ToSummary()}\n{quality}";
        return result is null ? links : $"{links}\n\n{result.ToSummary()}";
    }

    private static string Json(LinkageResult linkage, LinkageQuality? quality, AnalysisResult? result)
    {
        if (result is null)
            return linkage.ToJson(quality);

        JsonNode both = JsonNode.Parse(linkage.ToJson(quality))!;
        both["estimate"] = JsonNode.Parse(result.ToJson());
        return both.ToJsonString(JsonStyle);
    }

    private int Seed(ParseResult parsed) => seed(parsed) ?? 1;

    private RecordTable Read(string path, ReadOptions? format) =>
        path == "-"
            ? CaptureFile.ReadRecords(terminal.OpenInput(), "input", format, terminal.CancellationToken)
            : CaptureFile.ReadRecords(path, format, terminal.CancellationToken);

    private void CheckOutputs(ParseResult parsed, string[] paths)
    {
        if (review(parsed) is null)
            OptionSet.Refuse(parsed, "needs --review", "--review-doubt");

        string?[] outputs = [output(parsed), pairs(parsed), review(parsed), estimate.Report.Path(parsed)];
        string?[] inputs = [.. paths, decisions(parsed), .. fields.InputPaths(parsed)];
        OutputFiles.Check(outputs, [.. inputs.OfType<string>()]);

        // Running the same command again must not wipe out a person's work.
        if (review(parsed) is { } path && HasDecisions(path))
        {
            throw new ArgumentException(
                $"{path} has decisions in it. Read them with --decisions {path}, and give --review another file."
            );
        }
    }

    private bool HasDecisions(string path)
    {
        try
        {
            return File.Exists(path)
                && Read(path, null)
                    .Columns.Any(column => column.Name == "decision" && column.MissingCount < column.Length);
        }
        catch (CaptureDataException)
        {
            // It is no table, and so no review.
            return false;
        }
    }

    private Dictionary<string, string> Renames(ParseResult parsed)
    {
        Dictionary<string, string> names = [];
        foreach ((string old, string name) in renames(parsed).Select(text => Words.Pair("--rename", text)))
        {
            if (!names.TryAdd(old, name))
                throw new ArgumentException($"--rename names '{old}' twice.");
        }
        return names;
    }

    private Linker CreateLinker(ParseResult parsed, FieldComparison[] compared, bool estimates)
    {
        if (keys(parsed).Length > 0)
            OptionSet.Refuse(parsed, "cannot go with --key", "--compare");

        // One exact field is a key.
        string[][] rules = compared is [{ Kind: FieldKind.Exact } only]
            ?
            [
                [only.Column],
            ]
            : [.. keys(parsed).Select(Words.Split)];
        if (rules.Length > 0)
        {
            string[] idle =
            [
                "--threshold",
                "--block",
                "--train",
                "--review",
                "--decisions",
                "--draws",
                .. FieldOptions.OfProbabilities,
            ];
            OptionSet.Refuse(
                parsed,
                "applies only to probabilistic linkage, which compares two fields or more",
                estimates ? idle : [.. idle, "--seed"]
            );
            return new DeterministicLinker(rules) { Deduplicate = deduplicate(parsed), Renames = Renames(parsed) };
        }

        if (compared.Length == 0)
            throw new ArgumentException("Name the fields to compare with --compare COL:KIND, or a key with --key.");

        return new ProbabilisticLinker(compared)
        {
            Threshold = threshold(parsed) ?? 0.5,
            BlockingKeys = [.. blocks(parsed).Select(Words.Split)],
            Deduplicate = deduplicate(parsed),
            Renames = Renames(parsed),
            TrainingColumn = train(parsed),
            Decisions = decisions(parsed) is { } path ? Read(path, null) : null,
            Seed = Seed(parsed),
            Threads = threads(parsed),
        };
    }
}
