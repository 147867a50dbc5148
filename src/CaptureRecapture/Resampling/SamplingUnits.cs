using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// What a bootstrap draws with replacement and the jackknife leaves out: single individuals, and whole clusters. Rows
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

    private readonly Clusters clusters = new();

    // Whether the singles are the rest of a population that the clusters sample, as a census is to a survey's segments.
    // More in the clusters then leaves fewer singles. It is taken to be so only if they are the majority, because a few
    // could not take up the difference without being copied many times over.
    private readonly bool singlesAreTheRest;

    // The runs of singles that are drawn apart, each with the target that says how many like them were missed.
    private readonly (Range Units, int Target)[] pools = [(.., 0)];

    /// <param name="fit">The original fit.</param>
    /// <param name="targets">The totals wanted.</param>
    /// <param name="cluster">The column of clusters, or null.</param>
    /// <param name="stratum">The column of their strata, or null.</param>
    /// <param name="keepsSubgroups">
    /// Whether each subgroup is drawn from a population of its own estimated size, where that can be done.
    /// </param>
    public SamplingUnits(
        IPopulationFit fit,
        Targets targets,
        string? cluster = null,
        string? stratum = null,
        bool keepsSubgroups = false
    )
    {
        data = fit.Data;
        ModelTraits traits = FitParts.Of(fit).Traits;
        Covariate? clusterColumn = cluster is null ? null : data.GetCovariate(cluster).Usable().AsFactor();

        LabelWarning = clusterColumn is null ? null : Labels.Check(clusterColumn);

        bool IsCertain(int row) => traits.CertainRows?[row] == true;
        bool IsClustered(int row) => !IsCertain(row) && clusterColumn?.IsMissing(row) == false;

        certainRows = Vectors.Positions(data.RowCount, IsCertain);
        IEnumerable<Covariate> columns = traits.Columns.Concat(targets.Columns);
        (singleRows, singleCounts) = RowClasses.Of(data, columns, row => !IsCertain(row) && !IsClustered(row));
        if (clusterColumn is not null)
        {
            int[] clustered = Vectors.Positions(data.RowCount, IsClustered);
            Covariate? strata = stratum is null ? null : data.GetCovariate(stratum).Usable().AsFactor();
            clusters = new Clusters(data, clustered, clusterColumn, strata);
        }
        else if (keepsSubgroups && targets.Groups is { MissingCount: 0 } groups)
        {
            var bySubgroup = Enumerable
                .Range(0, singleRows.Length)
                .GroupBy(unit => 1 + groups.Codes![singleRows[unit]])
                .ToList();
            int[] order = [.. bySubgroup.SelectMany(units => units)];
            singleRows = Vectors.Pick(singleRows, order);
            singleCounts = Vectors.Pick(singleCounts, order);
            pools = Runs(bySubgroup);
        }

        singlesAreTheRest = Vectors.Sum(singleCounts) >= Vectors.Sum(clusters.Sizes);
        Start = new Sample(this);
        singleCounts.CopyTo(Start.Singles, 0);
        Array.Fill(Start.Clusters, 1);
        Spread(Start);
    }

    /// <summary>The data as observed.</summary>
    public Sample Start { get; }

    public int JackknifeFits => Math.Min(MostJackknifeFits, UnitCount);

    // The single rows come first, and then the clusters.
    private int UnitCount => singleRows.Length + clusters.Count;

    /// <summary>Any doubt about how the clusters are named.</summary>
    public AnalysisWarning? LabelWarning { get; }

    public Clusters Clusters => clusters;

    /// <summary>Draws with replacement from one sample into another.</summary>
    /// <param name="from">The sample to draw from.</param>
    /// <param name="unseen">
    /// For each target, how many it missed, so that the number seen varies; or zeros, to hold that fixed.
    /// </param>
    /// <param name="random">The random numbers.</param>
    /// <param name="into">The replicate.</param>
    [MethodImpl(Jit.Hot)]
    public void Draw(Sample from, ReadOnlySpan<double> unseen, RandomStream random, Sample into)
    {
        clusters.Draw(from.Clusters, ChanceMissedInClusters(from, unseen[0]), random, into.ClusterUrn, into.Clusters);
        double leftByClusters = singlesAreTheRest ? from.Clustered - into.Clustered : 0;
        foreach ((Range units, int target) in pools)
        {
            // Everyone in a pool has the same chance of being seen.
            double seen = Vectors.Sum(from.Singles.AsSpan(units));
            double all = seen + unseen[target];
            double candidates = Math.Max(0, all + leftByClusters);
            double draws = all > seen ? random.Binomial(random.Round(candidates), seen / all) : candidates;
            DrawSingles(from.Singles.AsSpan(units), draws, random, into.Urn, into.Singles.AsSpan(units));
        }

        Spread(into);
    }

    /// <summary>About how much holding the number seen fixed takes off the variance of the total.</summary>
    public double VarianceLeftOut(double unseen)
    {
        if (unseen == 0)
            return 0;
        double singles = Vectors.Sum(singleCounts);
        double ofSingles = singles * unseen / (singles + unseen);
        double ofClusters = clusters.VarianceOfNumberSeen(Start.Clusters, ChanceMissedInClusters(Start, unseen));
        double meanWeight = 1 + (unseen / Start.Seen);
        return meanWeight * meanWeight * (ofSingles + ofClusters);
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

    private static (Range Units, int Target)[] Runs(IEnumerable<IGrouping<int, int>> unitsOfTargets)
    {
        List<(Range, int)> runs = [];
        int end = 0;
        foreach (IGrouping<int, int> units in unitsOfTargets)
        {
            int start = end;
            end += units.Count();
            runs.Add((start..end, units.Key));
        }

        return [.. runs];
    }

    [MethodImpl(Jit.Hot)]
    private static void DrawSingles(
        ReadOnlySpan<double> from,
        double draws,
        RandomStream random,
        int[] urn,
        Span<double> into
    )
    {
        double total = Vectors.Sum(from);
        if (total > UrnTicketsPerRow * from.Length || total == 0)
        {
            random.Multinomial(draws, from, total, into);
            return;
        }

        // With about one individual to a row, picking from an urn is several times faster than a binomial draw for each
        // row.
        int filled = 0;
        for (int unit = 0; unit < from.Length; unit++)
        {
            for (int copy = (int)from[unit]; copy > 0; copy--)
                urn[filled++] = unit;
        }

        into.Clear();
        for (int draw = (int)draws; draw > 0; draw--)
            into[urn[random.Next(filled)]]++;
    }

    // A survey's design fixes the number of its clusters. Other clusters are there only because someone in them was
    // seen.
    private double ChanceMissedInClusters(Sample sample, double unseen) =>
        singlesAreTheRest ? 0 : unseen / (sample.Seen + unseen);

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
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            foreach (int row in clusters.Rows[cluster])
                sample.Counts[row] = sample.Clusters[cluster] * data.CountAt(row);
        }
    }

    /// <summary>How many times each unit is in a replicate, and the count for each row that this makes.</summary>
    public sealed class Sample(SamplingUnits units)
    {
        public double[] Singles { get; } = new double[units.singleRows.Length];

        public double[] Clusters { get; } = new double[units.clusters.Count];

        public double[] Counts { get; } = new double[units.data.RowCount];

        public int[] Urn { get; } = new int[UrnTicketsPerRow * units.singleRows.Length];

        public List<int> ClusterUrn { get; } = new(units.clusters.Count);

        /// <summary>The number of individuals in clusters.</summary>
        public double Clustered => Vectors.Dot(Clusters, units.clusters.Sizes);

        /// <summary>The number of individuals, less those who are there with certainty.</summary>
        public double Seen => Vectors.Sum(Singles) + Clustered;
    }
}
