using System.Buffers;

namespace CaptureRecapture.IO;

/// <summary>
/// Turns rows of cells into typed columns, leaving out the titles above the table and the totals and notes below it.
/// </summary>
internal sealed class GridReader(GridSource source, ReadRequest request)
{
    private const int LongestTotalLabel = 12;

    // The quick way starts after this many rows, so a small file never waits for it to be compiled.
    private const int FirstRows = 2000;

    private static readonly SearchValues<string> TotalWords = SearchValues.Create(
        [
            "total",
            "totals",
            "grand total",
            "sum",
            "overall",
            "totaal",
            "totale",
            "totaux",
            "summe",
            "gesamt",
            "insgesamt",
            "suma",
            "razem",
            "итого",
            "всего",
            "合计",
            "合計",
        ],
        StringComparison.OrdinalIgnoreCase
    );

    // Totals and notes that have no data below them so far.
    private readonly List<StoredRow> foot = [];
    private ColumnBuilder[] columns = [];
    private AnalysisWarning? subtotal;
    private AnalysisWarning? mergedRow;

    // The positions of the columns that were asked for.
    private int[] askedFor = [];
    private ColumnBuffer<int> lines = new(0);

    public RecordTable Read()
    {
        GridHeader header;
        using (RowCursor cursor = source.Open())
            header = GridHeader.Find(cursor.Sample(request.Options.HeaderRow ?? 0), request, source.Origin);
        // There are no more rows than lines, nor than have a byte for each cell.
        long mostRows = Math.Min(source.Size.Lines - header.FirstDataLine + 1, source.Size.Bytes / header.Names.Length);
        int expected = (int)Math.Clamp(mostRows, 0, Array.MaxLength);
        columns = Array.ConvertAll(header.Names, name => request.Builder(name, expected));
        askedFor = Vectors.Positions(header.Names.Length, column => request.Matches([header.Names[column]]) > 0);
        Fill(header, expected);
        if (columns.Any(column => column.NeedsRereading))
        {
            columns = Array.ConvertAll(columns, column => column.Afresh());
            Fill(header, expected);
        }

        // A column whose own cells prove no decimal separator follows the others, if they agree.
        char[] proven = [.. columns.Select(column => column.Decimal).OfType<char>().Distinct()];
        char? usual = proven.Length == 1 ? proven[0] : source.UsualDecimal;
        RowOrigin origin = source.Origin with
        {
            Numbers = lines.Take(),
            ColumnLetters = source.IsSheet ? Letters(header) : null,
        };
        Covariate[] built = Array.ConvertAll(columns, column =>
            column.Build(request.Options.DecimalSeparator, usual, request.IsCount(column.Name), origin)
        );

        List<string> notes = [source.Description, .. header.Notes];
        if ((request.Options.DecimalSeparator ?? usual) == ',')
            notes.Add("decimal commas");
        foreach (ColumnBuilder column in columns.Where(column => column.MarkersKept.Any()))
            notes.Add($"{Show.List(column.MarkersKept)} in quotes is a value of {Show.Quote(column.Name)}");
        List<AnalysisWarning> warnings = [.. source.Warnings];
        warnings.AddRange(new[] { subtotal, mergedRow }.OfType<AnalysisWarning>());
        warnings.AddRange(foot.Select(LeftOut));
        warnings.AddRange(columns.Where(column => column.DoubtsNa).Select(NaAmongCodes));
        warnings.AddRange(
            built.Where(column => column.Flaws.FirstError is not null).Select(column => ErrorCells(column, origin))
        );
        return new RecordTable(request.Name, built, origin, [.. warnings], [$"Read as: {string.Join("; ", notes)}"]);
    }

    private static Dictionary<string, string> Letters(GridHeader header) =>
        header
            .Names.Index()
            .DistinctBy(column => column.Item)
            .ToDictionary(column => column.Item, column => CellNames.Letters(column.Index));

    private static AnalysisWarning NaAmongCodes(ColumnBuilder column) =>
        new(
            "na-among-codes",
            $"Column {Show.Quote(column.Name)} holds codes of two letters, and NA in it was read as missing.",
            "If it is a code, as for Namibia, say so with "
                + $"{OptionNames.Setting("ReadOptions.NotMissing", (string[])["NA"])}."
        );

    private static AnalysisWarning ErrorCells(Covariate column, RowOrigin origin) =>
        new(
            "error-cells",
            $"Column {Show.Quote(column.Name)} has errors, which were read as missing; the first is "
                + $"{Show.Quote(column.Flaws.FirstError!.Text)} in "
                + $"{origin.Place(column.Flaws.FirstError.Line, column.Name)} of {origin.Source}.",
            "If the column is used, correct them in the workbook."
        );

    private static bool IsTotal(RowCursor row)
    {
        // The label stands before the numbers, though not always in the first column.
        for (int column = 0; column < row.Count; column++)
        {
            if (!row[column].IsEmpty)
                return IsTotalLabel(row[column]);
        }

        return false;
    }

    private static bool IsTotalLabel(ReadOnlySpan<char> cell)
    {
        // This runs on every row, so the cheap tests come before the one that makes a string.
        bool couldBe =
            char.IsLetter(cell[0]) && cell.Length is >= 2 and <= LongestTotalLabel && cell.ContainsAny(TotalWords);
        return couldBe && TotalWords.Contains(cell.TrimEnd(':').ToString());
    }

    private AnalysisWarning LeftOut(StoredRow row) =>
        IsTotal(row)
            ? RecordTable.TotalRow(Where(row))
            : new AnalysisWarning(
                "note-row",
                $"Left out {Where(row)}, which looks like a note below the table.",
                "If it is data, give it a value in every column."
            );

    private string Where(RowCursor row) => $"{source.Origin.Unit} {row.Line} of {source.Origin.Source}";

    private bool IsNote(RowCursor row)
    {
        ReadOnlySpan<char> first = row[0];
        if (first.Length < 3 || char.IsAsciiDigit(first[0]) || columns.Length < 2)
            return false;
        bool isComment = first[0] == '#';
        if (row.Count == 1 || (row.Count < columns.Length && (isComment || first.Contains(':'))))
            return true;

        // A sentence with nothing beside it. In a list of people, that could be a name; and in a list of ids, an id.
        bool couldBeData = request.IsForLinkage || (request.Layout!.NonBlank && askedFor.Contains(0));
        if (couldBeData || !(isComment || first.Contains(' ')))
            return false;
        for (int column = 1; column < row.Count; column++)
        {
            if (!row[column].IsEmpty)
                return false;
        }

        return true;
    }

    private void Fill(GridHeader header, int expected)
    {
        lines = new ColumnBuffer<int>(expected);
        foot.Clear();
        if (AddRows(header.FirstDataLine, source.Plain is null ? int.MaxValue : FirstRows) is not { } body)
            return;
        if (source.Plain!.Read(body, columns, lines, row => !MayBeFoot(row), request) is { } rest)
            AddRows(rest, int.MaxValue);
    }

    private bool MayBeFoot(RowCursor row) => (!request.IsForLinkage && IsTotal(row)) || IsNote(row);

    // Adds rows from a line on, until there are enough and none is held back. Gives the next row's line, if any.
    private int? AddRows(int firstLine, int enough)
    {
        using RowCursor cursor = source.Open();
        while (cursor.Next())
        {
            request.CancellationToken.ThrowIfCancellationRequested();
            if (cursor.Line < firstLine || (source.IsSheet && IsOnlyFormulas(cursor)))
                continue;
            if (lines.Count >= enough && foot.Count == 0)
                return cursor.Line;
            if (MayBeFoot(cursor))
            {
                foot.Add(cursor.Store());
                continue;
            }

            // With data below them, the rows held back were not the foot after all.
            foreach (StoredRow held in foot)
            {
                Add(held);
                if (!request.IsForLinkage && IsTotal(held))
                {
                    subtotal ??= new AnalysisWarning(
                        "possible-subtotal",
                        $"Read {Where(held)} as data, but it is labelled as a total.",
                        "If such rows repeat the others, remove them: they count everyone twice."
                    );
                }
            }

            foot.Clear();
            if (cursor.ContinuesAbove)
                CheckMerges(cursor);
            Add(cursor);
        }

        return null;
    }

    // A formula that was filled down beyond the data makes no row, unless it is in a column that was asked for.
    private bool IsOnlyFormulas(RowCursor row)
    {
        bool IsIdle(int column) =>
            row[column].IsEmpty || (row.CellAt(column).Kind == CellKind.Uncalculated && !askedFor.Contains(column));
        return askedFor.Length > 0 && Enumerable.Range(0, row.Count).All(IsIdle);
    }

    private void CheckMerges(RowCursor row)
    {
        int count = Array.FindIndex(columns, column => request.IsCount(column.Name));
        if (count >= 0 && row.IsFromAbove(count))
        {
            throw new CaptureDataException(
                $"The count in cell {CellNames.Letters(count)}{row.Line} of {source.Origin.Source} is merged with "
                    + "the one above, and would count twice. Give each row its own."
            );
        }

        // With a row for each capture, repeats do no harm.
        if (count >= 0 || askedFor.Length == 0 || request.Layout?.Id is not null || !askedFor.All(row.IsFromAbove))
            return;
        mergedRow ??= new AnalysisWarning(
            "merged-rows",
            $"In {Where(row)}, every column that is used is merged with the row above, and the row counts as another "
                + "individual.",
            "If such rows only continue the one above, remove them."
        );
    }

    private void Add(RowCursor row)
    {
        if (row.Count != columns.Length && !CanBeEvened(row))
        {
            throw new CaptureDataException(
                $"Found {Show.Count(row.Count, "cell")} in {Where(row)}, but the table has "
                    + $"{Show.Count(columns.Length, "column")}. Look for a missing or extra delimiter, or give "
                    + $"{OptionNames.Of("ReadOptions.Delimiter")} or {OptionNames.Of("ReadOptions.HeaderRow")}."
            );
        }

        lines.Add(row.Line);
        for (int column = 0; column < columns.Length; column++)
            columns[column].Add(column < row.Count ? row.CellAt(column) : default, row.Line);
    }

    // Whether a row of the wrong length differs only by cells that hold nothing.
    private bool CanBeEvened(RowCursor row)
    {
        if (row.Count > columns.Length)
            return row.Store().Extent <= columns.Length;

        // A header that ends in a delimiter has a last column that nothing fills.
        return columns.Skip(row.Count).All(column => HeaderNames.Original(column.Name).Length == 0);
    }
}
