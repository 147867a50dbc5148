using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// A log-linear model fitted to the counts as observed. It keeps no workspace; what is asked for later is worked out in
/// a new one.
/// </summary>
internal sealed class TableSolution
{
    private readonly int? threads;
    private readonly double[]? start;

    public TableSolution(CellTable table, int? threads, CancellationToken cancellationToken)
    {
        Table = table;
        this.threads = threads;
        CaptureData data = table.Map.Data;
        TableFitter fitter = Load(cancellationToken);
        if (!fitter.FitAll(null))
        {
            Result = new LikelihoodResult(
                Verdict.NotConverged,
                [],
                double.NaN,
                table.Columns.Length,
                data.Observed,
                table.Warnings
            );
            return;
        }

        Fitted = fitter.Fitted;
        Deficiency = fitter.Face.Deficiency;
        start = fitter.Face.Basis.Length == table.Columns.Length ? fitter.Solver.Coefficients : null;
        double fittedCount = Enumerable
            .Range(0, table.Map.Cells)
            .Sum(cell => table.Possible[cell] > 0 ? Fitted[cell] : 0);
        double saturated = -data.Observed;
        double logLikelihood = -fittedCount;
        foreach (((int index, ulong history), double count) in ObservedCells())
        {
            double factorial = SpecialFunctions.GammaLn(count + 1);
            logLikelihood += (count * Math.Log(Mean(index, history))) - factorial;
            saturated += (count * Math.Log(count)) - factorial;
        }

        int others = table.OtherCoefficients.Length;
        FitsTheCount = Math.Abs((fittedCount / data.Observed) - 1) < 1e-6;
        DegreesOfFreedom = Math.Max(
            0,
            Enumerable.Range(0, table.Map.Cells).Sum(cell => fitter.Face.Cells[cell] * table.Histories(cell))
                - fitter.Face.Basis.Length
                - others
        );
        Deviance = DegreesOfFreedom == 0 ? 0 : Math.Max(0, 2 * (saturated - logLikelihood));
        Coefficient[] coefficients =
        [
            .. fitter.Face.Columns.ToArray().Select(column => Describe(fitter, column)),
            .. table.OtherCoefficients,
        ];
        string[] runaway = LikelihoodResult.Runaway(coefficients);
        Verdict verdict = Judge(fitter, runaway);
        Result = new LikelihoodResult(
            verdict,
            coefficients,
            logLikelihood,
            fitter.Parameters + others,
            data.Observed,
            [
                .. table.Warnings,
                .. LikelihoodResult.Aliased(table.Design.Names, table.Columns),
                .. verdict.Estimate is null ? [] : Cautions(runaway),
            ]
        );
    }

    public CellTable Table { get; }

    public LikelihoodResult Result { get; }

    public double[] Fitted { get; } = [];

    public double Deviance { get; } = double.NaN;

    public double DegreesOfFreedom { get; } = double.NaN;

    public int Deficiency { get; }

    public double PValue =>
        DegreesOfFreedom > 0 ? SpecialFunctions.GammaUpperRegularized(DegreesOfFreedom / 2, Deviance / 2) : double.NaN;

    /// <summary>
    /// Whether the fitted counts add up to the observed one, as they do with an intercept. The profile likelihood
    /// relies on it.
    /// </summary>
    public bool FitsTheCount { get; }

    /// <summary>The count of each history in each class that has any.</summary>
    public Dictionary<(int Class, ulong History), double> ObservedCells()
    {
        CellMap map = Table.Map;
        var cells = new Dictionary<(int, ulong), double>();
        for (int row = 0; row < map.Data.RowCount; row++)
        {
            (int, ulong) key = (map.CellOfRow[row] / map.PerClass, map.Data.Histories[row]);
            cells[key] = cells.GetValueOrDefault(key) + map.Data.CountAt(row);
        }

        return cells;
    }

    public double Mean(int index, ulong history) =>
        Fitted[(index * Table.Map.PerClass) + Table.Map.CellInClass(history)] * Table.Share(history);

    /// <summary>A new workspace that holds this fit.</summary>
    public TableFitter Reopen()
    {
        TableFitter fitter = Load(CancellationToken.None);
        fitter.FitAll(start);
        return fitter;
    }

    public TableRefitter CreateRefitter(Targets targets, bool exact, CancellationToken cancellationToken)
    {
        TableFitter fitter = exact ? Load(cancellationToken) : new TableFitter(Table, threads, cancellationToken);
        return new TableRefitter(fitter, targets, Fitted, _ => fitter.FitAll(start));
    }

    private static Coefficient Describe(TableFitter fitter, int column)
    {
        double estimate = fitter.Coefficient(column);
        double scale = fitter.Design.Scale(column);
        double[] unit = new double[fitter.Design.Size];
        unit[column] = 1;
        double error = double.IsFinite(estimate)
            ? Math.Sqrt(fitter.Solver.Factor.InverseForm(unit, new double[unit.Length]))
            : double.NaN;
        return new Coefficient(fitter.Design.Names[column], estimate / scale, error / scale);
    }

    private TableFitter Load(CancellationToken cancellationToken)
    {
        var fitter = new TableFitter(Table, threads, cancellationToken) { Tolerance = 1e-13 };
        fitter.LoadObserved();
        return fitter;
    }

    private Verdict Judge(TableFitter fitter, string[] runaway)
    {
        CellMap map = Table.Map;
        int Find(Predicate<double> test) =>
            Enumerable.Range(0, map.Classes).FirstOrDefault(index => test(Fitted[index * map.PerClass]), -1);
        string Among(int index) => map.Classes > 1 ? $" among {map.Describe(index)}" : "";
        string terms = LikelihoodResult.Concerning(runaway);

        if (Find(double.IsPositiveInfinity) is >= 0 and var unbounded)
        {
            string why =
                Table is RemovalTable
                    ? "the first captures do not fall off over the occasions"
                    : "the overlaps that this model would estimate it from are empty";
            return Verdict.Unbounded(
                $"The number unobserved{Among(unbounded)} is unbounded: "
                    + $"{why}, and the likelihood keeps rising as it grows.{terms}"
            );
        }

        if (Find(double.IsNaN) is >= 0 and var arbitrary)
        {
            return Verdict.NotEstimable(
                $"The number unobserved{Among(arbitrary)} is arbitrary: the model is not identifiable from these "
                    + $"cells, and every value fits equally well.{terms} Use fewer terms."
            );
        }
        if (fitter.VanishingClass >= 0)
        {
            return Verdict.NotEstimable(
                $"The number unobserved{Among(fitter.VanishingClass)} tends to zero: empty cells drive it there, so "
                    + $"the maximum likelihood estimate does not exist.{terms} Use fewer terms, or merge lists."
            ) with
            {
                Vanishes = true,
            };
        }

        return Verdict.Of(
            new PopulationEstimate(
                map.Data.Observed,
                map.Data.Observed + fitter.Unobserved,
                Math.Sqrt(fitter.Unobserved + fitter.ParameterVariance([]))
            )
        );
    }

    private IEnumerable<AnalysisWarning> Cautions(string[] runaway)
    {
        if (runaway.Length > 0)
        {
            yield return new AnalysisWarning(
                "boundary",
                $"Empty cells leave {Show.List(runaway)} with no finite value, so some cells are fitted as exactly "
                    + "zero. The total is still estimable.",
                "The standard error treats those cells as impossible; a bootstrap of a search does not."
            );
        }

        if (PValue < 0.01)
        {
            yield return new AnalysisWarning(
                "poor-fit",
                $"The model fits badly: its deviance is {Show.Number(Deviance, "0.0")} on "
                    + $"{Show.Count(DegreesOfFreedom)} df (p = {Show.Number(PValue, "g2")}).",
                "The estimate may be far off, and its interval does not show that. "
                    + "Allow more dependence between the lists, or add covariates."
            );
        }
    }
}
