namespace CaptureRecapture;

/// <summary>
/// A fitted <see cref="LogLinearModel"/>. Its deviance, cells and redundancy report are there even when the total is
/// not estimable.
/// </summary>
public sealed class LogLinearFit : LikelihoodFit
{
    private readonly Lazy<RedundancyReport> redundancy;
    private readonly Lazy<TableCell[]> cells;

    internal LogLinearFit(LogLinearModel model, TableSolution solution)
        : base(model, solution.Table.Map.Data, solution.Result)
    {
        Solution = solution;
        redundancy = new Lazy<RedundancyReport>(() => new RedundancyReport(Converged.Reopen()));
        cells = new Lazy<TableCell[]>(() => [.. ListCells(Data.ListNames.Length > 20)]);
    }

    /// <summary>The likelihood-ratio statistic G² against the saturated table of histories.</summary>
    public double Deviance => Solution.Deviance;

    /// <summary>
    /// The deviance's degrees of freedom. Cells fitted as zero, and the parameters that put them there, do not count.
    /// </summary>
    public double DegreesOfFreedom => Solution.DegreesOfFreedom;

    /// <summary>
    /// The chi-squared p-value of the deviance, or NaN with no degrees of freedom. It is only a rough guide in a sparse
    /// table.
    /// </summary>
    public double DeviancePValue => Solution.PValue;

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
    internal bool HasManyCells => Solution.Table.Map.Classes * Math.Pow(2, Data.ListNames.Length) > 1024;

    internal override string? WhyNoSimulation => null;

    internal override string Basis =>
        $"Poisson {string.Join(',', Solution.Table.Map.Classifiers.Select(column => column.Name).Order())}";

    internal override IEnumerable<string> Assumptions =>
        [
            "The lists depend on each other, and on the covariates, only through the terms in the model.",
            "The pattern among those seen extends to those on no list. The data cannot test this: "
                + "an interaction of all the lists would change the total and leave the fit as it is.",
        ];

    private TableSolution Converged =>
        Status == FitStatus.NotConverged ? throw new InvalidOperationException(Reason) : Solution;

    /// <inheritdoc/>
    public override ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null) =>
        (method ?? (Solution.FitsTheCount ? IntervalMethod.Profile : IntervalMethod.LogWald)) is var chosen
        && chosen == IntervalMethod.Profile
            ? Profile().Interval(ConfidenceInterval.CheckLevel(level))
            : Estimate.Interval(level, chosen);

    internal ProfileLikelihood Profile() =>
        Estimate is var estimate && Solution.FitsTheCount
            ? new ProfileLikelihood(Solution.Reopen(), estimate)
            : throw new NotSupportedException(
                "The profile likelihood needs a model with an intercept. Use the log-wald interval."
            );

    internal IEnumerable<TableCell> ListCells(bool onlyObserved)
    {
        CellTable table = Converged.Table;
        CellMap map = table.Map;
        Dictionary<(int Class, ulong History), double> counts = Solution.ObservedCells();
        IReadOnlyDictionary<string, string>[] classes =
        [
            .. Enumerable
                .Range(0, map.Classes)
                .Select(index =>
                    map.Factors.Index()
                        .ToDictionary(
                            factor => factor.Item.Name,
                            factor => factor.Item.LevelNames[map.Level(index, factor.Index)]
                        )
                        .AsReadOnly()
                ),
        ];
        IEnumerable<(int Class, ulong History)> keys = onlyObserved
            ? counts.Keys.Order()
            : Enumerable
                .Range(0, map.Classes)
                .SelectMany(index =>
                    Enumerable.Range(1, (1 << Data.ListNames.Length) - 1).Select(history => (index, (ulong)history))
                )
                .Where(key => table.Possible[(key.index * map.PerClass) + map.CellInClass(key.Item2)] > 0);
        return keys.Select(key => new TableCell(
            Data.HistoryText(key.History),
            classes[key.Class],
            counts.GetValueOrDefault(key),
            Solution.Mean(key.Class, key.History)
        ));
    }

    internal override string Criteria() =>
        $"Deviance: {Show.Number(Deviance, "0.00")} on {Show.Count(DegreesOfFreedom)} "
        + $"df{(DegreesOfFreedom > 0 ? $" (p = {Show.Number(DeviancePValue, "g3")})" : "")}\n{base.Criteria()}";

    internal override IEnumerable<string> Notes() => Solution.Deficiency > 0 ? [Redundancy.ToString()] : [];

    internal override Refitter CreateRefitter(Targets targets, CancellationToken cancellationToken) =>
        Solution.CreateRefitter(targets, exact: false, cancellationToken);

    internal override PopulationEstimate[] Evaluate(Targets targets) =>
        Solution.CreateRefitter(targets, exact: true, CancellationToken.None).FitObserved().Estimates(targets);
}
