using System.Collections.ObjectModel;

namespace CaptureRecapture;

internal enum TargetKind
{
    /// <summary>A number of individuals.</summary>
    Count,

    /// <summary>The total of a variable that is never negative.</summary>
    Sum,
    SignedSum,
}

/// <summary>The totals to estimate, in order: the population, then each subgroup, then each variable.</summary>
internal sealed class Targets
{
    /// <param name="data">The rows.</param>
    /// <param name="by">The column of subgroups, or null.</param>
    /// <param name="sums">The variables to total.</param>
    public Targets(CaptureData data, string? by, IEnumerable<string> sums)
        : this(by is null ? null : data.GetCovariate(by), [.. sums.Select(data.GetCovariate).Distinct()], data) { }

    private Targets(Covariate? groups, Covariate[] sums, CaptureData data)
    {
        Data = data;
        Groups = groups?.AsFactor();
        Sums = sums;
        foreach (Covariate sum in sums)
            data.Origin.RequireNumbers(sum);
    }

    public CaptureData Data { get; }

    public Covariate? Groups { get; }

    public Covariate[] Sums { get; }

    public int FirstSum => 1 + (Groups?.LevelNames.Length ?? 0);

    public int Count => FirstSum + Sums.Length;

    public IEnumerable<Covariate> Columns => Groups is null ? Sums : Sums.Append(Groups);

    public static Targets Total(CaptureData data) => new(data, null, []);

    /// <summary>For a model that reads the columns itself. One that imputes does not need them complete.</summary>
    public Targets Complete()
    {
        foreach (Covariate column in Columns)
            Data.Complete(column.Name);
        return this;
    }

    /// <summary>The same targets, with the same levels, over some of the rows.</summary>
    public Targets Pick(CaptureData picked, int[] rows) =>
        new(
            Groups is null ? null : new Covariate(Groups.Name, Vectors.Pick(Groups.Codes!, rows), Groups.LevelNames),
            [.. Sums.Select(sum => picked.GetCovariate(sum.Name))],
            picked
        );

    public TargetKind Kind(int target) =>
        target < FirstSum ? TargetKind.Count
        : Sums[target - FirstSum].Numbers!.Any(value => value < 0) ? TargetKind.SignedSum
        : TargetKind.Sum;

    /// <summary>
    /// Adds a row's share of each target, times a weight. With a power of 2, it adds the squares of the variables.
    /// </summary>
    public void Add(int row, double weight, Span<double> totals, int power = 1)
    {
        totals[0] += weight;
        if (Groups is not null)
            totals[1 + Groups.Codes![row]] += weight;
        for (int s = 0; s < Sums.Length; s++)
            totals[FirstSum + s] += weight * Sums[s].Numbers![row] * (power == 2 ? Sums[s].Numbers![row] : 1);
    }

    public IReadOnlyDictionary<string, T> ByGroup<T>(T[] values) => Named(Groups?.LevelNames ?? [], values, 1);

    public IReadOnlyDictionary<string, T> BySum<T>(T[] values) =>
        Named([.. Sums.Select(sum => sum.Name)], values, FirstSum);

    /// <summary>
    /// Each target's estimate from any fit, perhaps to other rows. A subgroup that the fit does not have is zero.
    /// </summary>
    public PopulationEstimate[] Read(IPopulationFit fit)
    {
        IReadOnlyDictionary<string, PopulationEstimate>? groups = Groups is null ? null : fit.TotalsBy(Groups.Name);
        return
        [
            fit.Estimate,
            .. (Groups?.LevelNames ?? []).Select(level =>
                groups!.GetValueOrDefault(level) ?? new PopulationEstimate(0, 0, 0)
            ),
            .. Sums.Select(sum => fit.TotalOf(sum.Name)),
        ];
    }

    private static ReadOnlyDictionary<string, T> Named<T>(string[] names, T[] values, int first) =>
        new(new OrderedDictionary<string, T>(names.Select((name, i) => KeyValuePair.Create(name, values[first + i]))));
}
