using System.Runtime.CompilerServices;

namespace CaptureRecapture.Linkage;

/// <summary>
/// How alike two names are. They are written here because the packages' versions allocate for every pair, and one
/// rewards a common prefix beyond the standard four letters.
/// </summary>
internal static class NameMeasures
{
    /// <summary>A name's matched letters are the bits of one word. Letters beyond these are not compared.</summary>
    public const int MostLetters = 64;

    /// <summary>Winkler's bonus for a common prefix applies only above this Jaro similarity.</summary>
    public const double LeastForBonus = 0.7;

    private const int LongestPrefix = 4;
    private const double PrefixWeight = 0.1;

    /// <summary>
    /// Whether so many insertions, deletions, changes or swaps of neighbours turn one into the other.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static bool IsWithinEdits(ReadOnlySpan<char> x, ReadOnlySpan<char> y, int edits)
    {
        if (Math.Abs(x.Length - y.Length) > edits)
            return false;

        int same = x.CommonPrefixLength(y);
        x = x[same..];
        y = y[same..];
        if (x.IsEmpty || y.IsEmpty)
            return true;
        if (edits == 0)
            return false;

        bool areSwapped = x.Length > 1 && y.Length > 1 && x[0] == y[1] && x[1] == y[0];
        return IsWithinEdits(x[1..], y[1..], edits - 1)
            || IsWithinEdits(x[1..], y, edits - 1)
            || IsWithinEdits(x, y[1..], edits - 1)
            || (areSwapped && IsWithinEdits(x[2..], y[2..], edits - 1));
    }

    /// <summary>The Jaro-Winkler similarity, from 0 to 1.</summary>
    [MethodImpl(Jit.Hot)]
    public static double JaroWinkler(ReadOnlySpan<char> x, ReadOnlySpan<char> y)
    {
        double jaro = Jaro(x[..Math.Min(MostLetters, x.Length)], y[..Math.Min(MostLetters, y.Length)]);
        int prefix = Math.Min(LongestPrefix, x.CommonPrefixLength(y));
        return jaro > LeastForBonus ? jaro + (prefix * PrefixWeight * (1 - jaro)) : jaro;
    }

    [MethodImpl(Jit.Hot)]
    private static double Jaro(ReadOnlySpan<char> x, ReadOnlySpan<char> y)
    {
        // Each letter of x takes the first free equal of it in y that is near enough.
        int reach = Math.Max(0, (Math.Max(x.Length, y.Length) / 2) - 1);
        ulong inX = 0;
        ulong inY = 0;
        for (int i = 0; i < x.Length; i++)
        {
            for (int j = Math.Max(0, i - reach); j < y.Length && j <= i + reach; j++)
            {
                if (x[i] != y[j] || Subsets.Has(inY, j))
                    continue;
                inX |= 1UL << i;
                inY |= 1UL << j;
                break;
            }
        }

        double matches = ulong.PopCount(inX);
        int misplaced = 0;
        for (; inX != 0; inX &= inX - 1, inY &= inY - 1)
        {
            if (x[(int)ulong.TrailingZeroCount(inX)] != y[(int)ulong.TrailingZeroCount(inY)])
                misplaced++;
        }

        int transpositions = misplaced / 2;
        return matches == 0 ? 0 : ((matches / x.Length) + (matches / y.Length) + (1 - (transpositions / matches))) / 3;
    }
}
