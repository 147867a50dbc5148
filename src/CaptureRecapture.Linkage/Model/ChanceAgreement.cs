namespace CaptureRecapture.Linkage;

/// <summary>How often any two records agree on each field, whether or not they are one individual.</summary>
internal sealed class ChanceAgreement
{
    // The grades are measured on this many random pairs, but on no more than so many times all the pairs.
    private const int RandomPairs = 400_000;
    private const double MostRepeats = 20;

    // Every grade starts with this count, so that none has a share of zero.
    private const double PriorCount = 0.5;

    // Leaves the other grades some share, even in a field that never varies.
    private const double MostTheSame = 1 - 1e-6;

    // For each set of fields, as bits, the pairs that lack a value for just those.
    private readonly Dictionary<uint, double> pairsMissing;

    // Names and dates that are close, or nearer, are weighted by their rarity too, if the sample has this many such
    // pairs.
    private const int LeastForRarity = 10;

    // A rare category, such as a nationality, is a small community whose names and dates are more alike than
    // everybody's. Its full rarity would count that likeness twice.
    private const double MostRarityOfCategory = 4;

    private readonly Field[] fields;

    // For each field and such grade, the sampled pairs' mean inverse share; or zero.
    private readonly double[][] usualRarity;

    /// <param name="lists">The records.</param>
    /// <param name="fields">The fields.</param>
    /// <param name="everyPair">The patterns of all the pairs, if all were compared; or null.</param>
    /// <param name="seed">The seed for the random pairs.</param>
    public ChanceAgreement(StackedLists lists, Field[] fields, PatternCount[]? everyPair, int seed)
    {
        List<(int A, int B)> sample = Sample(lists, new RandomStream(seed, 0));

        this.fields = fields;
        usualRarity = Array.ConvertAll(fields, field => new double[field.Grades.Length]);
        pairsMissing = CountMissing(lists, fields);
        AllPairs = lists.ListPairs.Sum(kind => kind.Pairs);
        Comparable = Vectors.Generate(fields.Length, f =>
            pairsMissing.Where(entry => !Subsets.Has(entry.Key, f)).Sum(entry => entry.Value)
        );
        Shares = [.. fields.Select((_, f) => Measure(lists, f, sample))];
        if (everyPair is not null)
            Shares = [.. fields.Select((_, f) => Count(f, everyPair))];
        Prior = [.. fields.Select((field, f) => PriorOf(field.Grades, Shares[f]))];
    }

    /// <summary>The number of pairs that may be linked.</summary>
    public double AllPairs { get; }

    /// <summary>For each field, the number of pairs in which both records have a value.</summary>
    public double[] Comparable { get; }

    /// <summary>For each field, each grade's share of those.</summary>
    public double[][] Shares { get; }

    /// <summary>For each field, each grade's share of the true pairs, before any is seen.</summary>
    public double[][] Prior { get; }

    /// <summary>The pairs that lack a value for some fields, and have one for all the rest.</summary>
    public double PairsMissing(uint fields) => pairsMissing[fields];

    public bool HasRarity(int field, int grade) =>
        grade == ValueGrader.Same || (grade != Field.Missing && usualRarity[field][grade] > 0);

    /// <summary>
    /// How much more a pair's agreement says than is usual at its grade: below 1 for a common value.
    /// </summary>
    public double Rarity(int field, int grade, int a, int b)
    {
        if (grade == ValueGrader.Same)
        {
            double rarity = fields[field].Rarity(a, b);
            return fields[field].Kind == FieldKind.Exact ? Math.Min(rarity, MostRarityOfCategory) : rarity;
        }

        return HasRarity(field, grade) ? 1 / (fields[field].ShareIfClose(a, b) * usualRarity[field][grade]) : 1;
    }

    // True pairs have partial values as often as any do.
    private static double[] PriorOf(Grade[] grades, double[] shares) =>
        Array.ConvertAll(grades, grade =>
            grade.Expected * shares.Where((_, other) => grades[other].IsPartial == grade.IsPartial).Sum()
        );

    private static Dictionary<uint, double> CountMissing(StackedLists lists, Field[] fields)
    {
        uint Lacks(int record)
        {
            uint lacking = 0;
            for (int f = 0; f < fields.Length; f++)
                lacking |= fields[f].Has(record) ? 0 : 1u << f;
            return lacking;
        }

        KeyValuePair<uint, int>[][] byList = Vectors.Generate(lists.Tables.Length, list =>
            Enumerable.Range(lists.Start(list), lists.Size(list)).CountBy(Lacks).ToArray()
        );
        Dictionary<uint, double> counts = [];
        foreach ((int first, int second, _) in lists.ListPairs)
        {
            foreach ((uint x, int ofX) in byList[first])
            {
                foreach ((uint y, int ofY) in byList[second])
                {
                    // Within one list each pair comes twice, and no record pairs with itself.
                    double partners = first == second && x == y ? ofY - 1 : ofY;
                    counts[x | y] = counts.GetValueOrDefault(x | y) + (ofX * partners / (first == second ? 2 : 1));
                }
            }
        }
        return counts;
    }

    private static List<(int A, int B)> Sample(StackedLists lists, RandomStream random)
    {
        double rate = Math.Min(RandomPairs / lists.ListPairs.Sum(kind => kind.Pairs), MostRepeats);
        List<(int A, int B)> sample = [];
        foreach ((int first, int second, double pairs) in lists.ListPairs)
        {
            for (int left = (int)Math.Ceiling(rate * pairs); left > 0; left--)
            {
                int a = lists.Start(first) + random.Next(lists.Size(first));
                int b = lists.Start(second) + random.Next(lists.Size(second));
                if (a != b)
                    sample.Add((Math.Min(a, b), Math.Max(a, b)));
            }
        }

        return sample;
    }

    private double[] Count(int f, PatternCount[] everyPair)
    {
        double[] counts = Array.ConvertAll(fields[f].Grades, _ => PriorCount);
        foreach (
            (long pattern, double count) in everyPair.Where(entry => Patterns.Grade(entry.Pattern, f) != Field.Missing)
        )
        {
            counts[Patterns.Grade(pattern, f)] += count;
        }

        double sum = Vectors.Sum(counts);
        return Array.ConvertAll(counts, count => count / sum);
    }

    private double[] Measure(StackedLists lists, int f, List<(int A, int B)> sample)
    {
        Field field = fields[f];
        double[] rarities = new double[field.Grades.Length];
        double[] counts = Array.ConvertAll(field.Grades, _ => PriorCount);
        foreach ((int a, int b) in sample)
        {
            int grade = field.Grade(a, b);
            if (grade == Field.Missing)
                continue;
            counts[grade]++;
            if (field.HasHalves && field.Grades[grade] is { IsClose: true, IsPartial: false })
                rarities[grade] += 1 / field.ShareIfClose(a, b);
        }

        for (int grade = 1; grade < counts.Length; grade++)
            usualRarity[f][grade] = counts[grade] < LeastForRarity ? 0 : rarities[grade] / counts[grade];

        // The same value can be too rare to sample, and is counted instead. Only the sample shows agreement through an
        // alias.
        double exact = Math.Max(PriorCount, lists.PairsSharing(field.Codes)) / Math.Max(1, Comparable[f]);
        double sampled = counts[0] / counts.Sum();
        double same = Math.Min(MostTheSame, field.HasAliases ? Math.Max(exact, sampled) : exact);
        double others = counts.Sum() - counts[0];
        return [.. counts.Select((count, grade) => grade == 0 ? same : (1 - same) * count / others)];
    }
}
