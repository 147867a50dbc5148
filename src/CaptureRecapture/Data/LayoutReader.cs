using System.Globalization;

namespace CaptureRecapture;

/// <summary>
/// Turns a table into capture data as a layout says. It suggests columns in its errors, and never guesses them.
/// </summary>
internal sealed class LayoutReader(RecordTable table, CaptureLayout layout)
{
    private static readonly string[] CountNames = ["COUNT", "COUNTS", "FREQ", "FREQUENCY"];
    private static readonly string[] PossibleCountNames = ["N", "TOTAL", "NUMBER", "NUM", "CASES", "OBSERVED"];

    private RecordTable table = table;

    private RowOrigin Origin => table.Origin;

    public CaptureData Read()
    {
        if (table.RowCount == 0)
            throw new CaptureDataException($"There are no rows of data in {Origin.Source}.");
        if (layout.NoCount && layout.Count is not null)
            throw new CaptureDataException("Give either Count (--count) or NoCount (--no-count), not both.");
        if (layout.Occasions is < 2 or > CaptureData.MostLists)
        {
            throw new CaptureDataException(
                $"Occasions (--occasions) is {layout.Occasions}, but must be from 2 to {CaptureData.MostLists}."
            );
        }
        if (layout.Id is not null || layout.ListColumn is not null)
            return CaptureRows.Read(table, layout);
        if (HistoryColumnOrNull() is { } history)
            return ReadHistories(history);
        if (layout.Occasions is not null)
            throw new CaptureDataException("Occasions (--occasions) applies only to a column of history strings.");
        return layout.Lists.Count > 0 ? ReadListColumns() : throw NoLists();
    }

    private static bool HasName(Covariate column, string[] names) => names.Contains(column.Name.ToUpperInvariant());

    private static bool ResemblesCounts(Covariate column) =>
        column.Numbers is { } values
        && values.All(value => double.IsNaN(value) || (value >= 0 && double.IsInteger(value)))
        && values.Any(value => value > 1);

    private Covariate? HistoryColumnOrNull()
    {
        if (layout.History is not null)
            return table.Column(layout.History);
        if (layout.Lists.Count == 1)
        {
            return table.Column(layout.Lists[0]) is { IsNumeric: false } only && !FlagColumn.Resembles(only)
                ? only
                : null;
        }
        return layout.Lists.Any(list => table.Find(list) is not null) ? null : table.Find("ch");
    }

    private CaptureData ReadHistories(Covariate column)
    {
        List<AnalysisWarning> warnings = [.. table.Warnings];
        ulong[] histories = HistoryColumn.Read(column, Origin, layout.Occasions, warnings, out string[] lists);
        CaptureData data = Assemble(
            lists,
            histories,
            [column],
            warnings,
            [.. table.Notes, $"Histories: column {Show.Quote(column.Name)}"]
        );
        return layout.Lists.Count > (layout.History is null ? 1 : 0) ? data.KeepLists(layout.Lists) : data;
    }

    private CaptureData ReadListColumns()
    {
        if (EndsInTotals())
        {
            table = table.Pick(
                [.. Enumerable.Range(0, table.RowCount - 1)],
                RecordTable.TotalRow(Origin.Where(table.RowCount - 1))
            );
        }
        Covariate[] lists = [.. layout.Lists.Select(table.Column)];
        var histories = new ulong[table.RowCount];
        for (int k = 0; k < lists.Length; k++)
        {
            bool[] flags = FlagColumn.Read(lists[k], Origin);
            for (int row = 0; row < histories.Length; row++)
                histories[row] |= flags[row] ? 1UL << k : 0;
        }

        return Assemble([.. lists.Select(list => list.Name)], histories, lists, [.. table.Warnings], table.Notes);
    }

    // A total row with no label: under each list its sum or nothing, and under the counts theirs.
    private bool EndsInTotals()
    {
        int last = table.RowCount - 1;
        double[]? counts = layout.Count is null ? null : table.Column(layout.Count).Numbers;
        Covariate[] lists = [.. layout.Lists.Select(table.Column)];
        bool IsSum(double[]? values, double[]? weights) =>
            values is not null
            && values[last]
                == Enumerable
                    .Range(0, last)
                    .Sum(row => values[row] * (weights?[row] ?? 1) is var part && double.IsNaN(part) ? 0 : part);

        return lists.All(list => list.IsMissing(last))
            ? IsSum(counts, null)
            : lists.Any(list => list.Numbers?[last] > 1)
                && lists.All(list => IsSum(list.Numbers, null) || IsSum(list.Numbers, counts));
    }

    private CaptureData Assemble(
        string[] lists,
        ulong[] histories,
        Covariate[] used,
        List<AnalysisWarning> warnings,
        string[] notes
    )
    {
        Covariate? count = layout.Count is null ? null : table.Column(layout.Count);
        if (count is not null && used.Contains(count))
            throw new CaptureDataException($"Column {Show.Quote(count.Name)} cannot be both a list and the count.");
        Covariate[] others = [.. table.Columns.Where(column => column != count && !used.Contains(column))];
        if (count is null && !layout.NoCount)
            CheckForCounts(others, histories, warnings);
        return CaptureData.Create(
            lists,
            histories,
            count is null ? null : ReadCounts(count, histories),
            others,
            Origin,
            warnings,
            notes
        );
    }

    private void CheckForCounts(Covariate[] others, ulong[] histories, List<AnalysisWarning> warnings)
    {
        static string Remedy(Covariate column) =>
            $"If it holds counts, name it as Count (--count {Show.Plain(column.Name)}); "
            + "if each row is one individual, say so with NoCount (--no-count).";

        if (
            Array.Find(others, column =>
                HasName(column, CountNames) && column.Numbers?.All(value => value == 1) != true
            ) is
            { } named
        )
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(named.Name)} of {Origin.Source} looks like a count of individuals. {Remedy(named)}"
            );
        }
        bool tabulated = histories.Length is > 2 and < 4096 && histories.Distinct().Count() == histories.Length;
        if (
            Array.Find(others, column =>
                (tabulated || HasName(column, PossibleCountNames)) && ResemblesCounts(column)
            ) is
            { } possible
        )
        {
            warnings.Add(
                new AnalysisWarning(
                    "possible-count-column",
                    $"Each row was read as one individual, but column {Show.Quote(possible.Name)} could be a count.",
                    Remedy(possible)
                )
            );
        }
    }

    private double[] ReadCounts(Covariate column, ulong[] histories)
    {
        if (column.Problem is { } problem)
            throw new CaptureDataException(problem);
        var counts = new double[histories.Length];
        for (int row = 0; row < counts.Length; row++)
        {
            // Tables often have a row for the unobserved, with no count or a question mark.
            if (
                histories[row] == 0
                && (column.IsMissing(row) || (!column.IsNumeric && column.TextAt(row) is "?" or "-"))
            )
            {
                continue;
            }
            counts[row] = column.Numbers?[row]
                ?? (
                    double.TryParse(
                        column.TextAt(row),
                        NumberStyles.None,
                        CultureInfo.InvariantCulture,
                        out double value
                    )
                        ? value
                        : double.NaN
                );
            if (!(counts[row] >= 0 && double.IsInteger(counts[row])))
                throw Origin.BadValue(column, row, "a count must be a whole number, and not negative");
        }

        return counts;
    }

    private CaptureDataException NoLists()
    {
        string[] flags = [.. table.Columns.Where(FlagColumn.Resembles).Select(column => column.Name)];
        string? count = table
            .Columns.FirstOrDefault(column => HasName(column, [.. CountNames, .. PossibleCountNames]))
            ?.Name;
        return new CaptureDataException(
            $"Say which columns of {Origin.Source} are the lists, as Lists (--lists). "
                + (
                    flags.Length >= 2
                        ? $"These could be: --lists {Show.Plain(string.Join(',', flags.Take(CaptureData.MostLists)))}"
                            + $"{(count is null ? "" : " --count " + Show.Plain(count))}"
                        : "For history strings use History (--history); for one row for each capture, Id and "
                            + "ListColumn (--id, --list-column). "
                            + $"The columns are {Show.List(table.Columns.Select(column => column.Name), 30)}."
                )
        );
    }
}
