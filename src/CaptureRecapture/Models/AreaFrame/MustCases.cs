namespace CaptureRecapture;

/// <summary>Splits off the records that are in the data with certainty, and adds them back to the totals.</summary>
internal sealed class MustCases
{
    private readonly int[] otherRows = [];
    private readonly int[] positions = [];
    private readonly Func<int, bool> counts;

    /// <param name="data">All the records.</param>
    /// <param name="flags">Which are must cases, or null.</param>
    /// <param name="column">Where the flags came from, for a message.</param>
    /// <param name="counts">Whether a must case is in the totals; by default, all are.</param>
    public MustCases(CaptureData data, bool[]? flags, string? column, Func<int, bool>? counts = null)
    {
        this.counts = counts ?? (_ => true);
        Data = data;
        Flags = flags;
        Others = data;
        if (flags is null)
            return;
        otherRows = Vectors.Positions(data.RowCount, row => !flags[row]);
        if (otherRows.Length == 0)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(column!)} makes every record a must case, which leaves nothing to fit."
            );
        }
        positions = Vectors.Generate(data.RowCount, row => Array.BinarySearch(otherRows, row));
        Others = data.Pick(otherRows);
    }

    public CaptureData Data { get; }

    public bool[]? Flags { get; }

    /// <summary>The records that the model is fitted to.</summary>
    public CaptureData Others { get; }

    /// <summary>A row's position among the others, or a negative number for a must case.</summary>
    public int Position(int row) => Flags is null ? row : positions[row];

    public string[] Notes() =>
        Flags is null ? [] : [$"Must cases: {Show.Count(Data.Observed - Others.Observed)}, each counted once"];

    public Replicate Evaluate(LogitSolution solution, Targets targets)
    {
        Replicate result = solution.Evaluate(ForOthers(targets));
        AddTo(result, Totals(targets));
        return result;
    }

    /// <param name="targets">The totals, over all the records.</param>
    /// <param name="create">Makes the others' refitter, given their targets.</param>
    public Refitter CreateRefitter(Targets targets, Func<Targets, Refitter> create)
    {
        Refitter others = create(ForOthers(targets));
        return Flags is null ? others : new WithMustCases(others, otherRows, Totals(targets));
    }

    private static void AddTo(Replicate result, double[] totals)
    {
        Vectors.AddScaled(result.Observed, 1, totals);
        Vectors.AddScaled(result.Total, 1, totals);
    }

    private Targets ForOthers(Targets targets) =>
        Flags is null ? targets.Complete() : targets.Complete().Pick(Others, otherRows);

    // What the must cases add to each target.
    private double[] Totals(Targets targets)
    {
        var totals = new double[targets.Count];
        if (Flags is null)
            return totals;
        foreach (int row in Vectors.Positions(Flags.Length, row => Flags[row] && counts(row)))
            targets.Add(row, Data.CountAt(row), totals);
        return totals;
    }

    private sealed class WithMustCases(Refitter others, int[] rows, double[] totals) : Refitter
    {
        private readonly double[] picked = new double[rows.Length];

        public override void Refit(double[] counts, Replicate result)
        {
            for (int i = 0; i < rows.Length; i++)
                picked[i] = counts[rows[i]];
            others.Refit(picked, result);
            AddTo(result, totals);
        }

        public override void Simulate(RandomStream random, Replicate result)
        {
            others.Simulate(random, result);
            AddTo(result, totals);
        }

        public override Refitter CreateInner() => new WithMustCases(others.CreateInner(), rows, totals);
    }
}
