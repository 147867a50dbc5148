namespace CaptureRecapture;

/// <summary>Replicates for any model of a table.</summary>
internal sealed class CellRefitter : Refitter
{
    private readonly CellMap map;
    private readonly Targets targets;
    private readonly Func<ICellEstimator> createEstimator;
    private readonly ICellEstimator estimator;
    private readonly ClassTotals totals;

    // What captures are generated from: the expected count in each cell, and the count in each row.
    private readonly double[] sourceCells;
    private readonly double[] sourceRows;
    private double[]? expected;

    // For the rows of one class: their shares, and how many of the simulated seen and missed each gets.
    private readonly double[] shares;
    private readonly double[] seenByRow;
    private readonly double[] missedByRow;

    /// <param name="map">The table.</param>
    /// <param name="targets">The totals wanted.</param>
    /// <param name="original">The original fit's expected count in each cell, the unobserved too.</param>
    /// <param name="createEstimator">Makes the model's workspace.</param>
    public CellRefitter(CellMap map, Targets targets, double[] original, Func<ICellEstimator> createEstimator)
    {
        this.map = map;
        this.targets = targets.Complete();
        this.createEstimator = createEstimator;
        estimator = createEstimator();
        totals = new ClassTotals(map, targets);
        int rows = totals.RowCounts.Length;
        sourceCells = original;
        sourceRows = Vectors.Generate(rows, row => (double)map.Data.CountAt(row));
        shares = new double[rows];
        seenByRow = new double[rows];
        missedByRow = new double[rows];
    }

    private CellRefitter(CellRefitter outer)
        : this(outer.map, outer.targets, outer.estimator.Expected, outer.createEstimator)
    {
        sourceRows = outer.totals.RowCounts;
    }

    /// <summary>Fits the data as observed, with the variances.</summary>
    public Replicate FitObserved()
    {
        var result = new Replicate(targets.Count, wantsVariance: true);
        map.Tabulate(map.Data.Counts, estimator.Counts);
        sourceRows.CopyTo(totals.RowCounts, 0);
        Fit(result);
        return result;
    }

    public override void Refit(double[] counts, Replicate result)
    {
        map.Tabulate(counts, estimator.Counts);
        counts.AsSpan(0, totals.RowCounts.Length).CopyTo(totals.RowCounts);
        Fit(result);
    }

    public override void Simulate(RandomStream random, Replicate result)
    {
        double[] cells = estimator.Counts;

        // A closed form can put the number unobserved below zero.
        expected ??= new double[map.Cells];
        for (int cell = 0; cell < expected.Length; cell++)
            expected[cell] = Math.Max(0, sourceCells[cell]);
        double population = Vectors.Sum(expected);
        random.Multinomial(random.Round(population), expected, population, cells);

        // Those who fell in an unobserved cell are hidden from the fit.
        Array.Clear(result.Missed);
        for (int index = 0; index < map.Classes; index++)
        {
            double missed = cells[map.UnobservedCell(index)];
            cells[map.UnobservedCell(index)] = 0;
            if (totals.TracksRows)
                Disperse(index, missed, random, result);
            else
                result.Missed[0] += missed;
        }

        Fit(result);
    }

    public override Refitter CreateInner() => new CellRefitter(this);

    // Shares a class's simulated individuals among its rows, which gives them their other columns.
    private void Disperse(int index, double missed, RandomStream random, Replicate result)
    {
        int[] members = totals.RowsOf(index);
        for (int i = 0; i < members.Length; i++)
            shares[i] = sourceRows[members[i]];
        ReadOnlySpan<double> weights = shares.AsSpan(0, members.Length);
        double weight = Vectors.Sum(weights);
        double seen = Vectors.Sum(estimator.Counts.AsSpan(map.UnobservedCell(index), map.PerClass));
        random.Multinomial(seen, weights, weight, seenByRow);
        random.Multinomial(missed, weights, weight, missedByRow);
        for (int i = 0; i < members.Length; i++)
        {
            totals.RowCounts[members[i]] = seenByRow[i];
            targets.Add(members[i], missedByRow[i], result.Missed);
        }

        if (weight == 0 && missed > 0)
            Vectors.AddScaled(result.Missed, missed, totals.KnownValues(index));
    }

    private void Fit(Replicate result)
    {
        bool succeeded = estimator.Fit(result);
        totals.Summarise(estimator, succeeded, result);
    }
}
