namespace CaptureRecapture.Linkage;

/// <summary>Two records, and the probability that they are one individual.</summary>
internal readonly record struct Edge(int A, int B, double Probability);

/// <summary>
/// The pairs that could be linked, best first, from which a linkage is made by a threshold or by chance.
/// </summary>
internal sealed record Candidates(Records Records, Edge[] Edges, string Description, AnalysisWarning[] Warnings)
{
    public const double Negligible = 1e-4;

    public (MatchWeights Weights, Field[] Fields)? Model { get; init; }

    /// <summary>Columns that are not carried over, because they are people's names.</summary>
    public string[] Withheld { get; init; } = [];

    public static AnalysisWarning NeverAgrees(string column, string advice) =>
        new("field-never-agrees", $"No two records from different lists agree on {Show.Quote(column)}.", advice);

    public Clusters Accept(double threshold)
    {
        var clusters = new Clusters(Records);
        foreach (Edge edge in Edges.TakeWhile(edge => edge.Probability >= threshold))
            clusters.Join(edge.A, edge.B);
        return clusters;
    }

    /// <summary>
    /// Two individuals get one chance to be joined, that of their best pair, however many pairs run between them.
    /// A pair gets its chance only if both records are still free, which raises its odds.
    /// </summary>
    public Clusters Draw(RandomStream random)
    {
        var clusters = new Clusters(Records);
        HashSet<(int, int)> decided = [];
        foreach ((int a, int b, double probability) in Edges)
        {
            int first = clusters.Find(a);
            int second = clusters.Find(b);
            double raised = probability * Model!.Value.Weights.OddsIfFree(Records, a, b);
            if (
                clusters.CanJoin(a, b)
                && decided.Add((Math.Min(first, second), Math.Max(first, second)))
                && random.NextDouble() * (raised + 1 - probability) < raised
            )
            {
                clusters.Join(a, b);
            }
        }

        return clusters;
    }

    /// <summary>
    /// One row for each individual. A covariate takes the first value that is not missing, in the order of the lists.
    /// </summary>
    public CaptureData Assemble(int[] individuals, IEnumerable<AnalysisWarning> warnings)
    {
        var histories = new ulong[individuals.Max() + 1];
        for (int record = 0; record < individuals.Length; record++)
            histories[individuals[record]] |= 1UL << Records.ListOf[record];
        List<string> conflicts = [];
        IEnumerable<string> names = Records
            .Lists.SelectMany(list => list.Columns)
            .Select(column => column.Name)
            .Except(Withheld, StringComparer.OrdinalIgnoreCase);
        Covariate[] columns = [.. names.Select(name => Carry(name, individuals, histories.Length, conflicts))];
        string rule =
            "Covariates: the first value that is not missing, in the order of the lists"
            + (conflicts.Count == 0 ? "" : $"; linked records differ on {string.Join(", ", conflicts)}");
        var origin = new RowOrigin("the linked lists")
        {
            Paths = [.. Records.Lists.SelectMany(list => list.Origin.Paths)],
        };
        return CaptureData.Create(Records.Names, histories, null, columns, origin, warnings, [rule]);
    }

    private Covariate Carry(string name, int[] individuals, int count, List<string> conflicts)
    {
        Covariate?[] sources = Array.ConvertAll(Records.Lists, list => list.Find(name));
        bool numeric = sources.All(source => source?.IsNumeric != false);
        var values = new string?[count];
        var numbers = new double[count];
        Array.Fill(numbers, double.NaN);
        HashSet<int> differing = [];
        for (int record = 0; record < individuals.Length; record++)
        {
            int individual = individuals[record];
            int row = Records.Row(record);
            if (sources[Records.ListOf[record]] is not { } source || source.IsMissing(row))
                continue;
            if (numeric && double.IsNaN(numbers[individual]))
                numbers[individual] = source.Numbers![row];
            if (
                numeric
                    ? numbers[individual] != source.Numbers![row]
                    : (values[individual] ??= source.TextAt(row)) != source.TextAt(row)
            )
            {
                differing.Add(individual);
            }
        }

        if (differing.Count > 0)
            conflicts.Add($"{Show.Plain(name)} ({Show.Count(differing.Count)})");
        return !numeric
            ? Covariate.FromText(name, values)
            : new Covariate(name, numbers)
            {
                Problem = sources.Any(source => source?.Problem is not null)
                    ? $"Column {Show.Quote(name)} has numbers whose decimal separator is not clear. "
                        + "Give it when reading the lists."
                    : null,
            };
    }
}
