namespace CaptureRecapture.Linkage;

/// <summary>
/// Adds to a drawn linkage the true pairs that the fit counts but cannot point to. Each is modelled on a pair that was
/// found, and joins free records of the same groups, so a stratum with little overlap gains few.
/// </summary>
internal sealed class LostPairs
{
    // Where nearly every record has a partner already, the tries run out.
    private const int Tries = 200;

    // A measurement is grouped by so many of its quantiles.
    private const int Bands = 5;

    private readonly StackedLists lists;
    private readonly int[] groups;
    private readonly Dictionary<(int List, int Group), int[]> members;

    /// <param name="lists">The records.</param>
    /// <param name="data">The linked data.</param>
    /// <param name="individuals">Each record's row in it.</param>
    /// <param name="columns">The covariates that the estimate depends on, whose combinations are the groups.</param>
    public LostPairs(StackedLists lists, CaptureData data, int[] individuals, IEnumerable<Covariate> columns)
    {
        this.lists = lists;
        int[] ofRows = RowClasses.Numbered(data, [.. columns.Select(Banded)], int.MaxValue, out _)!;
        groups = Vectors.Pick(ofRows, individuals);
        members = Enumerable
            .Range(0, lists.Count)
            .GroupBy(record => (lists.ListOf[record], groups[record]))
            .ToDictionary(group => group.Key, group => group.ToArray());
    }

    /// <param name="identities">The linkage.</param>
    /// <param name="pairs">The pairs that may have been linked in it.</param>
    /// <param name="lost">For each kind of pair: its two lists, and how many are expected to be lost.</param>
    /// <param name="decisions">What a person has said.</param>
    /// <param name="random">The stream.</param>
    public void AddTo(
        Identities identities,
        ComparedPair[] pairs,
        (int First, int Second, double Pairs)[] lost,
        Decisions decisions,
        RandomStream random
    )
    {
        int[] individuals = identities.Individuals();
        Dictionary<int, int> sizes = individuals.CountBy(individual => individual).ToDictionary();
        ILookup<int, ComparedPair> linked = pairs
            .Where(pair => individuals[pair.A] == individuals[pair.B])
            .ToLookup(pair => Patterns.Kind(pair.Pattern));
        foreach ((int kind, (int first, int second, double expected)) in lost.Index())
        {
            ComparedPair[] found = [.. linked[kind]];
            for (double left = random.Poisson(expected); left > 0; left--)
            {
                // A record whose slips lose it one pair loses all those with the rest of its individual: one link.
                ComparedPair? like = found.Length == 0 ? null : found[random.Next(found.Length)];
                if (like is { } pair && random.Next(sizes[individuals[pair.A]] - 1) > 0)
                    continue;

                for (int tried = 0; tried < Tries; tried++)
                {
                    int? a = Free(identities, first, second, like?.A, random);
                    int? b = Free(identities, second, first, like?.B, random);
                    if (a is null || b is null || TryJoin(identities, a.Value, b.Value, decisions))
                        break;
                }
            }
        }
    }

    private static Covariate Banded(Covariate column)
    {
        if (!column.IsContinuous)
            return column;

        double[] sorted = [.. column.Numbers!.Where(value => !double.IsNaN(value)).Order()];
        double[] cuts = Vectors.Generate(Bands - 1, band => sorted[(int)((band + 1L) * sorted.Length / Bands)]);
        return Covariate.FromNumbers(
            column.Name,
            column.Numbers!.Select(value => (double)cuts.Count(cut => value >= cut))
        );
    }

    private static bool TryJoin(Identities identities, int a, int b, Decisions decisions) =>
        !identities.AnyPair(a, b, (x, y) => decisions.Of(x, y) == false) && identities.Join(a, b);

    // A record of a list, in another record's group if one is given, that can take a partner on another list; or null.
    private int? Free(Identities identities, int list, int other, int? like, RandomStream random)
    {
        int[]? group = like is { } record ? members[(list, groups[record])] : null;
        for (int tried = 0; tried < Tries; tried++)
        {
            int picked = group?[random.Next(group.Length)] ?? lists.Start(list) + random.Next(lists.Size(list));
            if (identities.HasRoomFor(picked, other))
                return picked;
        }
        return null;
    }
}
