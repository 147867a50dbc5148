using MathNet.Numerics.Statistics;

namespace CaptureRecapture;

/// <summary>
/// Hides one column's known values a fold at a time, and imputes them. The draws are compared with the hidden values.
/// They are also put together into data sets in which every value is imputed, and the model is fitted to those: a
/// posterior predictive check of the total.
/// </summary>
internal sealed class CrossValidation
{
    // The range of 19 draws from the right distribution holds a twentieth draw nine times in ten.
    private const int Draws = 19;

    private readonly MultipleImputation imputation;
    private readonly int folds;

    // The data, with each row of counts split among the folds.
    private readonly CaptureData data;
    private readonly Covariate column;

    // Rows whose value is really missing go with the first fold.
    private readonly int[] foldOfRow;

    /// <param name="imputation">The model.</param>
    /// <param name="whole">The data.</param>
    /// <param name="name">The column.</param>
    /// <param name="folds">The number of folds.</param>
    public CrossValidation(MultipleImputation imputation, CaptureData whole, string name, int folds)
    {
        Covariate given = whole.GetCovariate(name);
        int[] known = Vectors.Positions(given.Length, row => !given.IsMissing(row));
        long individuals = known.Sum(whole.CountAt);
        if (folds < 2 || folds > individuals)
        {
            throw new ArgumentException(
                $"The number of folds must be from 2 to the {Show.Count(individuals)} known values of "
                    + $"{Show.Quote(name)}, but is {Show.Exact(folds)}."
            );
        }

        this.imputation = imputation;
        this.folds = folds;
        RandomStream.ForImputation(imputation.Seed, -2).Shuffle(known);
        IEnumerable<Piece> missing = Vectors
            .Positions(given.Length, given.IsMissing)
            .Select(row => new Piece(row, 0, whole.CountAt(row)));
        Piece[] pieces = [.. Deal(whole, known).Concat(missing).OrderBy(piece => piece.Row)];
        foldOfRow = Array.ConvertAll(pieces, piece => piece.Fold);
        data = whole
            .WithBasesOf(whole)
            .Split(Array.ConvertAll(pieces, piece => piece.Row), Array.ConvertAll(pieces, piece => piece.Count));
        column = data.GetCovariate(name);
    }

    /// <param name="pooled">The fit to the data as it is.</param>
    /// <param name="isCategorical">Whether the column holds categories.</param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public ImputationCheck Run(
        IPopulationFit pooled,
        bool isCategorical,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        ChainedEquations[] chains = Vectors.Generate(folds, fold => imputation.Chains(Hidden(fold), 1 + fold)!);
        string[] incomplete = [.. imputation.IncompleteColumns(data).Select(one => one.Name)];
        var errors = new ImputationErrors(data, isCategorical ? column.AsFactor() : column, Draws);
        var redrawn = new ImputationTable[Draws];
        double[] totals = new double[Draws];

        void DrawOnce(int draw)
        {
            ImputationTable OfFold(int fold)
            {
                ImputationTable all = chains[fold].Draw(draw, cancellationToken);
                ImputationTable own = all.Pick(
                    Vectors.Positions(all.Length, row => foldOfRow[all.Origins[row]] == fold)
                );
                return own with
                {
                    Drawn = Array.ConvertAll(incomplete, name => own.Drawn[chains[fold].PositionOf(name)]),
                };
            }

            ImputationTable table = ImputationTable.Stack(Vectors.Generate(folds, OfFold));
            redrawn[draw] = table with { Drawn = [table.Drawn[Array.IndexOf(incomplete, column.Name)]] };
            Covariate[] filled =
            [
                .. incomplete.Zip(table.Drawn, (name, donors) => data.GetCovariate(name).Take(donors!)),
            ];
            CaptureData completed = ChainedEquations.Completed(data, table.Origins, table.Counts, filled);
            totals[draw] = TotalOf(LongJob.Run(null, () => imputation.Model.Fit(completed, null, cancellationToken)));
        }

        Workers.For(Draws, imputation.Threads, _ => DrawOnce, progress, cancellationToken);
        foreach (ImputationTable table in redrawn)
            errors.Add(table);

        double[] shifts = [.. totals.Select(total => (total / TotalOf(pooled)) - 1).Where(double.IsFinite)];
        bool mostHaveTotals = shifts.Length > Draws / 2;
        return new ImputationCheck(column.Name)
        {
            Error = errors.Error,
            BaselineError = errors.BaselineError,
            Coverage = errors.Coverage,
            Shift = mostHaveTotals ? shifts.Average() : double.NaN,
            ShiftByChance = mostHaveTotals ? ArrayStatistics.StandardDeviation(shifts) : double.NaN,
        };
    }

    private static double TotalOf(IPopulationFit fit) =>
        fit.Status == FitStatus.Estimated ? fit.Estimate.Total : double.NaN;

    // Individuals are dealt to the folds in turn.
    private IEnumerable<Piece> Deal(CaptureData whole, int[] rows)
    {
        long dealt = 0;
        foreach (int row in rows)
        {
            long count = whole.CountAt(row);
            for (int turn = 0; turn < Math.Min(count, folds); turn++)
                yield return new Piece(row, (int)((dealt + turn) % folds), (count - turn + folds - 1) / folds);
            dealt += count;
        }
    }

    // The data without one fold's values of the column.
    private CaptureData Hidden(int fold)
    {
        Covariate hidden = column.Take(Vectors.Generate(column.Length, row => foldOfRow[row] == fold ? -1 : row));
        return data.WithColumns(Array.ConvertAll(data.Columns, one => one == column ? hidden : one));
    }

    private readonly record struct Piece(int Row, int Fold, double Count);
}
