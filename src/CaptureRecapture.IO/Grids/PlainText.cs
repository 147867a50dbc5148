namespace CaptureRecapture.IO;

/// <summary>
/// The quick way through the body of a large file of UTF-8. It splits the bytes themselves, and fills the columns in
/// parallel. At the first row that is not plain it stops, and leaves the rest to the full reader.
/// </summary>
/// <param name="rewind">Gives the text from its start.</param>
/// <param name="delimiter">Its delimiter.</param>
internal sealed class PlainText(Func<Stream> rewind, byte delimiter)
{
    /// <summary>Adds the plain rows from some line on.</summary>
    /// <param name="firstLine">The line that a row starts on.</param>
    /// <param name="columns">Takes the cells.</param>
    /// <param name="lines">Takes each row's line.</param>
    /// <param name="isData">Whether a row is sure to be data, and no total or note.</param>
    /// <param name="request">Gives the threads and the token.</param>
    /// <returns>The first line that is not plain, or null if there is none.</returns>
    public int? Read(
        int firstLine,
        ColumnBuilder[] columns,
        ColumnBuffer<int> lines,
        Func<RowCursor, bool> isData,
        ReadRequest request
    )
    {
        Stream stream = rewind();
        var block = new PlainBlock(columns.Length, delimiter);
        var next = new PlainBlock(columns.Length, delimiter);
        block.Load(stream, 1, firstLine, isData);
        while (true)
        {
            bool isLast = block.HasStopped || stream.Position == stream.Length;

            // The next block is split while the columns take this one.
            void RunTask(int task)
            {
                if (task > 0)
                    block.AddTo(columns[task - 1], task - 1);
                else if (!isLast)
                    next.Load(stream, block.NextLine, firstLine, isData);
            }

            Workers.For(1 + columns.Length, request.Options.Threads, _ => RunTask, null, request.CancellationToken);
            lines.AddRange(block.Lines);
            if (isLast)
                return block.HasStopped ? Math.Max(firstLine, block.NextLine) : null;

            PlainBlock spare = block;
            block = next;
            next = spare;
        }
    }
}
