using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CaptureRecapture.IO;

/// <summary>
/// Reads MARK's .inp: records of a history, a frequency for each group and then covariates, ended by semicolons.
/// The groups become the factor <c>group</c>, and the covariates are named cov1, cov2…, unless the commands of a run
/// file name them. A dot is an occasion that was not surveyed, and a negative frequency a loss on capture.
/// </summary>
internal static partial class MarkFile
{
    public static bool Recognises(InputFile file, ReadRequest request)
    {
        if (file.UnpackedName.EndsWith(".inp", StringComparison.OrdinalIgnoreCase))
            return true;
        bool couldBe = request.Options.Delimiter is null && file.Head.AsSpan().Contains((byte)';');
        return couldBe && Opening().IsMatch(TextDecoder.Head(file));
    }

    public static CaptureData Read(InputFile file, ReadRequest request)
    {
        CaptureLayout layout = request.Layout!;
        string source = file.Origin.Source;
        if (layout.Given.Except(["Lists", "Occasions", "NotSurveyed", "Losses"]).Any())
        {
            throw new CaptureDataException(
                $"{source} is a MARK file, which has its own histories and counts. "
                    + $"Name no columns; {OptionNames.Of("CaptureLayout.Lists")} can choose occasions by number."
            );
        }

        var commands = new MarkCommands(source);
        List<Entry> entries = Parse(ReadText(file, request), commands, source, request);
        List<AnalysisWarning> warnings = commands.Check(entries.Count, entries[0].History.Length) is { } doubt
            ? [doubt]
            : [];
        int groups = request.Options.MarkGroups ?? commands.Groups ?? CountGroups(entries, source, warnings);
        int width = entries[0].Values.Length;
        if (groups > width)
        {
            throw new CaptureDataException(
                $"{source} is said to have {groups} groups, but its records have {Show.Count(width, "number")} after "
                    + "the history."
            );
        }

        List<(Entry Entry, int Group)> rows = Rows(entries, groups, source);
        List<Covariate> columns =
        [
            Covariate.FromText("ch", rows.Select(row => row.Entry.History)),
            Covariate.FromNumbers("freq", rows.Select(row => row.Entry.Values[row.Group])),
        ];
        if (groups > 1)
        {
            var all = new Covariate("group", [.. Enumerable.Range(0, groups)], commands.GroupNames(groups));
            columns.Add(all.Pick([.. rows.Select(row => row.Group)]));
        }
        string[] names = CovariateNames(commands, width - groups);
        foreach (int j in Enumerable.Range(groups, width - groups))
            columns.Add(Covariate.FromNumbers(names[j - groups], rows.Select(row => row.Entry.Values[j])));

        string note =
            $"Read as: MARK file with {Show.Count(groups, "group")} and {Show.Count(width - groups, "covariate")}";
        RowOrigin origin = file.Origin with { Numbers = [.. rows.Select(row => row.Entry.Line)] };
        var table = new RecordTable(source, [.. columns], origin, [.. warnings], [note]);
        return CaptureData.FromRecords(
            table,
            new CaptureLayout
            {
                History = "ch",
                Count = "freq",
                Lists = layout.Lists,
                Occasions = layout.Occasions,
                NotSurveyed = layout.NotSurveyed ?? ".",
                Losses = true,
            }
        );
    }

    private static string[] CovariateNames(MarkCommands commands, int count)
    {
        string[] given = commands.CovariateNames;
        bool areUsable = given.Length == count && Names.Repeated([.. given, "ch", "freq", "group"]) is null;
        return areUsable ? given : Vectors.Generate(count, j => $"cov{j + 1}");
    }

    private static string ReadText(InputFile file, ReadRequest request)
    {
        string ReadAll(Encoding encoding, AnalysisWarning[] warnings)
        {
            using StreamReader reader = TextDecoder.Open(file, encoding);
            return reader.ReadToEnd();
        }

        // The file has no header, so no names can show its code page.
        return TextDecoder.Decode(file, request with { ExpectedColumns = [] }, ReadAll);
    }

    // A row for each group that a record has anybody in.
    private static List<(Entry Entry, int Group)> Rows(List<Entry> entries, int groups, string source)
    {
        List<(Entry Entry, int Group)> rows = [];
        foreach (Entry entry in entries)
        {
            for (int group = 0; group < groups; group++)
            {
                double frequency = entry.Values[group];
                if (!double.IsInteger(frequency))
                {
                    throw new CaptureDataException(
                        $"Line {entry.Line} of {source} has the frequency {Show.Exact(frequency)}. "
                            + "A frequency must be a whole number."
                    );
                }

                if (frequency != 0 || groups == 1)
                    rows.Add((entry, group));
            }
        }

        return rows;
    }

    private static List<Entry> Parse(string text, MarkCommands commands, string source, ReadRequest request)
    {
        List<Entry> entries = [];
        foreach ((int line, List<string> words) in MarkScanner.Records(text, source))
        {
            request.CancellationToken.ThrowIfCancellationRequested();
            if (commands.Take(line, words))
                continue;

            Entry first = entries.FirstOrDefault() ?? new Entry(line, words[0], new double[words.Count - 1]);
            if (words.Count < 2 || words.Count > RowCursor.MostColumns)
            {
                throw new CaptureDataException(
                    $"The record in line {line} of {source} must have a history, a frequency, and at most "
                        + $"{Show.Count(RowCursor.MostColumns)} columns."
                );
            }
            if (words.Count != first.Values.Length + 1 || words[0].Length != first.History.Length)
            {
                throw new CaptureDataException(
                    $"The record in line {line} of {source} has {Show.Count(words[0].Length, "occasion")} and "
                        + $"{Show.Count(words.Count - 1, "number")}, but that in line {first.Line} has "
                        + $"{first.History.Length} and {first.Values.Length}. Look for a missing semicolon."
                );
            }

            double Number(string word)
            {
                if (request.Missing.Contains(word))
                    return double.NaN;
                if (!double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
                {
                    throw new CaptureDataException(
                        $"Line {line} of {source} has {Show.Quote(word)} where a number is needed."
                    );
                }
                return value;
            }

            entries.Add(new Entry(line, words[0], [.. words.Skip(1).Select(Number)]));
        }

        if (entries.Count == 0)
            throw new CaptureDataException($"{source} has no capture histories.");
        if (entries.Count == 1 && commands.Groups is null && entries[0].Values.Length > 2)
            throw new CaptureDataException($"{source} is one long record. End each with a semicolon.");
        return entries;
    }

    // The file does not say where the frequencies end and the covariates begin.
    private static int CountGroups(List<Entry> entries, string source, List<AnalysisWarning> warnings)
    {
        // Only the leading columns of whole numbers can be frequencies.
        int width = entries[0].Values.Length;
        int whole = 0;
        while (whole < width && entries.TrueForAll(entry => double.IsInteger(entry.Values[whole])))
            whole++;
        int exclusive = ExclusiveColumns(entries, whole);

        // Certain if no more whole numbers could be frequencies, and near it if each record is one animal in one group.
        bool tabulated = entries.DistinctBy(entry => entry.History).Count() == entries.Count;
        bool IsOneAnimal(Entry entry)
        {
            double animals = entry.Values.Take(exclusive).Sum(Math.Abs);
            return animals == 1 || (animals == 0 && !tabulated);
        }

        if (exclusive >= whole || entries.TrueForAll(IsOneAnimal))
            return exclusive;

        string option = OptionNames.Of("ReadOptions.MarkGroups");
        if (whole < width || !tabulated)
        {
            throw new CaptureDataException(
                $"The first {whole} numbers after each history in {source} could be group frequencies or covariates. "
                    + $"Give the number of groups with {option}."
            );
        }
        warnings.Add(
            new AnalysisWarning(
                "mark-groups",
                $"Each history stands once in {source}, so all {whole} numbers after it were read as group "
                    + "frequencies.",
                $"If some are covariates, give the number of groups with {option}."
            )
        );
        return whole;
    }

    // How many of the leading columns are such that no record has anybody in two of them.
    private static int ExclusiveColumns(List<Entry> entries, int whole)
    {
        static bool IsZeroOrFirst(Entry entry, int column) =>
            entry.Values[column] == 0 || !entry.Values.AsSpan(0, column).ContainsAnyExcept(0.0);

        int exclusive = 1;
        while (exclusive < whole && entries.TrueForAll(entry => IsZeroOrFirst(entry, exclusive)))
            exclusive++;

        // A column of zeros before the covariates is more likely one of them than an empty group.
        bool hasCovariates = exclusive < entries[0].Values.Length;
        while (hasCovariates && exclusive > 1 && entries.TrueForAll(entry => entry.Values[exclusive - 1] == 0))
            exclusive--;
        return exclusive;
    }

    // A comment, a command, or a history with some numbers and a semicolon.
    [GeneratedRegex(@"\A\s*(/\*|(?i:proc\s+(title|chmatrix)\b)|[01.]{2,}([ \t]+[-0-9.]+)+[ \t]*;[ \t]*(\r|\n|/\*|\z))")]
    private static partial Regex Opening();

    private sealed record Entry(int Line, string History, double[] Values);
}
