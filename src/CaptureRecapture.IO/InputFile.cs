namespace CaptureRecapture.IO;

/// <summary>
/// Bytes that can be read more than once, as detection needs. A stream that cannot seek is held in memory.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadLength = 256 * 1024;
    private const int BufferLength = 64 * 1024;

    private readonly Stream stream;
    private readonly bool owned;

    private InputFile(Stream source, bool owned, RowOrigin origin)
    {
        stream = source;
        this.owned = owned;
        Origin = origin;
        if (!source.CanSeek || source.Position != 0)
        {
            stream = new MemoryStream();
            source.CopyTo(stream);
            if (owned)
                source.Dispose();
        }

        Head = new byte[Math.Min(stream.Length, HeadLength)];
        Rewind().ReadExactly(Head);
    }

    public RowOrigin Origin { get; }

    /// <summary>The first bytes.</summary>
    public byte[] Head { get; }

    public static InputFile Open(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path))
            throw new IOException($"{path} is a folder, not a file.");

        // Shared, because the file is often still open in a spreadsheet.
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferLength);
        var origin = new RowOrigin(Path.GetFileName(path), Unit: "line") { Paths = [Path.GetFullPath(path)] };
        return new InputFile(stream, owned: true, origin);
    }

    public static InputFile Wrap(Stream stream)
    {
        string[] paths = stream is FileStream { CanSeek: true } file ? [file.Name] : [];
        return new InputFile(stream, owned: false, new RowOrigin("the input", Unit: "line") { Paths = paths });
    }

    public Stream Rewind()
    {
        stream.Position = 0;
        return stream;
    }

    /// <summary>Counts the lines, taking a line feed for the end of one.</summary>
    public (long Lines, long Bytes) Measure()
    {
        var buffer = new byte[BufferLength];
        long lines = 0;
        byte last = 0;
        Rewind();
        for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            lines += buffer.AsSpan(0, read).Count((byte)'\n');
            last = buffer[read - 1];
        }

        return (last == '\n' ? lines : lines + 1, stream.Length);
    }

    public void Dispose()
    {
        if (owned)
            stream.Dispose();
    }
}
