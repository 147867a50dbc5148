using System.Text;
using nietras.SeparatedValues;

namespace CaptureRecapture.IO;

/// <summary>
/// Writes CSV in UTF-8 that is safe to open in a spreadsheet: text that could be taken for a formula gets an apostrophe
/// in front. A failed write leaves any earlier file as it was, and a file that the data was read from is never
/// overwritten.
/// </summary>
public static class ResultFile
{
    /// <summary>Writes the data: a 1/0 column for each list, the counts if there are any, and the covariates.</summary>
    /// <param name="path">The file.</param>
    /// <param name="data">The data.</param>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteData(string path, CaptureData data) =>
        Write(path, data.Origin.Paths, data.RowCount, DataColumns(data));

    /// <summary>
    /// Writes each record with its row in the source, its capture probabilities, its inclusion probability and its
    /// weight.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="fit">A Huggins or area-frame fit that has an estimate.</param>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteRecords(string path, RecordFit fit) =>
        Write(
            path,
            fit.Data.Origin.Paths,
            fit.Data.RowCount,
            [
                .. DataColumns(fit.Data),
                ("source_row", row => fit.Data.SourceRowAt(row)),
                .. fit.Data.Lists.Select(
                    (list, k) => ("p_" + list, (Func<int, object?>)(row => fit.CaptureProbabilityAt(row, k)))
                ),
                ("inclusion_probability", row => fit.InclusionProbabilityAt(row)),
                ("population_weight", row => fit.WeightAt(row)),
            ]
        );

    /// <summary>
    /// Writes the subgroup table: each subgroup's observed number, total, standard error and interval.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="fit">A fit that has an estimate.</param>
    /// <param name="by">The covariate whose values are the subgroups.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="bootstrap">A bootstrap of the same subgroups, to take the intervals from.</param>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteGroups(
        string path,
        IPopulationFit fit,
        string by,
        double level = 0.95,
        BootstrapResult? bootstrap = null
    ) => WriteGroups(path, Findings.OfGroups(fit, by, level, bootstrap));

    internal static void WriteGroups(string path, Findings findings)
    {
        (string Name, PopulationEstimate Estimate, ConfidenceInterval? Interval)[] groups = findings.Groups;
        Write(
            path,
            findings.Fit.Data.Origin.Paths,
            groups.Length,
            [
                (findings.By!, i => groups[i].Name),
                ("observed", i => groups[i].Estimate.Observed),
                ("total", i => groups[i].Estimate.Total),
                ("standard_error", i => groups[i].Estimate.StandardError),
                ("lower", i => groups[i].Interval?.Lower),
                ("upper", i => groups[i].Interval?.Upper),
                ("level", i => groups[i].Interval?.Level),
                ("method", i => groups[i].Interval is { } interval ? Show.Kebab(interval.Method) : null),
            ]
        );
    }

    internal static void Write(
        string path,
        IEnumerable<string> inputs,
        int rows,
        (string Name, Func<int, object?> Value)[] columns
    ) => OutputFile.Write(path, inputs, stream =>
        {
            // The byte-order mark is what makes Excel read UTF-8.
            using var text = new StreamWriter(
                stream,
                new UTF8Encoding(encoderShouldEmitUTF8Identifier: true),
                leaveOpen: true
            );
            using SepWriter writer = new Sep(',').Writer(options => options with { WriteHeader = false }).To(text);
            var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
            for (int row = -1; row < rows; row++)
            {
                using SepWriter.Row line = writer.NewRow();
                for (int column = 0; column < columns.Length; column++)
                {
                    line[column]
                        .Set(Cell(row < 0 ? Distinct(columns[column].Name, taken) : columns[column].Value(row)));
                }
            }
        });

    private static string Distinct(string name, HashSet<string> taken) =>
        taken.Add(name) ? name : Distinct(name + "_", taken);

    private static (string, Func<int, object?>)[] DataColumns(CaptureData data) =>
        [
            .. data.Lists.Select((list, k) => (list, (Func<int, object?>)(row => data.IsOnList(row, k) ? 1 : 0))),
            .. data.Counts is null ? [] : new (string, Func<int, object?>)[] { ("count", row => data.CountAt(row)) },
            .. data.Covariates.Select(column =>
                (column.Name, (Func<int, object?>)(row => column.IsNumeric ? column.NumberAt(row) : column.TextAt(row)))
            ),
        ];

    private static string Cell(object? value)
    {
        if (value is not string text)
        {
            return value is double number && !double.IsFinite(number)
                ? (double.IsNaN(number) ? "" : Show.Number(number))
                : Covariate.TextOf(value) ?? "";
        }

        // Where the list separator is a semicolon, a spreadsheet starts a new cell after each one, quotes or not.
        var safe = new StringBuilder();
        bool atStart = true;
        foreach (char c in text)
        {
            safe.Append(atStart && c is '=' or '+' or '-' or '@' && !Covariate.IsNumber(text) ? "'" : "")
                .Append(c == '"' ? "\"\"" : c.ToString());
            atStart = c is ';' or '\t' or '\n' or '\r' || (atStart && (char.IsWhiteSpace(c) || c == '"'));
        }

        return text.Any(c => c is ',' or ';' or '"' or '\n' or '\r' or '\t') ? $"\"{safe}\"" : safe.ToString();
    }
}
