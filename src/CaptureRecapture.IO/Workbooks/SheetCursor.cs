using ExcelDataReader;

namespace CaptureRecapture.IO;

/// <summary>The rows of a sheet, with a merged cell's value in each of its rows, and faulty cells marked.</summary>
internal sealed class SheetCursor : RowCursor
{
    private readonly IExcelDataReader book;
    private readonly SheetFaults faults;
    private readonly ILookup<int, CellRange> mergesByFirstRow;
    private readonly CancellationToken cancellationToken;
    private readonly int lastFaultyLine;
    private readonly StoredCell[] cells;

    // The merged cells that reach this row, and the columns that they cover to the right of their first.
    private readonly List<(CellRange Range, StoredCell Value)> merges = [];
    private readonly Dictionary<int, StoredCell> covered = [];

    /// <param name="book">The workbook.</param>
    /// <param name="sheet">The sheet's position.</param>
    /// <param name="faults">Its faulty cells.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public SheetCursor(IExcelDataReader book, int sheet, SheetFaults faults, CancellationToken cancellationToken)
    {
        this.book = book;
        this.faults = faults;
        this.cancellationToken = cancellationToken;
        book.Reset();
        for (int skipped = 0; skipped < sheet; skipped++)
            book.NextResult();

        (lastFaultyLine, int faultyColumns) = faults.Extent;
        Width = Math.Max(book.FieldCount, faultyColumns);
        Count = Math.Min(Width, MostColumns);
        cells = new StoredCell[Count];
        mergesByFirstRow = (book.MergeCells ?? [])
            .Where(range => range.FromColumn < Count)
            .ToLookup(range => range.FromRow);
    }

    /// <summary>The number of columns that the sheet has, which may be more than are read.</summary>
    public int Width { get; }

    /// <summary>The line after which to stop.</summary>
    public int LastLine { get; init; } = int.MaxValue;

    // Across columns, a merged cell is empty here: a title is one cell, however wide it is made to look.
    public override ReadOnlySpan<char> this[int column] => cells[column].Text;

    public override Cell CellAt(int column)
    {
        if (!covered.TryGetValue(column, out StoredCell merged))
            return cells[column].ToCell();

        // Text with nothing beside it is a heading.
        bool isHeading = !FlagColumn.IsFlag(merged.Text) && cells.Count(cell => cell.Text.Length > 0) == 1;
        return isHeading ? default : merged.ToCell();
    }

    public override bool IsFromAbove(int column) =>
        merges.Exists(merge =>
            merge.Range.FromRow < Line - 1 && merge.Range.FromColumn <= column && column <= merge.Range.ToColumn
        );

    protected override bool Advance()
    {
        cancellationToken.ThrowIfCancellationRequested();
        Line++;
        bool hasRow = Line <= LastLine && book.Read();
        merges.RemoveAll(merge => merge.Range.ToRow < Line - 1);
        if (
            !hasRow
            && (Line > LastLine || (Line > lastFaultyLine && merges.TrueForAll(merge => merge.Value.Text.Length == 0)))
        )
        {
            return false;
        }

        for (int column = 0; column < Count; column++)
            cells[column] = Read(column, hasRow);
        ApplyMerges();
        return true;
    }

    private void ApplyMerges()
    {
        ContinuesAbove = merges.Exists(merge => merge.Value.Text.Length > 0);
        foreach (CellRange range in mergesByFirstRow[Line - 1])
            merges.Add((range, cells[range.FromColumn]));

        covered.Clear();
        foreach ((CellRange range, StoredCell value) in merges.Where(merge => merge.Value.Text.Length > 0))
        {
            cells[range.FromColumn] = value;
            for (int column = range.FromColumn + 1; column <= range.ToColumn && column < Count; column++)
            {
                cells[column] = StoredCell.Empty;
                covered[column] = value;
            }
        }
    }

    private StoredCell Read(int column, bool hasRow)
    {
        if (faults.At(Line, column) is (string text, CellKind kind))
            return new StoredCell(text, kind, null);

        object? value = hasRow && column < book.FieldCount ? book.GetValue(column) : null;
        return value switch
        {
            null => StoredCell.Empty,
            double number => new StoredCell(Shown(number, column), CellKind.Plain, number),
            int whole => new StoredCell(Shown(whole, column), CellKind.Plain, whole),
            _ => new StoredCell(Covariate.TextOf(value)!.Trim(), CellKind.Plain, null),
        };
    }

    // A format of zeros is how a spreadsheet keeps a code's leading ones.
    private string Shown(double number, int column)
    {
        string text = Show.Exact(number);
        string format = book.GetNumberFormatString(column) ?? "";
        bool isPadded = !format.AsSpan().ContainsAnyExcept('0') && !text.AsSpan().ContainsAnyExceptInRange('0', '9');
        return isPadded ? text.PadLeft(format.Length, '0') : text;
    }
}
