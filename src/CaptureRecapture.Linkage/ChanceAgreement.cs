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

    public ChanceAgreement(StackedLists lists, Field[] fields, int seed)
    {
        List<(int A, int B)> sample = Sample(lists, new RandomStream(seed, 0));

        // With every value coded as 0, the pairs that share a code are those in which both have one.
        Comparable = Array.ConvertAll(fields, field =>
            lists.PairsSharing(Array.ConvertAll(field.Codes, code => Math.Min(code, 0)))
        );
        Shares = [.. fields.Select((field, f) => Measure(lists, field, sample, Comparable[f]))];
    }

    /// <summary>For each field, the number of pairs in which both records have a value.</summary>
    public double[] Comparable { get; }

    /// <summary>For each field, each grade's share of those.</summary>
    public double[][] Shares { get; }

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
                    sample.Add((a, b));
            }
        }

        return sample;
    }

    private static double[] Measure(StackedLists lists, Field field, List<(int A, int B)> sample, double comparable)
    {
        double[] counts = Array.ConvertAll(field.GradeNames, _ => PriorCount);
        foreach ((int a, int b) in sample)
        {
            int grade = field.Grade(a, b);
            if (grade != Field.Missing)
                counts[grade]++;
        }

        // The same value can be too rare to sample, and is counted instead. Only the sample shows agreement through an
        // alias.
        double exact = Math.Max(PriorCount, lists.PairsSharing(field.Codes)) / Math.Max(1, comparable);
        double sampled = counts[0] / counts.Sum();
        double same = Math.Min(MostTheSame, field.HasAliases ? Math.Max(exact, sampled) : exact);
        double others = counts.Sum() - counts[0];
        return [.. counts.Select((count, grade) => grade == 0 ? same : (1 - same) * count / others)];
    }
}
