using System.Text;

namespace CaptureRecapture.IO;

/// <summary>Reads delimited text, and finds its delimiter.</summary>
internal static class DelimitedText
{
    // A delimiter must split more than a third of the lines alike, and clearly beat any that comes before it.
    private const double LeastRegularity = 0.34;
    private const double ClearlyBetter = 1.25;

    // Commas and spaces come last, because they also stand inside numbers and names.
    private static readonly (char Symbol, string Name)[] Delimiters =
    [
        ('\t', "tab"),
        (';', "semicolon"),
        ('|', "bar"),
        (',', "comma"),
        (' ', "space"),
    ];

    public static RecordTable Read(InputFile file, ReadRequest request) =>
        TextDecoder.Decode(file, request, (encoding, warnings) => Read(file, request, encoding, warnings));

    private static RecordTable Read(InputFile file, ReadRequest request, Encoding encoding, AnalysisWarning[] warnings)
    {
        char delimiter = request.Options.Delimiter ?? Detect(TextDecoder.Head(file, encoding), request);
        string name = Array.Find(Delimiters, known => known.Symbol == delimiter).Name ?? Show.Quote($"{delimiter}");
        RowCursor Open() => new DelimitedCursor(TextDecoder.Open(file, encoding), delimiter, file.Origin.Source);

        // Spaces can run together, and a guessed encoding is not checked as UTF-8 is.
        bool canBePlain = encoding is UTF8Encoding && warnings.Length == 0 && delimiter is '\t' or (> ' ' and <= '~');
        var source = new GridSource(Open, file.Origin, $"{name}-delimited text in {encoding.WebName}")
        {
            UsualDecimal = delimiter == ',' ? '.' : null,
            Warnings = warnings,
            Size = file.Measure(),
            Plain = canBePlain ? new PlainText(file.Rewind, (byte)delimiter) : null,
        };
        return new GridReader(source, request).Read();
    }

    // The delimiter that shows the expected names or, failing that, gives most lines the same number of cells.
    private static char Detect(string head, ReadRequest request)
    {
        (char Symbol, int Matches, double Regularity) best = (',', 0, 0);
        foreach ((char symbol, _) in Delimiters)
        {
            if (!head.Contains(symbol, StringComparison.Ordinal))
                continue;
            using var cursor = new DelimitedCursor(new StringReader(head), symbol, "", lenient: true);
            List<StoredRow> rows = cursor.Sample(request.Options.HeaderRow ?? 0);
            List<StoredRow> split = rows.FindAll(row => row.Count > 1);
            if (split.Count == 0)
                continue;
            int matches = split.Max(row => request.Matches(row.Cells));
            int usual = split.GroupBy(row => row.Count).Max(alike => alike.Count());
            double regularity = (double)usual / rows.Count;
            bool moreRegular = regularity > Math.Max(LeastRegularity, ClearlyBetter * best.Regularity);
            if (matches > best.Matches || (matches == best.Matches && moreRegular))
                best = (symbol, matches, regularity);
            if (matches > 1 && matches == request.ExpectedColumns.Length)
                break;
        }

        return best.Symbol;
    }
}
