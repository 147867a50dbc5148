using System.Text.RegularExpressions;

namespace CaptureRecapture;

/// <summary>Reads a table with one row for each capture.</summary>
internal static partial class CaptureRows
{
    public static CaptureData Read(RecordTable table, CaptureLayout layout)
    {
        if (layout.Id is null || layout.ListColumn is null)
        {
            throw new CaptureDataException(
                "One row for each capture needs both Id (--id) and ListColumn (--list-column)."
            );
        }
        if (layout.Count is not null || layout.History is not null || layout.Occasions is not null)
        {
            throw new CaptureDataException(
                "One row for each capture cannot have a count, a history column or a number of occasions."
            );
        }
        Covariate idColumn = table.Column(layout.Id);
        Covariate listColumn = table.Column(layout.ListColumn);
        Covariate id = idColumn.AsFactor();
        Covariate list = listColumn.AsFactor();
        if (new[] { id, list }.FirstOrDefault(column => column.MissingCount > 0) is { } incomplete)
        {
            throw table.Origin.BadValue(
                incomplete,
                incomplete.FirstRow(incomplete.IsMissing),
                "every capture needs an id and a list"
            );
        }

        // A stray row, such as one of units, would otherwise become an occasion of its own.
        if (
            layout.Lists.Count == 0
            && 2 * list.LevelNames.Count(Covariate.IsNumber) > list.LevelNames.Length
            && list.FirstNonNumber() is >= 0 and var stray
        )
        {
            throw table.Origin.BadValue(
                list,
                stray,
                "the other lists are numbered; remove that row, or name the lists (--lists)"
            );
        }

        string[] lists =
            layout.Lists.Count > 0
                ?
                [
                    .. layout.Lists.Select(name =>
                        list.LevelNames[Names.Require(list.LevelNames, name, "list", $"column {Show.Quote(list.Name)}")]
                    ),
                ]
            : listColumn.IsNumeric ? list.LevelNames
            :
            [
                .. list.LevelNames.OrderBy(
                    name => Digits().Replace(name, run => run.Value.PadLeft(20, '0')),
                    StringComparer.OrdinalIgnoreCase
                ),
            ];
        if (lists.Length > CaptureData.MostLists)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(list.Name)} names {Show.Count(lists.Length)} lists, over the limit of "
                    + $"{CaptureData.MostLists}."
            );
        }
        ulong[] bits = Array.ConvertAll(list.LevelNames, name =>
            Array.IndexOf(lists, name) is >= 0 and var k ? 1UL << k : 0
        );

        var individualOfId = new Dictionary<int, int>();
        List<int> firstRows = [];
        int[] individuals = new int[table.RowCount];
        var histories = new ulong[id.LevelNames.Length];
        int repeats = 0;
        for (int row = 0; row < individuals.Length; row++)
        {
            if (individualOfId.TryAdd(id.Codes![row], firstRows.Count))
                firstRows.Add(row);
            int individual = individuals[row] = individualOfId[id.Codes[row]];
            repeats += (histories[individual] & bits[list.Codes![row]]) == 0 ? 0 : 1;
            histories[individual] |= bits[list.Codes[row]];
        }

        return CaptureData.Create(
            lists,
            histories,
            null,
            [
                .. table
                    .Columns.Where(column => column != listColumn)
                    .Select(column => Collapse(column, id, individuals, table.Origin)),
            ],
            table.Origin.Pick([.. firstRows]),
            table.Warnings.Concat(new[] { id.SimilarLevels(), list.SimilarLevels() }.OfType<AnalysisWarning>()),
            [
                .. table.Notes,
                $"Captures: {Show.Count(table.RowCount, "row")} read, of which {Show.Count(repeats)} repeated an "
                    + "individual on the same list",
            ],
            listOrderIsUnknown: layout.Lists.Count == 0 && !listColumn.IsNumeric && !NamesShowOrder(lists)
        );
    }

    // ISO dates, or one name with a running number.
    private static bool NamesShowOrder(string[] lists) =>
        lists.All(IsoDate().IsMatch)
        || (
            lists.All(name => Digits().Count(name) == 1)
            && lists.Select(name => Digits().Replace(name, "")).Distinct().Count() == 1
        );

    private static Covariate Collapse(Covariate column, Covariate id, int[] individuals, RowOrigin origin)
    {
        int[] rows = new int[id.LevelNames.Length];
        Array.Fill(rows, -1);
        string? conflict = null;
        for (int row = 0; row < individuals.Length; row++)
        {
            ref int first = ref rows[individuals[row]];
            if (column.IsMissing(row))
                continue;
            if (first < 0)
                first = row;
            if (
                conflict is null
                && (
                    column.Numbers is { } numbers
                        ? numbers[row] != numbers[first]
                        : column.Codes![row] != column.Codes[first]
                )
            )
            {
                conflict =
                    $"Column {Show.Quote(column.Name)} conflicts within id {Show.Quote(id.TextAt(row)!)}: it has "
                    + $"{Show.Quote(column.TextAt(first)!)} in {origin.Where(first)} and "
                    + $"{Show.Quote(column.TextAt(row)!)} in {origin.Where(row)}. "
                    + "Give each individual one value, or leave the column out of the model.";
            }
        }

        return column.Pick(rows, conflict);
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}")]
    private static partial Regex IsoDate();
}
