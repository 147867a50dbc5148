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

    /// <summary>Whether a merged cell joins this row to the one above.</summary>
    public bool ContinuesAbove { get; protected set; }

    protected bool IsEmpty
    {
        get
        {
            for (int column = 0; column < Count; column++)
            {
                if (!this[column].IsEmpty)
                    return false;
            }
            return true;
        }
    }

    /// <summary>A cell as data, with what the source says of it.</summary>
    public abstract Cell CellAt(int column);

    /// <summary>Whether a cell, empty or not, is merged with the one above it.</summary>
    public virtual bool IsFromAbove(int column) => false;

    public bool Next()
    {
        while (Advance())
        {
            if (!IsEmpty)
                return true;
        }

        return false;
    }

    public StoredRow Store() => new(this);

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
