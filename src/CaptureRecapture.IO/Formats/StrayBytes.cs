using System.Buffers;
using System.Text;

namespace CaptureRecapture.IO;

/// <summary>
/// The bytes of a file that are not UTF-8. A few among many good characters were pasted in from elsewhere, and must
/// not change how the rest is read.
/// </summary>
/// <param name="Count">How many runs of bytes are not UTF-8.</param>
/// <param name="Good">How many characters beyond ASCII are.</param>
/// <param name="FirstLine">The line of the first that is not.</param>
internal sealed record StrayBytes(long Count, long Good, long FirstLine)
{
    private const int BufferLength = 64 * 1024;

    public static StrayBytes Of(InputFile file)
    {
        Stream stream = file.Rewind();
        var buffer = new byte[BufferLength];
        var found = new StrayBytes(0, 0, 1);
        int kept = 0;
        bool isLast = false;
        while (!isLast)
        {
            file.CancellationToken.ThrowIfCancellationRequested();
            int length = kept + stream.Read(buffer.AsSpan(kept));
            isLast = length == kept;
            ReadOnlySpan<byte> rest = buffer.AsSpan(0, length);
            found = found.Add(ref rest, isLast);

            // A character may straddle two buffers.
            rest.CopyTo(buffer);
            kept = rest.Length;
        }
        return found;
    }

    /// <summary>UTF-8 in which the stray bytes are read in another encoding.</summary>
    public static Encoding Utf8With(Encoding other)
    {
        var mixed = (Encoding)new UTF8Encoding(encoderShouldEmitUTF8Identifier: true).Clone();
        mixed.DecoderFallback = new Fallback(other);
        return mixed;
    }

    private StrayBytes Add(ref ReadOnlySpan<byte> rest, bool isLast)
    {
        (long count, long good, long line) = this;
        while (!rest.IsEmpty)
        {
            OperationStatus status = Rune.DecodeFromUtf8(rest, out Rune rune, out int length);
            if (status == OperationStatus.NeedMoreData && !isLast)
                break;
            if (status != OperationStatus.Done)
                count++;
            else if (!rune.IsAscii)
                good++;
            else if (rune.Value == '\n' && count == 0)
                line++;
            rest = rest[length..];
        }
        return new StrayBytes(count, good, line);
    }

    private sealed class Fallback(Encoding other) : DecoderFallback
    {
        // The longest run that UTF-8 rejects at once.
        public override int MaxCharCount => 3;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new FallbackBuffer(other);
    }

    private sealed class FallbackBuffer(Encoding other) : DecoderFallbackBuffer
    {
        private string text = "";
        private int position;

        public override int Remaining => text.Length - position;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            text = other.GetString(bytesUnknown);
            position = 0;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? text[position++] : '\0';

        public override bool MovePrevious()
        {
            if (position == 0)
                return false;
            position--;
            return true;
        }
    }
}
