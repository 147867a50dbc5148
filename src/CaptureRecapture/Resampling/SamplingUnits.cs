using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// What the nonparametric bootstrap draws and the jackknife leaves out: single individuals, and whole clusters. Rows
/// that the model cannot tell apart are merged into the first of them. Rows that are in the data with certainty stay as
/// they are.
/// </summary>
internal sealed class SamplingUnits
{
    // Beyond this many units the jackknife leaves out random groups, whose influences add up to the same skewness.
    private const int MostJackknifeFits = 2000;

    // An urn holds a ticket for each individual, so it is used only while there are at most this many to a row.
    private const int UrnTicketsPerRow = 4;

    private readonly CaptureData data;
    private readonly int[] singleRows;
    private readonly int[] certainRows;
    private readonly double[] singleCounts;

    // The rows of each cluster, and the clusters of each stratum.
    private readonly int[][] clusters = [];
    private readonly int[][] strata = [];

    // The number of individuals that a replicate draws, singly or in clusters.
    private readonly double individuals;

    public SamplingUnits(IPopulationFit fit, Targets targets, string? cluster = null, string? stratum = null)
    {
        data = fit.Data;
        ModelTraits traits = FitParts.Of(fit).Traits;
        Covariate? clusterColumn = cluster is null ? null : data.GetCovariate(cluster).AsFactor();
        bool IsCertain(int row) => traits.CertainRows?[row] == true;
        bool IsClustered(int row) => !IsCertain(row) && clusterColumn?.IsMissing(row) == false;

        certainRows = Vectors.Positions(data.RowCount, IsCertain);
        IEnumerable<Covariate> columns = traits.Columns.Concat(targets.Columns);
        (singleRows, singleCounts) = RowClasses.Of(data, columns, row => !IsCertain(row) && !IsClustered(row));
        if (clusterColumn is not null)
        {
            int[] clustered = Vectors.Positions(data.RowCount, IsClustered);
            clusters = [.. clustered.GroupBy(row => clusterColumn.Codes![row]).Select(rows => rows.ToArray())];
            strata = Stratify(clusterColumn, stratum is null ? null : data.GetCovariate(stratum).AsFactor());
        }

        individuals = data.Observed - certainRows.Sum(data.CountAt);
        Start = new Sample(this);
        singleCounts.CopyTo(Start.Singles, 0);
        Array.Fill(Start.Clusters, 1);
        Spread(Start);
    }

    /// <summary>The data as observed.</summary>
    public Sample Start { get; }

    public int JackknifeFits => Math.Min(MostJackknifeFits, UnitCount);

    // The single rows come first, and then the clusters.
    private int UnitCount => singleRows.Length + clusters.Length;

    public AnalysisWarning? Warning()
    {
        int lonely = strata.Count(members => members.Length == 1);
        if (lonely == 0)
            return null;
        return new AnalysisWarning(
            "single-cluster",
            $"{Show.Count(lonely)} of the strata had only one cluster, which every replicate repeats.",
            "The interval may be too narrow. Merge such strata with similar ones."
        );
    }

    /// <summary>Draws with replacement from one sample into another.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(Sample from, RandomStream random, Sample into)
    {
        Array.Clear(into.Clusters);
        foreach (int[] members in strata)
        {
            int filled = 0;
            foreach (int cluster in members)
            {
                for (int copy = 0; copy < from.Clusters[cluster]; copy++)
                    into.Urn[filled++] = cluster;
            }

            for (int draw = 0; draw < filled; draw++)
                into.Clusters[into.Urn[random.Next(filled)]]++;
        }

        // The singles make the number observed up to what it was.
        double left = individuals;
        for (int cluster = 0; cluster < clusters.Length; cluster++)
        {
            foreach (int row in clusters[cluster])
                left -= into.Clusters[cluster] * data.CountAt(row);
        }

        DrawSingles(from.Singles, Math.Max(0, left), random, into);
        Spread(into);
    }

    /// <summary>
    /// Leaves out one unit, or one group of them, and returns how many such omissions the result stands for.
    /// </summary>
    public double LeaveOut(int fit, Sample into)
    {
        Start.Singles.CopyTo(into.Singles, 0);
        Start.Clusters.CopyTo(into.Clusters, 0);
        double weight = 1;
        if (UnitCount > MostJackknifeFits)
        {
            LeaveOutGroup(fit, into);
        }
        else
        {
            Remove(fit, 1, into);
            weight = SizeOf(fit);
        }

        Spread(into);
        return weight;
    }

    [MethodImpl(Jit.Hot)]
    private static void DrawSingles(double[] from, double draws, RandomStream random, Sample into)
    {
        double total = Vectors.Sum(from);
        if (total > into.Urn.Length || total == 0)
        {
            random.Multinomial(draws, from, total, into.Singles);
            return;
        }

        // With about one individual to a row, picking from an urn is several times faster than a binomial draw for each
        // row.
        int filled = 0;
        for (int unit = 0; unit < from.Length; unit++)
        {
            for (int copy = (int)from[unit]; copy > 0; copy--)
                into.Urn[filled++] = unit;
        }

        Array.Clear(into.Singles);
        for (int draw = (int)draws; draw > 0; draw--)
            into.Singles[into.Urn[random.Next(filled)]]++;
    }

    // How many times a unit is in the data.
    private long SizeOf(int unit) => unit < singleRows.Length ? (long)singleCounts[unit] : 1;

    private void Remove(int unit, long copies, Sample sample)
    {
        if (unit < singleRows.Length)
            sample.Singles[unit] -= copies;
        else
            sample.Clusters[unit - singleRows.Length] -= copies;
    }

    // Individuals are dealt to the groups in turn, so that each group is a cross-section.
    private void LeaveOutGroup(int group, Sample sample)
    {
        const int Groups = MostJackknifeFits;
        long dealt = 0;
        for (int unit = 0; unit < UnitCount; unit++)
        {
            // Every group gets one from each whole round. The rest go to the groups whose turn is next.
            long size = SizeOf(unit);
            long turnsToWait = (group - (dealt % Groups) + Groups) % Groups;
            long fromRest = turnsToWait < size % Groups ? 1 : 0;
            Remove(unit, (size / Groups) + fromRest, sample);
            dealt += size;
        }
    }

    // Turns the number of each unit into a count for each row.
    [MethodImpl(Jit.Hot)]
    private void Spread(Sample sample)
    {
        foreach (int row in certainRows)
            sample.Counts[row] = data.CountAt(row);
        for (int unit = 0; unit < singleRows.Length; unit++)
            sample.Counts[singleRows[unit]] = sample.Singles[unit];
        for (int cluster = 0; cluster < clusters.Length; cluster++)
        {
            foreach (int row in clusters[cluster])
                sample.Counts[row] = sample.Clusters[cluster] * data.CountAt(row);
        }
    }

    private int[][] Stratify(Covariate cluster, Covariate? stratum)
    {
        if (clusters.Length < 2)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(cluster.Name)} names {Show.Count(clusters.Length, "cluster")}, but resampling "
                    + "needs at least two."
            );
        }
        if (stratum is null)
        {
            return
            [
                [.. Enumerable.Range(0, clusters.Length)],
            ];
        }

        foreach (int[] rows in clusters)
            RequireOneStratum(rows, cluster, stratum);
        return
        [
            .. Enumerable
                .Range(0, clusters.Length)
                .GroupBy(index => stratum.Codes![clusters[index][0]])
                .Select(members => members.ToArray()),
        ];
    }

    private void RequireOneStratum(int[] rows, Covariate cluster, Covariate stratum)
    {
        int blank = Array.FindIndex(rows, stratum.IsMissing);
        if (blank >= 0)
            throw data.Origin.BadValue(stratum, rows[blank], "every record in a cluster needs its stratum");
        int odd = Array.FindIndex(rows, row => !stratum.AreEqual(row, rows[0]));
        if (odd >= 0)
        {
            throw data.Origin.BadValue(
                stratum,
                rows[odd],
                $"its cluster, {Show.Quote(cluster.TextAt(rows[0])!)}, is in {Show.Quote(stratum.TextAt(rows[0])!)} in "
                    + $"{data.Origin.Where(rows[0])}; a cluster must lie in one stratum and have a name of its own"
            );
        }
    }

    /// <summary>How many times each unit is in a replicate, and the count for each row that this makes.</summary>
    public sealed class Sample(SamplingUnits units)
    {
        public double[] Singles { get; } = new double[units.singleRows.Length];

        public double[] Clusters { get; } = new double[units.clusters.Length];

        public double[] Counts { get; } = new double[units.data.RowCount];

        public int[] Urn { get; } = new int[(UrnTicketsPerRow * units.singleRows.Length) + units.clusters.Length];
    }
}
