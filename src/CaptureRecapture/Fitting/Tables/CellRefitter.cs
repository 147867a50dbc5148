namespace CaptureRecapture;

/// <summary>
/// Replicates for a model of a table, which estimates the number unobserved in each class. The unobserved of a class
/// are taken to resemble its observed in any column that the model does not use.
/// </summary>
internal abstract class CellRefitter : Refitter
{
    private readonly CellMap map;
    private readonly Targets targets;
    private readonly double[] original;
    private readonly double[] originalRows;
    private readonly double[] rows;
    private readonly double[] seen;
    private readonly double[] means;
    private readonly double[] squares;
    private readonly double[] drawn;
    private readonly double[] shares;
    private readonly double[] extra;
    private readonly double[]? emptyClassValues;
    private readonly int[][] rowsOfClass;

    /// <param name="map">The table.</param>
    /// <param name="targets">The totals wanted.</param>
    /// <param name="original">The original fit's expected count in each cell, the unobserved too.</param>
    /// <param name="cells">The buffer that <see cref="Fit"/> reads its counts from.</param>
    protected CellRefitter(CellMap map, Targets targets, double[] original, double[] cells)
    {
        this.map = map;
        this.targets = targets.Complete();
        this.original = original;
        Cells = cells;
        int tracked = targets.Count > 1 ? map.Data.RowCount : 0;
        int entries = map.Classes * targets.Count;
        originalRows = [.. Enumerable.Range(0, tracked).Select(row => (double)map.Data.CountAt(row))];
        ILookup<int, int> members = Enumerable.Range(0, tracked).ToLookup(row => map.CellOfRow[row] / map.PerClass);
        rowsOfClass = [.. Enumerable.Range(0, map.Classes).Select(index => members[index].ToArray())];
        rows = new double[tracked];
        drawn = new double[tracked];
        shares = new double[tracked];
        extra = new double[tracked];
        seen = new double[map.Classes];
        means = new double[entries];
        squares = new double[entries];
        emptyClassValues = tracked == 0 ? null : [.. Enumerable.Range(0, map.Classes).SelectMany(ValuesOfClass)];
    }

    protected double[] Cells { get; }

    /// <summary>
    /// The last fit's expected count in each cell. For the unobserved it may be +∞, or NaN if it is arbitrary.
    /// </summary>
    protected abstract double[] Expected { get; }

    /// <summary>The variance that the parameters' uncertainty gives to Σ weight·unobserved over the classes.</summary>
    protected abstract double ParameterVariance(ReadOnlySpan<double> weights);

    /// <summary>Fits <see cref="Cells"/>. False if that failed.</summary>
    protected abstract bool Fit(Replicate result);

    public Replicate FitObserved()
    {
        var result = new Replicate(targets.Count, wantsVariance: true);
        map.Tabulate(map.Data.Counts, Cells);
        originalRows.CopyTo(rows, 0);
        Summarise(result);
        return result;
    }

    public override void Refit(double[] counts, Replicate result)
    {
        map.Tabulate(counts, Cells);
        counts.AsSpan(0, rows.Length).CopyTo(rows);
        Summarise(result);
    }

    public override void Simulate(Refitter? parent, RandomStream random, Replicate result)
    {
        var source = (CellRefitter?)parent;
        ReadOnlySpan<double> expected = (source?.Expected ?? original).AsSpan(0, map.Cells);
        double total = Vectors.Sum(expected);
        random.Multinomial(random.Round(total), expected, total, Cells);
        Array.Clear(result.Missed);
        for (int index = 0; index < map.Classes; index++)
        {
            double missed = Cells[index * map.PerClass];
            Cells[index * map.PerClass] = 0;
            if (rows.Length == 0)
                result.Missed[0] += missed;
            else
                Disperse(index, missed, source?.rows ?? originalRows, random, result);
        }

        Summarise(result);
    }

    // Shares a class's simulated individuals among its rows, which gives them their other columns.
    private void Disperse(int index, double missed, double[] from, RandomStream random, Replicate result)
    {
        int[] members = rowsOfClass[index];
        for (int i = 0; i < members.Length; i++)
            shares[i] = from[members[i]];
        ReadOnlySpan<double> weights = shares.AsSpan(0, members.Length);
        double weight = Vectors.Sum(weights);
        random.Multinomial(Vectors.Sum(Cells.AsSpan(index * map.PerClass, map.PerClass)), weights, weight, drawn);
        random.Multinomial(missed, weights, weight, extra);
        for (int i = 0; i < members.Length; i++)
        {
            rows[members[i]] = drawn[i];
            targets.Add(members[i], extra[i], result.Missed);
        }

        if (weight == 0 && missed > 0)
            Vectors.AddScaled(result.Missed, missed, emptyClassValues.AsSpan(index * targets.Count));
    }

    private void Summarise(Replicate result)
    {
        bool fitted = Fit(result);
        Average();
        Span<double> weights = map.Classes <= 256 ? stackalloc double[map.Classes] : new double[map.Classes];
        for (int target = 0; target < targets.Count; target++)
        {
            double observed = 0;
            double unobserved = 0;
            double variance = 0;
            bool unbounded = false;
            for (int index = 0; index < map.Classes; index++)
            {
                double mean = means[(index * targets.Count) + target];
                double square = squares[(index * targets.Count) + target];
                double missed = Expected[index * map.PerClass];
                observed += seen[index] == 0 ? 0 : seen[index] * mean;
                weights[index] = missed == 0 ? 0 : mean;
                if (missed == 0 || square == 0)
                    continue;
                unobserved += missed * mean;
                unbounded |= double.IsPositiveInfinity(missed * mean);
                variance +=
                    (missed * square)
                    + (seen[index] == 0 ? 0 : missed * missed * (square - (mean * mean)) / seen[index]);
            }

            result.Observed[target] =
                target < targets.FirstSum && double.IsFinite(observed) ? Math.Round(observed) : observed;
            result.Total[target] =
                !fitted ? double.NaN
                : unbounded ? double.PositiveInfinity
                : observed + unobserved;
            result.Variance[target] =
                result.WantsVariance && double.IsFinite(result.Total[target])
                    ? variance + ParameterVariance(weights)
                    : double.NaN;
        }
    }

    // Each target's mean and mean square in each class.
    private void Average()
    {
        for (int index = 0, count = targets.Count; index < map.Classes; index++)
        {
            Span<double> mean = means.AsSpan(index * count, count);
            Span<double> square = squares.AsSpan(index * count, count);
            seen[index] = Vectors.Sum(Cells.AsSpan(index * map.PerClass, map.PerClass));
            mean.Clear();
            square.Clear();
            foreach (int row in rowsOfClass[index])
            {
                targets.Add(row, rows[row], mean);
                targets.Add(row, rows[row], square, power: 2);
            }

            double individuals = mean[0];
            for (int target = 0; target < count; target++)
            {
                double known = emptyClassValues?[(index * count) + target] ?? 1;
                (mean[target], square[target]) =
                    individuals > 0
                        ? (mean[target] / individuals, square[target] / individuals)
                        : (known, known * known);
            }
        }
    }

    // With nobody seen in a class, only the columns that define it are known.
    private IEnumerable<double> ValuesOfClass(int index)
    {
        int Position(Covariate column) =>
            Array.FindIndex(map.Classifiers, classifier => classifier.Name == column.Name);
        int group = targets.Groups is null ? -1 : Position(targets.Groups);
        return
        [
            1,
            .. Enumerable
                .Range(0, targets.FirstSum - 1)
                .Select(level =>
                    group < 0 ? double.NaN
                    : map.Level(index, group) == level ? 1
                    : 0
                ),
            .. targets.Sums.Select(Position).Select(f => f < 0 ? double.NaN : map.LevelValues(f)[map.Level(index, f)]),
        ];
    }
}
