using System.Text;

namespace CaptureRecapture.IO;

/// <summary>Finds a text file's encoding.</summary>
internal static class TextDecoder
{
    // The bytes that are searched for zeros, which no text has but UTF-16 and UTF-32.
    private const int BytesSniffed = 4096;
    private const int BufferLength = 64 * 1024;
    private const int WesternCodePage = 1252;

    // The commonest first.
    private static readonly int[] LegacyCodePages =
    [
        1252,
        1251,
        1250,
        1253,
        1254,
        1255,
        1256,
        1257,
        874,
        932,
        936,
        949,
        950,
        866,
        850,
        10000,
    ];

    /// <summary>
    /// Runs a reader with the right encoding. Bytes that are not UTF-8 may turn up late, and it then runs again with a
    /// guess.
    /// </summary>
    public static T Decode<T>(InputFile file, ReadRequest request, Func<Encoding, AnalysisWarning[], T> read)
    {
        Encoding? known = Marked(file.Head) ?? Named(request.Options.Encoding) ?? Wide(file.Head);
        if (known is null && file.Head.AsSpan(0, Math.Min(file.Head.Length, BytesSniffed)).Contains((byte)0))
        {
            throw new CaptureDataException(
                $"{file.Origin.Source} is not text, a workbook, Parquet or a MARK file. Save it as CSV."
            );
        }
        try
        {
            return read(known ?? new UTF8Encoding(false, throwOnInvalidBytes: true), []);
        }
        catch (DecoderFallbackException error)
            when (known is not null && (known is not UTF8Encoding || request.Options.Encoding is not null))
        {
            string where = known is UTF8Encoding ? $", first in line {StrayBytes.Of(file).FirstLine}" : "";
            throw new CaptureDataException(
                $"{file.Origin.Source} has bytes that are not valid {known.WebName}{where}. "
                    + $"Save it as UTF-8, or give its encoding with {OptionNames.Of("ReadOptions.Encoding")}.",
                error
            );
        }
        catch (DecoderFallbackException)
        {
            (Encoding encoding, AnalysisWarning warning) = Guess(file, request);
            return read(encoding, [warning]);
        }
    }

    /// <summary>The start of the file, with bad bytes replaced, for detecting its shape.</summary>
    public static string Head(InputFile file, Encoding? encoding = null)
    {
        var lenient = (Encoding)(encoding ?? Marked(file.Head) ?? Wide(file.Head) ?? Encoding.UTF8).Clone();
        lenient.DecoderFallback = DecoderFallback.ReplacementFallback;
        return lenient.GetString(file.Head).TrimStart('\uFEFF');
    }

    public static StreamReader Open(InputFile file, Encoding encoding) =>
        new(file.Rewind(), encoding, detectEncodingFromByteOrderMarks: false, BufferLength, leaveOpen: true);

    private static (Encoding, AnalysisWarning) Guess(InputFile file, ReadRequest request)
    {
        StrayBytes strays = StrayBytes.Of(file);
        Encoding legacy = GuessCodePage(file.Head, request.ExpectedColumns);
        Encoding western = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
        string option = OptionNames.Of("ReadOptions.Encoding");

        // Western text almost never makes a good UTF-8 character by chance. Other scripts do, but far fewer than bad
        // ones.
        bool isUtf8 =
            strays.Good >= strays.Count
            || (strays.Good > 0 && legacy.CodePage == WesternCodePage)
            || Marked(file.Head) is not null;
        if (!isUtf8)
        {
            string guessed = $"{file.Origin.Source} is not UTF-8, and was read as {legacy.WebName}.";
            return (
                legacy,
                new("encoding-guessed", guessed, $"If names or labels look wrong, give its encoding with {option}.")
            );
        }

        string message =
            $"{file.Origin.Source} was read as UTF-8, apart from {Show.Count(strays.Count, "stray byte")} read as "
            + $"{western.WebName}; the first is in line {strays.FirstLine}.";
        return (
            StrayBytes.Utf8With(western),
            new(
                "stray-bytes",
                message,
                $"Check that line. If all the names or labels look wrong, give the encoding with {option}."
            )
        );
    }

    // The code page cannot be told from the bytes, but one that spells the expected column names is a fair guess.
    private static Encoding GuessCodePage(byte[] head, string[] expectedColumns)
    {
        foreach (int page in LegacyCodePages)
        {
            Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page)!;
            string text = encoding.GetString(head);
            if (expectedColumns.All(name => text.Contains(name, StringComparison.OrdinalIgnoreCase)))
                return encoding;
        }

        return CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
    }

    // By the byte-order mark. Each encoding skips its mark, and throws on bad bytes.
    private static Encoding? Marked(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(true, true),
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, true, true),
            [0xFF, 0xFE, ..] => new UnicodeEncoding(false, true, true),
            [0xFE, 0xFF, ..] => new UnicodeEncoding(true, true, true),
            _ => null,
        };

    // UTF-16 with no mark: digits and delimiters leave every other byte zero.
    private static UnicodeEncoding? Wide(byte[] head)
    {
        int[] zeros = new int[2];
        int length = Math.Min(head.Length, BytesSniffed);
        for (int i = 0; i < length; i++)
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        int most = Math.Max(zeros[0], zeros[1]);
        bool zerosAlternate = most > length / 10 && most > 10 * Math.Min(zeros[0], zeros[1]);
        if (!zerosAlternate)
            return null;
        return new UnicodeEncoding(bigEndian: zeros[0] > zeros[1], byteOrderMark: true, throwOnInvalidBytes: true);
    }

    private static Encoding? Named(string? name)
    {
        if (name is null)
            return null;
        try
        {
            EncoderFallback encoder = EncoderFallback.ExceptionFallback;
            DecoderFallback decoder = DecoderFallback.ExceptionFallback;
            return int.TryParse(name, out int page)
                ? CodePagesEncodingProvider.Instance.GetEncoding(page, encoder, decoder)
                    ?? Encoding.GetEncoding(page, encoder, decoder)
                : CodePagesEncodingProvider.Instance.GetEncoding(name, encoder, decoder)
                    ?? Encoding.GetEncoding(name, encoder, decoder);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException(
                $"There is no encoding {Show.Quote(name)}. Use a name such as utf-8, utf-16 or windows-1252.",
                error
            );
        }
    }
}
