using System.Globalization;

namespace CaptureRecapture;

/// <summary>
/// An immutable, named column of numbers, dates or text. Formulas treat text as a factor, and a date as a number of
/// days. Wherever its values serve as labels, they keep the spelling that they were read with.
/// </summary>
public sealed class Covariate
{
    private const int MissingCode = -1;

    // Numbers with more values than this are probably measurements, and not codes.
    private const int MostCodes = 25;

    // What AsFactor gave. Threads that race make equal ones.
    private Covariate? factor;
    private ColumnFlaws flaws = ColumnFlaws.None;

    internal Covariate(string name, double[] numbers)
    {
        Name = name;
        Numbers = numbers;
        LevelNames = [];
        if (Vectors.AllSmallerThan(numbers, double.PositiveInfinity))
            return;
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
    public string Name { get; private set; }

    /// <summary>The number of rows.</summary>
    public int Length => Numbers?.Length ?? Codes!.Length;

    /// <summary>Whether the column holds numbers or dates rather than text.</summary>
    public bool IsNumeric => Numbers is not null;

    /// <summary>
    /// The distinct values of a column of text or dates, sorted. The first is the reference level. Empty for numbers.
    /// </summary>
    public IReadOnlyList<string> Levels => (IsDate ? AsFactor() : this).LevelNames.AsReadOnly();

    /// <summary>The number of rows with no value.</summary>
    public int MissingCount { get; }

    internal double[]? Numbers { get; }

    internal int[]? Codes { get; }

    internal string[] LevelNames { get; }

    internal bool HasInfinity { get; }

    internal bool IsContinuous =>
        Numbers?.Where(value => !double.IsNaN(value)).Distinct().Skip(MostCodes).Any() == true;

    /// <summary>Whether it has a number that is not whole, and so holds neither ids, codes nor counts.</summary>
    internal bool HasFractions => Numbers?.Any(value => !double.IsNaN(value) && !double.IsInteger(value)) == true;

    /// <summary>Whether the numbers are days since 1970 began.</summary>
    internal bool IsDate { get; init; }

    /// <summary>How the numbers were written, or null if each was in its shortest form.</summary>
    internal Spellings? Spellings { get; init; }

    internal ColumnFlaws Flaws
    {
        get => flaws;
        init => flaws = value;
    }

    /// <summary>Why the column's values cannot be trusted. It is an error only for a model that uses them.</summary>
    internal string? Problem => Flaws.Problem ?? Flaws.NumberProblem;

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

    /// <summary>The number in a row, or NaN if it is missing. A date is the number of days since 1970 began.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <exception cref="InvalidOperationException">The column holds text.</exception>
    public double NumberAt(int row)
    {
        if (Numbers is null)
            throw new InvalidOperationException($"Column {Show.Quote(Name)} holds text. Use {nameof(TextAt)}.");
        return Numbers[row];
    }

    /// <summary>The value in a row as text, spelled as it was read; or null if it is missing.</summary>
    /// <param name="row">The row, from 0.</param>
    public string? TextAt(int row)
    {
        if (IsMissing(row))
            return null;
        if (Numbers is null)
            return LevelNames[Codes![row]];
        return Spellings?.TextAt(row) ?? Show.Exact(Numbers[row]);
    }

    /// <summary>Makes a text column from codes into unsorted levels. It takes over the codes.</summary>
    internal static Covariate Sorted(string name, int[] codes, string[] levels)
    {
        string[] merged = MergeForms(levels);
        string[] sorted = merged == levels ? [.. levels] : [.. merged.Distinct()];
        Array.Sort(sorted, CompareLevels);
        Dictionary<string, int> ranks = sorted.Index().ToDictionary(level => level.Item, level => level.Index);
        int[] rank = Array.ConvertAll(merged, level => ranks[level]);
        foreach (ref int code in codes.AsSpan())
            code = code < 0 ? MissingCode : rank[code];
        return new Covariate(name, codes, sorted);
    }

    /// <summary>Any value as text, whatever the machine's culture.</summary>
    internal static string? TextOf(object? value) =>
        value switch
        {
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s",
                CultureInfo.InvariantCulture
            ),
            DateTimeOffset moment => moment.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture),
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

    /// <summary>The column as text, with a level for each spelling of a number, in ascending order.</summary>
    internal Covariate AsFactor()
    {
        if (Numbers is null)
            return this;
        factor ??= Spellings is null ? FactorOfNumbers(Numbers) : FactorOfSpellings(Numbers);
        return factor;
    }

    /// <summary>The column with each number spelled as in the first row that has it.</summary>
    internal Covariate SpelledAlike()
    {
        if (Spellings is null)
            return this;
        Dictionary<double, int> firstRows = [];
        for (int row = 0; row < Length; row++)
            firstRows.TryAdd(Numbers![row], row);
        return Take(Array.ConvertAll(Numbers!, value => firstRows[value]));
    }

    /// <summary>A text column as dates, or null unless all its values are dates.</summary>
    internal Covariate? AsDates()
    {
        if (DateText.Days(LevelNames) is not { } days)
            return null;
        double[] numbers = Array.ConvertAll(Codes!, code => code < 0 ? double.NaN : days[code]);
        return new Covariate(Name, numbers) { IsDate = true, Spellings = Spellings.Of(numbers, TextAt) };
    }

    internal Covariate AsLabels() => With(Flaws with { IsLabels = true });

    /// <summary>The column, or the error that says why nothing can use it.</summary>
    internal Covariate Usable() => Flaws.Problem is { } problem ? throw new CaptureDataException(problem) : this;

    internal Covariate With(ColumnFlaws other) => Copy(Name, other);

    internal Covariate Named(string name) => Copy(name, Flaws);

    /// <summary>A text column with its levels in another order, among which all its own must be.</summary>
    internal Covariate WithLevels(string[] levels)
    {
        int[] moved = Array.ConvertAll(LevelNames, level => Labels.IndexOf(levels, level));
        return new Covariate(Name, Array.ConvertAll(Codes!, code => code < 0 ? code : moved[code]), levels)
        {
            Flaws = Flaws,
        };
    }

    /// <summary>The given rows (−1 for a missing value), with all the levels.</summary>
    internal Covariate Take(int[] rows)
    {
        if (Numbers is null)
        {
            int[] codes = Array.ConvertAll(rows, row => row < 0 ? MissingCode : Codes![row]);
            return new Covariate(Name, codes, LevelNames) { Flaws = Flaws };
        }
        return new Covariate(Name, Array.ConvertAll(rows, row => row < 0 ? double.NaN : Numbers[row]))
        {
            IsDate = IsDate,
            Spellings = Spellings?.Pick(rows),
            Flaws = Flaws,
        };
    }

    /// <summary>The same, without the levels that those rows do not have.</summary>
    internal Covariate Pick(int[] rows) => Take(rows).WithoutEmptyLevels();

    internal Covariate WithoutEmptyLevels()
    {
        if (Codes is null)
            return this;

        // A few rows of a column of ids should not cost a pass over all its levels.
        int[] used = [.. new HashSet<int>(Codes).Where(code => code >= 0).Order()];
        if (used.Length == LevelNames.Length)
            return this;
        int[] codes = Array.ConvertAll(Codes, code => code < 0 ? MissingCode : Array.BinarySearch(used, code));
        return new Covariate(Name, codes, Vectors.Pick(LevelNames, used)) { Flaws = Flaws };
    }

    // Levels that are two Unicode forms of one text become the composed one. Any other stays as it is.
    private static string[] MergeForms(string[] levels)
    {
        if (levels.All(level => UnicodeForms.Composed(level) == level))
            return levels;
        ILookup<string, string> forms = levels.ToLookup(UnicodeForms.Composed);
        return Array.ConvertAll(levels, level =>
            forms[UnicodeForms.Composed(level)].Count() > 1 ? UnicodeForms.Composed(level) : level
        );
    }

    // Case only breaks ties, so that the reference level is the one that people expect.
    private static int CompareLevels(string a, string b)
    {
        int order = StringComparer.OrdinalIgnoreCase.Compare(a, b);
        return order != 0 ? order : string.CompareOrdinal(a, b);
    }

    private Covariate Copy(string name, ColumnFlaws other)
    {
        var copy = (Covariate)MemberwiseClone();
        copy.Name = name;
        copy.flaws = other;
        copy.factor = null;
        return copy;
    }

    private Covariate FactorOfNumbers(double[] numbers)
    {
        // Adding zero turns −0 into 0, which would otherwise be spelled "-0".
        double[] levels =
        [
            .. numbers.Where(value => !double.IsNaN(value)).Select(value => value + 0.0).Distinct().Order(),
        ];
        int[] codes = Array.ConvertAll(numbers, value =>
            double.IsNaN(value) ? MissingCode : Array.BinarySearch(levels, value)
        );
        return new Covariate(Name, codes, Array.ConvertAll(levels, Show.Exact))
        {
            Flaws = Flaws with { NumberProblem = null },
        };
    }

    private Covariate FactorOfSpellings(double[] numbers)
    {
        string?[] texts = Vectors.Generate(Length, TextAt);
        IEnumerable<int> firstRows = Enumerable
            .Range(0, Length)
            .Where(row => !IsMissing(row))
            .DistinctBy(row => texts[row]);
        var levels = new Codebook<string>();
        foreach (int row in firstRows.OrderBy(row => numbers[row]).ThenBy(row => texts[row], StringComparer.Ordinal))
            levels.CodeOf(texts[row]!);
        int[] codes = Array.ConvertAll(texts, text => text is null ? MissingCode : levels.CodeOf(text));
        return new Covariate(Name, codes, levels.Values) { Flaws = Flaws with { NumberProblem = null } };
    }
}
