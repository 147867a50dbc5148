using System.IO.Compression;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace CaptureRecapture;

/// <summary>
/// The directory in which a job keeps its finished pieces of work. Every file appears whole or not at all, and each
/// piece is always the same, so processes need no locks. The format is described in docs/long-jobs.md.
/// </summary>
internal sealed class StateFolder
{
    private const string Format = "1";
    private const string LabelName = "caprec-state.json";
    private const string PiecesName = "pieces";

    private readonly string directory;

    // Part of each piece's name, so that no job can take another's piece even if the label is lost.
    private readonly string identity;
    private int piecesUsed;

    /// <summary>Opens a directory, or starts one. That of another job is refused.</summary>
    /// <param name="directory">Its path.</param>
    /// <param name="facts">All that the job's results depend on, by name.</param>
    public StateFolder(string directory, params (string Name, string Value)[] facts)
    {
        if (File.Exists(directory))
            throw new ArgumentException($"The state needs a directory, but {Show.Quote(directory)} is a file.");

        this.directory = directory;
        facts = [("format", Format), ("version", Version), .. facts];
        identity = JsonWriter.Write(json =>
        {
            foreach ((string name, string value) in facts)
                json.Text(name, value);
        });

        string path = Path.Combine(directory, LabelName);

        // A job that kept nothing, as one with a mistake in it does, has no claim on the directory.
        bool hasPieces = Directory.Exists(Path.Combine(directory, PiecesName));
        if (hasPieces && ReadLabel(path) is { } stored)
            RequireSame(stored, facts);
        else
            Replace(path, Encoding.UTF8.GetBytes(identity));
    }

    /// <summary>How many pieces have been found or written.</summary>
    public int PiecesUsed => piecesUsed;

    // This has the commit too, where the build knew it.
    private static string Version =>
        typeof(StateFolder).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>A path for a state, or an error that names the option if it is blank.</summary>
    public static string? CheckPath(string? path, string option)
    {
        Require.That(path is null || !string.IsNullOrWhiteSpace(path), "blank", option, "a directory");
        return path;
    }

    public static ArgumentException Needed(string option) =>
        new($"A shard needs {OptionNames.Of(option)}, to keep its work in.");

    /// <summary>Reads a piece, unless it is missing or damaged.</summary>
    public bool TryRead(string name, Action<BinaryReader> read)
    {
        string path = PathOf(name);
        if (!File.Exists(path))
            return false;

        byte[] file = File.ReadAllBytes(path);
        const int Start = SHA256.HashSizeInBytes;
        if (file.Length < Start || !Checksum(name, file.AsSpan(Start)).AsSpan().SequenceEqual(file.AsSpan(0, Start)))
            return false;

        using var packed = new MemoryStream(file, Start, file.Length - Start);
        using var unpacked = new DeflateStream(packed, CompressionMode.Decompress);
        using var reader = new BinaryReader(new BufferedStream(unpacked));
        read(reader);
        Interlocked.Increment(ref piecesUsed);
        return true;
    }

    public void Write(string name, Action<BinaryWriter> write)
    {
        using var packed = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new DeflateStream(packed, CompressionLevel.Optimal))))
            write(writer);

        byte[] content = packed.ToArray();
        Replace(PathOf(name), [.. Checksum(name, content), .. content]);
        Interlocked.Increment(ref piecesUsed);
    }

    // Null if it is missing or cut off.
    private static Dictionary<string, string>? ReadLabel(string path)
    {
        if (!File.Exists(path))
            return null;
        try
        {
            using var label = JsonDocument.Parse(File.ReadAllBytes(path));
            if (label.RootElement.ValueKind != JsonValueKind.Object)
                return null;
            return label
                .RootElement.EnumerateObject()
                .DistinctBy(fact => fact.Name)
                .ToDictionary(fact => fact.Name, fact => fact.Value.ToString());
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void Replace(string path, byte[] content)
    {
        string unfinished = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllBytes(unfinished, content);
            File.Move(unfinished, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(unfinished))
                File.Delete(unfinished);

            // Windows will not replace a file that another process is reading, which then has the same content.
            if (File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
                return;
            throw new IOException(
                $"The state in {Show.Quote(directory)} cannot be written: {error.Message.TrimEnd('.')}. "
                    + "Put that right and run the job again, or use another directory.",
                error
            );
        }
    }

    private void RequireSame(Dictionary<string, string> stored, (string Name, string Value)[] facts)
    {
        foreach ((string name, string value) in facts)
        {
            string earlier = stored.GetValueOrDefault(name, "none");
            if (earlier == value)
                continue;
            throw new ArgumentException(
                $"The state in {Show.Quote(directory)} belongs to another job: its {name} is [{Show.Plain(earlier)}], "
                    + $"and this one's is [{Show.Plain(value)}]. "
                    + "Use another directory, or delete that one to start again."
            );
        }
    }

    private byte[] Hash(string name) => SHA256.HashData(Encoding.UTF8.GetBytes(identity + name));

    private byte[] Checksum(string name, ReadOnlySpan<byte> content) => SHA256.HashData([.. Hash(name), .. content]);

    // There can be a million pieces, which are too many for one directory.
    private string PathOf(string name)
    {
        string digits = Convert.ToHexStringLower(Hash(name));
        return Path.Combine(directory, PiecesName, digits[..2], digits[2..32]);
    }
}
