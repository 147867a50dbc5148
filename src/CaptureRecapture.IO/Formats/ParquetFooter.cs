using System.Buffers.Binary;

namespace CaptureRecapture.IO;

/// <summary>
/// Checks that a Parquet file's footer is whole, because Parquet.Net loops for ever on reading past its end. The footer
/// is one struct in Thrift's compact protocol, in which every field gives its type, so it can be walked with no
/// knowledge of what it means.
/// </summary>
internal sealed class ParquetFooter
{
    // The footer's length, and the four letters that end the file.
    private const int TailLength = 8;
    private const int DeepestNesting = 64;
    private const int Struct = 12;

    private readonly byte[] bytes;
    private int position;

    private ParquetFooter(byte[] bytes) => this.bytes = bytes;

    /// <summary>Throws if the footer is damaged.</summary>
    public static void Check(Stream file)
    {
        var tail = new byte[TailLength];
        file.Seek(-TailLength, SeekOrigin.End);
        file.ReadExactly(tail);
        int length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (length <= 0 || length > file.Length - TailLength)
            throw new InvalidDataException();

        var footer = new ParquetFooter(new byte[length]);
        file.Seek(-TailLength - length, SeekOrigin.End);
        file.ReadExactly(footer.bytes);
        footer.Skip(Struct, depth: 0);
    }

    private void Skip(int type, int depth)
    {
        if (depth > DeepestNesting)
            throw new InvalidDataException();
        switch (type)
        {
            case 1 or 2 or 3:
                Next();
                break;
            case 4 or 5 or 6:
                Whole();
                break;
            case 7 or 8:
                long length = type == 7 ? sizeof(double) : Whole();
                position = checked((int)(position + length));
                break;
            case 9 or 10:
                SkipList(depth);
                break;
            case Struct:
                SkipFields(depth);
                break;
            default:
                throw new InvalidDataException();
        }
    }

    // The high four bits hold a short list's length, and the low four its items' type.
    private void SkipList(int depth)
    {
        int header = Next();
        for (long left = header >> 4 == 15 ? Whole() : header >> 4; left > 0; left--)
            Skip(header & 15, depth + 1);
    }

    // The high four bits hold the step to a field's number, or zero if that follows. A truth is its own type.
    private void SkipFields(int depth)
    {
        for (int header = Next(); header != 0; header = Next())
        {
            if (header >> 4 == 0)
                Whole();
            if ((header & 15) is not (1 or 2))
                Skip(header & 15, depth + 1);
        }
    }

    // Seven bits to a byte, the lowest first. One too long to be a length still has to be passed over.
    private long Whole()
    {
        long value = 0;
        int part = 0x80;
        for (int shift = 0; part >= 0x80; shift += 7)
        {
            part = Next();
            value |= (long)(part & 0x7F) << Math.Min(shift, 49);
        }
        return value;
    }

    private int Next() => position < bytes.Length ? bytes[position++] : throw new InvalidDataException();
}
