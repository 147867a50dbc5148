namespace CaptureRecapture.IO;

/// <summary>
/// The rows of a table, one at a time, with the empty ones passed over. Cells are trimmed, and last until the next row.
/// </summary>
internal abstract class RowCursor : IDisposable
{
    public const int LongestCell = 100_000;
    public const int MostColumns = 10_000;

    private const int SampleRows = 100;

    /// <summary>The row's line in the file, from 1.</summary>
    public int Line { get; protected set; }

    public int Count { get; protected set; }

    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>The number in a cell that the file stores as one, so that its text needs no interpreting.</summary>
    public virtual double? Number(int column) => null;

    public bool Next()
    {
        while (Advance())
        {
            for (int column = 0; column < Count; column++)
            {
                if (!this[column].IsEmpty)
                    return true;
            }
        }

        return false;
    }

    public StoredRow Store()
    {
        var cells = new string[Count];
        var numbers = new double?[Count];
        for (int column = 0; column < Count; column++)
        {
            cells[column] = this[column].ToString();
            numbers[column] = Number(column);
        }
        return new StoredRow(Line, cells, numbers);
    }

    /// <summary>The first rows, for detecting the table's shape.</summary>
    public List<StoredRow> Sample(int headerRow)
    {
        List<StoredRow> rows = [];
        while (rows.Count < SampleRows && Next())
        {
            if (Line >= headerRow)
                rows.Add(Store());
        }

        return rows;
    }

    public virtual void Dispose() { }

    protected abstract bool Advance();
}

/// <summary>A copy of one row.</summary>
internal sealed class StoredRow : RowCursor
{
    private readonly double?[] numbers;

    public StoredRow(int line, string[] cells, double?[] numbers)
    {
        Line = line;
        Count = cells.Length;
        Cells = cells;
        this.numbers = numbers;
    }

    public string[] Cells { get; }

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public int Extent => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public override ReadOnlySpan<char> this[int column] => Cells[column];

    public override double? Number(int column) => numbers[column];

    protected override bool Advance() => false;
}
