namespace CaptureRecapture;

/// <summary>Says whose each row is, in a table that has several rows for an individual.</summary>
internal sealed class RowsById
{
    private readonly RowOrigin origin;

    /// <param name="id">The column of ids, which has no blanks.</param>
    /// <param name="origin">Where the rows came from.</param>
    public RowsById(Covariate id, RowOrigin origin)
    {
        this.origin = origin;
        Id = id.AsFactor();
        var ids = new Codebook<int>();
        Individuals = Array.ConvertAll(Id.Codes!, ids.CodeOf);
        FirstRows = new int[ids.Count];
        for (int row = Individuals.Length - 1; row >= 0; row--)
            FirstRows[Individuals[row]] = row;
    }

    /// <summary>The ids, as a factor.</summary>
    public Covariate Id { get; }

    /// <summary>Each row's individual. They are numbered in the order in which they first appear.</summary>
    public int[] Individuals { get; }

    /// <summary>Each individual's first row.</summary>
    public int[] FirstRows { get; }

    /// <summary>
    /// Each individual's first value. A conflict is kept with the column, for a model that uses it to report.
    /// </summary>
    public Covariate Collapse(Covariate column)
    {
        int[] rows = new int[FirstRows.Length];
        Array.Fill(rows, -1);
        string? conflict = null;
        for (int row = 0; row < Individuals.Length; row++)
        {
            ref int first = ref rows[Individuals[row]];
            if (column.IsMissing(row))
                continue;
            if (first < 0)
                first = row;
            if (conflict is null && !column.AreEqual(row, first))
            {
                conflict =
                    $"Column {Show.Quote(column.Name)} conflicts within id {Show.Quote(Id.TextAt(row)!)}: it has "
                    + $"{Show.Quote(column.TextAt(first)!)} in {origin.Where(first, column)} and "
                    + $"{Show.Quote(column.TextAt(row)!)} in {origin.Where(row, column)}. "
                    + "Give each individual one value, or leave the column out of the model.";
            }
        }
        return column.Pick(rows).With(column.Flaws with { Problem = column.Flaws.Problem ?? conflict });
    }
}
