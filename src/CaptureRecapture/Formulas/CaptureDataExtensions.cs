namespace CaptureRecapture;

/// <summary>
/// Filters and new columns, written in the formula language. Each gives new data, and leaves the old as it is.
/// </summary>
public static class CaptureDataExtensions
{
    /// <summary>
    /// Keeps the rows where a condition holds. Those where a missing value leaves it open are left out, with a warning.
    /// If the data was read from a row for each capture, and the condition reads the occasion or a column that varies
    /// within individuals, it chooses among those rows.
    /// </summary>
    /// <param name="data">The captures.</param>
    /// <param name="condition">Such as <c>year == 2019 &amp; region != "East"</c>.</param>
    /// <exception cref="FormulaException">The condition is malformed, or does not fit the data.</exception>
    /// <exception cref="CaptureDataException">No row is left.</exception>
    public static CaptureData Where(this CaptureData data, string condition)
    {
        ArgumentNullException.ThrowIfNull(data);
        Formula formula = Formula.ParseExpression(condition);
        CaptureData rows = RowsFor(data, formula);
        Scope scope = Scope.OfColumns(rows);
        double[] truths = Truths(scope, formula);
        int[] kept = Vectors.Positions(truths.Length, row => truths[row] == 1);
        if (kept.Length == 0)
        {
            throw new CaptureDataException(
                (
                    $"No row of {data.Origin.Source} has {Show.Quote(condition)}. "
                    + $"{string.Join(' ', scope.Warnings)}"
                ).TrimEnd()
            );
        }

        string note =
            $"Kept: {Show.Count(kept.Length)} of {Show.Count(rows.RowCount, "row")}, where "
            + $"{Show.Plain(condition.Trim())}";
        AnalysisWarning[] warnings = [.. scope.Warnings, .. Undecided(rows, truths, condition)];
        if (rows != data)
        {
            CaptureData gathered = data.Captures!.Gather(rows.Pick(kept), warnings, note);
            return data.Captures.LostCaptures(data, gathered, formula.Names.Select(name => name.Name)) is { } lost
                ? data.Captures.Gather(rows.Pick(kept), [.. warnings, lost], note)
                : gathered;
        }

        CaptureData KeepUnseen(CaptureData unseen)
        {
            double[] holds = Truths(Scope.OfColumns(unseen), formula);
            return unseen.Pick(Vectors.Positions(holds.Length, row => holds[row] == 1));
        }

        return data.Pick(kept).Changed(data.LeftOut.Map(KeepUnseen), warnings, note);
    }

    /// <summary>
    /// Adds a column. It is missing where what it is made from is missing, and a truth is 1 or 0. Under imputation it
    /// stays in step with any of those columns that the model also reads.
    /// </summary>
    /// <param name="data">The captures.</param>
    /// <param name="name">The new column's name.</param>
    /// <param name="expression">Such as <c>cut(age, c(-Inf, 35, 60, Inf))</c>.</param>
    /// <exception cref="FormulaException">The expression is malformed, or does not fit the data.</exception>
    /// <exception cref="CaptureDataException">The name is taken.</exception>
    public static CaptureData Define(this CaptureData data, string name, string expression)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        string[] taken =
        [
            .. data.ColumnNames,
            .. data.ListNames,
            .. data.ListCovariates.Select(covariate => covariate.Name),
        ];
        if (taken.Any(other => Names.Match(other, name)))
            throw new CaptureDataException($"There is already a column named {Show.Quote(name)}. Choose another name.");

        Formula formula = Formula.ParseExpression(expression);
        CaptureData rows = RowsFor(data, formula);
        Scope scope = Scope.OfColumns(rows);
        Covariate column = Column(scope, formula, name);
        string note = $"Defined: {Show.Plain(name)} = {Show.Plain(expression.Trim())}";
        if (rows != data)
            return data.Captures!.Gather(rows.WithColumns([.. rows.Columns, column]), [.. scope.Warnings], note);

        IEnumerable<string> sources = formula
            .Resolve(data.ColumnNames)
            .SelectMany(j => data.RootsOf(data.Columns[j].Name));
        var definition = new Definition(name, expression, [.. sources.Distinct()], other =>
            Column(Scope.OfColumns(other.WithBasesOf(data)), formula, name)
        );
        LeftOutRows leftOut = data.LeftOut.Map(unseen =>
            unseen.WithColumns([.. unseen.Columns, definition.Compute(unseen)])
        );
        return data.Defining(definition, column).Changed(leftOut, [.. scope.Warnings], note);
    }

    // The data itself; or its captures, one to a row, if the formula reads what differs among them.
    private static CaptureData RowsFor(CaptureData data, Formula formula) =>
        data.Captures is { } captures && formula.Names.Any(name => captures.Varies(data, name.Name))
            ? captures.Spread(data)
            : data;

    private static double[] Truths(Scope scope, Formula formula)
    {
        Variable truth = new Operators(scope, formula).Truth(formula.Variables[0]);
        return Vectors.Generate(scope.Rows, row => truth.At(0, row));
    }

    private static Covariate Column(Scope scope, Formula formula, string name)
    {
        Variable variable = scope.Single(formula, formula.Variables[0]);
        Covariate values = variable.Factor ?? variable.Column ?? new Covariate(name, variable.Numbers![0]);
        return values.Named(name).Take(Vectors.Generate(scope.Rows, row => variable.ByRow ? row : 0));
    }

    private static IEnumerable<AnalysisWarning> Undecided(CaptureData rows, double[] truths, string condition)
    {
        int[] open = Vectors.Positions(truths.Length, row => double.IsNaN(truths[row]));
        if (open.Length == 0)
            yield break;
        yield return new AnalysisWarning(
            "filter-missing",
            $"Left out {Show.Count(open.Length, "row")} for which a missing value leaves {Show.Quote(condition)} "
                + $"undecided; the first is {rows.Origin.Where(open[0])}.",
            "If some of them belong, the total is too low. To count them in, impute that column and stratify by it; "
                + "to leave them out on purpose, add a test with is.na()."
        );
    }
}
