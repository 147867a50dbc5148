namespace CaptureRecapture;

/// <summary>How well the imputation model recovers one column's known values when they are hidden from it.</summary>
public sealed class ImputationCheck
{
    // The range of 19 draws from the right distribution holds a twentieth draw nine times in ten.
    private const int Draws = 19;

    private ImputationCheck(string column, double error, double baselineError, double coverage)
    {
        Column = column;
        Error = error;
        BaselineError = baselineError;
        Coverage = coverage;
    }

    /// <summary>The column's name.</summary>
    public string Column { get; }

    /// <summary>
    /// For numbers, the root mean squared error of the draws' mean. For a factor, the share of rows whose commonest
    /// draw is wrong.
    /// </summary>
    public double Error { get; }

    /// <summary>
    /// The same for a guess that ignores the predictors: the mean, or the commonest level. An error near this says that
    /// they tell little.
    /// </summary>
    public double BaselineError { get; }

    /// <summary>
    /// For numbers, the share of true values within the range of their draws, which should be near 0.9 (more, with many
    /// ties). NaN for a factor.
    /// </summary>
    public double Coverage { get; }

    /// <summary>The check in a sentence.</summary>
    public override string ToString()
    {
        string errors =
            $"{Show.Plain(Column)}: error {Show.Number(Error, "G3")}, against {Show.Number(BaselineError, "G3")} "
            + "with no predictors";
        if (double.IsNaN(Coverage))
            return errors;
        return $"{errors}; the 90% ranges hold {Show.Percent(Math.Round(Coverage, 3))} of the true values";
    }

    internal static ImputationCheck Of(
        ChainedEquations chains,
        Covariate column,
        int folds,
        int seed,
        int? threads,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        int[] known = Vectors.Positions(column.Length, row => !column.IsMissing(row));
        if (folds < 2 || folds > known.Length)
        {
            throw new ArgumentException(
                $"The number of folds must be from 2 to the {Show.Count(known.Length)} known values of "
                    + $"{Show.Quote(column.Name)}, but is {Show.Exact(folds)}."
            );
        }

        // The draws use the streams from 0 up, so the shuffle takes one of its own.
        new RandomStream(seed, -1).Shuffle(known);
        double[][] draws = Array.ConvertAll(known, _ => new double[Draws]);

        void DrawOnce(int task)
        {
            int[] fold = Vectors.Positions(known.Length, i => i % folds == task / Draws);
            Covariate hidden = Hide(column, Vectors.Pick(known, fold));
            Covariate[] drawn = chains.Draw(new RandomStream(seed, task), cancellationToken, hidden);
            Covariate filled = drawn.Single(other => other.Name == column.Name);
            foreach (int i in fold)
                draws[i][task % Draws] = filled.ValueAt(known[i]);
        }

        Workers.For(folds * Draws, threads, _ => DrawOnce, progress, cancellationToken);
        double[] truth = Array.ConvertAll(known, column.ValueAt);
        return column.IsNumeric ? OfNumbers(column.Name, truth, draws) : OfLevels(column.Name, truth, draws);
    }

    // The column with some rows made missing. It keeps all its levels, so that the codes stay the same.
    private static Covariate Hide(Covariate column, int[] rows)
    {
        double[]? numbers = column.Numbers?.ToArray();
        int[]? codes = column.Codes?.ToArray();
        foreach (int row in rows)
        {
            numbers?[row] = double.NaN;
            codes?[row] = -1;
        }

        return numbers is null
            ? new Covariate(column.Name, codes!, column.LevelNames)
            : new Covariate(column.Name, numbers);
    }

    private static ImputationCheck OfNumbers(string name, double[] truth, double[][] draws)
    {
        double Loss(Func<int, double> guess) =>
            Math.Sqrt(truth.Select((value, i) => Math.Pow(value - guess(i), 2)).Average());

        double mean = truth.Average();
        double coverage = truth
            .Select((value, i) => draws[i].Min() <= value && value <= draws[i].Max() ? 1.0 : 0)
            .Average();
        return new ImputationCheck(name, Loss(i => draws[i].Average()), Loss(_ => mean), coverage);
    }

    private static ImputationCheck OfLevels(string name, double[] truth, double[][] draws)
    {
        static double Commonest(double[] values) => values.CountBy(value => value).MaxBy(pair => pair.Value).Key;
        double Loss(Func<int, double> guess) => truth.Select((value, i) => value == guess(i) ? 0.0 : 1).Average();

        double commonest = Commonest(truth);
        return new ImputationCheck(name, Loss(i => Commonest(draws[i])), Loss(_ => commonest), double.NaN);
    }
}
