using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace CaptureRecapture.IO;

/// <summary>
/// The rows of delimited text. Sep splits them; quotes are removed here, where a stray one can be reported.
/// </summary>
internal sealed class DelimitedCursor(TextReader text, char delimiter, string source, bool lenient = false) : RowCursor
{
    private SepReader? reader;
    private int nextLine = 1;

    // The row's cells one after another. Cell j runs from ends[j] to ends[j + 1].
    private char[] characters = new char[1024];
    private int[] ends = new int[65];

    // The cells that would mean missing but were in quotes, and whether any cell has text that was not.
    private readonly HashSet<int> quotedCells = [];
    private bool hasBareCell;

    public override ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(Jit.Inline)]
        get => characters.AsSpan(ends[column], ends[column + 1] - ends[column]);
    }

    [MethodImpl(Jit.Inline)]
    public override Cell CellAt(int column)
    {
        if (quotedCells.Count == 0 || !quotedCells.Contains(column))
            return new Cell(this[column]);
        return new Cell(this[column], hasBareCell ? CellKind.Literal : CellKind.Quoted);
    }

    public override void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
        base.Dispose();
    }

    protected override bool Advance()
    {
        try
        {
            reader ??= new Sep(delimiter)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .From(text);
            if (!reader.MoveNext())
                return false;
        }
        catch (NotSupportedException error)
        {
            throw new CaptureDataException(
                $"The row after line {Line} of {source} is millions of characters long. "
                    + "Look for a quote that is never closed.",
                error
            );
        }

        SepReader.Row row = reader.Current;

        // Counted here, because Sep misnumbers the first row of text that has no header.
        Line = nextLine;
        nextLine++;
        if (row.Span.ContainsAny('\n', '\r'))
            nextLine += row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");

        Count = 0;
        quotedCells.Clear();
        hasBareCell = false;
        if (characters.Length < row.Span.Length)
            characters = new char[2 * row.Span.Length];
        if (ends.Length <= row.ColCount)
            ends = new int[2 * row.ColCount];
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span.Trim();

            // Spaces that align columns make one delimiter, not empty cells.
            if (!cell.IsEmpty || delimiter != ' ')
                Append(cell);
        }

        if (Count > MostColumns && !lenient)
        {
            throw new CaptureDataException(
                $"Line {Line} of {source} has {Show.Count(Count)} columns, over the limit of {Show.Count(MostColumns)}."
            );
        }
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private void Append(ReadOnlySpan<char> cell)
    {
        int end = ends[Count];
        hasBareCell |= cell is [not '"', ..];
        if (cell.Length > LongestCell || cell.Contains('"'))
            cell = Unquote(cell);
        cell.CopyTo(characters.AsSpan(end));
        Count++;
        ends[Count] = end + cell.Length;
    }

    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        bool quoted = cell is ['"', .., '"'];
        ReadOnlySpan<char> inner = quoted ? cell[1..^1] : cell;
        if (!lenient)
        {
            if (HasStrayQuote(inner, quoted))
            {
                throw BadCell(
                    "has a stray quote, which would swallow the cells after it. "
                        + "Put the cell in quotes and double the quote inside it."
                );
            }
            if (cell.Length > LongestCell)
            {
                throw BadCell(
                    $"has {Show.Count(cell.Length)} characters, over the limit of {Show.Count(LongestCell)}."
                );
            }
        }

        if (quoted && inner.Contains('"'))
            inner = inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        if (quoted && !inner.IsEmpty && MissingValues.IsUsual(inner))
            quotedCells.Add(Count);
        return inner.Trim();
    }

    // A quote is stray if it is never closed, or if it has run on over a delimiter or a line end.
    private bool HasStrayQuote(ReadOnlySpan<char> inner, bool quoted)
    {
        bool runsOn = inner.ContainsAny('\n', '\r', delimiter);
        if (!quoted)
            return runsOn || inner.Count('"') % 2 == 1;
        if (!runsOn || !inner.Contains('"'))
            return false;
        string withoutDoubled = inner.ToString().Replace("\"\"", "", StringComparison.Ordinal);
        return withoutDoubled.Contains('"', StringComparison.Ordinal);
    }

    private CaptureDataException BadCell(string problem) =>
        new($"Column {Count + 1} in line {Line} of {source} {problem}");
}
