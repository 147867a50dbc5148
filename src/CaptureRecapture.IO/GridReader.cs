using System.Buffers;

namespace CaptureRecapture.IO;

/// <summary>A table's rows, which can be read from the start again.</summary>
internal sealed record GridSource(Func<RowCursor> Open, RowOrigin Origin, string Description)
{
    /// <summary>The decimal separator to assume if no cell proves one.</summary>
    public char? UsualDecimal { get; init; }

    /// <summary>The text's size, which bounds the number of rows; zeros if it is not known.</summary>
    public (long Lines, long Bytes) Size { get; init; }

    public bool RowsMayBeShort { get; init; }

    public AnalysisWarning[] Warnings { get; init; } = [];
}

/// <summary>
/// Turns rows of cells into typed columns, leaving out the titles above the table and the totals and notes below it.
/// </summary>
internal sealed class GridReader(GridSource source, ReadRequest request)
{
    private static readonly SearchValues<string> TotalWords = SearchValues.Create(
        [
            "total",
            "totals",
            "grand total",
            "sum",
            "overall",
            "totaal",
            "totale",
            "totaux",
            "summe",
            "gesamt",
            "insgesamt",
            "suma",
            "razem",
            "итого",
            "всего",
            "合计",
            "合計",
        ],
        StringComparison.OrdinalIgnoreCase
    );

    private readonly MissingValues missing = new(request.Options);
    private readonly List<StoredRow> foot = [];
    private ColumnBuilder[] columns = [];
    private AnalysisWarning? subtotal;
    private ColumnBuffer<int> lines = new(0);

    public RecordTable Read()
    {
        GridHeader header;
        using (RowCursor cursor = source.Open())
            header = GridHeader.Find(cursor.Sample(request.Options.HeaderRow ?? 0), request, source.Origin);
        Fill(header, [.. header.Names.Select(name => request.Layout?.NeedsText(name) ?? false)]);
        if (columns.Any(column => column.NeedsRereading))
            Fill(header, [.. columns.Select(column => column.IsText)]);

        char[] proven = [.. columns.Select(column => column.Decimal).OfType<char>().Distinct()];
        char? usual = proven.Length == 1 ? proven[0] : source.UsualDecimal;
        RowOrigin origin = source.Origin with { Numbers = lines.Take() };
        int count = request.Layout?.Count is { } name ? Names.IndexOf(header.Names, name) : -1;
        Covariate[] built =
        [
            .. columns.Select(
                (column, index) => column.Build(request.Options.DecimalSeparator, usual, index == count, origin)
            ),
        ];
        string[] notes =
        [
            source.Description,
            .. header.Notes,
            .. (request.Options.DecimalSeparator ?? usual) == ',' ? ["decimal commas"] : Array.Empty<string>(),
        ];
        return new RecordTable(
            request.Name,
            built,
            origin,
            [.. source.Warnings.Append(subtotal).OfType<AnalysisWarning>(), .. foot.Select(LeftOut)],
            ["Read as: " + string.Join("; ", notes)]
        );
    }

    private static bool IsTotal(RowCursor row)
    {
        // The label stands before the numbers, though not always in the first column.
        for (int column = 0; column < row.Count; column++)
        {
            if (row[column] is [var first, ..] cell)
            {
                return char.IsLetter(first)
                    && cell.Length is >= 2 and <= 12
                    && cell.ContainsAny(TotalWords)
                    && TotalWords.Contains(cell.TrimEnd(':').ToString());
            }
        }

        return false;
    }

    private AnalysisWarning LeftOut(StoredRow row) =>
        IsTotal(row)
            ? RecordTable.TotalRow(Where(row))
            : new AnalysisWarning(
                "note-row",
                $"Left out {Where(row)}, which looks like a note below the table.",
                "If it is data, give it a value in every column."
            );

    private string Where(RowCursor row) => $"{source.Origin.Unit} {row.Line} of {source.Origin.Source}";

    private bool IsNote(RowCursor row)
    {
        if (row[0] is not [var first, _, _, ..] || char.IsAsciiDigit(first) || columns.Length < 2)
            return false;
        if (row.Count < columns.Length && (first == '#' || row[0].Contains(':')))
            return true;
        bool sentence = request.Layout is not null && (first == '#' || row[0].Contains(' '));
        for (int column = 1; column < row.Count && sentence; column++)
            sentence = row[column].IsEmpty;
        return row.Count == 1 || sentence;
    }

    private void Fill(GridHeader header, bool[] isText)
    {
        int expected = (int)
            Math.Clamp(
                Math.Min(source.Size.Lines - header.FirstDataLine + 1, source.Size.Bytes / header.Names.Length),
                0,
                Array.MaxLength
            );
        columns = [.. header.Names.Select((name, index) => new ColumnBuilder(name, isText[index], missing, expected))];
        lines = new ColumnBuffer<int>(expected);
        foot.Clear();
        using RowCursor cursor = source.Open();
        while (cursor.Next())
        {
            if (cursor.Line < header.FirstDataLine)
                continue;
            if ((request.Layout is not null && IsTotal(cursor)) || IsNote(cursor))
            {
                foot.Add(cursor.Store());
                continue;
            }

            // With data below them, the rows held back were not the foot after all.
            foreach (StoredRow held in foot)
            {
                Add(held);
                subtotal ??=
                    request.Layout is not null && IsTotal(held)
                        ? new AnalysisWarning(
                            "possible-subtotal",
                            $"Read {Where(held)} as data, but it is labelled as a total.",
                            "If such rows repeat the others, remove them: they count everyone twice."
                        )
                        : null;
            }

            foot.Clear();
            Add(cursor);
        }
    }

    private void Add(RowCursor row)
    {
        if (
            row.Count != columns.Length
            && (
                row.Count < columns.Length
                    ? !source.RowsMayBeShort && !LacksOnlyUnnamed(row)
                    : row.Store().Extent > columns.Length
            )
        )
        {
            throw new CaptureDataException(
                $"Found {Show.Count(row.Count, "cell")} in {Where(row)}, but the table has "
                    + $"{Show.Count(columns.Length, "column")}. Look for a missing or extra delimiter, or give the "
                    + "delimiter (--delimiter) or the header row (--header-row)."
            );
        }

        lines.Add(row.Line);
        for (int column = 0; column < columns.Length; column++)
            columns[column].Add(row, column, keepSpelling: request.Layout is null);
    }

    // A header that ends in a delimiter has a last column that nothing fills.
    private bool LacksOnlyUnnamed(RowCursor row) =>
        columns.Skip(row.Count).All(column => column.Name.StartsWith("(column ", StringComparison.Ordinal));
}
