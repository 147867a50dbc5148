namespace CaptureRecapture;

/// <summary>
/// Turns a table into capture data as a layout says. It suggests columns in its errors, and guesses them only if asked
/// to.
/// </summary>
internal sealed class LayoutReader(RecordTable table, CaptureLayout layout)
{
    private const int MostNamesShown = 30;

    private RecordTable table = table;

    private RowOrigin Origin => table.Origin;

    public CaptureData Read()
    {
        if (table.RowCount == 0)
            throw new CaptureDataException($"There are no rows of data in {Origin.Source}.");
        if (layout.NoCount && layout.Count is not null)
        {
            throw new CaptureDataException(
                $"Give either {OptionNames.Of("CaptureLayout.Count")} or {OptionNames.Of("CaptureLayout.NoCount")}, "
                    + "not both."
            );
        }
        string occasions = OptionNames.Of("CaptureLayout.Occasions");
        int most = layout.IsOfOneList ? int.MaxValue : CaptureData.MostLists;
        if (layout.Occasions < 2 || layout.Occasions > most)
        {
            string range = layout.IsOfOneList ? "2 or more" : $"from 2 to {most}";
            throw new CaptureDataException($"{occasions} is {layout.Occasions}, but must be {range}.");
        }

        if (layout.IsOfCatches)
            return new CatchRows(table, layout).Read();
        if (layout.IsOfOneList)
            return new RepeatRows(table, layout).Read();
        CheckGapsAndLosses();
        if (layout.Id is not null || layout.ListColumn is not null || layout.Caught is not null)
            return new CaptureRows(table, layout).Read();
        if (HistoryColumnOrNull() is { } history)
            return GuessCountBeside(history) is { } counted ? ReadGuessed(counted) : ReadHistories(history);
        if (layout.Occasions is not null)
            throw new CaptureDataException($"{occasions} applies only to a column of history strings.");
        if (layout.Lists.Count > 0)
            return ReadListColumns();
        return layout.GuessIfEmpty && LayoutGuess.Of(table) is { } guess ? ReadGuessed(guess) : throw NoLists();
    }

    // Whether the last row holds the sum of the rows above, with blanks as zeros.
    private static bool EndsInSum(double[]? values, double[]? weights = null)
    {
        if (values is null)
            return false;
        double sum = 0;
        for (int row = 0; row < values.Length - 1; row++)
        {
            double part = values[row] * (weights?[row] ?? 1);
            sum += double.IsNaN(part) ? 0 : part;
        }

        return values[^1] == sum;
    }

    private void CheckGapsAndLosses()
    {
        if (layout.Losses && layout.Count is null)
        {
            throw new CaptureDataException(
                $"{OptionNames.Of("CaptureLayout.Losses")} needs {OptionNames.Of("CaptureLayout.Count")}: a column "
                    + "with 1 for an individual who was released, and -1 for one who was not."
            );
        }
        if (layout.NotSurveyed is { } mark && FlagColumn.IsFlag(mark) && !Names.Match(mark, "x"))
        {
            throw new CaptureDataException(
                $"{OptionNames.Of("CaptureLayout.NotSurveyed")} cannot be {Show.Quote(mark)}, which says whether an "
                    + "individual was caught."
            );
        }
    }

    private Covariate? HistoryColumnOrNull()
    {
        if (layout.History is not null)
            return table.Column(layout.History);
        if (layout.Lists.Count == 1)
        {
            // One list gives no estimate, so a single column of text must be histories.
            Covariate only = table.Column(layout.Lists[0]);
            return only.IsNumeric || FlagColumn.Resembles(only) ? null : only;
        }

        if (layout.Lists.Any(list => table.Find(list) is not null))
            return null;

        // If two columns share the name, asking for it says so.
        return table.Columns.Any(column => Names.Match(HeaderNames.Original(column.Name), "ch"))
            ? table.Column("ch")
            : null;
    }

    private CaptureData ReadHistories(Covariate column)
    {
        if (layout.NonBlank)
        {
            throw new CaptureDataException(
                $"{OptionNames.Of("CaptureLayout.NonBlank")} applies only to a column for each list, and not to "
                    + "history strings."
            );
        }

        List<AnalysisWarning> warnings = [.. table.Warnings];
        HistoryStrings read = HistoryColumn.Read(column, Origin, layout.Occasions, layout.NotSurveyed, warnings);
        string[] notes = [.. table.Notes, $"Histories: column {Show.Quote(column.Name)}"];
        CaptureData data = Assemble(read.Lists, read.Histories, read.Gaps, [column], warnings, notes);

        // A single name, with no history column given, was that column's and not a list's.
        bool choosesLists = layout.Lists.Count > (layout.History is null ? 1 : 0);
        return choosesLists ? data.KeepLists(layout.Lists) : data;
    }

    // A column named ch is found unasked, which leaves only its count to guess.
    private CaptureLayout? GuessCountBeside(Covariate history)
    {
        bool saysNothing = layout is { History: null, Lists.Count: 0, Count: null, NoCount: false, NonBlank: false };
        if (!layout.GuessIfEmpty || !saysNothing || UndeclaredCount.Suggest(table.Columns) is not { } count)
            return null;
        return new CaptureLayout { History = history.Name, Count = count.Name };
    }

    private CaptureData ReadGuessed(CaptureLayout found)
    {
        // What was said of the counts still holds.
        var guess = new CaptureLayout
        {
            Lists = found.Lists,
            History = found.History,
            Occasions = layout.Occasions,
            Count = layout.NoCount ? null : layout.Count ?? found.Count,
            NoCount = layout.NoCount,
            Id = found.Id,
            ListColumn = found.ListColumn,
            Caught = found.Caught,
            NonBlank = found.NonBlank,
            NotSurveyed = layout.NotSurveyed,
            Losses = layout.Losses,
        };
        var warning = new AnalysisWarning(
            "layout-guessed",
            $"No layout was given, so this one was guessed: {LayoutGuess.Describe(guess)}",
            "(Check it: an estimate needs it said.)"
        );
        try
        {
            return new LayoutReader(table.Noting([warning]), guess).Read();
        }
        catch (CaptureDataException error)
        {
            throw new CaptureDataException($"{warning.Message}. But it does not fit. {error.Message}", error);
        }
    }

    private CaptureData ReadListColumns()
    {
        Covariate[] lists = [.. layout.Lists.Select(table.Column)];
        if (EndsInTotals(lists))
        {
            int last = table.RowCount - 1;
            table = table.Pick([.. Enumerable.Range(0, last)], RecordTable.TotalRow(Origin.Where(last)));
            lists = [.. layout.Lists.Select(table.Column)];
        }

        var histories = new ulong[table.RowCount];
        List<AnalysisWarning> warnings = [.. table.Warnings];
        ulong[]? gaps = layout.NotSurveyed is null ? null : new ulong[table.RowCount];
        for (int k = 0; k < lists.Length; k++)
        {
            (bool[] caught, bool[]? isGap) = FlagColumn.ReadCaptures(lists[k], Origin, layout, warnings);
            HistoryColumn.Mark(histories, k, caught);
            if (gaps is not null)
                HistoryColumn.Mark(gaps, k, isGap!);
        }
        return Assemble([.. lists.Select(list => list.Name)], histories, gaps, lists, warnings, table.Notes);
    }

    // A total row with no label: under each list its sum or nothing, and under the counts theirs.
    private bool EndsInTotals(Covariate[] lists)
    {
        int last = table.RowCount - 1;
        double[]? counts = layout.Count is null ? null : table.Column(layout.Count).Numbers;
        if (lists.All(list => list.IsMissing(last)))
            return EndsInSum(counts);

        // Under ids, a total is how many there are. So is the last of running numbers, but the one before it is there
        // too.
        bool EndsInTally(Covariate list) => last > 1 && list.TextAt(last) == Show.Exact(last - list.MissingCount);
        if (layout.NonBlank)
        {
            return lists.All(EndsInTally)
                && lists.Any(list =>
                    list.FirstRow(row => list.TextAt(row) == Show.Exact(last - list.MissingCount - 1)) < 0
                );
        }
        return lists.Any(list => list.Numbers?[last] > 1)
            && lists.All(list => EndsInSum(list.Numbers) || EndsInSum(list.Numbers, counts));
    }

    private CaptureData Assemble(
        string[] lists,
        ulong[] histories,
        ulong[]? gaps,
        Covariate[] used,
        List<AnalysisWarning> warnings,
        string[] notes
    )
    {
        Covariate? count = layout.Count is null ? null : table.Column(layout.Count);
        if (count is not null && used.Contains(count))
            throw new CaptureDataException($"Column {Show.Quote(count.Name)} cannot be both a list and the count.");
        Covariate[] others = [.. table.Columns.Where(column => column != count && !used.Contains(column))];
        if (count is null && !layout.NoCount && UndeclaredCount.Check(others, histories, Origin) is { } doubt)
            warnings.Add(doubt);
        double[]? signed = count is null ? null : CountColumn.Read(count, histories, Origin, layout.Losses);
        var details = new RowDetails { Gaps = gaps, Lost = signed?.Select(value => value < 0).ToArray() };
        bool namesColumns = layout.Losses && used.Length == lists.Length;
        if (namesColumns && OmittedOccasions.Check(used, table, histories, details.Lost!) is { } misplaced)
            warnings.Add(misplaced);
        double[]? counts = signed?.Select(Math.Abs).ToArray();
        return CaptureData.Create(lists, histories, counts, others, Origin, warnings, notes, details: details);
    }

    private CaptureDataException NoLists()
    {
        string request =
            $"Say which columns of {Origin.Source} are the lists, with {OptionNames.Of("CaptureLayout.Lists")}.";
        string[] flags = [.. table.Columns.Where(FlagColumn.Resembles).Select(column => column.Name)];
        if (flags.Length < 2)
        {
            string columns = Show.List(table.Columns.Select(column => column.Name), MostNamesShown);
            return new CaptureDataException(
                $"{request} For history strings use {OptionNames.Of("CaptureLayout.History")}; for one row for each "
                    + $"capture, {OptionNames.Of("CaptureLayout.Id")} and "
                    + $"{OptionNames.Of("CaptureLayout.ListColumn")}; for one list with repeats, "
                    + $"{OptionNames.Of("CaptureLayout.Times")}. The columns are {columns}."
            );
        }

        string suggestion = OptionNames.Setting("CaptureLayout.Lists", flags.Take(CaptureData.MostLists).ToArray());
        if (UndeclaredCount.Suggest(table.Columns) is { } count)
            suggestion += " " + OptionNames.Setting("CaptureLayout.Count", count.Name);
        return new CaptureDataException($"{request} These could be: {suggestion}");
    }
}
