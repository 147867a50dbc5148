namespace CaptureRecapture.Linkage;

/// <summary>
/// Fellegi and Sunter's model, with more classes of pairs. A pair is of one individual, of unrelated ones, or of some
/// class of <see cref="RelatedPairs"/>; within each class the fields are independent. It is immutable.
/// </summary>
/// <param name="Patterns">The fields and the lists.</param>
/// <param name="Chance">How all pairs agree.</param>
/// <param name="Match">Each grade's probability among true pairs, by field.</param>
/// <param name="NonMatch">The same among all the other pairs.</param>
/// <param name="Matches">The number of true pairs of each kind, found or not.</param>
/// <param name="Related">The classes of related pairs.</param>
internal sealed record MatchWeights(
    Patterns Patterns,
    ChanceAgreement Chance,
    double[][] Match,
    double[][] NonMatch,
    double[] Matches,
    RelatedPairs[] Related
)
{
    // Before the data shows any overlap, two lists are expected to have this many true pairs. So one pair is linked
    // only if chance would give its like in about one study in ten, or fewer.
    private const double MatchesBeforehand = 0.1;

    // A floor that keeps an estimate that is mostly noise from multiplying the odds without limit.
    private const double LeastFreeShare = 0.1;

    // No value is taken as rarer than this many times a typical one, when pairs are passed over by their pattern alone.
    private const double MostRarity = 30;

    // Strangers agree in lumps: five namesakes on each list are 25 pairs. So a pattern's strangers are taken to number
    // their expected count times a gamma variate with mean 1 and this shape. It is capped, or it would also take the
    // true pairs of any pattern that they favour more than independent fields would.
    private const double Evenness = 4;
    private const double MostLump = 3;

    /// <summary>The estimated share of true pairs that the keys of the fit find.</summary>
    public double Recall { get; init; } = 1;

    /// <summary>Whether the pairs that look alike are clearly more than unrelated lists would give.</summary>
    public bool ListsOverlap { get; init; } = true;

    /// <summary>The fields on which most true pairs would differ, if the fit were let say so.</summary>
    public uint Strained { get; init; }

    public Field[] Fields => Patterns.Fields;

    /// <summary>The estimated number of true pairs, found or not.</summary>
    public double TruePairs => Matches.Sum();

    public IEnumerable<AgreementGrade> Grades()
    {
        foreach ((int f, Field field) in Fields.Index())
        {
            foreach ((int position, Grade grade) in field.Grades.Index())
                yield return new AgreementGrade(field.Name, grade.Name, Match[f][position], NonMatch[f][position]);
        }
    }

    /// <summary>How much likelier a pattern is among true pairs than among unrelated ones.</summary>
    public double Ratio(long pattern)
    {
        double ratio = 1;
        for (int f = 0; f < Match.Length; f++)
        {
            int grade = Patterns.Grade(pattern, f);
            if (grade != Field.Missing)
                ratio *= Match[f][grade] / NonMatch[f][grade];
        }
        return ratio;
    }

    /// <summary>The same, against all the other classes.</summary>
    public double RatioToOthers(long pattern) => Ratio(pattern) / OthersForEachUnrelated(pattern);

    /// <summary>The odds that a pair of a kind is true, before its fields are seen.</summary>
    public double PriorOdds(int kind) => Matches[kind] / (Patterns.Kinds[kind].Pairs - Matches[kind]);

    /// <summary>The odds that a pair is true from its pattern alone, as the fit takes it.</summary>
    public double PlainOdds(long pattern) => PriorOdds(Patterns.Kind(pattern)) * RatioToOthers(pattern);

    /// <summary>The share of a pattern's pairs that are true.</summary>
    public double TrueShare(PatternCount entry)
    {
        double odds = PlainOdds(entry.Pattern);
        return odds / (odds + Lump(entry, odds));
    }

    /// <summary>
    /// How many times their expected number a pattern's strangers are. Where many are expected, an excess of pairs is
    /// put down to them, and not to true pairs.
    /// </summary>
    public double Lump(PatternCount entry, double odds)
    {
        double expected = Unrelated(entry.Pattern) * OthersForEachUnrelated(entry.Pattern);

        // The positive root of g = (shape + count·g/(g + odds))/(shape + expected), in a form that keeps its digits.
        double prior = Evenness / (Evenness + expected);
        double half = (prior + (entry.Count / (Evenness + expected)) - odds) / 2;
        double root = Math.Sqrt((half * half) + (prior * odds));
        return Math.Min(MostLump, half > 0 ? half + root : prior * odds / (root - half));
    }

    /// <summary>The same weights, with the true pairs of each kind multiplied by a factor.</summary>
    public MatchWeights Scaled(double[] factors) =>
        this with
        {
            Matches = [.. Matches.Zip(factors, (matches, factor) => matches * factor)],
        };

    /// <summary>A pair's odds of being one individual, given that neither record has another partner.</summary>
    public double Odds(ComparedPair pair) => OddsIfFree(Patterns.Kind(pair.Pattern)) * Ratio(pair, Fields.Length);

    /// <summary>The same from its pattern alone, as if its values were typical ones.</summary>
    public double OddsOf(long pattern) => OddsIfFree(Patterns.Kind(pattern)) * RatioToOthers(pattern);

    /// <summary>Odds that a pair with a pattern is unlikely to pass, whatever its values.</summary>
    public double MostOdds(long pattern)
    {
        uint same = Patterns.Where(pattern, Chance.HasRarity);
        return OddsOf(pattern) * Math.Pow(MostRarity, uint.PopCount(same));
    }

    /// <summary>What each field adds to a pair's log odds, in bits, after the fields before it.</summary>
    public double[] Bits(ComparedPair pair) =>
        Vectors.Generate(Fields.Length, f => Math.Log2(Ratio(pair, f + 1) / Ratio(pair, f)));

    private double OthersForEachUnrelated(long pattern)
    {
        double others = 1;
        foreach (RelatedPairs related in Related)
            others += related.Odds(pattern, NonMatch);
        return others;
    }

    // The expected number of unrelated pairs with a pattern.
    private double Unrelated(long pattern)
    {
        double share = Chance.PairsMissing(Patterns.Missing(pattern)) / Chance.AllPairs;
        for (int f = 0; f < NonMatch.Length; f++)
        {
            int grade = Patterns.Grade(pattern, f);
            if (grade != Field.Missing)
                share *= NonMatch[f][grade];
        }
        return share * Patterns.Kinds[Patterns.Kind(pattern)].Pairs;
    }

    private double OddsIfFree(int kind)
    {
        (int first, int second, double pairs) = Patterns.Kinds[kind];
        StackedLists lists = Patterns.Lists;

        // A pair must not be its own evidence that the lists overlap.
        double others = ListsOverlap ? Math.Max(0, Matches[kind] - 1) : 0;
        double Free(int list, int other) =>
            lists.MayRepeat[other] ? 1 : Math.Max(LeastFreeShare, 1 - (others / lists.Size(list)));
        return (others + MatchesBeforehand) / (pairs * Free(first, second) * Free(second, first));
    }

    // The ratio to all the other classes on the first so many fields, with common values counting for less.
    private double Ratio(ComparedPair pair, int fields)
    {
        Span<double> related = stackalloc double[Related.Length];
        for (int c = 0; c < related.Length; c++)
            related[c] = Related[c].Shares[Patterns.Kind(pair.Pattern)];

        double ratio = 1;
        for (int f = 0; f < fields; f++)
        {
            int grade = Patterns.Grade(pair.Pattern, f);
            if (grade == Field.Missing)
                continue;

            double rarity = Chance.Rarity(f, grade, pair.A, pair.B);
            ratio *= Match[f][grade] / NonMatch[f][grade] * rarity;
            for (int c = 0; c < related.Length; c++)
            {
                if (!Subsets.Has(Related[c].Fields, f))
                    continue;

                // Beyond chance, relatives share a rare value as readily as one individual's records do.
                double times = Related[c].Grades[f][grade] / NonMatch[f][grade];
                related[c] *= Math.Min(1, times) + (Math.Max(0, times - 1) * rarity);
            }
        }
        return ratio / (1 + Vectors.Sum(related));
    }
}
