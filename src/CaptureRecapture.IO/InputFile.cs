using System.Security.Cryptography;

namespace CaptureRecapture.IO;

/// <summary>
/// Bytes that can be read more than once, as detection needs. A stream that cannot seek, or is gzipped, is held in
/// memory.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadLength = 256 * 1024;
    private const int BufferLength = 64 * 1024;

    private readonly Stream stream;

    // The stream that was opened here, and so must be closed here.
    private readonly Stream? owned;

    private InputFile(Stream source, string name, string? path, Stream? owned, CancellationToken cancellationToken)
    {
        this.owned = owned;
        CancellationToken = cancellationToken;
        stream = source.CanSeek && source.Position == 0 ? source : InMemory(source, name, cancellationToken);

        // A pipe may be fed from the very file that an output would replace, and only its content can show that.
        InputMark mark =
            path is not null && source.CanSeek ? new(path) : new(null, stream.Length, SHA256.HashData(Rewind()));
        Origin = new RowOrigin(name, Unit: "line") { Inputs = [mark] };
        Head = ReadHead();
        if (Gzip.Recognises(Head))
        {
            stream = Gzip.Unpack(Rewind(), name, cancellationToken);
            Head = ReadHead();
        }
    }

    public RowOrigin Origin { get; }

    /// <summary>The file's name without any .gz at its end.</summary>
    public string UnpackedName =>
        Origin.Source.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? Path.GetFileNameWithoutExtension(Origin.Source)
            : Origin.Source;

    /// <summary>The first bytes.</summary>
    public byte[] Head { get; }

    public CancellationToken CancellationToken { get; }

    public static InputFile Open(string path, CancellationToken cancellationToken)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path))
            throw new IOException($"{path} is a folder, not a file.");

        // Shared, because the file is often still open in a spreadsheet.
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferLength);
        try
        {
            return new InputFile(stream, Path.GetFileName(path), Path.GetFullPath(path), stream, cancellationToken);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public static InputFile Wrap(Stream stream, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(stream);
        string? path = stream is FileStream file && File.Exists(file.Name) ? file.Name : null;
        return new InputFile(stream, "the input", path, owned: null, cancellationToken);
    }

    /// <summary>The rest of a stream, or an error if no array can hold it.</summary>
    public static MemoryStream InMemory(Stream source, string name, CancellationToken cancellationToken)
    {
        var copy = new MemoryStream();
        var buffer = new byte[BufferLength];
        for (int read = source.Read(buffer); read > 0; read = source.Read(buffer))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (copy.Length + read > Array.MaxLength)
            {
                throw new CaptureDataException(
                    $"Piped or gzipped data is held in memory, and {name} is over the limit of 2 GiB. "
                        + "Save it as a plain file."
                );
            }
            copy.Write(buffer, 0, read);
        }
        return copy;
    }

    public Stream Rewind()
    {
        CancellationToken.ThrowIfCancellationRequested();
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
            CancellationToken.ThrowIfCancellationRequested();
            lines += buffer.AsSpan(0, read).Count((byte)'\n');
            last = buffer[read - 1];
        }
        return (last == '\n' ? lines : lines + 1, stream.Length);
    }

    public void Dispose() => owned?.Dispose();

    private byte[] ReadHead()
    {
        var head = new byte[Math.Min(stream.Length, HeadLength)];
        Rewind().ReadExactly(head);
        return head;
    }
}
