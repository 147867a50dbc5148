using System.Globalization;
using System.Numerics;
using F23.StringSimilarity;

namespace CaptureRecapture.Linkage;

/// <summary>
/// Grades how well two of a field's distinct values agree. A grade is a position in <see cref="Names"/>.
/// </summary>
internal sealed class ValueGrader
{
    private const int Same = 0;
    private const int OneSlip = 1;
    private const int CloseName = 2;
    private const int SimilarName = 3;
    private const int DifferentName = 4;

    // The Jaro-Winkler similarities of names that are close, and similar.
    private const double CloseSimilarity = 0.88;
    private const double LeastSimilarity = 0.75;

    // Two edits leave a name close only if it has this many letters.
    private const int LongName = 6;

    // Names that differ in more of their letters than this cannot be similar, which spares most pairs the slow
    // measures.
    private const int MostLettersApart = 6;

    // The measures take time in proportion to both lengths, and a longer text is no name.
    private const int LongestName = 200;

    // The cache has a byte for each pair of values: 64 MB at this many.
    private const int MostCached = 8000;
    private static readonly JaroWinkler Similarity = new();
    private static readonly OptimalStringAlignment Edits = new();

    private readonly FieldComparison comparison;
    private readonly string[] values;
    private readonly string[] sortedWords;

    // For each value, a bit for each letter that it has, by the letter's low six bits.
    private readonly ulong[] letters;
    private readonly double[] numbers;

    // A grade plus 1 for each pair of values. Threads that race write the same byte.
    private readonly byte[]? cache;

    public ValueGrader(FieldComparison comparison, string[] values, string[] sortedWords)
    {
        this.comparison = comparison;
        this.values = values;
        this.sortedWords = sortedWords;
        letters = Array.ConvertAll(values, value => value.Aggregate(0UL, (mask, c) => mask | (1UL << c)));
        numbers =
            comparison.Kind == FieldKind.Number
                ? Array.ConvertAll(values, value => double.Parse(value, CultureInfo.InvariantCulture))
                : [];
        cache =
            comparison.Kind == FieldKind.Name && values.Length <= MostCached
                ? new byte[values.Length * values.Length]
                : null;
    }

    public string[] Names =>
        comparison.Kind switch
        {
            FieldKind.Name => ["same", "one slip", "close", "similar", "different"],
            FieldKind.Number => ["same", "within tolerance", "one slip", "different"],
            FieldKind.Date => ["same", "one slip", "two parts the same", "different"],
            _ => ["same", "different"],
        };

    public int Grade(int a, int b)
    {
        if (a == b)
            return Same;
        if (cache is null)
            return Compare(a, b);
        ref byte known = ref cache[(a * values.Length) + b];
        if (known == 0)
            known = (byte)(Compare(a, b) + 1);
        return known - 1;
    }

    // One wrong digit, or two neighbours swapped.
    private static bool IsOneSlip(ReadOnlySpan<char> x, ReadOnlySpan<char> y)
    {
        if (x.Length != y.Length)
            return false;
        int at = x.CommonPrefixLength(y);
        if (x[(at + 1)..].SequenceEqual(y[(at + 1)..]))
            return true;
        bool swapped = x[at] == y[at + 1] && x[at + 1] == y[at];
        return swapped && x[(at + 2)..].SequenceEqual(y[(at + 2)..]);
    }

    // Both are yyyymmdd.
    private static int CompareDates(ReadOnlySpan<char> x, ReadOnlySpan<char> y)
    {
        const int TwoPartsTheSame = 2;
        const int Different = 3;
        bool sameYear = x[..4].SequenceEqual(y[..4]);
        bool swapped = x[4..6].SequenceEqual(y[6..]) && x[6..].SequenceEqual(y[4..6]);
        if (IsOneSlip(x, y) || (sameYear && swapped))
            return OneSlip;

        bool sameMonth = x[4..6].SequenceEqual(y[4..6]);
        bool sameDay = x[6..].SequenceEqual(y[6..]);
        bool twoParts = sameYear ? sameMonth || sameDay : sameMonth && sameDay;
        return twoParts ? TwoPartsTheSame : Different;
    }

    // The grade of two values that are not the same.
    private int Compare(int a, int b) =>
        comparison.Kind switch
        {
            FieldKind.Name => CompareNames(a, b),
            FieldKind.Number => CompareNumbers(a, b),
            FieldKind.Date => CompareDates(values[a], values[b]),
            _ => 1,
        };

    private int CompareNames(int a, int b)
    {
        string x = values[a];
        string y = values[b];
        int length = Math.Max(x.Length, y.Length);
        if (BitOperations.PopCount(letters[a] ^ letters[b]) > MostLettersApart || length > LongestName)
            return DifferentName;

        // Only up to two edits matter, and it takes at least as many as the lengths differ by.
        int gap = Math.Abs(x.Length - y.Length);
        double edits = gap > 2 ? gap : Edits.Distance(x, y);
        if ((edits <= 1 && length > 1) || sortedWords[a] == sortedWords[b])
            return OneSlip;

        double similarity = Similarity.Similarity(x, y);
        if (similarity >= CloseSimilarity || (edits <= 2 && length >= LongName))
            return CloseName;
        return similarity >= LeastSimilarity ? SimilarName : DifferentName;
    }

    private int CompareNumbers(int a, int b)
    {
        const int WithinTolerance = 1;
        const int OneSlipInDigits = 2;
        const int Different = 3;
        if (Math.Abs(numbers[a] - numbers[b]) <= comparison.Tolerance)
            return WithinTolerance;
        return values[a].Length > 1 && IsOneSlip(values[a], values[b]) ? OneSlipInDigits : Different;
    }
}
