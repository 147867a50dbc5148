using System.Data;

namespace CaptureRecapture;

public sealed partial class CaptureData
{
    // Far above any real population, and low enough that sums of counts stay exact in a double.
    private const double MostIndividuals = 1e10;

    /// <summary>Builds the data from an array for each list.</summary>
    /// <param name="lists">From 2 to 64 lists: each one's name, and whether each row is on it.</param>
    /// <param name="covariates">Columns with a value for each row.</param>
    /// <param name="counts">How many individuals each row stands for; one by default.</param>
    /// <exception cref="CaptureDataException">
    /// The lengths differ, a count is negative, or nobody is on any list.
    /// </exception>
    public static CaptureData FromArrays(
        IEnumerable<(string Name, bool[] OnList)> lists,
        IEnumerable<Covariate>? covariates = null,
        IEnumerable<int>? counts = null
    )
    {
        (string Name, bool[] OnList)[] all = [.. lists];
        var histories = new ulong[all.Length == 0 ? 0 : all[0].OnList.Length];
        foreach ((int k, (string name, bool[] onList)) in all.Index())
        {
            if (onList.Length != histories.Length)
            {
                throw new CaptureDataException(
                    $"List {Show.Quote(name)} has {Show.Count(onList.Length, "value")}, but "
                        + $"{Show.Quote(all[0].Name)} has {Show.Count(histories.Length)}."
                );
            }
            HistoryColumn.Mark(histories, k, onList);
        }

        string[] names = Array.ConvertAll(all, list => list.Name);
        return Create(names, histories, ToCounts(counts), [.. covariates ?? []], RowOrigin.Memory);
    }

    /// <summary>Builds the data from history strings such as <c>0110</c>, with the first list on the left.</summary>
    /// <param name="histories">
    /// Strings of 0 and 1, all of one length, with a dot for an occasion that was not surveyed. They may repeat.
    /// </param>
    /// <param name="counts">How many individuals have each history; one by default.</param>
    /// <param name="lists">The lists' names; by default 1, 2, 3….</param>
    /// <param name="covariates">Columns with a value for each history.</param>
    /// <exception cref="CaptureDataException">
    /// A history is malformed, the lengths differ, or a count is negative.
    /// </exception>
    public static CaptureData FromHistories(
        IEnumerable<string> histories,
        IEnumerable<int>? counts = null,
        IEnumerable<string>? lists = null,
        IEnumerable<Covariate>? covariates = null
    )
    {
        string[]? names = lists?.ToArray();
        var column = Covariate.FromText("histories", histories);
        HistoryStrings read = HistoryColumn.Read(column, RowOrigin.Memory, names?.Length, ".", warnings: null);
        return Create(
            names ?? read.Lists,
            read.Histories,
            ToCounts(counts),
            [.. covariates ?? []],
            RowOrigin.Memory,
            details: new RowDetails { Gaps = read.Gaps }
        );
    }

    /// <summary>Builds the data from objects.</summary>
    /// <typeparam name="T">The type of the objects.</typeparam>
    /// <param name="items">One object for each row.</param>
    /// <param name="lists">Each list's name, and a test of whether an object is on it.</param>
    /// <param name="covariates">
    /// Each covariate's name and selector. Numbers, truth values and dates make a numeric column, and anything else
    /// text; null is missing.
    /// </param>
    /// <param name="count">How many individuals an object stands for; one by default.</param>
    /// <exception cref="CaptureDataException">A count is negative, or nobody is on any list.</exception>
    public static CaptureData FromObjects<T>(
        IEnumerable<T> items,
        IEnumerable<(string Name, Func<T, bool> IsOnList)> lists,
        IEnumerable<(string Name, Func<T, object?> Value)>? covariates = null,
        Func<T, int>? count = null
    )
    {
        T[] all = [.. items];
        return FromArrays(
            lists.Select(list => (list.Name, all.Select(list.IsOnList).ToArray())),
            covariates?.Select(covariate => TypedColumns.FromObjects(covariate.Name, [.. all.Select(covariate.Value)])),
            count is null ? null : all.Select(count)
        );
    }

    /// <summary>
    /// Builds the data from the rest of a reader's rows, such as a query's result. The reader stays open. Its strings
    /// are read as a file's cells are, so numbers and dates in them count as such.
    /// </summary>
    /// <param name="reader">The rows.</param>
    /// <param name="layout">Which columns hold the captures.</param>
    /// <exception cref="CaptureDataException">The rows do not fit the layout.</exception>
    public static CaptureData FromDataReader(IDataReader reader, CaptureLayout layout) =>
        FromDataReader(reader, layout, CancellationToken.None);

    /// <inheritdoc cref="FromDataReader(IDataReader, CaptureLayout)"/>
    /// <param name="reader">The rows.</param>
    /// <param name="layout">Which columns hold the captures.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static CaptureData FromDataReader(
        IDataReader reader,
        CaptureLayout layout,
        CancellationToken cancellationToken
    )
    {
        string[] names = HeaderNames.Distinct(Vectors.Generate(reader.FieldCount, j => reader.GetName(j).Trim()));
        List<object?>[] values = Array.ConvertAll(names, _ => new List<object?>());
        while (reader.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int j = 0; j < values.Length; j++)
                values[j].Add(reader.GetValue(j));
        }

        Covariate Column(string name, int j)
        {
            cancellationToken.ThrowIfCancellationRequested();
            ColumnBuilder builder = layout.Builder(name, MissingValues.Usual, values[j].Count);
            return TypedColumns.Read(builder, values[j], null, RowOrigin.Memory, layout.IsCount(name));
        }

        return FromRecords(new RecordTable(RowOrigin.Memory.Source, names.Select(Column)), layout);
    }

    /// <summary>Builds the data from a <see cref="DataTable"/>.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="layout">Which columns hold the captures.</param>
    /// <exception cref="CaptureDataException">The rows do not fit the layout.</exception>
    public static CaptureData FromDataTable(DataTable table, CaptureLayout layout)
    {
        using DataTableReader reader = table.CreateDataReader();
        return FromDataReader(reader, layout);
    }

    internal static CaptureData FromRecords(RecordTable table, CaptureLayout layout) =>
        new LayoutReader(table, layout).Read();

    /// <summary>
    /// Checks the parts, and leaves out the rows that hold nobody who was seen. It takes over the arrays.
    /// </summary>
    internal static CaptureData Create(
        string[] lists,
        ulong[] histories,
        double[]? counts,
        Covariate[] columns,
        RowOrigin origin,
        IEnumerable<AnalysisWarning>? warnings = null,
        string[]? notes = null,
        bool listOrderIsUnknown = false,
        RowDetails? details = null
    )
    {
        details = details?.Trimmed() ?? RowDetails.None;
        if (!details.LacksHistories)
            CheckLists(lists, origin);
        RecordTable.CheckColumns(columns, histories.Length, origin.Source);
        CheckCounts(counts, histories.Length, origin);

        var data = new CaptureData(lists, histories, counts, columns, origin)
        {
            Warnings = [.. warnings ?? []],
            Notes = notes ?? [],
            ListOrderIsUnknown = listOrderIsUnknown,
            Details = details,
        };

        // An occasion on which nobody was caught still took place.
        if (!details.AreCatches && (histories.AsSpan().Contains(0UL) || counts.AsSpan().Contains(0.0)))
            data = data.WithoutEmptyRows();
        if (data.Observed == 0)
            throw new CaptureDataException($"Nobody in {origin.Source} is on any of the lists {Show.List(lists)}.");
        return data;
    }

    private static double[]? ToCounts(IEnumerable<int>? counts) => counts?.Select(count => (double)count).ToArray();

    private static void CheckLists(string[] lists, RowOrigin origin)
    {
        if (lists.Length is < 2 or > MostLists)
        {
            string only = lists.Length == 1 ? $", {Show.Quote(lists[0])}" : "";
            throw new CaptureDataException(
                $"An estimate needs from 2 to {MostLists} lists, but {origin.Source} has "
                    + $"{Show.Count(lists.Length, "list")}{only}."
            );
        }

        if (Names.Repeated(lists) is { } repeated)
            throw new CaptureDataException($"The list {Show.Quote(repeated)} is named twice.");
    }

    private static void CheckCounts(double[]? counts, int rows, RowOrigin origin)
    {
        if (counts is null)
            return;
        if (counts.Length != rows)
        {
            throw new CaptureDataException(
                $"There are {Show.Count(counts.Length, "count")} for {Show.Count(rows, "row")}."
            );
        }
        int row = Array.FindIndex(counts, count => count < 0);
        if (row >= 0)
        {
            throw new CaptureDataException(
                $"The count in {origin.Where(row)} is {Show.Exact(counts[row])}, but a count cannot be negative."
            );
        }
        if (Vectors.Sum(counts) > MostIndividuals)
        {
            throw new CaptureDataException(
                $"The counts in {origin.Source} add up to {Show.Count(Vectors.Sum(counts))}, over the limit of "
                    + $"{Show.Count(MostIndividuals)}."
            );
        }
    }

    private CaptureData WithoutEmptyRows()
    {
        int[] unseen = Vectors.Positions(RowCount, row => Histories[row] == 0 && CountAt(row) > 0);
        CaptureData kept = Pick(Vectors.Positions(RowCount, row => Histories[row] != 0 && CountAt(row) > 0));
        int empty = RowCount - kept.RowCount - unseen.Length;
        if (empty > 0)
            kept.Notes = [.. kept.Notes, $"Left out: {Show.Count(empty, "row")} with a count of zero or none"];
        if (unseen.Length > 0)
        {
            string individuals = Counts is null ? "" : $" ({Show.Count(unseen.Sum(CountAt), "individual")})";
            string what = Show.Count(unseen.Length, "row") + individuals;
            kept.Notes = [.. kept.Notes, $"Left out: {what} on none of the lists"];
            kept.LeftOut = new LeftOutRows(Pick(unseen));
            kept.Warnings =
            [
                .. Warnings,
                new AnalysisWarning(
                    "rows-on-no-list",
                    $"Left out {what} on none of the chosen lists; the first is {Origin.Where(unseen[0])}.",
                    "They count among the unobserved. Check that no list was forgotten."
                ),
            ];
        }

        return kept;
    }
}
