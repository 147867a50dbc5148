using System.Text;
using nietras.SeparatedValues;

namespace CaptureRecapture.IO;

/// <summary>A column to write: its name, and each row's text, number or null.</summary>
internal sealed record CsvColumn(string Name, Func<int, object?> Value)
{
    public static CsvColumn Of(Covariate column) =>
        new(column.Name, row => column.IsNumeric ? column.NumberAt(row) : column.TextAt(row));
}

/// <summary>Writes CSV in which users' text stays text when a spreadsheet opens it.</summary>
internal static class CsvWriter
{
    public static void Write(string path, IEnumerable<string> inputs, int rows, CsvColumn[] columns) =>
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

        bool needsQuotes = text.Any(c => c is ',' or ';' or '"' or '\n' or '\r' or '\t');
        return needsQuotes ? $"\"{safe}\"" : safe.ToString();
    }
}
