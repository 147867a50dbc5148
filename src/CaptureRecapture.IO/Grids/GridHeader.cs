using System.Text.RegularExpressions;

namespace CaptureRecapture.IO;

/// <summary>Where a table's data starts, and what its columns are called.</summary>
/// <param name="Names">A distinct name for each column.</param>
/// <param name="FirstDataLine">Rows from this line on are data.</param>
/// <param name="Notes">What was found, for the summary.</param>
internal sealed partial record GridHeader(string[] Names, int FirstDataLine, string[] Notes)
{
    /// <summary>What stands for the name of a column that has none, before its number.</summary>
    public const string UnnamedPrefix = "(column ";

    public static GridHeader Find(List<StoredRow> rows, ReadRequest request, RowOrigin origin)
    {
        if (rows.Count == 0)
        {
            int? from = request.Options.HeaderRow;
            throw new CaptureDataException(
                from > 1 ? $"{origin.Source} has nothing from {origin.Unit} {from} on." : $"{origin.Source} is empty."
            );
        }

        if (request.Options.HeaderRow is { } stated)
            return Stated(rows, stated, origin);

        // Names such as 2019 could be found in a row of data too, so they alone settle nothing.
        int whole = rows.FindIndex(row => request.Matches(row.Cells) == request.ExpectedColumns.Length);
        if (whole >= 0 && !request.ExpectedColumns.All(IsValue))
            return Named(rows, whole, origin);

        return Guess(rows, request, origin);
    }

    private static GridHeader Stated(List<StoredRow> rows, int line, RowOrigin origin)
    {
        if (line == 0)
            return Unnamed(rows, 0);
        if (rows[0].Line != line)
            throw new CaptureDataException($"The header, {origin.Unit} {line} of {origin.Source}, is empty.");
        return Named(rows, 0, origin);
    }

    private static GridHeader Guess(List<StoredRow> rows, ReadRequest request, RowOrigin origin)
    {
        // With less to go on, only rows above the first that looks like data can be titles.
        int widest = rows.Max(row => row.Filled);
        bool Wide(StoredRow row) => 2 * row.Filled > widest;
        int firstData = rows.FindIndex(row => Wide(row) && LooksLikeData(row));
        if (firstData < 0)
            firstData = rows.Count;

        // That row itself is the header only if it has every name.
        int[] matches = [.. rows.Take(firstData + 1).Select(row => request.Matches(row.Cells))];
        if (firstData < rows.Count && matches[firstData] < request.ExpectedColumns.Length)
            matches[firstData] = 0;
        if (matches.Max() > 0)
            return Named(rows, Array.IndexOf(matches, matches.Max()), origin);

        // A first row of bare values is data, however few of its cells are filled.
        int first = rows.FindIndex(row => Wide(row) || row.Cells.All(cell => cell.Length == 0 || IsValue(cell)));
        bool expectsNumbered = request.ExpectedColumns.Length > 0 && request.ExpectedColumns.All(Numbered().IsMatch);
        return LooksLikeData(rows[first]) || expectsNumbered ? Unnamed(rows, first) : Named(rows, first, origin);
    }

    private static bool IsValue(string cell) =>
        NumberText.Read(cell, out _) != NumberStyle.None || FlagColumn.IsFlag(cell);

    private static bool LooksLikeData(StoredRow row)
    {
        if (row.Cells.All(cell => cell is "" or "x" or "X"))
            return row.Count > 1;

        // Single letters are left out: they are as likely to be the names of lists.
        int values = row.Cells.Count(cell => IsValue(cell) && !(cell.Length == 1 && char.IsLetter(cell[0])));
        return 2 * values >= row.Filled;
    }

    private static GridHeader Unnamed(List<StoredRow> rows, int first)
    {
        string[] names = Vectors.Generate(rows[first].Count, column => $"V{column + 1}");
        return new GridHeader(
            names,
            rows[first].Line,
            [.. Titles(first), "no header, so the columns are V1, V2 and so on"]
        );
    }

    private static GridHeader Named(List<StoredRow> rows, int index, RowOrigin origin)
    {
        StoredRow header = rows[index];
        List<StoredRow> data = rows[(index + 1)..];

        // R's write.table gives the column of row names no cell in the header.
        bool rowNames =
            data.Count > 1
            && data.All(row => row.Extent == header.Count + 1)
            && data.DistinctBy(row => row.Cells[0]).Count() == data.Count;
        string[] cells = rowNames ? ["", .. header.Cells] : header.Cells;
        string[] names = [.. cells.Select((name, column) => name.Length > 0 ? name : $"{UnnamedPrefix}{column + 1})")];
        if (CaptureRecapture.Names.Repeated(names) is { } repeated)
        {
            // Above rows of text, the "header" may be a person's record, which is not to be quoted.
            string shown = data.Count > 0 && !LooksLikeData(data[0]) ? "" : $", {Show.Quote(repeated)}";
            int first = Array.IndexOf(names, repeated) + 1;
            int last = Array.LastIndexOf(names, repeated) + 1;
            throw new CaptureDataException(
                $"Columns {first} and {last} of {origin.Source} have the same name{shown}, in {origin.Unit} "
                    + $"{header.Line}. Rename one."
            );
        }

        string[] notes = rowNames ? [.. Titles(index), "a first column of row names"] : Titles(index);
        return new GridHeader(names, header.Line + 1, notes);
    }

    private static string[] Titles(int count) => count == 0 ? [] : [$"{Show.Count(count, "title row")} passed over"];

    [GeneratedRegex("^[Vv][0-9]+$")]
    private static partial Regex Numbered();
}
