namespace CaptureRecapture.Linkage;

/// <summary>
/// Fellegi and Sunter's model, with the fields independent among true pairs and among the rest. A pattern holds three
/// bits of grade for each field, under the number of its pair of lists.
/// </summary>
/// <remarks>
/// Blocking picks pairs that agree, so it must not be the source of either distribution. The grades of all pairs are
/// measured on random ones, and the true pairs that blocking misses are treated in EM as missing data.
/// </remarks>
internal sealed class MatchWeights
{
    public const int MostFields = 16;

    private const int GradeBits = 3;
    private const int PatternBits = GradeBits * MostFields;

    // A weak prior that true pairs mostly agree, worth this many of them. It keeps EM from taking some other cluster
    // for the true pairs.
    private const double PriorPairs = 8;
    private const double PriorAgreement = 0.85;

    // Bounds on the true pairs of two lists. They are never nearly all the pairs, and a list with repeats has only a
    // few for each record.
    private const double MostShareOfPairs = 0.9;
    private const double MostPairsForRecord = 5;
    private const double LeastMatches = 1e-6;

    // EM starts with the bound on the true pairs divided by this.
    private const double StartDivisor = 10;

    // EM stops when the number of true pairs changes by less than this share. Its first steps can be that small by
    // chance.
    private const double Tolerance = 1e-6;
    private const int LeastIterations = 10;
    private const int MostIterations = 300;

    // Floors that keep an estimate that is mostly noise from multiplying the odds without limit.
    private const double LeastRecall = 0.05;
    private const double LeastFreeShare = 0.1;
    private const double LeastNonMatches = 0.5;
    private const double MostShrinkingOfChance = 100;

    private readonly StackedLists lists;
    private readonly ChanceAgreement chance;

    // The number of each pair of lists, and for each such pair: its pairs of records, and the bound on and estimate of
    // its true ones.
    private readonly int[,] listPair;
    private readonly double[] pairs;
    private readonly double[] mostMatches;
    private readonly double[] matches;

    public MatchWeights(StackedLists lists, Field[] fields, int seed)
    {
        (int First, int Second, double Pairs)[] kinds = [.. lists.ListPairs];
        this.lists = lists;
        Fields = fields;
        listPair = new int[lists.Tables.Length, lists.Tables.Length];
        pairs = Array.ConvertAll(kinds, kind => kind.Pairs);
        foreach ((int index, (int first, int second, _)) in kinds.Index())
            listPair[first, second] = index;
        mostMatches = Array.ConvertAll(kinds, kind =>
            Math.Min(MostShareOfPairs * kind.Pairs, MostMatches(kind.First, kind.Second))
        );
        matches = Array.ConvertAll(mostMatches, most => most / StartDivisor);

        chance = new ChanceAgreement(lists, fields, seed);
        Match = Array.ConvertAll(fields, Prior);
        NonMatch = Array.ConvertAll(chance.Shares, shares => shares.ToArray());
    }

    public Field[] Fields { get; }

    /// <summary>Each grade's probability among true pairs, by field.</summary>
    public double[][] Match { get; }

    /// <summary>The same among the other pairs.</summary>
    public double[][] NonMatch { get; }

    /// <summary>The estimated number of true pairs, found or not.</summary>
    public double TruePairs => matches.Sum();

    /// <summary>The estimated share of true pairs that the keys of the fit find.</summary>
    public double Recall { get; private set; } = 1;

    /// <summary>
    /// The log-likelihood ratio of the true pairs against chance agreement, with no help from the fitted
    /// <see cref="NonMatch"/>. Near zero, the pairs that look alike are no more than unrelated lists would give.
    /// </summary>
    public double Evidence { get; private set; }

    public IEnumerable<AgreementGrade> Grades()
    {
        foreach ((int f, Field field) in Fields.Index())
        {
            foreach ((int grade, string name) in field.GradeNames.Index())
                yield return new AgreementGrade(field.Name, name, Match[f][grade], NonMatch[f][grade]);
        }
    }

    public long Pattern(int a, int b)
    {
        long pattern = (long)listPair[lists.ListOf[a], lists.ListOf[b]] << PatternBits;
        for (int f = 0; f < Fields.Length; f++)
            pattern |= (long)Fields[f].Grade(a, b) << (GradeBits * f);
        return pattern;
    }

    /// <summary>What a field multiplies a pair's odds by, with common values counting for less.</summary>
    public double Ratio(int field, int grade, int a, int b)
    {
        if (grade == Field.Missing)
            return 1;
        double ratio = Match[field][grade] / NonMatch[field][grade];
        return grade == 0 ? ratio * Fields[field].Rarity(a, b) : ratio;
    }

    public double Probability(long pattern, int a, int b)
    {
        double odds = PriorOdds(pattern);
        for (int f = 0; f < Fields.Length; f++)
            odds *= Ratio(f, Grade(pattern, f), a, b);
        return odds / (1 + odds);
    }

    /// <summary>
    /// What it multiplies a pair's odds by to know that neither record has another partner on the other's list.
    /// </summary>
    public double OddsIfFree(int a, int b)
    {
        int first = lists.ListOf[a];
        int second = lists.ListOf[b];
        double Free(int list, int other) =>
            lists.MayRepeat[other]
                ? 1
                : Math.Max(LeastFreeShare, 1 - (matches[listPair[first, second]] / lists.Size(list)));
        return 1 / (Free(first, second) * Free(second, first));
    }

    /// <summary>
    /// Fits by EM to the patterns of the blocked pairs. With the patterns of known true pairs, those alone give
    /// <see cref="Match"/>.
    /// </summary>
    public void Fit(KeyValuePair<long, int>[] patterns, uint[] keys, long[]? known, CancellationToken cancellationToken)
    {
        if (known is not null)
            Normalise(Count(known.Select(pattern => (pattern, 1.0))));
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double before = TruePairs;
            double[][] counts = ExpectTruePairs(patterns, keys);
            UpdateNonMatch(counts);
            if (known is null)
                Normalise(counts);
            if (iteration > LeastIterations && Math.Abs(TruePairs - before) < Tolerance * (1 + before))
                break;
        }

        double logLikelihood = patterns.Sum(pattern => pattern.Value * Math.Log(1 + Odds(pattern.Key, chance.Shares)));
        Evidence = logLikelihood - (Recall * TruePairs);
    }

    private static int Grade(long pattern, int field) => (int)(pattern >> (GradeBits * field)) & Field.Missing;

    private static double[] Prior(Field field)
    {
        int grades = field.GradeNames.Length;
        return Vectors.Generate(grades, grade => grade == 0 ? PriorAgreement : (1 - PriorAgreement) / (grades - 1));
    }

    private double MostMatches(int first, int second)
    {
        if (lists.MayRepeat[first] || lists.MayRepeat[second])
            return MostPairsForRecord * Math.Max(lists.Size(first), lists.Size(second));
        return Math.Min(lists.Size(first), lists.Size(second));
    }

    // The E step: updates the number of true pairs, and gives their expected count at each grade of each field.
    private double[][] ExpectTruePairs(KeyValuePair<long, int>[] patterns, uint[] keys)
    {
        double[] weights = new double[patterns.Length];
        double[] found = new double[matches.Length];
        for (int i = 0; i < patterns.Length; i++)
        {
            double odds = Odds(patterns[i].Key, NonMatch);
            weights[i] = patterns[i].Value * odds / (1 + odds);
            found[patterns[i].Key >> PatternBits] += weights[i];
        }

        double[][] counts = Count(patterns.Select((pattern, i) => (pattern.Key, weights[i])));
        AddUnblocked(counts, found.Sum(), keys);
        for (int kind = 0; kind < matches.Length; kind++)
            matches[kind] = Math.Clamp(found[kind] / Recall, LeastMatches, mostMatches[kind]);
        return counts;
    }

    // The other pairs are all the pairs less the true ones.
    private void UpdateNonMatch(double[][] counts)
    {
        for (int f = 0; f < Fields.Length; f++)
        {
            double others = Math.Max(1, chance.Comparable[f] - counts[f].Sum());
            for (int grade = 0; grade < counts[f].Length; grade++)
            {
                double share = chance.Shares[f][grade];
                double atGrade = Math.Max(LeastNonMatches, (share * chance.Comparable[f]) - counts[f][grade]);
                NonMatch[f][grade] = Math.Max(atGrade / others, share / MostShrinkingOfChance);
            }
        }
    }

    private double PriorOdds(long pattern)
    {
        long kind = pattern >> PatternBits;
        return matches[kind] / (pairs[kind] - matches[kind]);
    }

    private double Odds(long pattern, double[][] against)
    {
        double odds = PriorOdds(pattern);
        for (int f = 0; f < Fields.Length; f++)
        {
            int grade = Grade(pattern, f);
            if (grade != Field.Missing)
                odds *= Match[f][grade] / against[f][grade];
        }

        return odds;
    }

    private double[][] Count(IEnumerable<(long Pattern, double Weight)> weighted)
    {
        double[][] counts = Array.ConvertAll(Match, grades => new double[grades.Length]);
        foreach ((long pattern, double weight) in weighted)
        {
            for (int f = 0; f < Fields.Length; f++)
            {
                int grade = Grade(pattern, f);
                if (grade != Field.Missing)
                    counts[f][grade] += weight;
            }
        }

        return counts;
    }

    // The M step for the true pairs.
    private void Normalise(double[][] counts)
    {
        for (int f = 0; f < Fields.Length; f++)
        {
            double total = counts[f].Sum() + PriorPairs;
            Match[f] =
            [
                .. Prior(Fields[f]).Select((prior, grade) => (counts[f][grade] + (PriorPairs * prior)) / total),
            ];
        }
    }

    // Adds the expected grades of the true pairs that no key joins, by going through the sets of fields on which they
    // could agree.
    private void AddUnblocked(double[][] counts, double found, uint[] keys)
    {
        double[] present = Array.ConvertAll(chance.Comparable, count => count / pairs.Sum());
        double[] agrees = [.. present.Select((share, f) => share * Match[f][0])];
        double[] missedAgreeing = new double[Fields.Length];
        double missed = 0;
        for (uint set = 0; set < 1u << Fields.Length; set++)
        {
            if (Array.Exists(keys, key => (key & set) == key))
                continue;
            double probability = 1;
            for (int f = 0; f < Fields.Length; f++)
                probability *= Subsets.Has(set, f) ? agrees[f] : 1 - agrees[f];
            missed += probability;
            for (int f = 0; f < Fields.Length; f++)
                missedAgreeing[f] += Subsets.Has(set, f) ? probability : 0;
        }

        Recall = Math.Max(LeastRecall, 1 - missed);
        double truePairs = found / Recall;
        for (int f = 0; f < Fields.Length; f++)
        {
            // Those that do not agree share out over the other grades, and over having no value.
            counts[f][0] += truePairs * missedAgreeing[f];
            for (int grade = 1; grade < counts[f].Length; grade++)
            {
                double share = (missed - missedAgreeing[f]) * present[f] * Match[f][grade] / (1 - agrees[f]);
                counts[f][grade] += truePairs * share;
            }
        }
    }
}
