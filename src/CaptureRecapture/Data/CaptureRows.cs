namespace CaptureRecapture;

/// <summary>Reads a table with one row for each capture, or for each individual and occasion.</summary>
internal sealed class CaptureRows(RecordTable table, CaptureLayout layout)
{
    private readonly List<AnalysisWarning> warnings = [.. table.Warnings];

    private RowOrigin Origin => table.Origin;

    public CaptureData Read()
    {
        CheckLayout();
        const string Rule = "every capture needs an id and a list";
        var rows = new RowsById(table.Complete(layout.Id!, Rule), Origin);
        Covariate list = table.Complete(layout.ListColumn!, Rule);
        Covariate? caught = layout.Caught is null ? null : table.Column(layout.Caught);
        if (caught == list || caught == table.Column(layout.Id!))
            throw new CaptureDataException($"Column {Show.Quote(caught.Name)} cannot also say who was caught.");

        var occasions = new Occasions(list, layout.Lists, Origin);
        ulong[] bits = occasions.Bits();
        List<string> notes = [.. table.Notes];
        int unchosen = bits.AsSpan().Count(0UL);
        var gapBits = new ulong[bits.Length];
        int misses = caught is null ? 0 : ClearMisses(bits, gapBits, caught);
        (ulong[] histories, int repeats) = Gather(rows, bits);
        ulong[] gaps = Gather(rows, gapBits).Histories;
        RefuseCaughtInGaps(rows, histories, gaps);
        notes.Add(Note(repeats, misses, unchosen));

        Covariate[] others = [.. table.Columns.Where(column => column != list && column != caught)];
        AnalysisWarning?[] doubts =
        [
            Labels.Check(rows.Id),
            Labels.Check(occasions.Factor),
            caught is null
                ? new UndeclaredMisses(rows.Individuals, bits, histories).Check(others, occasions.Lists.Length, Origin)
                : null,
        ];
        CaptureData data = CaptureData.Create(
            occasions.Lists,
            histories,
            counts: null,
            Array.ConvertAll(others, rows.Collapse),
            Origin.Pick(rows.FirstRows),
            [.. warnings, .. occasions.Warnings, .. doubts.OfType<AnalysisWarning>()],
            [.. notes],
            occasions.OrderIsUnknown,
            new RowDetails { Gaps = gaps }
        );
        return data.GatheredFrom(new CaptureSource(table, layout));
    }

    private static (ulong[] Histories, int Repeats) Gather(RowsById rows, ulong[] bits)
    {
        var histories = new ulong[rows.FirstRows.Length];
        int repeats = 0;
        for (int row = 0; row < bits.Length; row++)
        {
            int individual = rows.Individuals[row];
            if ((histories[individual] & bits[row]) != 0)
                repeats++;
            histories[individual] |= bits[row];
        }
        return (histories, repeats);
    }

    private void RefuseCaughtInGaps(RowsById rows, ulong[] histories, ulong[] gaps)
    {
        int individual = Vectors.FirstPosition(gaps.Length, i => (gaps[i] & histories[i]) != 0);
        if (individual >= 0)
        {
            const string Rule = "one of its rows says that it was caught on an occasion, and another not surveyed";
            throw Origin.BadValue(rows.Id, rows.FirstRows[individual], Rule);
        }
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
        if ((layout.NonBlank || layout.NotSurveyed is not null) && layout.Caught is null)
        {
            string option = OptionNames.Of(layout.NonBlank ? "CaptureLayout.NonBlank" : "CaptureLayout.NotSurveyed");
            throw new CaptureDataException(
                $"With one row for each capture, {option} needs {OptionNames.Of("CaptureLayout.Caught")}."
            );
        }
    }

    // Takes the bit from each row of a chosen list that says "not caught", and counts those. That of a row which says
    // "not surveyed" goes to the gaps.
    private int ClearMisses(ulong[] bits, ulong[] gaps, Covariate caught)
    {
        (bool[] flags, bool[]? isGap) = FlagColumn.ReadCaptures(caught, Origin, layout, warnings);
        int[] misses = Vectors.Positions(bits.Length, row => bits[row] != 0 && !flags[row]);
        foreach (int row in misses)
        {
            gaps[row] = isGap?[row] == true ? bits[row] : 0;
            bits[row] = 0;
        }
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
}
