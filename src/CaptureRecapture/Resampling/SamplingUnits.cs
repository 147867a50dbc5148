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

    private readonly CaptureData data;
    private readonly int[] singleRows;
    private readonly int[] certainRows;
    private readonly double[] singleCounts;
    private readonly int[][] clusters;
    private readonly int[][] strata;
    private readonly double individuals;

    public SamplingUnits(IPopulationFit fit, Targets targets, string? cluster = null, string? stratum = null)
    {
        data = fit.Data;
        bool[]? certain = (fit as PopulationFit)?.CertainRows;
        Covariate? clusterColumn = cluster is null ? null : data.GetCovariate(cluster).AsFactor();
        bool Clustered(int row) => certain?[row] != true && clusterColumn?.IsMissing(row) == false;

        certainRows = certain is null ? [] : [.. Enumerable.Range(0, data.RowCount).Where(row => certain[row])];
        (singleRows, singleCounts) = RowClasses.Of(
            data,
            PopulationModel.ColumnsRead(fit.Model, data).Concat(targets.Columns),
            row => certain?[row] != true && !Clustered(row)
        );
        clusters = clusterColumn is null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, data.RowCount)
                    .Where(Clustered)
                    .GroupBy(row => clusterColumn.Codes![row])
                    .Select(rows => rows.ToArray()),
            ];
        strata = clusterColumn is null
            ? []
            : Stratify(clusterColumn, stratum is null ? null : data.GetCovariate(stratum).AsFactor());
        individuals = data.Observed - certainRows.Sum(data.CountAt);
        Start = new Sample(this);
        singleCounts.CopyTo(Start.Singles, 0);
        Array.Fill(Start.Clusters, 1);
        Spread(Start);
    }

    /// <summary>The data as observed.</summary>
    public Sample Start { get; }

    public IEnumerable<AnalysisWarning> Warnings =>
        strata.Count(members => members.Length == 1) is > 0 and var lonely
            ?
            [
                new AnalysisWarning(
                    "single-cluster",
                    $"{Show.Count(lonely)} of the strata had only one cluster, which every replicate repeats.",
                    "The interval may be too narrow. Merge such strata with similar ones."
                ),
            ]
            : [];

    public int JackknifeFits => Math.Min(MostJackknifeFits, singleRows.Length + clusters.Length);

    /// <summary>Draws with replacement from one sample into another.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(Sample from, RandomStream random, Sample into)
    {
        double left = individuals;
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
        int units = singleRows.Length + clusters.Length;
        bool grouped = units > MostJackknifeFits;

        // Individuals are dealt to the groups in turn, so that each group is a cross-section.
        long dealt = 0;
        for (int unit = grouped ? 0 : fit; unit < (grouped ? units : fit + 1); unit++)
        {
            long count = unit < singleRows.Length ? (long)singleCounts[unit] : 1;
            long removed = grouped
                ? (count / MostJackknifeFits)
                    + (
                        (fit - (dealt % MostJackknifeFits) + MostJackknifeFits) % MostJackknifeFits
                        < count % MostJackknifeFits
                            ? 1
                            : 0
                    )
                : 1;
            (unit < singleRows.Length ? ref into.Singles[unit] : ref into.Clusters[unit - singleRows.Length]) -=
                removed;
            dealt += count;
        }

        Spread(into);
        return grouped || fit >= singleRows.Length ? 1 : singleCounts[fit];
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
        foreach (int[] rows in clusters)
        {
            if (stratum is not null && Array.FindIndex(rows, stratum.IsMissing) is >= 0 and var blank)
                throw data.Origin.BadValue(stratum, rows[blank], "every record in a cluster needs its stratum");
            if (
                stratum is not null
                && Array.FindIndex(rows, row => stratum.Codes![row] != stratum.Codes[rows[0]]) is >= 0 and var odd
            )
            {
                throw data.Origin.BadValue(
                    stratum,
                    rows[odd],
                    $"its cluster, {Show.Quote(cluster.TextAt(rows[0])!)}, is in "
                        + $"{Show.Quote(stratum.TextAt(rows[0])!)} in {data.Origin.Where(rows[0])}; "
                        + "a cluster must lie in one stratum and have a name of its own"
                );
            }
        }

        return
        [
            .. Enumerable
                .Range(0, clusters.Length)
                .GroupBy(index => stratum?.Codes![clusters[index][0]])
                .Select(members => members.ToArray()),
        ];
    }

    /// <summary>How many times each unit is in a replicate, and the count for each row that this makes.</summary>
    public sealed class Sample(SamplingUnits units)
    {
        public double[] Singles { get; } = new double[units.singleRows.Length];

        public double[] Clusters { get; } = new double[units.clusters.Length];

        public double[] Counts { get; } = new double[units.data.RowCount];

        public int[] Urn { get; } = new int[(4 * units.singleRows.Length) + units.clusters.Length];
    }
}
