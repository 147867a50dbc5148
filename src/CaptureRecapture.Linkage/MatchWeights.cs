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

    private const int PatternBits = 3 * MostFields;
    private const int RandomPairs = 400_000;

    // A weak prior that true pairs mostly agree, worth this many of them. It keeps EM from taking some other cluster
    // for the true pairs.
    private const double PriorPairs = 8;
    private const double PriorAgreement = 0.85;

    private readonly Field[] fields;
    private readonly int[,] listPair;
    private readonly double[] pairs;
    private readonly double[] mostMatches;
    private readonly double[] matches;
    private readonly double[] comparable;
    private readonly double[][] overall;

    public MatchWeights(Records records, Field[] fields, int seed)
    {
        (int First, int Second, double Pairs)[] kinds = [.. records.ListPairs];
        this.fields = fields;
        listPair = new int[records.Lists.Length, records.Lists.Length];
        pairs = Array.ConvertAll(kinds, kind => kind.Pairs);
        foreach ((int index, (int first, int second, _)) in kinds.Index())
            listPair[first, second] = index;
        mostMatches = Array.ConvertAll(kinds, kind =>
            records.MayRepeat[kind.First] || records.MayRepeat[kind.Second]
                ? Math.Min(0.9 * kind.Pairs, 5.0 * Math.Max(records.Size(kind.First), records.Size(kind.Second)))
                : Math.Min(0.9 * kind.Pairs, Math.Min(records.Size(kind.First), records.Size(kind.Second)))
        );
        matches = Array.ConvertAll(mostMatches, most => most / 10);

        var random = new RandomStream(seed, 0);
        (int A, int B)[] sample =
        [
            .. kinds
                .SelectMany(kind =>
                    Enumerable
                        .Range(0, (int)Math.Ceiling(Math.Min(RandomPairs / pairs.Sum(), 20) * kind.Pairs))
                        .Select(_ =>
                            (
                                records.Start(kind.First) + random.Next(records.Size(kind.First)),
                                records.Start(kind.Second) + random.Next(records.Size(kind.Second))
                            )
                        )
                )
                .Where(pair => pair.Item1 != pair.Item2),
        ];
        comparable = Array.ConvertAll(fields, field =>
            records.PairsSharing(Array.ConvertAll(field.Codes, code => Math.Min(code, 0)))
        );
        overall = [.. fields.Select((field, f) => Measure(records, field, sample, comparable[f]))];
        Match = Array.ConvertAll(fields, Prior);
        NonMatch = Array.ConvertAll(overall, shares => shares.ToArray());
    }

    /// <summary>Each grade's probability among true pairs, by field.</summary>
    public double[][] Match { get; }

    /// <summary>The same among the other pairs.</summary>
    public double[][] NonMatch { get; }

    /// <summary>The estimated number of true pairs, found or not.</summary>
    public double TruePairs => matches.Sum();

    /// <summary>The estimated share of true pairs that the keys of the fit find.</summary>
    public double Coverage { get; private set; } = 1;

    /// <summary>
    /// The log-likelihood ratio of the true pairs against chance agreement, with no help from the fitted
    /// <see cref="NonMatch"/>. Near zero, the pairs that look alike are no more than unrelated lists would give.
    /// </summary>
    public double Evidence { get; private set; }

    public static int Grade(long pattern, int field) => (int)(pattern >> (3 * field)) & 7;

    public long Pattern(Records records, int a, int b)
    {
        long pattern = (long)listPair[records.ListOf[a], records.ListOf[b]] << PatternBits;
        for (int f = 0; f < fields.Length; f++)
            pattern |= (long)fields[f].Grade(a, b) << (3 * f);
        return pattern;
    }

    /// <summary>What a field multiplies a pair's odds by, with common values counting for less.</summary>
    public double Ratio(int field, int grade, int a, int b) =>
        grade == Field.Missing
            ? 1
            : Match[field][grade] / NonMatch[field][grade] * (grade == 0 ? fields[field].Rarity(a, b) : 1);

    public double Probability(long pattern, int a, int b)
    {
        double odds = PriorOdds(pattern);
        for (int f = 0; f < fields.Length; f++)
            odds *= Ratio(f, Grade(pattern, f), a, b);
        return odds / (1 + odds);
    }

    /// <summary>
    /// What it multiplies a pair's odds by to know that neither record has another partner on the other's list.
    /// </summary>
    public double OddsIfFree(Records records, int a, int b)
    {
        int first = records.ListOf[a];
        int second = records.ListOf[b];
        double Free(int list, int other) =>
            records.MayRepeat[other] ? 1 : Math.Max(0.1, 1 - (matches[listPair[first, second]] / records.Size(list)));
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
        double[] weights = new double[patterns.Length];
        for (int iteration = 0; iteration < 300; iteration++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double before = matches.Sum();
            double[] found = new double[matches.Length];
            for (int i = 0; i < patterns.Length; i++)
            {
                double odds = Odds(patterns[i].Key, NonMatch);
                found[patterns[i].Key >> PatternBits] += weights[i] = patterns[i].Value * odds / (1 + odds);
            }

            double[][] counts = Count(patterns.Select((pattern, i) => (pattern.Key, weights[i])));
            AddUnblocked(counts, found.Sum(), keys);
            for (int kind = 0; kind < matches.Length; kind++)
                matches[kind] = Math.Clamp(found[kind] / Coverage, 1e-6, mostMatches[kind]);
            for (int f = 0; f < fields.Length; f++)
            {
                for (int grade = 0; grade < counts[f].Length; grade++)
                {
                    NonMatch[f][grade] = Math.Max(
                        Math.Max(0.5, (overall[f][grade] * comparable[f]) - counts[f][grade])
                            / Math.Max(1, comparable[f] - counts[f].Sum()),
                        overall[f][grade] / 100
                    );
                }
            }

            if (known is null)
                Normalise(counts);
            if (iteration > 10 && Math.Abs(matches.Sum() - before) < 1e-6 * (1 + before))
                break;
        }

        Evidence =
            patterns.Sum(pattern => pattern.Value * Math.Log(1 + Odds(pattern.Key, overall)))
            - (Coverage * matches.Sum());
    }

    private static double[] Prior(Field field) =>
        [
            .. field.GradeNames.Select(
                (_, grade) => grade == 0 ? PriorAgreement : (1 - PriorAgreement) / (field.GradeNames.Length - 1)
            ),
        ];

    // The share of each grade among all pairs. The same value can be too rare to sample, and is counted instead.
    private static double[] Measure(Records records, Field field, (int A, int B)[] sample, double comparable)
    {
        double[] counts = [.. field.GradeNames.Select(_ => 0.5)];
        foreach ((int a, int b) in sample)
        {
            if (field.Grade(a, b) is var grade and not Field.Missing)
                counts[grade]++;
        }

        double exact = Math.Max(0.5, records.PairsSharing(field.Codes)) / Math.Max(1, comparable);
        double sampled = counts[0] / counts.Sum();
        double same = Math.Min(1 - 1e-6, field.HasAliases ? Math.Max(exact, sampled) : exact);
        double others = counts.Sum() - counts[0];
        return [.. counts.Select((count, grade) => grade == 0 ? same : (1 - same) * count / others)];
    }

    private double PriorOdds(long pattern) =>
        matches[pattern >> PatternBits] / (pairs[pattern >> PatternBits] - matches[pattern >> PatternBits]);

    private double Odds(long pattern, double[][] against)
    {
        double odds = PriorOdds(pattern);
        for (int f = 0; f < fields.Length; f++)
            odds *= Grade(pattern, f) is var grade and not Field.Missing ? Match[f][grade] / against[f][grade] : 1;
        return odds;
    }

    private double[][] Count(IEnumerable<(long Pattern, double Weight)> weighted)
    {
        double[][] counts = Array.ConvertAll(Match, grades => new double[grades.Length]);
        foreach ((long pattern, double weight) in weighted)
        {
            for (int f = 0; f < fields.Length; f++)
            {
                if (Grade(pattern, f) is var grade and not Field.Missing)
                    counts[f][grade] += weight;
            }
        }

        return counts;
    }

    private void Normalise(double[][] counts)
    {
        for (int f = 0; f < fields.Length; f++)
        {
            double total = counts[f].Sum() + PriorPairs;
            Match[f] =
            [
                .. Prior(fields[f]).Select((prior, grade) => (counts[f][grade] + (PriorPairs * prior)) / total),
            ];
        }
    }

    // Adds the expected grades of the true pairs that no key joins, by going through the sets of fields on which they
    // could agree.
    private void AddUnblocked(double[][] counts, double found, uint[] keys)
    {
        double[] present = Array.ConvertAll(comparable, count => count / pairs.Sum());
        double[] agrees = [.. present.Select((share, f) => share * Match[f][0])];
        double[] missedAgreeing = new double[fields.Length];
        double missed = 0;
        for (uint set = 0; set < 1u << fields.Length; set++)
        {
            if (Array.Exists(keys, key => (key & set) == key))
                continue;
            double probability = agrees
                .Select((agree, f) => (set >> f & 1) == 1 ? agree : 1 - agree)
                .Aggregate((a, b) => a * b);
            missed += probability;
            for (int f = 0; f < fields.Length; f++)
                missedAgreeing[f] += (set >> f & 1) * probability;
        }

        Coverage = Math.Max(0.05, 1 - missed);
        for (int f = 0; f < fields.Length; f++)
        {
            for (int grade = 0; grade < counts[f].Length; grade++)
            {
                counts[f][grade] +=
                    found
                    / Coverage
                    * (
                        grade == 0
                            ? missedAgreeing[f]
                            : (missed - missedAgreeing[f]) * present[f] * Match[f][grade] / (1 - agrees[f])
                    );
            }
        }
    }
}
