using System.Text;

namespace CaptureRecapture.IO;

/// <summary>Splits a MARK file into records of words, without its comments.</summary>
internal static class MarkScanner
{
    // What old DOS programs put at the end of a file.
    private const char EndOfFileMark = '\u001A';

    /// <summary>Each record's words, and the line on which it starts.</summary>
    public static IEnumerable<(int Line, List<string> Words)> Records(string text, string source)
    {
        var word = new StringBuilder();
        List<string> words = [];
        int line = 1;
        int firstLine = 1;
        int commentEnd = 0;
        for (int i = 0; i <= text.Length; i++)
        {
            // The end of the text stands in for a missing last semicolon.
            char c = i < text.Length ? text[i] : ';';
            if (i >= commentEnd && text.AsSpan(i).StartsWith("/*"))
                commentEnd = EndOfComment(text, i, line, source);
            bool inComment = i < commentEnd;
            if (!inComment && c is not (';' or EndOfFileMark) && !char.IsWhiteSpace(c))
            {
                if (words.Count == 0 && word.Length == 0)
                    firstLine = line;
                word.Append(c);
                continue;
            }

            if (word.Length > 0)
                words.Add(word.ToString());
            word.Clear();
            if (c == '\n' || (c == '\r' && !text.AsSpan(i).StartsWith("\r\n")))
                line++;
            if (!inComment && c == ';' && words.Count > 0)
            {
                yield return (firstLine, words);
                words = [];
            }
        }
    }

    private static int EndOfComment(string text, int start, int line, string source)
    {
        int close = text.IndexOf("*/", start + 2, StringComparison.Ordinal);
        if (close < 0)
            throw new CaptureDataException($"The comment in line {line} of {source} is never closed.");
        return close + 2;
    }
}
