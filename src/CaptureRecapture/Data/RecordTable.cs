namespace CaptureRecapture;

/// <summary>
/// An immutable table of named columns, before any is known to be a list: a file as read, or a list of people to be
/// linked.
/// </summary>
public sealed class RecordTable
{
    /// <summary>Creates a table.</summary>
    /// <param name="name">What to call it: for linkage, the name of the list.</param>
    /// <param name="columns">Columns of one length.</param>
    /// <exception cref="CaptureDataException">The lengths differ, or a name is repeated.</exception>
    public RecordTable(string name, IEnumerable<Covariate> columns)
        : this(name, [.. columns], new RowOrigin(name), [], []) { }

    internal RecordTable(string name, Covariate[] columns, RowOrigin origin, AnalysisWarning[] warnings, string[] notes)
    {
        Name = name;
        Columns = columns.AsReadOnly();
        Origin = origin;
        Warnings = warnings.AsReadOnly();
        Notes = notes;
        RowCount = columns.Length == 0 ? 0 : columns[0].Length;
        CheckColumns(columns, RowCount, origin.Source);
    }

    /// <summary>The table's name.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The columns.</summary>
    public IReadOnlyList<Covariate> Columns { get; }

    /// <summary>What was doubtful, or left out, in reading it.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    internal RowOrigin Origin { get; }

    /// <summary>Sentences for the summary on how it was read.</summary>
    internal string[] Notes { get; }

    private string[] ColumnNames => [.. Columns.Select(column => column.Name)];

    internal static void CheckColumns(Covariate[] columns, int rows, string source)
    {
        if (Array.Find(columns, column => column.Length != rows) is { } odd)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(odd.Name)} of {source} has {Show.Count(odd.Length, "value")}, but there are "
                    + $"{Show.Count(rows, "row")}."
            );
        }
        if (Names.Repeated(columns.Select(column => column.Name)) is { } name)
            throw new CaptureDataException($"Two columns of {source} are named {Show.Quote(name)}. Rename one.");
    }

    internal static AnalysisWarning TotalRow(string where) =>
        new(
            "total-row",
            $"Left out {where}, which is a row of totals.",
            "If it is data, move it up from the foot of the table."
        );

    internal Covariate? Find(string name)
    {
        int index = Names.IndexOf(ColumnNames, name);
        return index < 0 ? null : Columns[index];
    }

    internal Covariate Column(string name) => Columns[Names.Require(ColumnNames, name, "column", Origin.Source)];

    /// <summary>A column that must have a value in every row, or an error that states the rule.</summary>
    internal Covariate Complete(string name, string rule)
    {
        Covariate column = Origin.RequireSound(Column(name));
        if (column.MissingCount > 0)
            throw Origin.BadValue(column, column.FirstMissing(), rule);
        return column;
    }

    internal RecordTable Noting(AnalysisWarning[] warnings, params string[] notes) =>
        new(Name, [.. Columns], Origin, [.. Warnings, .. warnings], [.. Notes, .. notes]);

    internal RecordTable Pick(int[] rows, AnalysisWarning why) =>
        new(Name, [.. Columns.Select(column => column.Pick(rows))], Origin.Pick(rows), [.. Warnings, why], Notes);
}
