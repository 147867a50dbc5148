using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaptureRecapture.Linkage;

/// <summary>Grades names, of one word or several.</summary>
internal sealed class NameGrader : ValueGrader
{
    private const int OneSlip = 1;
    private const int Close = 2;
    private const int Similar = 3;
    private const int Different = 4;

    // The Jaro-Winkler similarities of names that are close, and similar.
    private const double CloseSimilarity = 0.88;
    private const double LeastSimilarity = 0.75;

    // Two edits leave a name close only if it has this many letters.
    private const int LongName = 6;

    // A name of more words than this is compared only as it is written.
    private const int MostWords = 5;

    // Each value without its spaces; and, for one of several words, the words and each other way to start it.
    private readonly string[] joined;
    private readonly string[]?[] words;
    private readonly string[][] rotations;

    private readonly Outline[] outlines;

    /// <param name="values">The distinct values, with a space between words.</param>
    public NameGrader(string[] values)
    {
        joined = Array.ConvertAll(values, value => value.Replace(" ", "", StringComparison.Ordinal));
        words = Array.ConvertAll(values, value =>
            value.Contains(' ', StringComparison.Ordinal) ? value.Split(' ') : null
        );
        rotations = Array.ConvertAll(words, Rotations);
        outlines = Vectors.Generate(values.Length, code => Outline.Of(joined[code], words[code]));
    }

    public override Grade[] Grades { get; } =
    [
        new("same", 0.82),
        new("one slip", 0.11),
        new("close", 0.03),
        new("similar", 0.01) { IsClose = false },
        new("different", 0.03, Differs: true),
    ];

    [MethodImpl(Jit.Hot)]
    protected override int Compare(int a, int b)
    {
        Outline x = outlines[a];
        Outline y = outlines[b];
        int grade = Different;
        bool mayBeAlike = x.MayResemble(y);
        if (mayBeAlike)
            grade = Compare(joined[a], joined[b]);
        if (grade == OneSlip || (x.Words & y.Words) == 0)
            return grade;

        // With a word in common, the others may be in another order, or one name may lack a middle word.
        foreach (string rotated in mayBeAlike ? rotations[b] : [])
            grade = Math.Min(grade, Compare(joined[a], rotated));
        return Includes(words[a]!, words[b]!) || Includes(words[b]!, words[a]!) ? Math.Min(grade, Close) : grade;
    }

    private static bool Includes(string[] whole, string[] part) =>
        part.Length < whole.Length && Array.TrueForAll(part, whole.Contains);

    private static string[] Rotations(string[]? words)
    {
        if (words is null || words.Length > MostWords)
            return [];
        return Vectors.Generate(words.Length - 1, last =>
            string.Concat([.. words[(last + 1)..], .. words[..(last + 1)]])
        );
    }

    [MethodImpl(Jit.Hot)]
    private static int Compare(string x, string y)
    {
        int length = Math.Max(x.Length, y.Length);
        if (length > 1 && NameMeasures.IsWithinEdits(x, y, 1))
            return OneSlip;

        double similarity = NameMeasures.JaroWinkler(x, y);
        if (similarity >= CloseSimilarity || (length >= LongName && NameMeasures.IsWithinEdits(x, y, 2)))
            return Close;
        return similarity >= LeastSimilarity ? Similar : Different;
    }

    /// <summary>What spares most pairs of names the slow measures.</summary>
    /// <param name="Letters">A bit for each letter that it has, by the letter's low six bits.</param>
    /// <param name="Words">For a name of several words, a bit for each word.</param>
    /// <param name="Length">Its letters.</param>
    private readonly record struct Outline(ulong Letters, uint Words, int Length)
    {
        public static Outline Of(string joined, string[]? words) =>
            new(
                joined.Aggregate(0UL, (mask, letter) => mask | (1UL << letter)),
                (words ?? []).Aggregate(0u, (mask, word) =>
                    mask | (1u << word.Aggregate(0, (hash, letter) => ((hash * 37) + letter) % 1009))
                ),
                joined.Length
            );

        // A letter that only one has cannot be matched, which bounds the Jaro similarity. One edit can leave two short
        // names under that bound, but two cannot do so to long ones.
        [MethodImpl(Jit.Inline)]
        public bool MayResemble(Outline other)
        {
            int own = Length - BitOperations.PopCount(Letters & ~other.Letters);
            int others = other.Length - BitOperations.PopCount(other.Letters & ~Letters);
            int matches = Math.Min(own, others);
            double mostJaro = ((matches * (double)(Length + other.Length) / (Length * (double)other.Length)) + 1) / 3;
            return mostJaro > NameMeasures.LeastForBonus || matches + 1 >= Math.Max(Length, other.Length);
        }
    }
}
