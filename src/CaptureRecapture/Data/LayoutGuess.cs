namespace CaptureRecapture;

/// <summary>Guesses which columns of a table hold the captures, for a first look at it.</summary>
internal static class LayoutGuess
{
    // Lists must between them hold this share of the rows, or all but one. The rest may be the unobserved, or totals.
    private const double LeastCovered = 0.8;

    // With a row for each capture, at most this share repeat an individual on an occasion.
    private const double MostRepeats = 0.1;

    private static readonly string[] ListWords =
    [
        "OCC",
        "NIGHT",
        "DAY",
        "DATE",
        "VISIT",
        "SESSION",
        "LIST",
        "SOURCE",
        "TIME",
        "SAMPL",
        "WEEK",
        "SURVEY",
    ];
    private static readonly string[] IdWords = ["ID", "TAG", "RING", "BAND", "ANIMAL", "INDIV", "PERSON", "MARK"];

    /// <summary>A layout, or null if none fits.</summary>
    public static CaptureLayout? Of(RecordTable table)
    {
        Covariate[] columns = [.. table.Columns.Where(column => column.Flaws.Problem is null)];
        string? count = UndeclaredCount.Suggest(columns)?.Name;
        bool CouldBeList(Covariate column) => column.Name != count && FlagColumn.Resembles(column);
        if (Lists(columns, CouldBeList, (column, row) => FlagColumn.At(column, row) == true) is { } lists)
            return new CaptureLayout { Lists = lists, Count = count };
        if (Array.Find(columns, HoldsHistories) is { } history)
            return new CaptureLayout { History = history.Name, Count = count };
        if (Lists(columns, HoldsIdsOrBlanks, (column, row) => !column.IsMissing(row)) is { } withIds)
            return new CaptureLayout { Lists = withIds, NonBlank = true };
        return RowForEachCapture(columns);
    }

    /// <summary>A layout as the caller would write it.</summary>
    public static string Describe(CaptureLayout layout)
    {
        static string? Setting(string option, object? value) =>
            value is null ? null : OptionNames.Setting(option, value);
        string?[] settings =
        [
            Setting("CaptureLayout.Lists", layout.Lists.Count == 0 ? null : layout.Lists.ToArray()),
            Setting("CaptureLayout.History", layout.History),
            Setting("CaptureLayout.Count", layout.Count),
            Setting("CaptureLayout.Id", layout.Id),
            Setting("CaptureLayout.ListColumn", layout.ListColumn),
            Setting("CaptureLayout.Caught", layout.Caught),
            layout.NonBlank ? OptionNames.Of("CaptureLayout.NonBlank") : null,
        ];
        return string.Join(' ', settings.OfType<string>());
    }

    // Yes-or-no covariates look like lists. So a numbered series is preferred, and then the longest run of neighbours.
    private static string[]? Lists(Covariate[] columns, Predicate<Covariate> couldBe, Func<Covariate, int, bool> isOn)
    {
        bool Covers(Covariate[] lists) =>
            lists.Length is >= 2 and <= CaptureData.MostLists
            && Enumerable.Range(0, lists[0].Length).Count(row => lists.Any(list => isOn(list, row)))
                >= Math.Min(LeastCovered * lists[0].Length, lists[0].Length - 1);

        Covariate[] candidates = Array.FindAll(columns, couldBe);
        IEnumerable<Covariate[]> series = candidates
            .GroupBy(column => Occasions.Shape(column.Name))
            .Select(alike => alike.ToArray());

        // Neighbours have the same number of other columns before them.
        IEnumerable<Covariate[]> runs = candidates
            .Index()
            .GroupBy(entry => Array.IndexOf(columns, entry.Item) - entry.Index, entry => entry.Item)
            .Select(run => run.ToArray());
        Covariate[]? found = series
            .OrderByDescending(lists => lists.Length)
            .Concat(runs.OrderByDescending(lists => lists.Length))
            .Append(candidates)
            .FirstOrDefault(Covers);
        return found?.Select(column => column.Name).ToArray();
    }

    private static bool HoldsHistories(Covariate column)
    {
        string[] levels = column.AsFactor().LevelNames;
        return column.MissingCount == 0
            && levels.Any(level => level.Length > 1)
            && !levels.Any(level => level.AsSpan().ContainsAnyExcept('0', '1'));
    }

    private static bool HoldsIdsOrBlanks(Covariate column) =>
        column.MissingCount > 0
        && column.AsFactor().LevelNames.Length == column.Length - column.MissingCount
        && !column.HasFractions;

    private static bool IsNamedLike(Covariate column, string[] words) =>
        words.Any(word => column.Name.Contains(word, StringComparison.OrdinalIgnoreCase));

    // Almost any two columns make pairs that seldom repeat, so the occasions must be named as such.
    private static CaptureLayout? RowForEachCapture(Covariate[] columns)
    {
        Covariate[] complete =
        [
            .. columns.Where(column => column.MissingCount == 0).Select(column => column.AsFactor()),
        ];
        IEnumerable<Covariate> ids = complete
            .Where(id => id.LevelNames.Length < id.Length)
            .OrderByDescending(id => IsNamedLike(id, IdWords));
        IEnumerable<Covariate> occasions = complete
            .Where(list => list.LevelNames.Length is >= 2 and <= CaptureData.MostLists && IsNamedLike(list, ListWords))
            .OrderBy(list => list.LevelNames.Length);
        foreach (Covariate id in ids)
        {
            bool Fits(Covariate list) =>
                list != id
                && list.LevelNames.Length < id.LevelNames.Length
                && id.Codes!.Zip(list.Codes!).Distinct().Count() >= (1 - MostRepeats) * id.Length;
            if (occasions.FirstOrDefault(Fits) is { } list)
            {
                return new CaptureLayout
                {
                    Id = id.Name,
                    ListColumn = list.Name,
                    Caught = Array.Find(columns, UndeclaredMisses.HasSureName)?.Name,
                };
            }
        }
        return null;
    }
}
