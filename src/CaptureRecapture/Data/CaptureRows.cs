namespace CaptureRecapture;

/// <summary>Reads a table with one row for each capture, or for each individual and occasion.</summary>
internal sealed class CaptureRows(RecordTable table, CaptureLayout layout)
{
    private readonly List<AnalysisWarning> warnings = [.. table.Warnings];

    private RowOrigin Origin => table.Origin;

    public CaptureData Read()
    {
        CheckLayout();
        Covariate id = Required(layout.Id!).AsFactor();
        Covariate list = Required(layout.ListColumn!);
        Covariate? caught = layout.Caught is null ? null : table.Column(layout.Caught);
        if (caught == list || caught == table.Column(layout.Id!))
            throw new CaptureDataException($"Column {Show.Quote(caught.Name)} cannot also say who was caught.");

        var occasions = new Occasions(list, layout.Lists, Origin);
        ulong[] bits = occasions.Bits();
        List<string> notes = [.. table.Notes];
        int unchosen = bits.AsSpan().Count(0UL);
        int misses = caught is null ? 0 : ClearMisses(bits, caught);

        var ids = new Codebook<int>();
        int[] individuals = Array.ConvertAll(id.Codes!, ids.CodeOf);
        (ulong[] histories, int[] firstRows, int repeats) = Gather(individuals, bits, ids.Count);
        notes.Add(Note(repeats, misses, unchosen));

        Covariate[] others = [.. table.Columns.Where(column => column != list && column != caught)];
        AnalysisWarning?[] doubts =
        [
            Labels.Check(id),
            Labels.Check(occasions.Factor),
            caught is null
                ? new UndeclaredMisses(individuals, bits, histories).Check(others, occasions.Lists.Length, Origin)
                : null,
        ];
        CaptureData data = CaptureData.Create(
            occasions.Lists,
            histories,
            counts: null,
            Array.ConvertAll(others, column => Collapse(column, id, individuals)),
            Origin.Pick(firstRows),
            [.. warnings, .. occasions.Warnings, .. doubts.OfType<AnalysisWarning>()],
            [.. notes],
            occasions.OrderIsUnknown
        );
        return data.GatheredFrom(new CaptureSource(table, layout));
    }

    private static (ulong[] Histories, int[] FirstRows, int Repeats) Gather(int[] individuals, ulong[] bits, int count)
    {
        List<int> firstRows = [];
        var histories = new ulong[count];
        int repeats = 0;
        for (int row = 0; row < individuals.Length; row++)
        {
            int individual = individuals[row];
            if (individual == firstRows.Count)
                firstRows.Add(row);
            if ((histories[individual] & bits[row]) != 0)
                repeats++;
            histories[individual] |= bits[row];
        }
        return (histories, [.. firstRows], repeats);
    }

    private void CheckLayout()
    {
        if (layout.Id is null || layout.ListColumn is null)
        {
            string what = layout.Caught is null ? "One row for each capture" : OptionNames.Of("CaptureLayout.Caught");
            throw new CaptureDataException(
                $"{what} needs both {OptionNames.Of("CaptureLayout.Id")} and "
                    + $"{OptionNames.Of("CaptureLayout.ListColumn")}."
            );
        }
        if (layout.Count is not null || layout.History is not null || layout.Occasions is not null)
        {
            throw new CaptureDataException(
                "One row for each capture cannot have a count, a history column or a number of occasions."
            );
        }
        if (layout.NonBlank && layout.Caught is null)
        {
            throw new CaptureDataException(
                $"With one row for each capture, {OptionNames.Of("CaptureLayout.NonBlank")} needs "
                    + $"{OptionNames.Of("CaptureLayout.Caught")}."
            );
        }
    }

    private Covariate Required(string name)
    {
        Covariate column = Origin.RequireSound(table.Column(name));
        if (column.MissingCount > 0)
            throw Origin.BadValue(column, column.FirstMissing(), "every capture needs an id and a list");
        return column;
    }

    // Takes the bit from each row of a chosen list that says "not caught", and counts those.
    private int ClearMisses(ulong[] bits, Covariate caught)
    {
        bool[] flags = FlagColumn.ReadCaptures(caught, Origin, layout.NonBlank, warnings);
        int[] misses = Vectors.Positions(bits.Length, row => bits[row] != 0 && !flags[row]);
        foreach (int row in misses)
            bits[row] = 0;
        return misses.Length;
    }

    private string Note(int repeats, int misses, int unchosen)
    {
        string note =
            $"Captures: {Show.Count(table.RowCount, "row")} read, of which {Show.Count(repeats)} repeated an "
            + "individual on the same list";
        if (layout.Caught is not null)
            note += $", {Show.Count(misses)} said that it was not caught";
        return unchosen == 0 ? note : $"{note}, {Show.Count(unchosen)} named a list that was not chosen";
    }

    // Each individual takes its first value. A conflict is kept with the column, for a model that uses it to report.
    private Covariate Collapse(Covariate column, Covariate id, int[] individuals)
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
                    + $"{Show.Quote(column.TextAt(first)!)} in {Origin.Where(first, column)} and "
                    + $"{Show.Quote(column.TextAt(row)!)} in {Origin.Where(row, column)}. "
                    + "Give each individual one value, or leave the column out of the model.";
            }
        }
        return column.Pick(rows).With(column.Flaws with { Problem = column.Flaws.Problem ?? conflict });
    }
}
