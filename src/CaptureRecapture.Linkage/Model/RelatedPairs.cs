namespace CaptureRecapture.Linkage;

/// <summary>
/// A class of pairs that are two individuals, but agree on some fields together far more often than chance would have
/// it: relatives, neighbours, or compatriots. On the other fields they agree by chance alone.
/// </summary>
/// <param name="Fields">Those fields, as bits.</param>
/// <param name="Grades">Each grade's probability in the class, by field. Only those fields' are used.</param>
/// <param name="Shares">The class's share of each kind of pair.</param>
internal sealed record RelatedPairs(uint Fields, double[][] Grades, double[] Shares)
{
    /// <summary>The number of pairs in the class.</summary>
    public double Count(Patterns patterns) => Shares.Zip(patterns.Kinds, (share, kind) => share * kind.Pairs).Sum();

    /// <summary>Each grade's probability on any field, given those of unrelated pairs.</summary>
    public double[] GradesOf(int field, double[][] unrelated) =>
        Subsets.Has(Fields, field) ? Grades[field] : unrelated[field];

    /// <summary>The odds that a pair is of this class, against its being of unrelated individuals.</summary>
    public double Odds(long pattern, double[][] unrelated)
    {
        double odds = Shares[Patterns.Kind(pattern)];
        for (uint left = Fields; left != 0; left &= left - 1)
        {
            int f = (int)uint.TrailingZeroCount(left);
            int grade = Patterns.Grade(pattern, f);
            if (grade != Field.Missing)
                odds *= Grades[f][grade] / unrelated[f][grade];
        }
        return odds;
    }
}
