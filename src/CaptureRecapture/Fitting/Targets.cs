namespace CaptureRecapture;

/// <summary>The totals to estimate, in order: the population, then each subgroup, then each variable.</summary>
internal sealed class Targets
{
    private Targets(Subgroups? subgroups, Covariate? groups, Covariate[] sums, CaptureData data)
    {
        Data = data;
        Subgroups = subgroups;
        Groups = groups;
        Sums = sums;
        foreach (Covariate sum in sums)
            data.Origin.RequireNumbers(sum);
    }

    public CaptureData Data { get; }

    /// <summary>The columns that make the subgroups, or null.</summary>
    public Subgroups? Subgroups { get; }

    /// <summary>Each row's subgroup, as a factor; or null.</summary>
    public Covariate? Groups { get; }

    public Covariate[] Sums { get; }

    public int FirstSum => 1 + (Groups?.LevelNames.Length ?? 0);

    public int Count => FirstSum + Sums.Length;

    public IEnumerable<Covariate> Columns => Sums.Concat(Subgroups?.Columns ?? []);

    /// <summary>The population alone.</summary>
    public static Targets Total(CaptureData data) => new(null, null, [], data);

    /// <summary>Finds the columns, so that nothing after this needs their names.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="by">The column of subgroups, or several with commas between them; or null.</param>
    /// <param name="sums">The variables to total.</param>
    public static Targets Of(CaptureData data, string? by, IEnumerable<string> sums)
    {
        Subgroups? subgroups = by is null ? null : Subgroups.Of(data, by);
        return new Targets(subgroups, subgroups?.Factor, [.. sums.Select(data.GetCovariate).Distinct()], data);
    }

    /// <summary>Tells these from other targets on the same rows.</summary>
    public override string ToString()
    {
        IEnumerable<string> groupedBy = (Subgroups?.Columns ?? []).Select(column => column.Name);
        IEnumerable<string> summed = Sums.Select(column => column.Name);
        return $"{Show.Exact(Count)} totals, by {string.Join(", ", groupedBy)}, of {string.Join(", ", summed)}";
    }

    /// <summary>For a model that reads the columns itself. One that imputes does not need them complete.</summary>
    public Targets Complete()
    {
        foreach (Covariate column in Columns)
            Data.CompleteLabels(Data.GetCovariate(column.Name));
        return this;
    }

    /// <summary>The same targets, with the same levels, over some of the rows.</summary>
    public Targets Pick(CaptureData picked, int[] rows)
    {
        Covariate? groups = Groups?.Take(rows);
        return new Targets(Subgroups, groups, Array.ConvertAll(Sums, sum => sum.Pick(rows)), picked);
    }

    /// <summary>
    /// The targets of a stratum, which has only some of the subgroups, and the position of each among these.
    /// </summary>
    public (Targets Own, int[] Positions) Within(CaptureData stratum)
    {
        Targets own = Of(stratum, Groups?.Name, Sums.Select(sum => sum.Name));
        IEnumerable<int> groups = (own.Groups?.LevelNames ?? []).Select(level => 1 + Subgroups!.PositionOf(level));
        return (own, [0, .. groups, .. Enumerable.Range(FirstSum, Sums.Length)]);
    }

    /// <summary>The name of a subgroup or a variable.</summary>
    public string Name(int target) => target < FirstSum ? Groups!.LevelNames[target - 1] : Sums[target - FirstSum].Name;

    /// <summary>The names of the subgroups and variables that pass a test.</summary>
    public string[] SubtotalsWhere(Func<int, bool> test) =>
        [.. Enumerable.Range(1, Count - 1).Where(test).Select(Name)];

    public TotalKind Kind(int target)
    {
        if (target < FirstSum)
            return TotalKind.Count;
        return Sums[target - FirstSum].Numbers!.Any(value => value < 0) ? TotalKind.SignedSum : TotalKind.Sum;
    }

    /// <summary>A variable's mean among those for whom it is above zero; or 1, for a count.</summary>
    public double UnitOf(int target)
    {
        if (Kind(target) != TotalKind.Sum)
            return 1;
        double[] values = Sums[target - FirstSum].Numbers!;
        double sum = 0;
        double individuals = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] > 0)
            {
                sum += Data.CountAt(row) * values[row];
                individuals += Data.CountAt(row);
            }
        }
        return individuals > 0 ? sum / individuals : 1;
    }

    /// <summary>Adds a row's share of each target, or of a power of it, times a weight.</summary>
    public void Add(int row, double weight, Span<double> totals, int power = 1)
    {
        totals[0] += weight;
        if (Groups is not null)
            totals[1 + Groups.Codes![row]] += weight;
        for (int s = 0; s < Sums.Length; s++)
        {
            double value = Sums[s].Numbers![row];
            double share = weight;
            for (int factor = 0; factor < power; factor++)
                share *= value;
            totals[FirstSum + s] += share;
        }
    }

    /// <summary>
    /// For each target whose column has missing values, what the rows with a known value add up to. Otherwise +∞.
    /// </summary>
    public double[] KnownParts()
    {
        double[] known = Vectors.Generate(Count, _ => double.PositiveInfinity);
        if (Groups is { MissingCount: > 0 })
        {
            known.AsSpan(1..FirstSum).Clear();
            foreach (int row in Vectors.Positions(Data.RowCount, row => !Groups.IsMissing(row)))
                known[1 + Groups.Codes![row]] += Data.CountAt(row);
        }

        foreach ((int s, Covariate sum) in Sums.Index().Where(sum => sum.Item.MissingCount > 0))
        {
            int[] rows = Vectors.Positions(Data.RowCount, row => !sum.IsMissing(row));
            known[FirstSum + s] = rows.Sum(row => Data.CountAt(row) * sum.Numbers![row]);
        }
        return known;
    }

    public IReadOnlyDictionary<string, T> ByGroup<T>(T[] values) =>
        Named.Dictionary(Groups?.LevelNames ?? [], values.Skip(1));

    public IReadOnlyDictionary<string, T> BySum<T>(T[] values) =>
        Named.Dictionary(Sums.Select(sum => sum.Name), values.Skip(FirstSum));

    /// <summary>
    /// Each target's estimate from any fit, perhaps to other rows. A subgroup that the fit does not have is zero.
    /// </summary>
    public PopulationEstimate[] Read(IPopulationFit fit) => Read(fit.Estimate, fit.TotalsBy, fit.TotalOf);

    /// <summary>The same, from the members of a fit that give them.</summary>
    public PopulationEstimate[] Read(
        PopulationEstimate population,
        Func<string, IReadOnlyDictionary<string, PopulationEstimate>> totalsBy,
        Func<string, PopulationEstimate> totalOf
    )
    {
        List<PopulationEstimate> estimates = [population];
        if (Groups is not null)
        {
            IReadOnlyDictionary<string, PopulationEstimate> totals = totalsBy(Groups.Name);
            if (totals.Keys.Except(Groups.LevelNames).FirstOrDefault() is { } stray)
            {
                throw new InvalidOperationException(
                    $"The fit has a total for {Show.Quote(stray)}, which is not a value of {Show.Quote(Groups.Name)}. "
                        + "Its subgroups must be named as Covariate.TextAt gives them."
                );
            }

            var nobody = new PopulationEstimate(0, 0, 0);
            estimates.AddRange(Groups.LevelNames.Select(level => totals.GetValueOrDefault(level, nobody)));
        }

        estimates.AddRange(Sums.Select(sum => totalOf(sum.Name)));
        return [.. estimates];
    }
}
