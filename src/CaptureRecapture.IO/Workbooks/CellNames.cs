namespace CaptureRecapture.IO;

/// <summary>A spreadsheet's letters for its columns, which are numbered from 0 here.</summary>
internal static class CellNames
{
    private const int Alphabet = 26;

    public static string Letters(int column)
    {
        string last = ((char)('A' + (column % Alphabet))).ToString();
        return column < Alphabet ? last : Letters((column / Alphabet) - 1) + last;
    }

    /// <summary>The column of a reference such as C11.</summary>
    public static int Column(string reference) =>
        reference.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => (Alphabet * sum) + letter - 'A' + 1)
        - 1;
}
