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
                $"One row for each capture needs both {OptionNames.Of("CaptureLayout.Id")} and "
                    + $"{OptionNames.Of("CaptureLayout.ListColumn")}."
            );
        }
        if (layout.Count is not null || layout.History is not null || layout.Occasions is not null)
        {
            throw new CaptureDataException(
                "One row for each capture cannot have a count, a history column or a number of occasions."
            );
        }

        Covariate id = table.Column(layout.Id).AsFactor();
        Covariate listColumn = table.Column(layout.ListColumn);
        Covariate list = listColumn.AsFactor();
        foreach (Covariate column in (Covariate[])[id, list])
        {
            if (column.MissingCount > 0)
                throw table.Origin.BadValue(column, column.FirstMissing(), "every capture needs an id and a list");
        }

        string[] lists = layout.Lists.Count > 0 ? ChosenLists(list, layout.Lists) : AllLists(listColumn, table.Origin);
        if (lists.Length > CaptureData.MostLists)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(list.Name)} names {Show.Count(lists.Length)} lists, over the limit of "
                    + $"{CaptureData.MostLists}."
            );
        }

        // A list that was not chosen has no bit.
        ulong[] bits =
        [
            .. list.LevelNames.Select(name => Array.IndexOf(lists, name)).Select(k => k < 0 ? 0 : 1UL << k),
        ];
        var ids = new Codebook<int>();
        int[] individuals = Array.ConvertAll(id.Codes!, ids.CodeOf);
        List<int> firstRows = [];
        var histories = new ulong[ids.Count];
        int repeats = 0;
        for (int row = 0; row < individuals.Length; row++)
        {
            int individual = individuals[row];
            if (individual == firstRows.Count)
                firstRows.Add(row);
            ulong bit = bits[list.Codes![row]];
            if ((histories[individual] & bit) != 0)
                repeats++;
            histories[individual] |= bit;
        }

        Covariate[] columns =
        [
            .. table
                .Columns.Where(column => column != listColumn)
                .Select(column => Collapse(column, id, individuals, table.Origin)),
        ];
        AnalysisWarning?[] misspellings = [id.SimilarLevels(), list.SimilarLevels()];
        string note =
            $"Captures: {Show.Count(table.RowCount, "row")} read, of which {Show.Count(repeats)} repeated an "
            + "individual on the same list";
        return CaptureData.Create(
            lists,
            histories,
            counts: null,
            columns,
            table.Origin.Pick([.. firstRows]),
            [.. table.Warnings, .. misspellings.OfType<AnalysisWarning>()],
            [.. table.Notes, note],
            listOrderIsUnknown: layout.Lists.Count == 0 && !listColumn.IsNumeric && !NamesShowOrder(lists)
        );
    }

    private static string[] ChosenLists(Covariate list, IEnumerable<string> names)
    {
        string source = $"column {Show.Quote(list.Name)}";
        return [.. names.Select(name => list.LevelNames[Names.Require(list.LevelNames, name, "list", source)])];
    }

    private static string[] AllLists(Covariate column, RowOrigin origin)
    {
        Covariate list = column.AsFactor();
        string[] names = list.LevelNames;

        // A stray row, such as one of units, would otherwise become an occasion of its own.
        bool mostlyNumbers = 2 * names.Count(Covariate.IsNumber) > names.Length;
        int stray = mostlyNumbers ? list.FirstNonNumber() : -1;
        if (stray >= 0)
        {
            throw origin.BadValue(
                column,
                stray,
                "the other lists are numbered; remove that row, or name the lists with "
                    + OptionNames.Of("CaptureLayout.Lists")
            );
        }

        if (column.IsNumeric)
            return names;

        // Padding the numbers puts day2 before day10.
        static string Padded(string name) => Digits().Replace(name, run => run.Value.PadLeft(20, '0'));
        return [.. names.OrderBy(Padded, StringComparer.OrdinalIgnoreCase)];
    }

    // ISO dates, or one name with a running number.
    private static bool NamesShowOrder(string[] lists)
    {
        if (lists.All(IsoDate().IsMatch))
            return true;
        bool eachHasOneNumber = lists.All(name => Digits().Count(name) == 1);
        return eachHasOneNumber && lists.Select(name => Digits().Replace(name, "")).Distinct().Count() == 1;
    }

    // Each individual takes its first value. A conflict is kept with the column, for a model that uses it to report.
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
            if (conflict is null && !column.AreEqual(row, first))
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
