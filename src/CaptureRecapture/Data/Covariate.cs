using System.Globalization;

namespace CaptureRecapture;

/// <summary>An immutable, named column of numbers or of text. Formulas treat text as a factor.</summary>
public sealed class Covariate
{
    private const int MissingCode = -1;

    // Numbers with more values than this are probably measurements, and not codes.
    private const int MostCodes = 25;

    // What AsFactor gave. Threads that race make equal ones.
    private Covariate? factor;

    internal Covariate(string name, double[] numbers)
    {
        Name = name;
        Numbers = numbers;
        LevelNames = [];
        foreach (double value in numbers)
        {
            if (double.IsNaN(value))
                MissingCount++;
            else if (double.IsInfinity(value))
                HasInfinity = true;
        }
    }

    /// <summary>Takes codes into the levels, with −1 for a missing value.</summary>
    internal Covariate(string name, int[] codes, string[] levels)
    {
        Name = name;
        Codes = codes;
        LevelNames = levels;
        MissingCount = codes.AsSpan().Count(MissingCode);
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

    internal bool IsContinuous => IsNumeric && AsFactor().LevelNames.Length > MostCodes;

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
        var levels = new Codebook<string>();
        int[] codes =
        [
            .. values.Select(value => string.IsNullOrWhiteSpace(value) ? MissingCode : levels.CodeOf(value)),
        ];
        return Sorted(name, codes, levels.Values);
    }

    /// <summary>The number in a row, or NaN if it is missing.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <exception cref="InvalidOperationException">The column holds text.</exception>
    public double NumberAt(int row)
    {
        if (Numbers is null)
            throw new InvalidOperationException($"Column {Show.Quote(Name)} holds text. Use {nameof(TextAt)}.");
        return Numbers[row];
    }

    /// <summary>The value in a row as text, or null if it is missing.</summary>
    /// <param name="row">The row, from 0.</param>
    public string? TextAt(int row)
    {
        if (IsMissing(row))
            return null;
        return Numbers is null ? LevelNames[Codes![row]] : Show.Exact(Numbers[row]);
    }

    /// <summary>Makes a text column from codes into unsorted levels. It takes over both arrays.</summary>
    internal static Covariate Sorted(string name, int[] codes, string[] levels, bool hasMissingMarkers = false)
    {
        int[] order = [.. Enumerable.Range(0, levels.Length)];
        int[] rank = new int[levels.Length];
        Array.Sort(levels, order, Comparer<string>.Create(CompareLevels));
        for (int i = 0; i < order.Length; i++)
            rank[order[i]] = i;
        foreach (ref int code in codes.AsSpan())
            code = code < 0 ? MissingCode : rank[code];
        return new Covariate(name, codes, levels) { HasMissingMarkers = hasMissingMarkers };
    }

    /// <summary>A column of numbers if every value is a number or a truth value, and otherwise of text.</summary>
    internal static Covariate FromValues(string name, IReadOnlyList<object?> values)
    {
        if (!values.All(IsNumericOrMissing))
            return FromText(name, values.Select(TextOf));
        return FromNumbers(
            name,
            values.Select(value =>
                value is null or DBNull ? double.NaN : Convert.ToDouble(value, CultureInfo.InvariantCulture)
            )
        );
    }

    /// <summary>Any value as text, whatever the machine's culture.</summary>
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

    /// <summary>A row's number, or the code of its level.</summary>
    internal double ValueAt(int row) => Numbers?[row] ?? Codes![row];

    internal bool IsMissing(int row) => Numbers is null ? Codes![row] < 0 : double.IsNaN(Numbers[row]);

    /// <summary>Whether two rows have the same value, or both have none.</summary>
    internal bool AreEqual(int row, int other) =>
        Numbers is null ? Codes![row] == Codes[other] : Numbers[row].Equals(Numbers[other]);

    /// <summary>The first row that passes a test, or −1.</summary>
    internal int FirstRow(Func<int, bool> test) => Vectors.FirstPosition(Length, test);

    internal int FirstMissing() => FirstRow(IsMissing);

    /// <summary>The first row of a text column whose value is not a number, or −1.</summary>
    internal int FirstNonNumber()
    {
        bool[] numeric = Array.ConvertAll(LevelNames, IsNumber);
        return FirstRow(row => Codes![row] >= 0 && !numeric[Codes[row]]);
    }

    /// <summary>The column as text, with numbers as levels in ascending order.</summary>
    internal Covariate AsFactor()
    {
        if (Numbers is null)
            return this;
        if (factor is not null)
            return factor;

        // Adding zero turns −0 into 0, which would otherwise be spelled "-0".
        double[] levels =
        [
            .. Numbers.Where(value => !double.IsNaN(value)).Select(value => value + 0.0).Distinct().Order(),
        ];
        int[] codes = Array.ConvertAll(Numbers, value =>
            double.IsNaN(value) ? MissingCode : Array.BinarySearch(levels, value)
        );
        factor = new Covariate(Name, codes, Array.ConvertAll(levels, Show.Exact));
        return factor;
    }

    /// <summary>The given rows (−1 for a missing value), without the levels that they no longer have.</summary>
    internal Covariate Pick(int[] rows, string? problem = null)
    {
        problem = Problem ?? problem;
        if (Numbers is not null)
        {
            double[] numbers = Array.ConvertAll(rows, row => row < 0 ? double.NaN : Numbers[row]);
            return new Covariate(Name, numbers) { Problem = problem, HasMissingMarkers = HasMissingMarkers };
        }

        int[] codes = Array.ConvertAll(rows, row => row < 0 ? MissingCode : Codes![row]);
        int[] used = [.. codes.Where(code => code >= 0).Distinct().Order()];
        foreach (ref int code in codes.AsSpan())
            code = code < 0 ? MissingCode : Array.BinarySearch(used, code);
        return new Covariate(Name, codes, Vectors.Pick(LevelNames, used))
        {
            Problem = problem,
            HasMissingMarkers = HasMissingMarkers,
        };
    }

    /// <summary>A warning if two levels look like one value spelled in two ways.</summary>
    internal AnalysisWarning? SimilarLevels()
    {
        static string Essence(string level) =>
            string.Concat(Letters.Plain(level).Where(c => !char.IsWhiteSpace(c))).TrimEnd('.');

        IEnumerable<string>? alike = LevelNames.GroupBy(Essence).FirstOrDefault(group => group.Count() > 1);
        if (alike is null)
            return null;
        return new AnalysisWarning(
            "similar-levels",
            $"Column {Show.Quote(Name)} has values that differ only by case, spaces, accents or a full stop "
                + $"({Show.List(alike)}); they count as different.",
            "If they mean the same, spell them alike."
        );
    }

    // Case only breaks ties, so that the reference level is the one that people expect.
    private static int CompareLevels(string a, string b)
    {
        int order = StringComparer.OrdinalIgnoreCase.Compare(a, b);
        return order != 0 ? order : string.CompareOrdinal(a, b);
    }

    private static bool IsNumericOrMissing(object? value) =>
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
                or decimal;
}
