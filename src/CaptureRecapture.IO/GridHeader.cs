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
            throw new CaptureDataException(
                request.Options.HeaderRow > 1
                    ? $"{origin.Source} has nothing from {origin.Unit} {request.Options.HeaderRow} on."
                    : $"{origin.Source} is empty."
            );
        }
        if (request.Options.HeaderRow is { } stated)
        {
            return stated == 0 ? Unnamed(rows, 0)
                : rows[0].Line == stated ? Named(rows, 0, origin)
                : throw new CaptureDataException($"The header, {origin.Unit} {stated} of {origin.Source}, is empty.");
        }

        if (
            !request.ExpectedColumns.All(IsValue)
            && rows.FindIndex(row => request.Matches(row.Cells) == request.ExpectedColumns.Length) is >= 0 and var whole
        )
        {
            return Named(rows, whole, origin);
        }

        // With less to go on, only rows above the first that looks like data can be titles.
        int widest = rows.Max(row => row.Filled);
        bool Wide(StoredRow row) => 2 * row.Filled > widest;
        int firstData = rows.FindIndex(row => Wide(row) && LooksLikeData(row)) is >= 0 and var found
            ? found
            : rows.Count;
        int[] matches = [.. rows.Take(firstData + 1).Select(row => request.Matches(row.Cells))];
        if (firstData < rows.Count && matches[firstData] < request.ExpectedColumns.Length)
            matches[firstData] = 0;
        if (matches.Max() > 0)
            return Named(rows, Array.IndexOf(matches, matches.Max()), origin);

        // A first row of bare values is data, however few of its cells are filled.
        int first = rows.FindIndex(row => Wide(row) || row.Cells.All(cell => cell.Length == 0 || IsValue(cell)));
        bool headerless =
            LooksLikeData(rows[first])
            || (request.ExpectedColumns.Length > 0 && request.ExpectedColumns.All(Numbered().IsMatch));
        return headerless ? Unnamed(rows, first) : Named(rows, first, origin);
    }

    private static bool IsValue(string cell) =>
        NumberText.Read(cell, out _) != NumberStyle.None || FlagColumn.IsFlag(cell);

    // Single letters are left out: they are as likely to be the names of lists.
    private static bool LooksLikeData(StoredRow row) =>
        row.Cells.All(cell => cell is "" or "x" or "X")
            ? row.Filled > 1 || row.Count > 1
            : 2 * row.Cells.Count(cell => IsValue(cell) && !(cell.Length == 1 && char.IsLetter(cell[0]))) >= row.Filled;

    private static GridHeader Unnamed(List<StoredRow> rows, int first) =>
        new(
            [.. Enumerable.Range(1, rows[first].Count).Select(column => $"V{column}")],
            rows[first].Line,
            [.. Titles(first), "no header, so the columns are V1, V2 and so on"]
        );

    private static GridHeader Named(List<StoredRow> rows, int index, RowOrigin origin)
    {
        StoredRow header = rows[index];
        List<StoredRow> data = rows[(index + 1)..];

        // R's write.table gives the column of row names no cell in the header.
        bool rowNames =
            data.Count > 1
            && data.All(row => row.Extent == header.Count + 1)
            && data.DistinctBy(row => row.Cells[0]).Count() == data.Count;
        string[] names =
        [
            .. (rowNames ? header.Cells.Prepend("") : header.Cells).Select(
                (name, column) => name.Length > 0 ? name : $"(column {column + 1})"
            ),
        ];
        if (CaptureRecapture.Names.Repeated(names) is { } repeated)
        {
            throw new CaptureDataException(
                $"Columns {Array.IndexOf(names, repeated) + 1} and {Array.LastIndexOf(names, repeated) + 1} of "
                    + $"{origin.Source} have the same "
                    + $"name{(data.Count > 0 && !LooksLikeData(data[0]) ? "" : ", " + Show.Quote(repeated))}, in "
                    + $"{origin.Unit} {header.Line}. Rename one."
            );
        }

        return new GridHeader(
            names,
            header.Line + 1,
            [.. Titles(index), .. rowNames ? ["a first column of row names"] : Array.Empty<string>()]
        );
    }

    private static string[] Titles(int count) => count == 0 ? [] : [$"{Show.Count(count, "title row")} passed over"];

    [GeneratedRegex("^[Vv][0-9]+$")]
    private static partial Regex Numbered();
}
