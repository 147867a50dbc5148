namespace CaptureRecapture;

/// <summary>Compares the draws for a column's hidden values with the values themselves, over the individuals.</summary>
/// <param name="data">The rows.</param>
/// <param name="column">The true values, as a factor if they are categories.</param>
/// <param name="draws">The number of draws for each individual.</param>
internal sealed class ImputationErrors(CaptureData data, Covariate column, int draws)
{
    private readonly int[] known = Vectors.Positions(column.Length, row => !column.IsMissing(row));

    // For each row of numbers: the sum of its draws, and how many fell below and above the truth.
    private readonly double[] sums = new double[column.Length];
    private readonly double[] below = new double[column.Length];
    private readonly double[] above = new double[column.Length];

    // For each row of a factor, how many draws had each level.
    private readonly double[][] votes = Vectors.Generate(column.Length, _ => new double[column.LevelNames.Length]);

    public double Error
    {
        get
        {
            if (column.IsNumeric)
                return RootMeanSquare(row => sums[row] / (draws * data.CountAt(row)));
            return ShareWrong(row => Array.IndexOf(votes[row], votes[row].Max()));
        }
    }

    public double BaselineError
    {
        get
        {
            if (column.IsNumeric)
            {
                double mean = Mean(column.ValueAt);
                return RootMeanSquare(_ => mean);
            }
            int commonest = known.GroupBy(row => column.Codes![row]).MaxBy(rows => rows.Sum(data.CountAt))!.Key;
            return ShareWrong(_ => commonest);
        }
    }

    /// <summary>The chance that the range of one individual's draws holds the truth.</summary>
    public double Coverage =>
        column.IsNumeric ? Mean(row => 1 - ChanceOfAll(row, below[row]) - ChanceOfAll(row, above[row])) : double.NaN;

    /// <summary>Takes one draw for everybody, from a table whose only column is the donors.</summary>
    public void Add(ImputationTable table)
    {
        foreach ((int i, int row) in table.Origins.Index())
        {
            double value = column.ValueAt(table.Drawn[0]![i]);
            if (!column.IsNumeric)
                votes[row][(int)value] += table.Counts[i];
            sums[row] += table.Counts[i] * value;
            below[row] += value < column.ValueAt(row) ? table.Counts[i] : 0;
            above[row] += value > column.ValueAt(row) ? table.Counts[i] : 0;
        }
    }

    // The chance that one individual's draws, taken at random from its row's, are all among so many.
    private double ChanceOfAll(int row, double some)
    {
        double all = draws * (double)data.CountAt(row);
        return Enumerable.Range(0, draws).Aggregate(1.0, (chance, i) => chance * Math.Max(0, some - i) / (all - i));
    }

    private double RootMeanSquare(Func<int, double> guess) =>
        Math.Sqrt(Mean(row => Math.Pow(column.ValueAt(row) - guess(row), 2)));

    private double ShareWrong(Func<int, int> guess) => Mean(row => column.Codes![row] == guess(row) ? 0 : 1);

    private double Mean(Func<int, double> value) =>
        known.Sum(row => data.CountAt(row) * value(row)) / known.Sum(data.CountAt);
}
