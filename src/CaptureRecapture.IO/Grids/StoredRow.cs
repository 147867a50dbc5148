namespace CaptureRecapture.IO;

/// <summary>A copy of one row.</summary>
internal sealed class StoredRow : RowCursor
{
    private readonly StoredCell[] data;

    public StoredRow(RowCursor row)
    {
        Line = row.Line;
        Count = row.Count;
        ContinuesAbove = row.ContinuesAbove;
        Cells = Vectors.Generate(Count, column => row[column].ToString());
        data = Vectors.Generate(Count, column => StoredCell.Of(row.CellAt(column)));
    }

    public string[] Cells { get; }

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public int Extent => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public override ReadOnlySpan<char> this[int column] => Cells[column];

    public override Cell CellAt(int column) => data[column].ToCell();

    protected override bool Advance() => false;
}

/// <summary>A copy of one cell.</summary>
internal readonly record struct StoredCell(string Text, CellKind Kind, double? Number)
{
    public static readonly StoredCell Empty = new("", CellKind.Plain, null);

    public static StoredCell Of(Cell cell) => new(cell.Text.ToString(), cell.Kind, cell.Number);

    public Cell ToCell() => new(Text, Kind, Number);
}
