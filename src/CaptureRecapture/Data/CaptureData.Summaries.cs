namespace CaptureRecapture;

// Data that is not plain histories: gaps and losses, one list with repeats, and each occasion's catch.
public sealed partial class CaptureData
{
    internal RowDetails Details { get; private set; } = RowDetails.None;

    /// <summary>Builds the data of one list with repeats, for a <see cref="OneListModel"/>.</summary>
    /// <param name="times">How many times each row's individuals were seen.</param>
    /// <param name="counts">How many individuals each row stands for; one by default.</param>
    /// <param name="covariates">Columns with a value for each row.</param>
    /// <param name="occasions">
    /// The number of occasions, if each individual could be seen once on each. The jackknife needs it.
    /// </param>
    /// <exception cref="CaptureDataException">The lengths differ, a number is negative, or nobody was seen.</exception>
    public static CaptureData FromTimes(
        IEnumerable<int> times,
        IEnumerable<int>? counts = null,
        IEnumerable<Covariate>? covariates = null,
        int? occasions = null
    )
    {
        Covariate[] columns = [.. covariates ?? []];
        string[] names = HeaderNames.Distinct([.. columns.Select(column => column.Name), "times", "count"]);
        var layout = new CaptureLayout
        {
            Times = names[^2],
            Count = counts is null ? null : names[^1],
            NoCount = counts is null,
            Occasions = occasions,
        };
        return FromColumns(layout, [Column(names[^2], times), Column(names[^1], counts), .. columns]);
    }

    /// <summary>Builds the data from each occasion's totals, for a <see cref="ClassicModel"/>.</summary>
    /// <param name="catches">The number caught on each occasion, marked or not, in order of time.</param>
    /// <param name="recaptures">
    /// How many of those were already marked; the first occasion's zero may be left out. Null for a removal study.
    /// </param>
    /// <param name="releases">How many were released with a mark; by default, all.</param>
    /// <exception cref="CaptureDataException">The lengths differ, or the numbers cannot be.</exception>
    public static CaptureData FromCatches(
        IEnumerable<int> catches,
        IEnumerable<int>? recaptures = null,
        IEnumerable<int>? releases = null
    )
    {
        int[] caught = [.. catches];
        int[]? marked = recaptures?.ToArray();
        if (marked?.Length == caught.Length - 1)
            marked = [0, .. marked];

        var layout = new CaptureLayout
        {
            Catches = nameof(catches),
            Recaptures = marked is null ? null : nameof(recaptures),
            Releases = releases is null ? null : nameof(releases),
        };
        return FromColumns(
            layout,
            [Column(nameof(catches), caught), Column(nameof(recaptures), marked), Column(nameof(releases), releases)]
        );
    }

    /// <summary>
    /// How many times each of a row's individuals was seen: on the one list, or else the number of their lists.
    /// </summary>
    /// <param name="row">The row, from 0.</param>
    public int TimesAt(int row) => (int)(Details.Times?[row] ?? ulong.PopCount(Histories[row]));

    /// <summary>Whether a row had a chance of being on a list: false where that occasion was not surveyed.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <param name="list">The list's position in <see cref="Lists"/>.</param>
    public bool WasSurveyed(int row, int list) => (GapsAt(row) & Bit(list)) == 0;

    /// <summary>Whether a row's individuals were lost on their last capture, and not released.</summary>
    /// <param name="row">The row, from 0.</param>
    public bool WasLost(int row) => Details.Lost?[row] ?? false;

    /// <summary>The check that a model of plain histories starts with.</summary>
    internal static void RequirePlain(CaptureData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        data.Details.RequireNone(data.Origin);
    }

    /// <summary>What became of a row's individuals: their history, their times seen, or their first occasion.</summary>
    internal ulong OutcomeAt(int row)
    {
        if (Details.AreCatches)
            return (ulong)row;
        return Details.Times is { } times ? (ulong)times[row] : Histories[row];
    }

    /// <summary>The occasions on which a row was not surveyed, as bits.</summary>
    internal ulong GapsAt(int row) => Details.Gaps?[row] ?? 0;

    /// <summary>
    /// Rows that a bootstrap has drawn. They have no covariates, which the design that goes with them holds.
    /// </summary>
    /// <param name="rows">The row that each is a copy of.</param>
    /// <param name="outcomes">Each one's history or, on one list, its number of times.</param>
    /// <param name="counts">Each one's count.</param>
    internal CaptureData Drawn(int[] rows, ulong[] outcomes, double[] counts)
    {
        CaptureData drawn = WithColumns([]).Pick(rows);
        drawn.Counts = counts;
        drawn.Observed = (long)Vectors.Sum(counts);
        if (Details.Times is null)
            drawn.Histories = outcomes;
        else
            drawn.Details = drawn.Details with { Times = Array.ConvertAll(outcomes, times => (double)times) };
        return drawn;
    }

    private static Covariate? Column(string name, IEnumerable<int>? values) =>
        values is null ? null : Covariate.FromNumbers(name, values.Select(value => (double)value));

    private static CaptureData FromColumns(CaptureLayout layout, Covariate?[] columns) =>
        FromRecords(new RecordTable(RowOrigin.Memory.Source, columns.OfType<Covariate>()), layout);

    // The summary's lines on the lists.
    private IEnumerable<string> DescribeLists()
    {
        double Sum(Func<int, double> each) => Enumerable.Range(0, RowCount).Sum(row => CountAt(row) * each(row));

        if (Details.Times is { } times)
        {
            string occasions = Details.Occasions is { } count ? $" on {Show.Count(count, "occasion")}" : "";
            yield return $"One list: {Show.Plain(ListNames[0])} ({Show.Count(Sum(row => times[row]), "event")}"
                + $"{occasions}; {Show.Count(Sum(row => times[row] == 1 ? 1 : 0))} seen only once)";
            yield break;
        }
        if (Details.AreCatches)
        {
            string recaptures = Details.Recaptures is { } marked ? $", {Show.Count(marked.Sum(), "recapture")}" : "";
            yield return $"Catches: {Show.Count(RowCount, "occasion")}{recaptures}";
            yield break;
        }

        IEnumerable<string> lists = ListNames.Select((name, k) => $"{Show.Plain(name)} ({Show.Count(ListSize(k))})");
        yield return $"Lists: {string.Join(", ", lists)}";
        if (Details.Gaps is { } gaps)
            yield return $"Not surveyed on some occasion: {Show.Count(Sum(row => gaps[row] == 0 ? 0 : 1))}";
        if (Details.Lost is { } lost)
            yield return $"Lost on capture: {Show.Count(Sum(row => lost[row] ? 1 : 0))}, who count in the total";
    }
}
