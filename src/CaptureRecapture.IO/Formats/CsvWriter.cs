using System.Globalization;
using System.Text;
using nietras.SeparatedValues;

namespace CaptureRecapture.IO;

/// <summary>A column to write: its name, and each row's text, number or null.</summary>
internal sealed record CsvColumn(string Name, Func<int, object?> Value)
{
    /// <summary>
    /// Numbers keep their spelling, since they may be ids. But a decimal comma becomes a point, and thousands lose
    /// their separators, so that any program reads the same number.
    /// </summary>
    public static CsvColumn Of(Covariate column)
    {
        if (!column.IsNumeric || column.IsDate || (column.Spellings is not null && HoldsCodes(column)))
            return new(column.Name, column.TextAt);
        if (column.Spellings is null)
            return new(column.Name, row => column.NumberAt(row));

        object Portable(int row)
        {
            string? text = column.TextAt(row)?.Replace(',', '.');
            bool isSame =
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read)
                && read == column.NumberAt(row);
            return isSame ? text! : column.NumberAt(row);
        }

        return new(column.Name, Portable);
    }

    // National ids are written as 12.345.678 or 123 456 789, and few measurements are mostly in the millions.
    private static bool HoldsCodes(Covariate column)
    {
        static bool IsInGroups(string? text) =>
            text?.Count(c => c is '.' or ' ') >= 2 && !text.Contains(',', StringComparison.Ordinal);
        int grouped = Enumerable.Range(0, column.Length).Count(row => IsInGroups(column.TextAt(row)));
        return column.Flaws.IsLabels
            || column.Flaws.NumberProblem is not null
            || 2 * grouped > column.Length - column.MissingCount;
    }
}

/// <summary>Writes CSV in which users' text stays text when a spreadsheet opens it.</summary>
internal static class CsvWriter
{
    public static void Write(string path, IEnumerable<InputMark> inputs, int rows, CsvColumn[] columns) =>
        OutputFile.Write(path, inputs, stream => Write(stream, rows, columns));

    private static void Write(Stream stream, int rows, CsvColumn[] columns)
    {
        // The byte-order mark is what makes Excel read UTF-8.
        using var text = new StreamWriter(
            stream,
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: true),
            leaveOpen: true
        );
        using SepWriter writer = new Sep(',').Writer(options => options with { WriteHeader = false }).To(text);

        void WriteRow(Func<CsvColumn, object?> value)
        {
            using SepWriter.Row line = writer.NewRow();
            for (int column = 0; column < columns.Length; column++)
                line[column].Set(Cell(value(columns[column])));
        }

        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        WriteRow(column => Distinct(column.Name, taken));
        for (int row = 0; row < rows; row++)
            WriteRow(column => column.Value(row));
    }

    private static string Distinct(string name, HashSet<string> taken)
    {
        while (!taken.Add(name))
            name += "_";
        return name;
    }

    private static string Cell(object? value) =>
        value switch
        {
            string text => Protect(text),
            null or double.NaN => "",
            double number when double.IsInfinity(number) => Show.Number(number),
            _ => Covariate.TextOf(value) ?? "",
        };

    // Quotes the text where it needs it, and puts an apostrophe before anything that could start a formula.
    private static string Protect(string text)
    {
        var safe = new StringBuilder();
        bool atStart = true;
        foreach (char c in text)
        {
            if (atStart && c is '=' or '+' or '-' or '@' && !Covariate.IsNumber(text))
                safe.Append('\'');
            safe.Append(c, c == '"' ? 2 : 1);

            // Where the list separator is a semicolon, a spreadsheet starts a new cell after each one, quotes or not.
            atStart = c is ';' or '\t' or '\n' or '\r' || (atStart && (char.IsWhiteSpace(c) || c == '"'));
        }

        // Bare, NA would be read back as missing.
        bool needsQuotes =
            (text.Length > 0 && MissingValues.IsUsual(text))
            || text.Any(c => c is ',' or ';' or '"' or '\n' or '\r' or '\t');
        return needsQuotes ? $"\"{safe}\"" : safe.ToString();
    }
}
