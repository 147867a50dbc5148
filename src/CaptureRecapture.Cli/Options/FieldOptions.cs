using System.CommandLine;
using CaptureRecapture.IO;
using CaptureRecapture.Linkage;

namespace CaptureRecapture.Cli;

/// <summary>The options that say which fields a linkage compares, and how.</summary>
internal sealed class FieldOptions(OptionSet options)
{
    private readonly OptionValue<string[]> compare = options.Repeated(
        "--compare",
        "COL:KIND",
        "A field to compare, as name, exact, number or date."
    );
    private readonly OptionValue<string[]> aliases = options.Repeated(
        "--alias",
        "COL=OTHER",
        "Another column that may hold a compared field's value. If that is compared too, the two may be swapped."
    );
    private readonly OptionValue<string[]> parts = options.Repeated(
        "--parts",
        "COL=A,B",
        "Columns to join where a list lacks a field: name=first,last, or born=year,month,day."
    );
    private readonly OptionValue<string[]> ages = options.Repeated(
        "--age",
        "COL=AGE@WHEN",
        "A column of ages that stands in for a date of birth, and their date or column of dates: born=age@2019."
    );
    private readonly OptionValue<string[]> tolerances = options.Repeated(
        "--tolerance",
        "COL=X",
        "The largest difference at which two numbers are close; 1 by default."
    );
    private readonly OptionValue<string[]> synonyms = options.Repeated(
        "--synonyms",
        "COL=FILE",
        "A file with a header and two columns: a value, such as Bill, and what it means."
    );
    private readonly OptionValue<DateOrder?> dateOrder = options.Choice<DateOrder>(
        "--date-order",
        "ORDER",
        "day-first or month-first, for dates such as 01/02/1990."
    );

    private enum DateOrder
    {
        DayFirst,
        MonthFirst,
    }

    /// <summary>The options that only probabilistic linkage has a use for.</summary>
    public static string[] OfProbabilities => ["--alias", "--parts", "--age", "--tolerance", "--synonyms"];

    public IEnumerable<string> InputPaths(ParseResult parsed) =>
        synonyms(parsed).Select(text => Words.Pair("--synonyms", text).Value);

    public FieldComparison[] Read(ParseResult parsed, CancellationToken cancellationToken)
    {
        (string Column, FieldKind Kind)[] compared = Array.ConvertAll(compare(parsed), Compared);
        if (compared.All(field => field.Kind != FieldKind.Date))
            OptionSet.Refuse(parsed, "needs a field compared as a date", "--date-order");
        bool? dayFirst = dateOrder(parsed) is { } order ? order == DateOrder.DayFirst : null;

        // What an option gives for a column, having checked that every column that it names is compared.
        string[] All(string option, OptionValue<string[]> given, string column)
        {
            (string Name, string Value)[] pairs = Array.ConvertAll(given(parsed), text => Words.Pair(option, text));
            IEnumerable<string> strays = pairs
                .Select(pair => pair.Name)
                .Except(compared.Select(field => field.Column), StringComparer.OrdinalIgnoreCase);
            if (strays.FirstOrDefault() is { } stray)
                throw new ArgumentException($"{option} names '{stray}', which is not a compared column.");
            return
            [
                .. pairs
                    .Where(pair => pair.Name.Equals(column, StringComparison.OrdinalIgnoreCase))
                    .Select(pair => pair.Value),
            ];
        }

        string? One(string option, OptionValue<string[]> given, string column)
        {
            string[] values = All(option, given, column);
            return values.Length > 1
                ? throw new ArgumentException($"{option} names '{column}' twice.")
                : values.FirstOrDefault();
        }

        FieldComparison Field((string Column, FieldKind Kind) field)
        {
            string[]? age = One("--age", ages, field.Column)?.Split('@', 2, StringSplitOptions.TrimEntries);
            return new FieldComparison(field.Column, field.Kind)
            {
                AliasColumns = All("--alias", aliases, field.Column),
                PartColumns = Words.Split(One("--parts", parts, field.Column)),
                AgeColumn = age?[0],
                AgeOn = age?.ElementAtOrDefault(1),
                Tolerance = Tolerance(One("--tolerance", tolerances, field.Column), field),
                Synonyms = Synonyms(One("--synonyms", synonyms, field.Column), cancellationToken),
                DayFirst = dayFirst,
            };
        }

        return Array.ConvertAll(compared, Field);
    }

    private static (string, FieldKind) Compared(string text)
    {
        // The last colon, because a column's name may have one too.
        int colon = text.LastIndexOf(':');
        if (colon <= 0)
            throw new ArgumentException($"--compare needs COL:KIND, such as surname:name, but got '{text}'.");
        return (text[..colon], Words.Member<FieldKind>("The KIND of --compare", text[(colon + 1)..]));
    }

    private static double Tolerance(string? text, (string Column, FieldKind Kind) field)
    {
        if (text is null)
            return 1;
        if (field.Kind != FieldKind.Number)
            throw new ArgumentException($"--tolerance names '{field.Column}', which is not compared as a number.");
        return Words.Number(text)
            ?? throw new ArgumentException($"--tolerance needs a number such as 2, but got '{text}'.");
    }

    private static Dictionary<string, string> Synonyms(string? path, CancellationToken cancellationToken)
    {
        Dictionary<string, string> meanings = [];
        if (path is null)
            return meanings;

        RecordTable table = CaptureFile.ReadRecords(path, null, cancellationToken);
        Covariate[] columns = [.. table.Columns.Where(column => column.MissingCount < column.Length)];
        if (columns.Length != 2 || columns.Any(column => column.MissingCount > 0))
        {
            throw new ArgumentException(
                $"The synonyms in {path} need a header and two columns, with no blanks: a value, and what it means."
            );
        }

        for (int row = 0; row < table.RowCount; row++)
        {
            string value = columns[0].TextAt(row)!;
            string meaning = columns[1].TextAt(row)!;
            if (!meanings.TryAdd(value, meaning) && meanings[value] != meaning)
            {
                throw new ArgumentException(
                    $"The synonyms in {path} give '{value}' two meanings. "
                        + "Keep one, or give both of those the same meaning."
                );
            }
        }
        return meanings;
    }
}
