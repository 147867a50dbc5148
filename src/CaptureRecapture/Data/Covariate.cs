using System.Globalization;

namespace CaptureRecapture;

/// <summary>An immutable, named column of numbers or of text. Formulas treat text as a factor.</summary>
public sealed class Covariate
{
    private Covariate? factor;

    internal Covariate(string name, double[] numbers)
    {
        Name = name;
        Numbers = numbers;
        LevelNames = [];
        foreach (double value in numbers)
        {
            if (!double.IsFinite(value))
            {
                (MissingCount, HasInfinity) = double.IsNaN(value)
                    ? (MissingCount + 1, HasInfinity)
                    : (MissingCount, true);
            }
        }
    }

    /// <summary>Takes codes into the levels, with −1 for a missing value.</summary>
    internal Covariate(string name, int[] codes, string[] levels)
    {
        Name = name;
        Codes = codes;
        LevelNames = levels;
        MissingCount = codes.AsSpan().Count(-1);
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public int Length => Numbers?.Length ?? Codes!.Length;

    /// <summary>Whether the column holds numbers rather than text.</summary>
    public bool IsNumeric => Numbers is not null;

    /// <summary>
    /// The distinct values of a text column, sorted. The first is the reference level. Empty for numbers.
    /// </summary>
    public IReadOnlyList<string> Levels => LevelNames.AsReadOnly();

    /// <summary>The number of rows with no value.</summary>
    public int MissingCount { get; }

    internal double[]? Numbers { get; }

    internal int[]? Codes { get; }

    internal string[] LevelNames { get; }

    internal bool HasInfinity { get; }

    /// <summary>Why the column cannot be trusted. It is an error only for a model that uses the column.</summary>
    internal string? Problem { get; init; }

    /// <summary>Whether some missing values were written out (as NA, say) and not left blank.</summary>
    internal bool HasMissingMarkers { get; init; }

    /// <summary>Copies numbers into a column. NaN is a missing value.</summary>
    /// <param name="name">The name that formulas use.</param>
    /// <param name="values">One for each row.</param>
    public static Covariate FromNumbers(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new Covariate(name, values.ToArray());
    }

    /// <summary>Copies text into a column. Null and blank text are missing values.</summary>
    /// <param name="name">The name that formulas use.</param>
    /// <param name="values">One for each row.</param>
    public static Covariate FromText(string name, IEnumerable<string?> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        var levels = new Dictionary<string, int>();
        int[] codes =
        [
            .. values.Select(value =>
                string.IsNullOrWhiteSpace(value) ? -1
                : levels.TryAdd(value, levels.Count) ? levels.Count - 1
                : levels[value]
            ),
        ];
        return Sorted(name, codes, [.. levels.Keys]);
    }

    /// <summary>The number in a row, or NaN if it is missing.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <exception cref="InvalidOperationException">The column holds text.</exception>
    public double NumberAt(int row) =>
        (
            Numbers
            ?? throw new InvalidOperationException($"Column {Show.Quote(Name)} holds text. Use {nameof(TextAt)}.")
        )[row];

    /// <summary>The value in a row as text, or null if it is missing.</summary>
    /// <param name="row">The row, from 0.</param>
    public string? TextAt(int row) =>
        IsMissing(row) ? null
        : Numbers is null ? LevelNames[Codes![row]]
        : Show.Exact(Numbers[row]);

    /// <summary>Makes a text column from codes into unsorted levels. It takes over both arrays.</summary>
    internal static Covariate Sorted(string name, int[] codes, string[] levels, bool hasMissingMarkers = false)
    {
        int[] order = [.. Enumerable.Range(0, levels.Length)];
        int[] rank = new int[levels.Length];
        Array.Sort(
            levels,
            order,
            Comparer<string>.Create(
                (a, b) =>
                    StringComparer.OrdinalIgnoreCase.Compare(a, b) is not 0 and var sign
                        ? sign
                        : string.CompareOrdinal(a, b)
            )
        );
        for (int i = 0; i < order.Length; i++)
            rank[order[i]] = i;
        foreach (ref int code in codes.AsSpan())
            code = code < 0 ? -1 : rank[code];
        return new Covariate(name, codes, levels) { HasMissingMarkers = hasMissingMarkers };
    }

    /// <summary>A column of numbers if every value is a number or a truth value, and otherwise of text.</summary>
    internal static Covariate FromValues(string name, IReadOnlyList<object?> values) =>
        values.All(value =>
            value
                is null
                    or DBNull
                    or bool
                    or byte
                    or sbyte
                    or short
                    or ushort
                    or int
                    or uint
                    or long
                    or ulong
                    or float
                    or double
                    or decimal
        )
            ? FromNumbers(
                name,
                values.Select(value =>
                    value is null or DBNull ? double.NaN : Convert.ToDouble(value, CultureInfo.InvariantCulture)
                )
            )
            : FromText(name, values.Select(TextOf));

    internal static string? TextOf(object? value) =>
        value switch
        {
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s",
                CultureInfo.InvariantCulture
            ),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            byte[] bytes => Convert.ToHexString(bytes),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    internal static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value);

    internal bool IsMissing(int row) => Numbers is null ? Codes![row] < 0 : double.IsNaN(Numbers[row]);

    internal int FirstRow(Func<int, bool> test) => Enumerable.Range(0, Length).FirstOrDefault(test, -1);

    /// <summary>The first row of a text column whose value is not a number, or −1.</summary>
    internal int FirstNonNumber()
    {
        bool[] numeric = Array.ConvertAll(LevelNames, IsNumber);
        return FirstRow(row => Codes![row] >= 0 && !numeric[Codes[row]]);
    }

    /// <summary>The column as text, with numbers as levels in ascending order.</summary>
    internal Covariate AsFactor()
    {
        if (Numbers is null || factor is not null)
            return factor ?? this;
        double[] levels =
        [
            .. Numbers.Where(value => !double.IsNaN(value)).Select(value => value + 0.0).Distinct().Order(),
        ];
        int[] codes = Array.ConvertAll(Numbers, value => double.IsNaN(value) ? -1 : Array.BinarySearch(levels, value));
        return factor = new Covariate(Name, codes, Array.ConvertAll(levels, Show.Exact));
    }

    /// <summary>The given rows (−1 for a missing value), without the levels that they no longer have.</summary>
    internal Covariate Pick(int[] rows, string? problem = null)
    {
        if (Numbers is not null)
        {
            return new Covariate(Name, Array.ConvertAll(rows, row => row < 0 ? double.NaN : Numbers[row]))
            {
                Problem = Problem ?? problem,
                HasMissingMarkers = HasMissingMarkers,
            };
        }
        int[] codes = Array.ConvertAll(rows, row => row < 0 ? -1 : Codes![row]);
        int[] used = [.. codes.Where(code => code >= 0).Distinct().Order()];
        foreach (ref int code in codes.AsSpan())
            code = code < 0 ? -1 : Array.BinarySearch(used, code);
        return new Covariate(Name, codes, Vectors.Pick(LevelNames, used))
        {
            Problem = Problem ?? problem,
            HasMissingMarkers = HasMissingMarkers,
        };
    }

    /// <summary>A warning if two levels look like one value spelled in two ways.</summary>
    internal AnalysisWarning? SimilarLevels() =>
        LevelNames
            .GroupBy(level => string.Concat(Letters.Plain(level).Where(c => !char.IsWhiteSpace(c))).TrimEnd('.'))
            .FirstOrDefault(group => group.Count() > 1)
            is { } alike
            ? new AnalysisWarning(
                "similar-levels",
                $"Column {Show.Quote(Name)} has values that differ only by case, spaces, accents or a full stop "
                    + $"({Show.List(alike)}); they count as different.",
                "If they mean the same, spell them alike."
            )
            : null;
}
