namespace CaptureRecapture;

/// <summary>
/// The names that a model offers to formulas, and the evaluation of variables over them. Each is computed once.
/// </summary>
/// <param name="rows">The number of rows.</param>
/// <param name="layers">The number of linear predictors in a row.</param>
/// <param name="where">Describes a row for a message.</param>
internal sealed class Scope(int rows, int layers, Func<int, string> where)
{
    // Squares of the values are summed over rows, and must not overflow.
    private const double LargestValue = 1e100;

    private readonly List<string> names = [];
    private readonly List<Func<Variable>> sources = [];
    private readonly Dictionary<Expression, Variable> evaluated = new(
        EqualityComparer<Expression>.Create(
            (a, b) => a!.Text == b!.Text && a.GetType() == b.GetType(),
            e => e.Text.GetHashCode(StringComparison.Ordinal)
        )
    );

    public int Rows => rows;

    public int Layers => layers;

    public List<AnalysisWarning> Warnings { get; } = [];

    /// <summary>Offers a name. Of two equal names the first counts.</summary>
    public void Add(string name, Func<Variable> source)
    {
        names.Add(name);
        sources.Add(source);
    }

    /// <summary>Offers a data set's covariates. Each is checked for missing values only if a formula uses it.</summary>
    public void AddCovariates(CaptureData data)
    {
        foreach (Covariate column in data.Columns)
            Add(column.Name, () => Variable.OfRows(data.Complete(column.Name)));
    }

    /// <summary>Evaluates a variable that is to go into a design.</summary>
    public Variable Term(Formula formula, Expression expression)
    {
        Variable variable = Evaluate(formula, expression);
        if (variable is { Factor: { } factor, ByRow: true } && expression is NameExpression)
            RefuseMistypedNumbers(formula, expression, factor);
        return variable;
    }

    public Variable Numeric(Formula formula, Expression expression)
    {
        Variable variable = Evaluate(formula, expression);
        if (variable.Factor is not { } factor)
            return variable;
        string example =
            variable.ByRow && factor.FirstNonNumber() is >= 0 and var row
                ? $" ({Show.Quote(factor.TextAt(row)!)} in {where(row)})"
                : "";
        throw formula.Error(
            expression,
            $"{Show.Quote(expression.Text)} holds text{example}, so it cannot be used in arithmetic."
        );
    }

    private static Func<double, double, double> Operation(char symbol) =>
        symbol switch
        {
            '+' => (a, b) => a + b,
            '-' => (a, b) => a - b,
            '*' => (a, b) => a * b,
            '/' => (a, b) => a / b,
            _ => Math.Pow,
        };

    private static Variable AsFactor(Formula formula, CallExpression call, Variable inner)
    {
        if (inner.Factor is not null)
            return inner;
        return inner.ByRow == inner.ByLayer
            ? throw formula.Error(call, "factor() needs a variable that varies by record or by list, but not by both.")
            : inner with
            {
                Numbers = null,
                Factor = new Covariate(
                    call.Text,
                    inner.ByRow ? inner.Numbers![0] : [.. inner.Numbers!.Select(layer => layer[0])]
                ).AsFactor(),
            };
    }

    private Variable Evaluate(Formula formula, Expression expression)
    {
        if (evaluated.TryGetValue(expression, out Variable? variable))
            return variable;
        variable = expression switch
        {
            NumberExpression number => new Variable(
                false,
                false,
                [
                    [number.Value],
                ]
            ),
            NameExpression name => Look(formula, name),
            CallExpression { Function: "I" or "" } call => Evaluate(formula, call.Argument),
            CallExpression { Function: "factor" } call => AsFactor(formula, call, Evaluate(formula, call.Argument)),
            CallExpression call => Apply(formula, call),
            _ => Fold(formula, (ChainExpression)expression),
        };

        // The inner steps of a calculation are not kept: a long sum would hold a column for each.
        return expression is ChainExpression ? variable : evaluated[expression] = variable;
    }

    private Variable Look(Formula formula, NameExpression name)
    {
        int index = Names.IndexOf(names, name.Name);
        Variable variable =
            index >= 0
                ? sources[index]()
                : throw formula.Error(
                    name,
                    $"there is no variable {Show.Quote(name.Name)}. {Names.Suggest(names, name.Name)}"
                );
        if (variable.Factor?.SimilarLevels() is { } warning)
            Warnings.Add(warning);
        return variable;
    }

    private Variable Apply(Formula formula, CallExpression call)
    {
        Variable inner = Numeric(formula, call.Argument);
        Func<double, double, double> function = call.Function switch
        {
            "log" => (x, _) => Math.Log(x),
            "sqrt" => (x, _) => Math.Sqrt(x),
            "exp" => (x, _) => Math.Exp(x),
            "-" => (x, _) => -x,
            _ => throw formula.Error(call, "offset() cannot stand inside another function."),
        };
        return Finite(formula, call, Variable.Combine(inner, inner, function), inner);
    }

    private Variable Fold(Formula formula, ChainExpression chain)
    {
        Variable result = Numeric(formula, chain.Operands[0]);
        for (int i = 1; i < chain.Operands.Length; i++)
            result = Variable.Combine(result, Numeric(formula, chain.Operands[i]), Operation(chain.Operators[i - 1]));
        return Finite(formula, chain, result, null);
    }

    private Variable Finite(Formula formula, Expression expression, Variable result, Variable? argument)
    {
        for (int layer = 0; layer < result.Numbers!.Length; layer++)
        {
            if (
                Array.FindIndex(result.Numbers[layer], value => !(Math.Abs(value) < LargestValue))
                is not (>= 0 and var row)
            )
            {
                continue;
            }
            string place = result.ByRow ? " in " + where(row) : "";
            string cause = argument is null
                ? ""
                : $", where {((CallExpression)expression).Argument.Text} is "
                    + $"{Show.Exact(argument.Numbers![layer][row])}";
            throw formula.Error(
                expression,
                $"{Show.Quote(expression.Text)} is {Show.Number(result.Numbers[layer][row])}{place}{cause}, but must "
                    + "be a finite number."
            );
        }

        return result;
    }

    // One slip in a column of numbers would otherwise turn it, unseen, into a factor with a level for each value.
    private void RefuseMistypedNumbers(Formula formula, Expression expression, Covariate factor)
    {
        int numeric = factor.LevelNames.Count(level =>
            Covariate.IsNumber(string.Concat(level.Where(c => !",.' %$€£¥".Contains(c, StringComparison.Ordinal))))
        );
        if (2 * numeric > factor.LevelNames.Length && factor.FirstNonNumber() is >= 0 and var row)
        {
            row = factor.FirstRow(other =>
                factor.TextAt(other)!.Any(char.IsLetter) && !Covariate.IsNumber(factor.TextAt(other)!)
            )
                is >= 0
                    and var wordy
                ? wordy
                : row;
            throw formula.Error(
                expression,
                $"column {Show.Quote(factor.Name)} is mostly numbers, but has {Show.Quote(factor.TextAt(row)!)} in "
                    + $"{where(row)}. Correct the value, declare it a missing-value marker, or write "
                    + $"factor({Formula.Quote(factor.Name)}) if the values are categories."
            );
        }

        if (factor.LevelNames.Length > 20 && 2 * factor.LevelNames.Length > rows)
        {
            Warnings.Add(
                new AnalysisWarning(
                    "many-levels",
                    $"Column {Show.Quote(factor.Name)} is text, so it is a factor, with "
                        + $"{Show.Count(factor.LevelNames.Length, "level")} in {Show.Count(rows, "row")}.",
                    "If it is meant to be a number, remove the units or other text from it."
                )
            );
        }
    }
}
