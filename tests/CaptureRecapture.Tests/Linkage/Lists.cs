using CaptureRecapture.Linkage;

namespace CaptureRecapture.Tests;

/// <summary>Lists of records, written out or made from others.</summary>
internal static class Lists
{
    public static readonly FieldComparison[] NamesAndDate =
    [
        new("first", FieldKind.Name),
        new("last", FieldKind.Name),
        new("born", FieldKind.Date),
    ];

    /// <summary>A list of one column may have commas in its values.</summary>
    public static RecordTable Of(string name, string header, params string[] rows)
    {
        string[] columns = header.Split(',');
        string Cell(string row, int j) => columns.Length > 1 ? row.Split(',')[j] : row;
        return new(name, columns.Select((column, j) => Covariate.FromText(column, rows.Select(row => Cell(row, j)))));
    }

    /// <summary>The list with more records, which have a value or a blank for each of its columns.</summary>
    public static RecordTable Plus(this RecordTable list, params string[] rows) =>
        new(
            list.Name,
            list.Columns.Select(
                (column, j) =>
                    Covariate.FromText(
                        column.Name,
                        [.. list.Texts(column.Name), .. rows.Select(row => row.Split(',')[j])]
                    )
            )
        );

    /// <summary>The list with one column added, or made again.</summary>
    public static RecordTable With(this RecordTable list, string name, Func<int, string> value) =>
        new(
            list.Name,
            [.. list.Without(name).Columns, Covariate.FromText(name, Enumerable.Range(0, list.RowCount).Select(value))]
        );

    public static RecordTable Without(this RecordTable list, params string[] names) =>
        new(list.Name, list.Columns.Where(column => !names.Contains(column.Name)));

    public static string[] Texts(this RecordTable list, string column) =>
        [.. Enumerable.Range(0, list.RowCount).Select(list.Column(column).TextAt)];
}
