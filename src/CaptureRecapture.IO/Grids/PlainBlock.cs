using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;

namespace CaptureRecapture.IO;

/// <summary>
/// As many whole lines of UTF-8 as stay in a core's cache, split into cells for as long as its rows are plain. A plain
/// row is one line, with a cell for each column, and no quotes but those around a whole cell.
/// </summary>
internal sealed class PlainBlock(int columns, byte delimiter)
{
    public const int Capacity = 1 << 18;

    private const byte Quote = (byte)'"';

    // The text has a line feed after it if it lacks one, and room for a last vector.
    private readonly byte[] text = new byte[Capacity + 1 + Vector128<byte>.Count];

    // Where each delimiter and line feed is, after a −1 for the start. A cell lies between one and the next.
    private readonly int[] marks = new int[Capacity + 2];

    // For each row, the mark before its first cell, and its line.
    private readonly List<int> firstMarks = [];
    private readonly List<int> lines = [];

    public int Columns => columns;

    /// <summary>The line of each row.</summary>
    public ReadOnlySpan<int> Lines => CollectionsMarshal.AsSpan(lines);

    /// <summary>The first line that was not taken.</summary>
    public int NextLine { get; private set; }

    /// <summary>Whether the next line is not plain.</summary>
    public bool HasStopped { get; private set; }

    /// <summary>Reads and splits the next lines, and leaves the stream after them.</summary>
    /// <param name="stream">The text, at the start of a line.</param>
    /// <param name="line">That line's number.</param>
    /// <param name="firstWanted">Lines before this one are passed over.</param>
    /// <param name="isData">Whether a row is sure to be data, and no total or note.</param>
    public void Load(Stream stream, int line, int firstWanted, Func<RowCursor, bool> isData)
    {
        firstMarks.Clear();
        lines.Clear();
        NextLine = line;
        ReadOnlySpan<byte> block = text.AsSpan(0, ReadLines(stream));

        // A carriage return on its own ends a line too.
        HasStopped = block.IsEmpty || block.Count((byte)'\r') != block.Count("\r\n"u8) || !Utf8.IsValid(block);
        if (!HasStopped)
            FindRows(FindMarks(block.Length), firstWanted, block.Contains(Quote), isData);
    }

    /// <summary>Gives one column's cells to its builder. Different columns can be given at once.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddTo(ColumnBuilder builder, int column)
    {
        char[] buffer = [];
        for (int row = 0; row < lines.Count; row++)
        {
            ReadOnlySpan<byte> cell = CellAfter(firstMarks[row] + column);
            if (!builder.TryAddPlain(cell))
                builder.Add(new Cell(Decode(cell, ref buffer)), lines[row]);
        }
    }

    private static ReadOnlySpan<char> Decode(ReadOnlySpan<byte> cell, ref char[] buffer)
    {
        if (buffer.Length < cell.Length)
            buffer = new char[2 * cell.Length];
        ReadOnlySpan<byte> inner = cell is [Quote, .., Quote] ? cell[1..^1] : cell;
        return buffer.AsSpan(0, Encoding.UTF8.GetChars(inner, buffer)).Trim();
    }

    // Quotes around NA and the like say something, which is left to the full reader.
    private static bool HasPlainQuotes(ReadOnlySpan<byte> cell, ref char[] buffer)
    {
        int quotes = cell.Count(Quote);
        if (quotes != 2 || cell is not [Quote, .., Quote])
            return quotes == 0;
        return cell.Length == 2 || !MissingValues.IsUsual(Decode(cell, ref buffer));
    }

    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<byte> CellAfter(int mark)
    {
        int start = marks[mark] + 1;
        ReadOnlySpan<byte> cell = text.AsSpan(start, marks[mark + 1] - start);
        return cell is [.., (byte)'\r'] ? cell[..^1] : cell;
    }

    private int ReadLines(Stream stream)
    {
        int length = stream.ReadAtLeast(text.AsSpan(0, Capacity), Capacity, throwOnEndOfStream: false);
        if (length < Capacity && text.AsSpan(0, length) is [.., not (byte)'\n'])
        {
            text[length] = (byte)'\n';
            return length + 1;
        }

        int whole = text.AsSpan(0, length).LastIndexOf((byte)'\n') + 1;
        stream.Position -= length - whole;
        return whole;
    }

    // Gives the number of marks.
    [MethodImpl(Jit.Hot)]
    private int FindMarks(int length)
    {
        Vector128<byte> delimiters = Vector128.Create(delimiter);
        Vector128<byte> lineFeeds = Vector128.Create((byte)'\n');
        text.AsSpan(length, Vector128<byte>.Count).Clear();
        marks[0] = -1;
        int count = 1;
        for (int start = 0; start < length; start += Vector128<byte>.Count)
        {
            Vector128<byte> bytes = Vector128.Create(text, start);
            Vector128<byte> matches = Vector128.Equals(bytes, delimiters) | Vector128.Equals(bytes, lineFeeds);
            for (uint bits = matches.ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
                marks[count++] = start + BitOperations.TrailingZeroCount(bits);
        }
        return count;
    }

    [MethodImpl(Jit.Hot)]
    private void FindRows(int count, int firstWanted, bool hasQuotes, Func<RowCursor, bool> isData)
    {
        using var row = new Row(this);
        int first = 0;
        for (int mark = 1; mark < count; mark++)
        {
            if (text[marks[mark]] != '\n')
                continue;

            bool isBlank = mark == first + 1 && CellAfter(first).IsEmpty;
            if (NextLine >= firstWanted && !isBlank)
            {
                HasStopped = mark - first != columns || !row.IsPlain(first, hasQuotes, isData);
                if (HasStopped)
                    return;
                firstMarks.Add(first);
                lines.Add(NextLine);
            }
            first = mark;
            NextLine++;
        }
    }

    /// <summary>One row, as the tests for totals and notes take it.</summary>
    private sealed class Row(PlainBlock block) : RowCursor
    {
        private readonly char[][] buffers = Vectors.Generate<char[]>(block.Columns, _ => []);
        private int firstMark;

        public override ReadOnlySpan<char> this[int column] =>
            Decode(block.CellAfter(firstMark + column), ref buffers[column]);

        public override Cell CellAt(int column) => new(this[column]);

        [MethodImpl(Jit.Inline)]
        public bool IsPlain(int mark, bool hasQuotes, Func<RowCursor, bool> isData)
        {
            firstMark = mark;
            Count = block.Columns;
            if (block.marks[mark + Count] - block.marks[mark] > LongestCell)
                return false;
            for (int column = 0; hasQuotes && column < Count; column++)
            {
                if (!HasPlainQuotes(block.CellAfter(mark + column), ref buffers[column]))
                    return false;
            }

            // No total or note starts with a digit.
            return block.CellAfter(mark) is [>= (byte)'0' and <= (byte)'9', ..] || (!IsEmpty && isData(this));
        }

        protected override bool Advance() => false;
    }
}
