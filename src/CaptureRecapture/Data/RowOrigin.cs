namespace CaptureRecapture;

/// <summary>Where rows came from, so that a message can point to one.</summary>
/// <param name="Source">A file's name, or "the data".</param>
/// <param name="Numbers">Each row's number in the source, or null for 1, 2, 3…</param>
/// <param name="Unit">What those numbers count: "line" or "row".</param>
internal sealed record RowOrigin(string Source, int[]? Numbers = null, string Unit = "row")
{
    /// <summary>Rows that were not read from a file.</summary>
    public static readonly RowOrigin Memory = new("the data");

    /// <summary>The files that were read, which no output may replace.</summary>
    public InputMark[] Inputs { get; init; } = [];

    /// <summary>In a workbook, the letters of each column, by its name.</summary>
    public IReadOnlyDictionary<string, string>? ColumnLetters { get; init; }

    public int Number(int row) => Numbers?[row] ?? row + 1;

    public string Where(int row) => $"{Unit} {Number(row)} of {Source}";

    public string Where(int row, Covariate column) => $"{Place(Number(row), column.Name)} of {Source}";

    /// <summary>A place within the source, such as "line 11" or "cell C11".</summary>
    public string Place(int number, string column) =>
        ColumnLetters?.GetValueOrDefault(column) is { } letters ? $"cell {letters}{number}" : $"{Unit} {number}";

    public RowOrigin Pick(int[] rows) => this with { Numbers = Array.ConvertAll(rows, Number) };

    /// <summary>An error about one cell.</summary>
    public CaptureDataException BadValue(Covariate column, int row, string rule)
    {
        string value = column.TextAt(row) is { } text ? Show.Quote(text) : "no value";
        return new CaptureDataException(
            $"Column {Show.Quote(column.Name)} has {value} in {Where(row, column)}, but {rule}."
        );
    }

    /// <inheritdoc cref="BadValue(Covariate, int, string)"/>
    public CaptureDataException BadValue(Covariate column, NotedCell cell, string rule) =>
        new(
            $"Column {Show.Quote(column.Name)} has {Show.Quote(cell.Text)} in {Place(cell.Line, column.Name)} of "
                + $"{Source}, but {rule}."
        );

    /// <summary>A column that says who was caught, where a spreadsheet's error cannot pass for a blank.</summary>
    public Covariate RequireSound(Covariate column)
    {
        if (column.Usable().Flaws.FirstError is { } error)
            throw BadValue(column, error, "an error cannot say who was caught; correct it in the workbook");
        return column;
    }

    /// <summary>A column's numbers, or an error that shows the first value that is not one.</summary>
    public double[] RequireNumbers(Covariate column)
    {
        if (column.Problem is { } problem)
            throw new CaptureDataException(problem);
        if (column.IsDate)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(column.Name)} of {Source} holds dates, but numbers are needed."
            );
        }
        if (column.Numbers is { } numbers)
            return numbers;
        int row = column.FirstNonNumber();
        if (row >= 0)
            throw BadValue(column, row, "a number is needed there");
        throw new CaptureDataException(
            $"Column {Show.Quote(column.Name)} of {Source} holds text, but numbers are needed."
        );
    }
}
