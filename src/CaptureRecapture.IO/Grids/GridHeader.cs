using System.Text.RegularExpressions;

namespace CaptureRecapture.IO;

/// <summary>Where a table's data starts, and what its columns are called.</summary>
/// <param name="Names">A distinct name for each column.</param>
/// <param name="FirstDataLine">Rows from this line on are data.</param>
/// <param name="Notes">What was found, for the summary.</param>
internal sealed partial record GridHeader(string[] Names, int FirstDataLine, string[] Notes)
{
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
            return Named(rows, whole);

        return Guess(rows, request);
    }

    private static GridHeader Stated(List<StoredRow> rows, int line, RowOrigin origin)
    {
        if (line == 0)
            return Unnamed(rows, 0);
        if (rows[0].Line != line)
            throw new CaptureDataException($"The header, {origin.Unit} {line} of {origin.Source}, is empty.");
        return Named(rows, 0);
    }

    private static GridHeader Guess(List<StoredRow> rows, ReadRequest request)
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
            return Named(rows, Array.IndexOf(matches, matches.Max()));

        // A first row of bare values is data, however few of its cells are filled.
        int first = rows.FindIndex(row => Wide(row) || row.Cells.All(cell => cell.Length == 0 || IsValue(cell)));
        bool expectsNumbered = request.ExpectedColumns.Length > 0 && request.ExpectedColumns.All(Numbered().IsMatch);
        return LooksLikeData(rows[first]) || expectsNumbered ? Unnamed(rows, first) : Named(rows, first);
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

    private static GridHeader Named(List<StoredRow> rows, int index)
    {
        // A header of two tiers has cells that are merged over both. The lower tier has the names.
        string[] titles = Titles(index);
        string[] cells = rows[index].Cells;
        while (index + 1 < rows.Count && rows[index + 1].ContinuesAbove && rows[index + 1].Line == rows[index].Line + 1)
        {
            index++;
            cells = [.. rows[index].Cells.Zip(cells, (lower, upper) => lower.Length > 0 ? lower : upper)];
        }
        StoredRow header = rows[index];
        List<StoredRow> data = rows[(index + 1)..];

        // R's write.table gives the column of row names no cell in the header.
        bool rowNames =
            data.Count > 1
            && data.All(row => row.Extent == header.Count + 1)
            && data.DistinctBy(row => row.Cells[0]).Count() == data.Count;
        string[] names = HeaderNames.Distinct(rowNames ? ["", .. cells] : cells);
        return new GridHeader(names, header.Line + 1, rowNames ? [.. titles, "a first column of row names"] : titles);
    }

    private static string[] Titles(int count) => count == 0 ? [] : [$"{Show.Count(count, "title row")} passed over"];

    [GeneratedRegex("^[Vv][0-9]+$")]
    private static partial Regex Numbered();
}
