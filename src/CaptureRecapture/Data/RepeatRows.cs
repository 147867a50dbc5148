namespace CaptureRecapture;

/// <summary>
/// Reads one list with repeats: a row for each individual, a table of frequencies, or a row for each event.
/// </summary>
internal sealed class RepeatRows(RecordTable table, CaptureLayout layout)
{
    /// <summary>The list's name where no column gives it one.</summary>
    public const string Events = "events";

    /// <summary>More repeats are a code or a slip, and the negative binomial's work grows with them.</summary>
    public const double MostTimes = 100_000;

    // So many rows of individuals would not all have been seen a different number of times.
    private const int LeastRowsOfATable = 3;

    private readonly List<AnalysisWarning> warnings = [.. table.Warnings];

    private RowOrigin Origin => table.Origin;

    public CaptureData Read()
    {
        layout.RefuseAllBut("one list with repeats", "Times", "Id", "Count", "NoCount", "Occasions");
        Covariate? times = layout.Times is null ? null : table.Column(layout.Times);
        return layout.Id is null ? ReadIndividuals(times!) : ReadEvents(times);
    }

    private CaptureData ReadIndividuals(Covariate column)
    {
        Covariate? count = layout.Count is null ? null : table.Column(layout.Count);
        if (count == column)
            throw new CaptureDataException($"Column {Show.Quote(count.Name)} cannot be both the times and the count.");

        double[] times = Times(column);
        Covariate[] others = [.. table.Columns.Where(other => other != column && other != count)];
        ulong[] kinds = Array.ConvertAll(times, value => (ulong)value);
        if (count is null && !layout.NoCount)
        {
            bool isTable =
                times.Length >= LeastRowsOfATable && !times.CountBy(value => value).Any(pair => pair.Value > 1);
            if (UndeclaredCount.Check(others, kinds, Origin, isTable) is { } doubt)
                warnings.Add(doubt);
        }

        double[]? counts = count is null ? null : CountColumn.Read(count, kinds, Origin);
        return Create(column.Name, times, counts, others, Origin, table.Notes);
    }

    private CaptureData ReadEvents(Covariate? column)
    {
        if (layout.Count is not null)
        {
            throw new CaptureDataException(
                $"A row with an id is one individual's, and cannot have {OptionNames.Of("CaptureLayout.Count")}. "
                    + $"If it stands for several events, use {OptionNames.Of("CaptureLayout.Times")}."
            );
        }

        var rows = new RowsById(table.Complete(layout.Id!, "every event needs an id"), Origin);
        double[]? ofRow = column is null ? null : Times(column);
        var times = new double[rows.FirstRows.Length];
        for (int row = 0; row < table.RowCount; row++)
            times[rows.Individuals[row]] += ofRow?[row] ?? 1;

        Covariate[] others = [.. table.Columns.Where(other => other != column).Select(rows.Collapse)];
        AnalysisWarning?[] doubts = [Labels.Check(rows.Id), Copies(others)];
        warnings.AddRange(doubts.OfType<AnalysisWarning>());
        string[] notes = [.. table.Notes, $"Events: {Show.Count(table.RowCount, "row")} read"];
        CaptureData data = Create(column?.Name ?? Events, times, null, others, Origin.Pick(rows.FirstRows), notes);
        return data.GatheredFrom(new CaptureSource(table, layout));
    }

    private double[] Times(Covariate column) =>
        CountColumn.WholeNumbers(column, Origin, "the number of times seen must be a whole number, and not negative");

    private CaptureData Create(
        string name,
        double[] times,
        double[]? counts,
        Covariate[] columns,
        RowOrigin origin,
        string[] notes
    )
    {
        double most = Math.Min(MostTimes, layout.Occasions ?? MostTimes);
        int row = Array.FindIndex(times, value => value > most);
        if (row >= 0)
        {
            string limit = most < MostTimes ? $"there are only {most} occasions" : $"the limit is {Show.Count(most)}";
            throw new CaptureDataException(
                $"The individual in {origin.Where(row)} was seen {Show.Count(times[row], "time")}, but {limit}."
            );
        }

        ulong[] histories = Array.ConvertAll(times, value => value > 0 ? 1UL : 0);
        var details = new RowDetails { Times = times, Occasions = layout.Occasions };
        return CaptureData.Create([name], histories, counts, columns, origin, warnings, notes, details: details);
    }

    // Where a column such as a date tells one individual's events apart, a row that equals another is probably a copy.
    private AnalysisWarning? Copies(Covariate[] collapsed)
    {
        if (collapsed.All(column => column.Flaws.Problem is null))
            return null;

        var seen = new HashSet<int>(new RowClasses(null, [.. table.Columns]));
        int[] copies = Vectors.Positions(table.RowCount, row => !seen.Add(row));
        if (copies.Length == 0)
            return null;
        return new AnalysisWarning(
            "repeated-rows",
            $"Each row counts as an event, but an earlier row has the same in every column as "
                + $"{Show.Count(copies.Length, "row")}; the first is {Origin.Where(copies[0])}.",
            "If they are one event entered twice, remove them: they make the total too low."
        );
    }
}
