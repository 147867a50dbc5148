namespace CaptureRecapture;

/// <summary>Where rows came from, so that a message can point to one.</summary>
/// <param name="Source">A file's name, or "the data".</param>
/// <param name="Numbers">Each row's number in the source, or null for 1, 2, 3…</param>
/// <param name="Unit">What those numbers count: "line" or "row".</param>
internal sealed record RowOrigin(string Source = "the data", int[]? Numbers = null, string Unit = "row")
{
    /// <summary>The files that were read, which no output may replace.</summary>
    public string[] Paths { get; init; } = [];

    public int Number(int row) => Numbers?[row] ?? row + 1;

    public string Where(int row) => $"{Unit} {Number(row)} of {Source}";

    public RowOrigin Pick(int[] rows) => this with { Numbers = Array.ConvertAll(rows, Number) };

    /// <summary>An error about one cell.</summary>
    public CaptureDataException BadValue(Covariate column, int row, string rule) =>
        new(
            $"Column {Show.Quote(column.Name)} "
                + $"{(column.TextAt(row) is { } text ? "has " + Show.Quote(text) : "has no value")} in "
                + $"{Where(row)}, but {rule}."
        );

    /// <summary>A column's numbers, or an error that shows the first value that is not one.</summary>
    public double[] RequireNumbers(Covariate column) =>
        column.Problem is { } problem
            ? throw new CaptureDataException(problem)
            : column.Numbers
                ?? throw (
                    column.FirstNonNumber() is >= 0 and var row
                        ? BadValue(column, row, "a number is needed there")
                        : new CaptureDataException(
                            $"Column {Show.Quote(column.Name)} of {Source} holds text, but numbers are needed."
                        )
                );
}
