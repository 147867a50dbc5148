using System.Collections.ObjectModel;

namespace CaptureRecapture;

/// <summary>
/// A fitted <see cref="LogLinearModel"/>. Its deviance, cells and redundancy report are there even when the total is
/// not estimable.
/// </summary>
public sealed class LogLinearFit : LikelihoodFit
{
    // Beyond these sizes the empty cells are too many to list, or to print.
    private const int MostListsListed = 20;
    private const int MostCellsShown = 1024;

    private readonly ModelTraits traits;
    private readonly Lazy<RedundancyReport> redundancy;
    private readonly Lazy<TableCell[]> cells;

    internal LogLinearFit(LogLinearModel model, TableSolution solution)
        : base(model, solution.Table.Map.Data, solution.Result)
    {
        Solution = solution;
        traits = model.Describe(Data);
        redundancy = new Lazy<RedundancyReport>(() => new RedundancyReport(Converged.Reopen()));
        cells = new Lazy<TableCell[]>(() => [.. ListCells(onlyObserved: Data.ListNames.Length > MostListsListed)]);
    }

    /// <summary>The likelihood-ratio statistic G² against the saturated table of histories.</summary>
    public double Deviance => Solution.Deviance.Value;

    /// <summary>
    /// The deviance's degrees of freedom. Cells fitted as zero, and the parameters that put them there, do not count.
    /// </summary>
    public double DegreesOfFreedom => Solution.Deviance.DegreesOfFreedom;

    /// <summary>
    /// The chi-squared p-value of the deviance, or NaN with no degrees of freedom. It is only a rough guide in a sparse
    /// table.
    /// </summary>
    public double DeviancePValue => Solution.Deviance.PValue;

    /// <summary>
    /// Each observable cell's count, fitted count and residuals. With more than 20 lists, only the cells that are not
    /// empty.
    /// </summary>
    /// <exception cref="InvalidOperationException">The solver did not converge.</exception>
    public IReadOnlyList<TableCell> Cells => cells.Value.AsReadOnly();

    /// <summary>
    /// Whether the maximum exists and the coefficients are identifiable, and what can be estimated if not.
    /// </summary>
    /// <exception cref="InvalidOperationException">The solver did not converge.</exception>
    public RedundancyReport Redundancy => redundancy.Value;

    internal TableSolution Solution { get; }

    /// <summary>Whether output should pass over the empty cells.</summary>
    internal bool HasManyCells => Solution.Table.Map.Classes * Math.Pow(2, Data.ListNames.Length) > MostCellsShown;

    private TableSolution Converged =>
        Status == FitStatus.NotConverged ? throw new InvalidOperationException(Reason) : Solution;

    /// <inheritdoc/>
    public override ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null)
    {
        return method == IntervalMethod.Profile || (method is null && Solution.FitsTheCount)
            ? Profile().Interval(Require.Level(level))
            : Estimate.Interval(level, method);
    }

    internal ProfileLikelihood Profile()
    {
        // A fit with no estimate throws its own reason here.
        PopulationEstimate estimate = Estimate;
        if (!Solution.FitsTheCount)
        {
            throw new NotSupportedException(
                "The profile likelihood needs a model with an intercept. Use the log-normal interval."
            );
        }
        return new ProfileLikelihood(Solution.Reopen(), estimate);
    }

    internal IEnumerable<TableCell> ListCells(bool onlyObserved)
    {
        CellMap map = Converged.Table.Map;
        Dictionary<(int Class, ulong History), double> counts = Solution.ObservedCells();
        IReadOnlyDictionary<string, string>[] classes = Vectors.Generate(map.Classes, index => ValuesOf(map, index));
        IEnumerable<(int Class, ulong History)> keys = onlyObserved ? counts.Keys.Order() : PossibleCells();
        return keys.Select(key => new TableCell(
            Data.HistoryText(key.History),
            classes[key.Class],
            counts.GetValueOrDefault(key),
            Solution.Mean(key.Class, key.History)
        ));
    }

    internal override FitParts Describe() =>
        new(Verdict, traits)
        {
            Likelihood = this,
            Modelled = Solution.Table.Modelled,
            Notes = () => Solution.Deficiency > 0 ? [Redundancy.ToString()] : [],
            Evaluate = targets => Solution.Evaluate(targets).Estimates(targets),
            CreateRefitter = Solution.CreateRefitter,
        };

    private static ReadOnlyDictionary<string, string> ValuesOf(CellMap map, int index)
    {
        Dictionary<string, string> values = [];
        foreach ((int f, Covariate factor) in map.Factors.Index())
            values.Add(factor.Name, factor.LevelNames[map.Level(index, f)]);
        return values.AsReadOnly();
    }

    private IEnumerable<(int Class, ulong History)> PossibleCells()
    {
        CellMap map = Solution.Table.Map;
        for (int index = 0; index < map.Classes; index++)
        {
            for (ulong history = 1; history < 1UL << Data.ListNames.Length; history++)
            {
                if (Solution.Table.Possible[map.UnobservedCell(index) + map.CellInClass(history)] > 0)
                    yield return (index, history);
            }
        }
    }
}
