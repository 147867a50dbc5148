namespace CaptureRecapture.IO;

/// <summary>What to read.</summary>
/// <param name="Name">The table's name.</param>
/// <param name="Options">The user's overrides.</param>
/// <param name="Layout">The layout of capture data, or null for a list of records to be linked.</param>
/// <param name="ExpectedColumns">Names that the header should have.</param>
/// <param name="CancellationToken">Stops the reading.</param>
internal sealed record ReadRequest(
    string Name,
    ReadOptions Options,
    CaptureLayout? Layout,
    string[] ExpectedColumns,
    CancellationToken CancellationToken
)
{
    /// <summary>
    /// Whether the rows are people's records, whose codes keep their spelling and among which none is a total.
    /// </summary>
    public bool IsForLinkage => Layout is null;

    public MissingValues Missing { get; } = new(Options.MissingValues, Options.NotMissing);

    public static ReadRequest ForRecords(string name, ReadOptions? options, CancellationToken cancellationToken)
    {
        options ??= new ReadOptions();
        return new ReadRequest(name, options, null, [.. options.ExpectedColumns], cancellationToken);
    }

    /// <summary>How many of the expected names a row has.</summary>
    public int Matches(string[] cells) => ExpectedColumns.Count(name => cells.Any(cell => Names.Match(cell, name)));

    public ColumnBuilder Builder(string column, int expectedRows) =>
        Layout?.Builder(column, Missing, expectedRows)
        ?? new ColumnBuilder(column, Missing, expectedRows) { CodesAreText = true };

    public bool IsCount(string column) => Layout?.IsCount(column) ?? false;
}
