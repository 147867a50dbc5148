using System.Runtime.CompilerServices;

namespace CaptureRecapture.Linkage;

/// <summary>Two records, and how they agree.</summary>
internal readonly record struct ComparedPair(int A, int B, long Pattern);

/// <summary>
/// How pairs agree on all the fields. A pattern holds three bits of grade for each field, under its <i>kind</i>: the
/// number of its pair of lists.
/// </summary>
internal sealed class Patterns
{
    public const int MostFields = 16;

    private const int GradeBits = 3;
    private const int PatternBits = GradeBits * MostFields;

    private readonly int[,] kindOfLists;

    public Patterns(StackedLists lists, Field[] fields)
    {
        Lists = lists;
        Fields = fields;
        Kinds = [.. lists.ListPairs];
        kindOfLists = new int[lists.Tables.Length, lists.Tables.Length];

        // Pairs within a list that has no repeats cannot be linked, and take the numbers after those that can.
        for (int list = 0; list < lists.Tables.Length; list++)
            kindOfLists[list, list] = Kinds.Length + list;
        foreach ((int kind, (int first, int second, _)) in Kinds.Index())
            kindOfLists[first, second] = kind;
    }

    public StackedLists Lists { get; }

    public Field[] Fields { get; }

    /// <summary>The pairs of lists whose records may be linked, and how many pairs of records each has.</summary>
    public (int First, int Second, double Pairs)[] Kinds { get; }

    public static int Grade(long pattern, int field) => (int)(pattern >> (GradeBits * field)) & Field.Missing;

    public static int Kind(long pattern) => (int)(pattern >> PatternBits);

    /// <summary>The same grades, for a pair of the first kind.</summary>
    public static long AsFirstKind(long pattern) => pattern & ((1L << PatternBits) - 1);

    /// <summary>The pattern of two records, of which the first is the earlier.</summary>
    [MethodImpl(Jit.Hot)]
    public long Of(int a, int b)
    {
        long pattern = (long)kindOfLists[Lists.ListOf[a], Lists.ListOf[b]] << PatternBits;
        for (int f = 0; f < Fields.Length; f++)
            pattern |= (long)Fields[f].Grade(a, b) << (GradeBits * f);
        return pattern;
    }

    /// <summary>The fields whose grades pass a test, as bits.</summary>
    public uint Where(long pattern, Func<int, int, bool> test)
    {
        uint fields = 0;
        for (int f = 0; f < Fields.Length; f++)
            fields |= test(f, Grade(pattern, f)) ? 1u << f : 0;
        return fields;
    }

    public uint Missing(long pattern) => Where(pattern, (_, grade) => grade == Field.Missing);

    public uint Differing(long pattern) =>
        Where(pattern, (f, grade) => grade != Field.Missing && Fields[f].Grades[grade].Differs);

    /// <summary>The names of some fields.</summary>
    public string[] Names(uint fields) =>
        [.. Fields.Where((_, f) => Subsets.Has(fields, f)).Select(field => field.Name)];
}
