using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// The capture history as a predictor of missing values. It is coded by the rows alone, so that the order of the lists
/// changes no draw.
/// </summary>
internal sealed class HistoryRegressors
{
    // Up to this many distinct histories enter as a factor. Beyond that, each list is an indicator.
    private const int MostHistories = 16;

    private const int MostNamed = 3;

    // On one list, those seen this many times or more are one level of the factor.
    private const int MostTimes = 4;

    // A row that is there with certainty was not captured, so its history says nothing. It gets this one, which no
    // other has.
    private const ulong Certain = 0;

    private readonly CaptureData data;
    private readonly ulong[] histories;
    private readonly bool isFactor;

    public HistoryRegressors(CaptureData data, bool[]? certainRows)
    {
        this.data = data;
        histories = Vectors.Generate(data.RowCount, row => certainRows?[row] == true ? Certain : HistoryAt(row));
        (int[] codes, int[] firstRows) = Regressor.ByFrequency(histories);
        ulong[] distinct = Vectors.Pick(histories, firstRows);
        isFactor = distinct.Length <= MostHistories;
        if (isFactor)
        {
            Regressors =
            [
                new Regressor(null, codes, distinct.Length) { Distance = (a, b) => Distance(distinct[a], distinct[b]) },
                .. OfDetails(data),
            ];
            return;
        }

        // The lists are put in the order of which histories they are in.
        string Pattern(int list) => string.Concat(distinct.Select(history => Subsets.Has(history, list) ? '1' : '0'));
        Regressor OnList(int list) =>
            new(null, Array.ConvertAll(histories, history => Subsets.Has(history, list) ? 1 : 0), 2);

        Regressors =
        [
            .. Enumerable.Range(0, data.ListNames.Length).OrderBy(Pattern, StringComparer.Ordinal).Select(OnList),
            .. OfDetails(data),
        ];
    }

    public Regressor[] Regressors { get; }

    /// <summary>A warning if some history has no known value of a column.</summary>
    public AnalysisWarning? Check(Covariate column)
    {
        HashSet<ulong> known = [.. histories.Where((_, row) => !column.IsMissing(row))];
        ulong[] unknown = Array.FindAll(histories, history => !known.Contains(history));
        if (unknown.Length == 0)
            return null;
        string assumption = isFactor
            ? "those on the nearest number of lists"
            : "what each list's own effect predicts, with no effect for a list that shows none";
        ulong[] kinds = [.. unknown.Distinct()];
        string who = string.Join("; ", kinds.Take(MostNamed).Select(Describe));
        if (kinds.Length > MostNamed)
            who += "; and others";
        return Regressor.Unsupported(column, unknown.Length, who, assumption);
    }

    // What the history leaves out, and what the chance of being seen bears on too.
    private static IEnumerable<Regressor> OfDetails(CaptureData data)
    {
        if (data.Details.Times is { } times)
            yield return new Regressor(times, null, 1);
        if (data.Details.Gaps is { } gaps)
            yield return new Regressor(Array.ConvertAll(gaps, bits => (double)BitOperations.PopCount(bits)), null, 1);
        if (data.Details.Lost is { } lost)
            yield return new Regressor(Array.ConvertAll(lost, isLost => isLost ? 1.0 : 0), null, 1);
    }

    // On one list, being seen k times counts as being on the first k lists.
    private ulong HistoryAt(int row) =>
        data.Details.Times is null ? data.Histories[row] : (1UL << Math.Min(MostTimes, data.TimesAt(row))) - 1;

    // Being on more lists goes with being easier to find, whichever lists they are. Certain rows are like no others.
    private static int Distance(ulong a, ulong b) =>
        a == Certain || b == Certain ? int.MaxValue : Math.Abs(BitOperations.PopCount(a) - BitOperations.PopCount(b));

    private string Describe(ulong history)
    {
        if (history == Certain)
            return "the must cases";
        if (data.Details.Times is not null)
        {
            int times = BitOperations.PopCount(history);
            return $"those seen {Show.Count(times, "time")}{(times == MostTimes ? " or more" : "")}";
        }

        string[] lists = data.ListsIn(history);
        return $"those on just {Show.List(lists.Order(StringComparer.Ordinal))}";
    }
}
