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
        Dictionary<string, int> rowOfId = RowOfEachId(data);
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

    /// <summary>
    /// A warning if a filter kept some individuals, but not all their captures on the occasions that remain. Recaptures
    /// then look rarer than they were.
    /// </summary>
    public AnalysisWarning? LostCaptures(CaptureData before, CaptureData after, IEnumerable<string> columnsRead)
    {
        Covariate idsAfter = after.GetCovariate(layout.Id!);
        Dictionary<string, int> rowOfId = RowOfEachId(before);
        int[] remaining = [.. Enumerable.Range(0, after.ListNames.Length).Where(k => after.ListSize(k) > 0)];
        int[] listBefore = Array.ConvertAll(after.ListNames, name => Labels.IndexOf(before.ListNames, name));
        bool LostOne(int row) =>
            remaining.Any(k =>
                listBefore[k] >= 0
                && !after.IsOnList(row, k)
                && before.IsOnList(rowOfId[idsAfter.TextAt(row)!], listBefore[k])
            );

        int split = Enumerable.Range(0, after.RowCount).Count(LostOne);
        if (split == 0)
            return null;
        string conflict = before
            .FindCovariates(columnsRead)
            .Select(column => column.Flaws.Problem)
            .FirstOrDefault(problem => problem is not null)
            ?? "";
        return new AnalysisWarning(
            "filter-splits-individuals",
            $"The filter removed some, but not all, of the captures of {Show.Count(split, "individual")}, on "
                + "occasions that remain.",
            $"That is right for choosing sites. For a trait, it makes the total too high. {conflict}".TrimEnd()
        );
    }

    /// <summary>A copy that remembers what has since been said of the data.</summary>
    public CaptureSource Noting(AnalysisWarning[] warnings, string note) => new(table.Noting(warnings, note), layout);

    private Dictionary<string, int> RowOfEachId(CaptureData data)
    {
        Covariate ids = data.GetCovariate(layout.Id!);
        return Enumerable.Range(0, data.RowCount).ToDictionary(row => ids.TextAt(row)!);
    }
}
