namespace CaptureRecapture;

/// <summary>
/// The table with a row for each capture that some data was gathered from. It is kept so that a filter can choose among
/// the captures, as for one session of several.
/// </summary>
/// <param name="table">The captures. Its warnings and notes are those from before they were gathered.</param>
/// <param name="layout">How they are gathered.</param>
internal sealed class CaptureSource(RecordTable table, CaptureLayout layout)
{
    /// <summary>Whether a column has a value for each capture, and none for the individual.</summary>
    public bool Varies(CaptureData data, string name) =>
        table.Find(name) is { } column && data.FindCovariates(column.Name) is [] or [{ Flaws.Problem: not null }];

    /// <summary>
    /// A row for each capture of the data's individuals, with their own columns repeated. It has no histories to speak
    /// of.
    /// </summary>
    public CaptureData Spread(CaptureData data)
    {
        Covariate id = table.Column(layout.Id!);
        Covariate ownId = data.GetCovariate(id.Name);
        Dictionary<string, int> rowOfId = Enumerable.Range(0, data.RowCount).ToDictionary(row => ownId.TextAt(row)!);
        int[] captures = Vectors.Positions(table.RowCount, row => rowOfId.ContainsKey(id.TextAt(row)!));
        int[] individuals = Array.ConvertAll(captures, row => rowOfId[id.TextAt(row)!]);

        IEnumerable<Covariate> varying = table
            .Columns.Where(column => Varies(data, column.Name))
            .Select(column => column.Pick(captures));
        IEnumerable<Covariate> steady = data
            .Columns.Where(column => !Varies(data, column.Name))
            .Select(column => column.Take(individuals));
        return data.WithRows([.. steady, .. varying], table.Origin.Pick(captures), captures.Length);
    }

    /// <summary>Gathers rows that came from <see cref="Spread"/> into individuals again.</summary>
    public CaptureData Gather(CaptureData rows, AnalysisWarning[] warnings, string note)
    {
        var changed = new RecordTable(
            table.Name,
            rows.Columns,
            rows.Origin,
            [.. table.Warnings, .. warnings],
            [.. table.Notes, note]
        );
        return CaptureData.FromRecords(changed, layout);
    }

    /// <summary>A copy that remembers what has since been said of the data.</summary>
    public CaptureSource Noting(AnalysisWarning[] warnings, string note) => new(table.Noting(warnings, note), layout);
}
