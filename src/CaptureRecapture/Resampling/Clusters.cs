using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>The groups of rows that a bootstrap draws whole, each within its stratum.</summary>
internal sealed class Clusters
{
    // With fewer degrees of freedom than five clusters have, Student's t no longer makes up for them.
    private const double LeastFreedom = 3.5;

    // The clusters of each stratum.
    private readonly int[][] strata = [];

    // For each cluster, how many independent individuals its members are worth: all of them, down to one if they are
    // always caught together.
    private readonly double[] effectiveSizes = [];

    /// <summary>No clusters at all.</summary>
    public Clusters() { }

    /// <param name="data">The rows.</param>
    /// <param name="clustered">Those that are in a cluster.</param>
    /// <param name="cluster">The factor that names the clusters.</param>
    /// <param name="stratum">The factor that names their strata, or null.</param>
    public Clusters(CaptureData data, int[] clustered, Covariate cluster, Covariate? stratum)
    {
        Rows = [.. clustered.GroupBy(row => cluster.Codes![row]).Select(rows => rows.ToArray())];
        Sizes = Array.ConvertAll(Rows, rows => (double)rows.Sum(data.CountAt));
        double correlation = Correlation(data, Rows);
        effectiveSizes = Array.ConvertAll(Sizes, size => size / (1 + ((size - 1) * correlation)));
        if (Count < 2)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(cluster.Name)} names {Show.Count(Count, "cluster")}, but resampling "
                    + "needs at least two."
            );
        }

        if (stratum is not null)
            Array.ForEach(Rows, rows => RequireOneStratum(rows, cluster, stratum, data.Origin));
        var byStratum = Enumerable.Range(0, Count).GroupBy(index => stratum?.Codes![Rows[index][0]]);
        strata = [.. byStratum.Select(members => members.ToArray())];
    }

    /// <summary>The rows of each cluster.</summary>
    public int[][] Rows { get; } = [];

    /// <summary>The number of individuals seen in each.</summary>
    public double[] Sizes { get; } = [];

    public int Count => Rows.Length;

    /// <summary>Draws with replacement, within each stratum.</summary>
    /// <remarks>
    /// Drawing m of m clusters gives only (m − 1)/m of the variance. Rao and Wu (1988) draw m − 1 and scale them by
    /// m/(m − 1). Counts must stay whole here, so the last of m draws repeats the first with the chance m/(2(m − 1)).
    /// That has the same variance, and for two clusters is the same scheme.
    /// </remarks>
    /// <param name="from">How many copies of each cluster there are to draw from.</param>
    /// <param name="missed">
    /// An individual's chance of being missed. Above zero, the number of clusters varies, because a small one can be
    /// missed whole.
    /// </param>
    /// <param name="random">The random numbers.</param>
    /// <param name="urn">Room for a ticket for each copy.</param>
    /// <param name="into">Takes how many times each cluster was drawn.</param>
    [MethodImpl(Jit.Hot)]
    public void Draw(double[] from, double missed, RandomStream random, List<int> urn, double[] into)
    {
        Array.Clear(into);
        foreach (int[] members in strata)
        {
            urn.Clear();
            foreach (int cluster in members)
            {
                for (int copy = 0; copy < from[cluster]; copy++)
                    urn.Add(cluster);
            }

            double all = urn.Count + Unseen(members, from, missed);
            double draws = missed > 0 ? random.Binomial(random.Round(all), urn.Count / all) : urn.Count;
            if (draws == 0)
                continue;

            int first = urn[random.Next(urn.Count)];
            bool repeats = draws > 1 && random.NextDouble() * 2 * (urn.Count - 1) < urn.Count;
            int copies = repeats ? 2 : 1;
            into[first] += copies;
            for (int draw = copies; draw < draws; draw++)
                into[urn[random.Next(urn.Count)]]++;
        }
    }

    /// <summary>
    /// The degrees of freedom of each target's variance, by Satterthwaite's rule. Each cluster's share of the variance
    /// is taken to be its share of the target's individuals, so equal clusters give their number less that of the
    /// strata, and a few large ones among small ones give fewer.
    /// </summary>
    public double[] DegreesOfFreedom(Targets targets)
    {
        double[] sums = new double[targets.FirstSum];
        double[] squares = new double[targets.FirstSum];
        foreach (int[] members in strata.Where(members => members.Length > 1))
        {
            foreach (int cluster in members)
            {
                foreach ((int target, double size) in SizesByTarget(cluster, targets))
                {
                    sums[target] += size;
                    squares[target] += size * size * members.Length / (members.Length - 1);
                }
            }
        }

        double Freedom(int target) =>
            sums[target] > 0 ? Math.Max(1, sums[target] * sums[target] / squares[target]) : double.PositiveInfinity;
        return Vectors.Generate(targets.Count, target => Freedom(target < targets.FirstSum ? target : 0));
    }

    /// <summary>The variance that a varying number of clusters gives to the number of individuals seen.</summary>
    public double VarianceOfNumberSeen(double[] copies, double missed)
    {
        double variance = 0;
        foreach (int[] members in strata)
        {
            double meanSize = members.Average(cluster => Sizes[cluster]);
            double unseen = Unseen(members, copies, missed);
            variance += meanSize * meanSize * members.Length * unseen / (members.Length + unseen);
        }

        return variance;
    }

    public IEnumerable<AnalysisWarning> Warnings(Targets targets)
    {
        int lonely = strata.Count(members => members.Length == 1);
        if (lonely > 0)
        {
            yield return new AnalysisWarning(
                "single-cluster",
                $"{Show.Count(lonely)} of the strata had only one cluster, which every replicate repeats.",
                "The interval may be too narrow. Merge such strata with similar ones."
            );
        }

        double[] freedom = DegreesOfFreedom(targets);
        string[] subgroups = targets.SubtotalsWhere(target => freedom[target] < LeastFreedom);
        if (freedom[0] >= LeastFreedom && subgroups.Length == 0)
            yield break;
        string degrees = Show.Count(Math.Round(freedom[0], 1), "degree");
        string problem =
            freedom[0] < LeastFreedom
                ? $"The {Show.Count(Count)} clusters give only {degrees} of freedom"
                : $"The subgroups {Show.List(subgroups, most: 5)} lie in too few clusters";
        yield return new AnalysisWarning(
            "few-clusters",
            $"{problem}, so the standard error is very rough. The interval is widened for that, but may still be too "
                + "narrow.",
            "It takes five clusters of about equal size, and one more for each further stratum. If the clusters do not "
                + "differ in who is found, leave them out."
        );
    }

    // Those whose subgroup is missing are in the population alone.
    private IEnumerable<(int Target, double Size)> SizesByTarget(int cluster, Targets targets)
    {
        yield return (0, Sizes[cluster]);
        if (targets.Groups is not { } groups)
            yield break;
        foreach (
            IGrouping<int, int> rows in Rows[cluster].GroupBy(row => groups.Codes![row]).Where(one => one.Key >= 0)
        )
            yield return (1 + rows.Key, rows.Sum(targets.Data.CountAt));
    }

    // How much more often than by chance two members of a cluster have the same history, from 0 to 1.
    private static double Correlation(CaptureData data, int[][] clusters)
    {
        static double Pairs(double individuals) => individuals * (individuals - 1);
        double AlikePairs(IEnumerable<int> rows) =>
            rows.GroupBy(row => (data.Histories[row], data.TimesAt(row))).Sum(alike => Pairs(alike.Sum(data.CountAt)));
        double AllPairs(IEnumerable<int> rows) => Pairs(rows.Sum(data.CountAt));

        int[] everyone = [.. clusters.SelectMany(rows => rows)];
        double within = clusters.Sum(AlikePairs) / clusters.Sum(AllPairs);
        double byChance = AlikePairs(everyone) / AllPairs(everyone);
        return within > byChance ? (within - byChance) / (1 - byChance) : 0;
    }

    private static void RequireOneStratum(int[] rows, Covariate cluster, Covariate stratum, RowOrigin origin)
    {
        int blank = Array.FindIndex(rows, stratum.IsMissing);
        if (blank >= 0)
            throw origin.BadValue(stratum, rows[blank], "every record in a cluster needs its stratum");
        int odd = Array.FindIndex(rows, row => !stratum.AreEqual(row, rows[0]));
        if (odd >= 0)
        {
            throw origin.BadValue(
                stratum,
                rows[odd],
                $"its cluster, {Show.Quote(cluster.TextAt(rows[0])!)}, is in {Show.Quote(stratum.TextAt(rows[0])!)} in "
                    + $"{origin.Where(rows[0])}; a cluster must lie in one stratum and have a name of its own"
            );
        }
    }

    // How many clusters like these were missed whole: each stands for the odds that all its members are missed.
    private double Unseen(int[] members, double[] copies, double missed)
    {
        if (missed == 0)
            return 0;
        double unseen = 0;
        foreach (int cluster in members)
        {
            double allMissed = Math.Pow(missed, effectiveSizes[cluster]);
            unseen += copies[cluster] * allMissed / (1 - allMissed);
        }

        return unseen;
    }
}
