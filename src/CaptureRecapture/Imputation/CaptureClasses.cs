using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// The distinct outcomes of capture, as predictors of missing values. They are coded by the rows alone, so that the
/// order of the lists changes no draw.
/// </summary>
internal sealed class CaptureClasses
{
    /// <summary>Stands for these classes where a column's position would.</summary>
    public const int Source = -1;

    // On one list, those seen this many times or more have one history.
    private const int MostTimes = 4;

    // A row that is there with certainty was not captured, so its history says nothing. It gets this one, which no
    // other has.
    private const ulong Certain = 0;

    // Centring makes a design dense, which costs little with up to this many columns.
    private const int MostCentred = 4;

    private readonly CaptureData data;
    private readonly Outcome[] outcomes;

    public CaptureClasses(CaptureData data, bool[]? certainRows)
    {
        Outcome OutcomeAt(int row)
        {
            if (certainRows?[row] == true)
                return new Outcome(Certain, 0, 0, false);
            (ulong gaps, bool isLost, _) = data.Details.KeyAt(row);
            int times = data.Details.Times is null ? BitOperations.PopCount(data.Histories[row]) : data.TimesAt(row);

            // On one list, being seen k times counts as being on the first k lists.
            ulong history = data.Details.Times is null ? data.Histories[row] : (1UL << Math.Min(MostTimes, times)) - 1;
            return new Outcome(history, times, BitOperations.PopCount(gaps), isLost);
        }

        this.data = data;
        var classes = new Codebook<Outcome>();
        Levels = Vectors.Generate(data.RowCount, row => classes.CodeOf(OutcomeAt(row)));
        outcomes = classes.Values;
        Histories = Array.ConvertAll(outcomes, outcome => outcome.History);
        Sizes = new double[outcomes.Length];
        for (int row = 0; row < Levels.Length; row++)
            Sizes[Levels[row]] += data.CountAt(row);
        int lists = data.Details.Times is null ? data.ListNames.Length : 0;
        EachList = Vectors.Generate(lists, list => 1UL << list);
    }

    /// <summary>Each row's class.</summary>
    public int[] Levels { get; }

    /// <summary>The number of individuals in each class.</summary>
    public double[] Sizes { get; }

    /// <summary>Each class's history.</summary>
    public ulong[] Histories { get; }

    /// <summary>Each list as a set of one. There are none for one list with repeats.</summary>
    public ulong[] EachList { get; }

    /// <summary>The number of times seen, through which a slope that all lists share acts.</summary>
    public Regressor Times => field ??= Varying([Array.ConvertAll(outcomes, outcome => (double)outcome.Times)]);

    /// <summary>An indicator for each list.</summary>
    public Regressor Lists => field ??= Statistics(EachList.Select(list => new[] { list }));

    /// <summary>An indicator for each history.</summary>
    public Regressor History
    {
        get
        {
            var codes = new Codebook<ulong>();
            return Regressor.Indicators(Source, Array.ConvertAll(Histories, codes.CodeOf));
        }
    }

    /// <summary>What the history leaves out, and the chance of being seen bears on too.</summary>
    public Regressor Details =>
        Varying([
            Array.ConvertAll(outcomes, outcome => outcome.History == Certain ? 1.0 : 0),
            Array.ConvertAll(outcomes, outcome => (double)outcome.Gaps),
            Array.ConvertAll(outcomes, outcome => outcome.IsLost ? 1.0 : 0),
        ]);

    /// <summary>A column for each of some <see cref="ModelTerm.Lists"/>.</summary>
    public Regressor Statistics(IEnumerable<ulong[]> each)
    {
        double[] ValuesOf(ulong[] sets) =>
            Array.ConvertAll(Histories, history => (double)sets.Count(set => (history & set) == set));

        return Varying(each.Select(ValuesOf));
    }

    /// <summary>Those with a history, in words.</summary>
    public string Describe(ulong history)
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

    // The distinct columns that are not constant, in the order of their values. They are centred, because a term with
    // them and the same term without have independent priors.
    private Regressor Varying(IEnumerable<double[]> columns)
    {
        static string Key(double[] column) => string.Concat(column.Select(value => (char)value));

        double[][] kept =
        [
            .. columns
                .Where(column => column.AsSpan().ContainsAnyExcept(column[0]))
                .DistinctBy(Key)
                .OrderBy(Key, StringComparer.Ordinal),
        ];
        double[] centres = Array.ConvertAll(kept, column =>
            kept.Length <= MostCentred ? Vectors.Dot(column, Sizes) / data.Observed : 0
        );
        double[] AtClass(int index) => Vectors.Generate(kept.Length, j => kept[j][index] - centres[j]);
        return Regressor.Of(Source, Vectors.Generate(outcomes.Length, AtClass));
    }

    private readonly record struct Outcome(ulong History, int Times, int Gaps, bool IsLost);
}
