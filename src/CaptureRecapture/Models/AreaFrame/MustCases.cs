namespace CaptureRecapture;

/// <summary>Splits off the records that are in the data with certainty, and adds them back to the totals.</summary>
internal sealed class MustCases
{
    private readonly int[] otherRows;
    private readonly int[] positions;

    public MustCases(CaptureData data, string? column)
    {
        Data = data;
        Flags = column is null ? null : FlagColumn.Read(data.GetCovariate(column), data.Origin);
        otherRows = Flags is null ? [] : [.. Enumerable.Range(0, data.RowCount).Where(row => !Flags[row])];
        positions = Flags is null
            ? []
            : [.. Enumerable.Range(0, data.RowCount).Select(row => Array.BinarySearch(otherRows, row))];
        Others =
            Flags is null ? data
            : otherRows.Length > 0 ? data.Pick(otherRows)
            : throw new CaptureDataException(
                $"Column {Show.Quote(column!)} makes every record a must case, which leaves nothing to fit."
            );
    }

    public CaptureData Data { get; }

    public bool[]? Flags { get; }

    /// <summary>The records that the model is fitted to.</summary>
    public CaptureData Others { get; }

    /// <summary>A row's position among the others, or a negative number for a must case.</summary>
    public int Position(int row) => Flags is null ? row : positions[row];

    public Replicate Evaluate(LogitSolution solution, Targets targets)
    {
        Replicate result = solution.Evaluate(ForOthers(targets));
        AddTo(result, Totals(targets));
        return result;
    }

    public Refitter CreateRefitter(LogitSolution solution, Targets targets, CancellationToken cancellationToken)
    {
        var others = new LogitRefitter(solution, ForOthers(targets), cancellationToken);
        return Flags is null ? others : new WithMustCases(others, otherRows, Totals(targets));
    }

    private static void AddTo(Replicate result, double[] totals)
    {
        Vectors.AddScaled(result.Observed, 1, totals);
        Vectors.AddScaled(result.Total, 1, totals);
    }

    private Targets ForOthers(Targets targets) =>
        Flags is null ? targets.Complete() : targets.Complete().Pick(Others, otherRows);

    private double[] Totals(Targets targets)
    {
        var totals = new double[targets.Count];
        for (int row = 0; row < Flags?.Length; row++)
            targets.Add(row, Flags[row] ? Data.CountAt(row) : 0, totals);
        return totals;
    }

    private sealed class WithMustCases(LogitRefitter others, int[] rows, double[] totals) : Refitter
    {
        private readonly LogitRefitter others = others;
        private readonly double[] picked = new double[rows.Length];

        public override void Refit(double[] counts, Replicate result)
        {
            for (int i = 0; i < rows.Length; i++)
                picked[i] = counts[rows[i]];
            others.Refit(picked, result);
            AddTo(result, totals);
        }

        public override void Simulate(Refitter? parent, RandomStream random, Replicate result)
        {
            others.Simulate(((WithMustCases?)parent)?.others, random, result);
            AddTo(result, totals);
        }
    }
}
