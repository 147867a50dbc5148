using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// A log-linear model fitted to the counts as observed. It keeps no workspace; what is asked for later is worked out in
/// a new one.
/// </summary>
internal sealed class TableSolution
{
    // With an intercept the fitted counts add up to the observed one far more closely than this.
    private const double CountTolerance = 1e-6;

    private readonly int? threads;

    // Where later fits start: at this one, unless some coefficient has no finite value.
    private readonly double[]? start;

    public TableSolution(CellTable table, int? threads, CancellationToken cancellationToken)
    {
        Table = table;
        this.threads = threads;
        CaptureData data = table.Map.Data;
        string basis = $"Poisson {string.Join(',', table.Map.Classifiers.Select(column => column.Name).Order())}";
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
            )
            {
                Basis = basis,
                Deviance = Deviance,
            };
            return;
        }

        Fitted = fitter.Fitted;
        Deficiency = fitter.Face.Deficiency;
        start = fitter.Face.Basis.Length == table.Columns.Length ? fitter.Solver.Coefficients : null;
        double fittedCount = Enumerable
            .Range(0, table.Map.Cells)
            .Sum(cell => table.Possible[cell] > 0 ? Fitted[cell] : 0);
        FitsTheCount = Math.Abs((fittedCount / data.Observed) - 1) < CountTolerance;

        Dictionary<(int Class, ulong History), double> cells = ObservedCells();
        (double logLikelihood, double saturated) = LogLikelihoods(cells, fittedCount);
        double freedom = DegreesOfFreedom(fitter.Face);
        Deviance = new DevianceTest(freedom == 0 ? 0 : Math.Max(0, 2 * (saturated - logLikelihood)), freedom);

        // The coefficients estimated apart from the table have no bearing on the total.
        Coefficient[] ofTable = Array.ConvertAll(fitter.Face.Columns.ToArray(), column => Describe(fitter, column));
        Coefficient[] coefficients = [.. ofTable, .. table.OtherCoefficients];
        string[] runaway = LikelihoodResult.Runaway(ofTable);
        Verdict verdict = Judge(fitter, runaway);
        AnalysisWarning[] cautions = verdict.Estimate is null ? [] : [.. Cautions(runaway)];
        int parameters = fitter.Parameters + table.OtherCoefficients.Length;
        Result = new LikelihoodResult(
            verdict,
            coefficients,
            logLikelihood,
            parameters,
            data.Observed,
            [.. table.Warnings, .. LikelihoodResult.Aliased(table.Design.Names, table.Columns), .. cautions]
        )
        {
            OfHistories = OfHistories(cells, parameters),
            Covariance = () => Covariance(coefficients),
            Basis = basis,
            Deviance = Deviance,
        };
    }

    public CellTable Table { get; }

    public LikelihoodResult Result { get; }

    public double[] Fitted { get; } = [];

    public DevianceTest Deviance { get; } = DevianceTest.Unknown;

    public int Deficiency { get; }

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
            (int, ulong) key = (map.ClassOf(map.CellOfRow[row]), map.Data.Histories[row]);
            cells[key] = cells.GetValueOrDefault(key) + map.Data.CountAt(row);
        }

        return cells;
    }

    /// <summary>The fitted count of a history in a class.</summary>
    public double Mean(int index, ulong history) =>
        Fitted[Table.Map.UnobservedCell(index) + Table.Map.CellInClass(history)] * Table.Share(history);

    /// <summary>A new workspace that holds this fit.</summary>
    public TableFitter Reopen()
    {
        TableFitter fitter = Load(CancellationToken.None);
        fitter.FitAll(start);
        return fitter;
    }

    /// <summary>The totals of some targets at this fit, with their variances.</summary>
    public Replicate Evaluate(Targets targets) =>
        CreateRefitter(targets, () => Load(CancellationToken.None)).FitObserved();

    public Refitter CreateRefitter(Targets targets, CancellationToken cancellationToken) =>
        CreateRefitter(targets, () => new TableFitter(Table, threads, cancellationToken));

    private static Coefficient Describe(TableFitter fitter, int column)
    {
        double estimate = fitter.Coefficient(column);
        double[] combination = fitter.Design.Recipes.UserCoefficient(column);
        double variance = fitter.Solver.Factor.InverseForm(combination, new double[combination.Length]);
        return new Coefficient(
            fitter.Design.Names[column],
            estimate,
            double.IsFinite(estimate) ? Math.Sqrt(variance) : double.NaN
        );
    }

    private CellRefitter CreateRefitter(Targets targets, Func<TableFitter> createFitter)
    {
        TableEstimator CreateEstimator()
        {
            TableFitter fitter = createFitter();
            return new TableEstimator(fitter, _ =>
            {
                fitter.Load();
                return fitter.FitAll(start);
            });
        }

        return new CellRefitter(Table.Map, targets, Fitted, CreateEstimator);
    }

    private TableFitter Load(CancellationToken cancellationToken)
    {
        var fitter = new TableFitter(Table, threads, cancellationToken) { Tolerance = TableFitter.ExactTolerance };
        fitter.LoadObserved();
        return fitter;
    }

    // Over the histories and not the cells, so that models whose cells pool them can be compared with the others.
    private (double Fitted, double Saturated) LogLikelihoods(
        Dictionary<(int Class, ulong History), double> cells,
        double fittedCount
    )
    {
        double logLikelihood = -fittedCount;
        double saturated = -Table.Map.Data.Observed;
        foreach (((int index, ulong history), double count) in cells)
        {
            double factorial = SpecialFunctions.GammaLn(count + 1);
            logLikelihood += (count * Math.Log(Mean(index, history))) - factorial;
            saturated += (count * Math.Log(count)) - factorial;
        }

        return (logLikelihood, saturated);
    }

    // If every class has a coefficient for its size, the Poisson likelihood is that of the sizes, at their maximum,
    // times that of the histories within them.
    private Criteria? OfHistories(Dictionary<(int Class, ulong History), double> cells, int parameters)
    {
        CellMap map = Table.Map;
        var sizes = new double[map.Classes];
        foreach (((int index, _), double count) in cells)
            sizes[index] += count;

        double FittedSize(int index) =>
            Enumerable
                .Range(map.UnobservedCell(index), map.PerClass)
                .Sum(cell => Table.Possible[cell] > 0 ? Fitted[cell] : 0);
        if (
            !Table.CrossesClassifiers
            || sizes
                .Where((size, index) => Math.Abs(FittedSize(index) - size) > CountTolerance * Math.Max(1, size))
                .Any()
        )
        {
            return null;
        }
        double logLikelihood = cells.Sum(cell =>
            cell.Value * Math.Log(Mean(cell.Key.Class, cell.Key.History) / sizes[cell.Key.Class])
        );
        return new Criteria(logLikelihood, parameters - map.Classes, map.Data.Observed);
    }

    // The coefficients estimated apart from the table come last, and are independent of the rest.
    private double[,] Covariance(Coefficient[] coefficients)
    {
        TableFitter fitter = Reopen();
        double[][] combinations = Array.ConvertAll(
            fitter.Face.Columns.ToArray(),
            fitter.Design.Recipes.UserCoefficient
        );
        double[][] products = Array.ConvertAll(combinations, combination => new double[combination.Length]);
        for (int j = 0; j < products.Length; j++)
            fitter.Solver.Factor.Solve(combinations[j], products[j]);

        double Entry(int i, int j)
        {
            if (i < combinations.Length)
                return Vectors.Dot(combinations[i], products[j]);
            return i == j ? Math.Pow(coefficients[i].StandardError, 2) : 0;
        }

        return CoefficientTable.Matrix(coefficients, Entry);
    }

    // The histories that are not fitted as zero, less the coefficients that they determine.
    private double DegreesOfFreedom(FacialSet face)
    {
        double histories = Enumerable.Range(0, Table.Map.Cells).Sum(cell => face.Cells[cell] * Table.Histories(cell));
        int others = Table.OtherCoefficients.Count(coefficient => double.IsFinite(coefficient.Estimate));
        return Math.Max(0, histories - face.Basis.Length - others);
    }

    private Verdict Judge(TableFitter fitter, string[] runaway)
    {
        CellMap map = Table.Map;
        string Among(int index) => map.Classes > 1 ? $" among {map.Describe(index)}" : "";
        string terms = LikelihoodResult.Concerning(runaway);

        int unbounded = map.FirstClass(Fitted, double.IsPositiveInfinity);
        if (unbounded >= 0)
        {
            return Verdict.Unbounded(
                $"The number unobserved{Among(unbounded)} is unbounded: "
                    + $"{Table.WhyUnbounded}, and the likelihood keeps rising as it grows.{terms}"
            );
        }

        int arbitrary = map.FirstClass(Fitted, double.IsNaN);
        if (arbitrary >= 0)
        {
            return Verdict.NotEstimable(
                $"The number unobserved{Among(arbitrary)} is arbitrary: the model is not identifiable from these "
                    + $"cells, and every value fits equally well.{terms} {Table.Simpler}"
            );
        }

        if (fitter.VanishingClass >= 0)
        {
            return Verdict.Vanishing(
                $"The number unobserved{Among(fitter.VanishingClass)} tends to zero: empty cells drive it there, so "
                    + $"the maximum likelihood estimate does not exist.{terms} {Table.Simpler}"
            );
        }

        double variance = fitter.Unobserved + fitter.ParameterVariance([]);
        return Verdict.Of(
            new PopulationEstimate(map.Data.Observed, map.Data.Observed + fitter.Unobserved, Math.Sqrt(variance))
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

        if (Deviance.PValue < DevianceTest.PoorFitPValue)
            yield return Deviance.PoorFit("its deviance", Table.Richer);
    }
}
