using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace CaptureRecapture.IO;

/// <summary>
/// Reads MARK's .inp: records of a history, a frequency for each group and then covariates, ended by semicolons.
/// The groups become the factor <c>group</c>, and the covariates are named cov1, cov2….
/// </summary>
internal static partial class MarkFile
{
    public static bool Recognises(InputFile file, ReadRequest request) =>
        file.Origin.Source.EndsWith(".inp", StringComparison.OrdinalIgnoreCase)
        || (
            request.Options.Delimiter is null
            && file.Head.AsSpan().Contains((byte)';')
            && Opening().IsMatch(TextDecoder.Head(file))
        );

    public static CaptureData Read(InputFile file, ReadRequest request)
    {
        CaptureLayout layout = request.Layout!;
        string source = file.Origin.Source;
        if (
            layout.Count is not null
            || layout.NoCount
            || layout.History is not null
            || layout.Id is not null
            || layout.ListColumn is not null
        )
        {
            throw new CaptureDataException(
                $"{source} is a MARK file, which has its own histories and counts. "
                    + "Name no columns; Lists (--lists) can choose occasions by number."
            );
        }
        string text = TextDecoder.Decode(file, request with { ExpectedColumns = [] }, (encoding, _) =>
        {
            using StreamReader reader = TextDecoder.Open(file, encoding);
            return reader.ReadToEnd();
        });
        List<Entry> entries = Parse(text, source, new MissingValues(request.Options));
        List<AnalysisWarning> warnings = [];
        int groups = request.Options.MarkGroups ?? CountGroups(entries, source, warnings);
        int width = entries[0].Values.Length;
        if (groups > width)
        {
            throw new CaptureDataException(
                $"{source} is said to have {groups} groups, but its records have {Show.Count(width, "number")} after "
                    + "the history."
            );
        }

        List<(Entry Entry, int Group)> rows = [];
        foreach (Entry entry in entries)
        {
            for (int group = 0; group < groups; group++)
            {
                double frequency = entry.Values[group];
                if (frequency < 0 || !double.IsInteger(frequency))
                {
                    throw new CaptureDataException(
                        $"Line {entry.Line} of {source} has the frequency {Show.Exact(frequency)}. "
                            + (
                                frequency < 0
                                    ? "Negative frequencies (losses on capture) are not modelled. "
                                        + "Remove those animals and add their number to the estimate."
                                    : "A frequency must be a whole number."
                            )
                    );
                }

                if (frequency > 0 || groups == 1)
                    rows.Add((entry, group));
            }
        }

        Covariate[] columns =
        [
            Covariate.FromText("ch", rows.Select(row => row.Entry.History)),
            Covariate.FromNumbers("freq", rows.Select(row => row.Entry.Values[row.Group])),
            .. groups > 1
                ? [Covariate.FromNumbers("group", rows.Select(row => row.Group + 1.0)).AsFactor()]
                : Array.Empty<Covariate>(),
            .. Enumerable
                .Range(groups, width - groups)
                .Select(j => Covariate.FromNumbers($"cov{j - groups + 1}", rows.Select(row => row.Entry.Values[j]))),
        ];
        string note =
            $"Read as: MARK file with {Show.Count(groups, "group")} and {Show.Count(width - groups, "covariate")}";
        var table = new RecordTable(
            source,
            columns,
            file.Origin with
            {
                Numbers = [.. rows.Select(row => row.Entry.Line)],
            },
            [.. warnings],
            [note]
        );
        return CaptureData.FromRecords(
            table,
            new CaptureLayout
            {
                History = "ch",
                Count = "freq",
                Lists = layout.Lists,
                Occasions = layout.Occasions,
            }
        );
    }

    private static List<Entry> Parse(string text, string source, MissingValues missing)
    {
        List<Entry> entries = [];
        foreach ((int line, List<string> words) in Records(text, source))
        {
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

            double Number(string word) =>
                missing.Contains(word) ? double.NaN
                : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
                : throw new CaptureDataException(
                    $"Line {line} of {source} has {Show.Quote(word)} where a number is needed."
                );
            entries.Add(new Entry(line, words[0], [.. words.Skip(1).Select(Number)]));
        }

        return entries switch
        {
            [] => throw new CaptureDataException($"{source} has no capture histories."),
            [var only] when only.Values.Length > 2 => throw new CaptureDataException(
                $"{source} is one long record. End each with a semicolon."
            ),
            _ => entries,
        };
    }

    private static IEnumerable<(int Line, List<string> Words)> Records(string text, string source)
    {
        var word = new StringBuilder();
        List<string> words = [];
        for (int i = 0, line = 1, firstLine = 1, commentEnd = 0; i <= text.Length; i++)
        {
            // The end of the text stands in for a missing last semicolon.
            char c = i < text.Length ? text[i] : ';';
            if (i >= commentEnd && text.AsSpan(i).StartsWith("/*"))
            {
                commentEnd = text.IndexOf("*/", i + 2, StringComparison.Ordinal) is >= 0 and var close
                    ? close + 2
                    : throw new CaptureDataException($"The comment in line {line} of {source} is never closed.");
            }
            if (i >= commentEnd && c is not (';' or '\u001A') && !char.IsWhiteSpace(c))
            {
                firstLine = words.Count + word.Length == 0 ? line : firstLine;
                word.Append(c);
                continue;
            }

            if (word.Length > 0)
                words.Add(word.ToString());
            word.Clear();
            line += c == '\n' || (c == '\r' && !text.AsSpan(i).StartsWith("\r\n")) ? 1 : 0;
            if (i >= commentEnd && c == ';' && words.Count > 0)
            {
                yield return (firstLine, words);
                words = [];
            }
        }
    }

    // The file does not say where the frequencies end and the covariates begin.
    private static int CountGroups(List<Entry> entries, string source, List<AnalysisWarning> warnings)
    {
        int width = entries[0].Values.Length;
        int whole = 0;
        int exclusive = 1;
        while (whole < width && entries.TrueForAll(entry => double.IsInteger(entry.Values[whole])))
            whole++;
        while (
            exclusive < whole
            && entries.TrueForAll(entry =>
                entry.Values[exclusive] == 0 || !entry.Values.AsSpan(0, exclusive).ContainsAnyExcept(0.0)
            )
        )
        {
            exclusive++;
        }
        while (exclusive > 1 && entries.TrueForAll(entry => entry.Values[exclusive - 1] == 0) && exclusive < width)
            exclusive--;

        // Certain if no more whole numbers could be frequencies, and near it if each record is one animal in one group.
        bool tabulated = entries.DistinctBy(entry => entry.History).Count() == entries.Count;
        if (
            exclusive >= whole
            || entries.TrueForAll(entry =>
                entry.Values.Take(exclusive).Sum(Math.Abs) is var animals
                && (animals == 1 || (animals == 0 && !tabulated))
            )
        )
        {
            return exclusive;
        }
        if (whole < width || !tabulated)
        {
            throw new CaptureDataException(
                $"The first {whole} numbers after each history in {source} could be group frequencies or covariates. "
                    + "Give the number of groups as MarkGroups (--mark-groups)."
            );
        }
        warnings.Add(
            new AnalysisWarning(
                "mark-groups",
                $"Each history stands once in {source}, so all {whole} numbers after it were read as group "
                    + "frequencies.",
                "If some are covariates, give the number of groups (--mark-groups)."
            )
        );
        return whole;
    }

    [GeneratedRegex(@"\A\s*(/\*|[01.]{2,}([ \t]+[-0-9.]+)+[ \t]*;[ \t]*(\r|\n|/\*|\z))")]
    private static partial Regex Opening();

    private sealed record Entry(int Line, string History, double[] Values);
}
