namespace CaptureRecapture;

/// <summary>
/// Turns the number unobserved in each class into each target's total. The unobserved of a class are taken to resemble
/// its observed in any column that the model does not use. A workspace.
/// </summary>
internal sealed class ClassTotals
{
    private readonly CellMap map;
    private readonly Targets targets;
    private readonly int[][] rowsOfClass;

    // One for each class.
    private readonly double[] seen;
    private readonly double[] weights;

    // One for each target in each class.
    private readonly double[] means;
    private readonly double[] meanSquares;
    private readonly double[] knownValues;

    public ClassTotals(CellMap map, Targets targets)
    {
        this.map = map;
        this.targets = targets;
        RowCounts = new double[TracksRows ? map.Data.RowCount : 0];
        ILookup<int, int> members = Enumerable
            .Range(0, RowCounts.Length)
            .ToLookup(row => map.ClassOf(map.CellOfRow[row]));
        rowsOfClass = Vectors.Generate(map.Classes, index => members[index].ToArray());
        seen = new double[map.Classes];
        weights = new double[map.Classes];
        means = new double[map.Classes * targets.Count];
        meanSquares = new double[map.Classes * targets.Count];
        knownValues = [.. Enumerable.Range(0, map.Classes).SelectMany(ValuesOfClass)];
    }

    /// <summary>Whether the rows matter. For the population alone, the cells are enough.</summary>
    public bool TracksRows => targets.Count > 1;

    /// <summary>The count in each row, which the caller fills. Empty if the rows do not matter.</summary>
    public double[] RowCounts { get; }

    public int[] RowsOf(int index) => rowsOfClass[index];

    /// <summary>Each target's value for anybody in a class: NaN for a column that does not define the class.</summary>
    public ReadOnlySpan<double> KnownValues(int index) => knownValues.AsSpan(index * targets.Count, targets.Count);

    /// <summary>The totals of the estimator's last fit.</summary>
    public void Summarise(ICellEstimator estimator, bool succeeded, Replicate result)
    {
        Average(estimator.Counts);
        for (int target = 0; target < targets.Count; target++)
        {
            (double observed, double unobserved, double variance) = Sum(target, estimator.Expected);
            bool isCount = target < targets.FirstSum;
            result.Observed[target] = isCount && double.IsFinite(observed) ? Math.Round(observed) : observed;

            double total = double.IsPositiveInfinity(unobserved) ? unobserved : observed + unobserved;
            result.Total[target] = succeeded ? total : double.NaN;

            bool needsVariance = result.WantsVariance && double.IsFinite(result.Total[target]);
            result.Variance[target] = needsVariance ? variance + estimator.ParameterVariance(weights) : double.NaN;
        }
    }

    // Adds up the classes, and leaves in `weights` what one more unobserved in each would add to the total.
    private (double Observed, double Unobserved, double Variance) Sum(int target, double[] expected)
    {
        double observed = 0;
        double unobserved = 0;
        double variance = 0;
        bool unbounded = false;
        for (int index = 0; index < map.Classes; index++)
        {
            double mean = means[(index * targets.Count) + target];
            double square = meanSquares[(index * targets.Count) + target];
            double missed = expected[map.UnobservedCell(index)];
            observed += seen[index] == 0 ? 0 : seen[index] * mean;
            weights[index] = missed == 0 && seen[index] == 0 ? 0 : mean;
            if (missed == 0 || square == 0)
                continue;
            unobserved += missed * mean;
            unbounded |= double.IsPositiveInfinity(missed * mean);

            // The number missed is Poisson, and the class's mean is estimated from those seen.
            double fromMean = seen[index] == 0 ? 0 : missed * missed * (square - (mean * mean)) / seen[index];
            variance += (missed * square) + fromMean;
        }

        // One unbounded class makes the total unbounded, even if another is arbitrary.
        return (observed, unbounded ? double.PositiveInfinity : unobserved, variance);
    }

    // Each target's mean and mean square in each class.
    private void Average(double[] cells)
    {
        int count = targets.Count;
        for (int index = 0; index < map.Classes; index++)
        {
            Span<double> mean = means.AsSpan(index * count, count);
            Span<double> square = meanSquares.AsSpan(index * count, count);
            seen[index] = Vectors.Sum(cells.AsSpan(map.UnobservedCell(index), map.PerClass));
            mean.Clear();
            square.Clear();
            foreach (int row in rowsOfClass[index])
            {
                targets.Add(row, RowCounts[row], mean);
                targets.Add(row, RowCounts[row], square, power: 2);
            }

            double individuals = mean[0];
            for (int target = 0; target < count; target++)
            {
                double known = knownValues[(index * count) + target];
                mean[target] = individuals > 0 ? mean[target] / individuals : known;
                square[target] = individuals > 0 ? square[target] / individuals : known * known;
            }
        }
    }

    // With nobody seen in a class, only the columns that define it are known.
    private IEnumerable<double> ValuesOfClass(int index)
    {
        int Position(Covariate column) =>
            Array.FindIndex(map.Classifiers, classifier => classifier.Name == column.Name);

        yield return 1;
        if (targets.Subgroups is { } subgroups)
        {
            // A class is outside a subgroup if it differs on any column that defines it, whatever the others are.
            int[] classifiers = Array.ConvertAll(subgroups.Columns, Position);
            string?[] values = Array.ConvertAll(classifiers, f =>
                f < 0 ? null : map.Factors[f].LevelNames[map.Level(index, f)]
            );
            double ifAlike = classifiers.Contains(-1) ? double.NaN : 1;
            foreach (string[] parts in subgroups.Parts)
            {
                yield return parts.Zip(values).All(pair => pair.Second is null || pair.First == pair.Second)
                    ? ifAlike
                    : 0;
            }
        }

        foreach (int classifier in targets.Sums.Select(Position))
            yield return classifier < 0 ? double.NaN : map.Levels[classifier].Numbers![map.Level(index, classifier)];
    }
}
