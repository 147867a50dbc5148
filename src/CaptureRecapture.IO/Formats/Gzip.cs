using System.IO.Compression;

namespace CaptureRecapture.IO;

/// <summary>Unpacks gzipped data, all of it or none.</summary>
internal static class Gzip
{
    private static ReadOnlySpan<byte> Sentinel => "the end of the data"u8;

    public static bool Recognises(byte[] head) => head is [0x1F, 0x8B, ..];

    public static MemoryStream Unpack(Stream source, string name, CancellationToken cancellationToken)
    {
        // The runtime gives the first part of a file that was cut short, with no error. So a member of known content is
        // put after the file, and comes out only if all before it was whole.
        using MemoryStream packed = InputFile.InMemory(source, name, cancellationToken);
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            packer.Write(Sentinel);
        packed.Position = 0;

        string damaged = $"{name} is gzipped, but is cut short or damaged. Fetch it again.";
        try
        {
            using var unpacker = new GZipStream(packed, CompressionMode.Decompress);
            MemoryStream plain = InputFile.InMemory(unpacker, name, cancellationToken);
            if (!plain.GetBuffer().AsSpan(0, (int)plain.Length).EndsWith(Sentinel))
                throw new CaptureDataException(damaged);
            plain.SetLength(plain.Length - Sentinel.Length);
            return plain;
        }
        catch (InvalidDataException error)
        {
            throw new CaptureDataException(damaged, error);
        }
    }
}
