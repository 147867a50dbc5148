using System.Globalization;
using System.Numerics;
using F23.StringSimilarity;

namespace CaptureRecapture.Linkage;

/// <summary>
/// One field of every record, normalised and coded, and the grading of a pair's agreement. Grade 0 is the same value.
/// </summary>
internal sealed class Field
{
    public const int Missing = 7;

    private const int MostCached = 8000;
    private static readonly JaroWinkler Similarity = new();
    private static readonly OptimalStringAlignment Edits = new();

    private readonly FieldComparison comparison;
    private readonly string[] values;
    private readonly string[] sortedWords;
    private readonly ulong[] letters;
    private readonly double[] numbers;

    // The main column's codes, then each alias column's.
    private readonly int[][] columns;

    // A grade plus 1 for each pair of values. Threads that race write the same byte.
    private readonly byte[]? cache;

    public Field(Records records, FieldComparison comparison, List<AnalysisWarning> warnings)
    {
        this.comparison = comparison;
        string?[][] texts =
        [
            .. comparison
                .AliasColumns.Prepend(comparison.Column)
                .Select((column, index) => Read(records, column, optional: index > 0, warnings)),
        ];
        var codes = new Dictionary<string, int>();
        columns = Array.ConvertAll(texts, column =>
            Records.Encode(column.Select(text => text?.Replace(" ", "", StringComparison.Ordinal)), codes)
        );
        values = [.. codes.Keys];
        sortedWords = new string[codes.Count];
        foreach (
            (string? text, int code) in texts
                .SelectMany(column => column)
                .Zip(columns.SelectMany(column => column))
                .Where(pair => pair.Second >= 0)
        )
        {
            sortedWords[code] = text!.Contains(' ', StringComparison.Ordinal)
                ? string.Concat(text.Split(' ').Order(StringComparer.Ordinal))
                : sortedWords[code] ?? text;
        }
        letters = Array.ConvertAll(values, value => value.Aggregate(0UL, (mask, c) => mask | (1UL << c)));
        numbers =
            comparison.Kind == FieldKind.Number
                ? Array.ConvertAll(values, value => double.Parse(value, CultureInfo.InvariantCulture))
                : [];
        cache =
            comparison.Kind == FieldKind.Name && values.Length <= MostCached
                ? new byte[values.Length * values.Length]
                : null;

        Shares = new double[values.Length];
        int[] present = [.. columns.SelectMany(column => column).Where(code => code >= 0)];
        foreach (int code in present)
            Shares[code] += 1.0 / present.Length;
        TypicalShare = Shares.Sum(share => share * share);
    }

    public string Name => comparison.Column;

    public string[] GradeNames =>
        comparison.Kind switch
        {
            FieldKind.Name => ["same", "one slip", "close", "similar", "different"],
            FieldKind.Number => ["same", "within tolerance", "one slip", "different"],
            FieldKind.Date => ["same", "one slip", "two parts the same", "different"],
            _ => ["same", "different"],
        };

    /// <summary>Each record's value, or −1.</summary>
    public int[] Codes => columns[0];

    public bool HasHalves => comparison.Kind is FieldKind.Name or FieldKind.Date;

    public bool HasAliases => columns.Length > 1;

    /// <summary>Each value's share of the records.</summary>
    private double[] Shares { get; }

    /// <summary>The share of the value of a record picked at random.</summary>
    private double TypicalShare { get; }

    /// <summary>
    /// Parts of the value of which a slip leaves at least one alone; for other kinds of field, the whole.
    /// </summary>
    public IEnumerable<(string Name, int[] Codes)> Halves()
    {
        int[] Part(Func<string, string> cut)
        {
            int[] parts = Records.Encode(values.Select(cut));
            return Array.ConvertAll(Codes, code => code < 0 ? -1 : parts[code]);
        }

        int length = comparison.Kind == FieldKind.Date ? 4 : 3;
        return HasHalves
            ?
            [
                ($"start of {Name}", Part(value => value[..Math.Min(length, value.Length)])),
                ($"end of {Name}", Part(value => value[^Math.Min(length, value.Length)..])),
            ]
            : [(Name, Codes)];
    }

    public int Grade(int a, int b)
    {
        int best = Missing;
        foreach (int[] first in columns)
        {
            foreach (int[] second in columns)
                best = first[a] < 0 || second[b] < 0 ? best : Math.Min(best, GradeValues(first[a], second[b]));
        }

        return best;
    }

    /// <summary>
    /// For a pair with the same value, how much more its agreement says than a typical one: below 1 for a common value.
    /// </summary>
    public double Rarity(int a, int b)
    {
        double share = double.PositiveInfinity;
        foreach (int[] first in columns)
        {
            foreach (int[] second in columns)
                share = first[a] >= 0 && first[a] == second[b] ? Math.Min(share, Shares[first[a]]) : share;
        }

        return TypicalShare / share;
    }

    private int GradeValues(int a, int b)
    {
        if (a == b)
            return 0;
        if (cache is null)
            return Compare(a, b);
        ref byte known = ref cache[(a * values.Length) + b];
        return known > 0 ? known - 1 : (known = (byte)(Compare(a, b) + 1)) - 1;
    }

    private int Compare(int a, int b)
    {
        string x = values[a];
        string y = values[b];
        switch (comparison.Kind)
        {
            case FieldKind.Name:
                // Names with such different letters cannot be similar, which spares most pairs the slow measures.
                if (BitOperations.PopCount(letters[a] ^ letters[b]) > 6 || Math.Max(x.Length, y.Length) > 200)
                    return 4;
                double edits = Math.Abs(x.Length - y.Length) > 2 ? 3 : Edits.Distance(x, y);
                double length = Math.Max(x.Length, y.Length);
                return (edits <= 1 && length > 1) || sortedWords[a] == sortedWords[b]
                    ? 1
                    : Similarity.Similarity(x, y) switch
                    {
                        var similarity when similarity >= 0.88 || (edits <= 2 && length >= 6) => 2,
                        >= 0.75 => 3,
                        _ => 4,
                    };
            case FieldKind.Number:
                return Math.Abs(numbers[a] - numbers[b]) <= comparison.Tolerance ? 1
                    : x.Length > 1 && IsOneSlip(x, y) ? 2
                    : 3;
            case FieldKind.Date:
                bool Same(int at, int other, int digits) => x.AsSpan(at, digits).SequenceEqual(y.AsSpan(other, digits));
                return IsOneSlip(x, y) || (Same(0, 0, 4) && Same(4, 6, 2) && Same(6, 4, 2)) ? 1
                    : (Same(0, 0, 4) ? Same(4, 4, 2) || Same(6, 6, 2) : Same(4, 4, 4)) ? 2
                    : 3;
            default:
                return 1;
        }
    }

    // One wrong digit, or two neighbours swapped.
    private static bool IsOneSlip(ReadOnlySpan<char> x, ReadOnlySpan<char> y) =>
        x.Length == y.Length
        && x.CommonPrefixLength(y) is var at
        && (
            x[(at + 1)..].SequenceEqual(y[(at + 1)..])
            || (x[at] == y[at + 1] && x[at + 1] == y[at] && x[(at + 2)..].SequenceEqual(y[(at + 2)..]))
        );

    private string?[] Read(Records records, string column, bool optional, List<AnalysisWarning> warnings)
    {
        string?[] raw = records.Text(column, optional);
        bool[] dayFirst =
            comparison.Kind == FieldKind.Date ? DateOrders(records, raw, column) : new bool[records.Lists.Length];
        string? Normalise(string? text, int list) =>
            comparison.Kind switch
            {
                FieldKind.Number => Normaliser.Number(text),
                FieldKind.Date => Normaliser.Date(text, dayFirst[list]),
                _ => Normaliser.Plain(text, comparison.Kind),
            };

        var synonyms = new Dictionary<string, string?>();
        foreach ((string alias, string meaning) in comparison.Synonyms)
            synonyms[Normalise(alias, 0) ?? ""] = Normalise(meaning, 0);
        string?[] plain =
        [
            .. raw.Select(
                (text, record) =>
                    Normalise(text, records.ListOf[record]) is { } value
                        ? synonyms.GetValueOrDefault(value) ?? value
                        : null
            ),
        ];
        if (
            Enumerable
                .Range(0, raw.Length)
                .Where(record => raw[record] is not null && plain[record] is null)
                .ToArray() is
            { Length: > 0 } unread
        )
        {
            warnings.Add(
                new AnalysisWarning(
                    "unreadable-values",
                    $"Column {Show.Quote(column)} has {Show.Count(unread.Length, "value")} that cannot be read as a "
                        + $"{Show.Kebab(comparison.Kind)}; the first is in {records.Where(unread[0])}.",
                    "They count as missing. Correct them if there are many."
                )
            );
        }

        return plain;
    }

    private bool[] DateOrders(Records records, string?[] raw, string column) =>
        [
            .. records.Lists.Select(
                (table, list) =>
                    Normaliser.Order(raw.Skip(records.Start(list)).Take(table.RowCount)) switch
                    {
                        _ when comparison.DayFirst is { } stated => stated,
                        (false, _) => true,
                        (_, { } proven) => proven,
                        _ => throw new CaptureDataException(
                            $"The dates in column {Show.Quote(column)} of {table.Origin.Source} could have the day "
                                + "or the month first. Say which with DayFirst (--date-order)."
                        ),
                    }
            ),
        ];
}
