using System.Diagnostics;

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

    // A factor with more levels than this, and under two rows to a level, is probably a number with its unit.
    private const int ManyLevels = 20;

    // What people write around a number's digits.
    private const string NumberDecorations = ",.' %$€£¥";

    private readonly List<string> names = [];
    private readonly List<Func<Variable>> sources = [];
    private readonly Dictionary<(Type, string), Variable> evaluated = [];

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
            Add(column.Name, () => Variable.OfRows(data.CompleteLabels(column)));
    }

    /// <summary>Evaluates a variable that is to go into a design.</summary>
    public Variable Term(Formula formula, Expression expression)
    {
        Variable variable = Evaluate(formula, expression);
        if (variable is { Factor: { } factor, ByRow: true } && expression is NameExpression)
            CheckText(formula, expression, factor);
        if (variable.Column is { } column)
            CheckNumbers(column);
        return variable;
    }

    /// <summary>Evaluates a variable that must hold numbers.</summary>
    public Variable Numeric(Formula formula, Expression expression)
    {
        Variable variable = Evaluate(formula, expression);
        if (variable.Column?.Problem is { } problem)
            throw new CaptureDataException(problem);
        if (variable.Factor is not { } factor)
            return variable;
        int row = variable.ByRow ? factor.FirstNonNumber() : -1;
        string example = row < 0 ? "" : $" ({Show.Quote(factor.TextAt(row)!)} in {where(row)})";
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

    private Variable AsFactor(Formula formula, CallExpression call, Variable inner)
    {
        if (inner.Factor is not null)
            return inner;
        if (inner.ByRow == inner.ByLayer)
            throw formula.Error(call, "factor() needs a variable that varies by record or by list, but not by both.");
        double[] values = inner.ByRow ? inner.Numbers![0] : [.. inner.Numbers!.Select(layer => layer[0])];
        Covariate factor = (inner.Column ?? new Covariate(call.Text, values)).AsFactor();
        CheckLabels(factor);
        return inner with { Numbers = null, Column = null, Factor = factor };
    }

    private static bool ResemblesNumber(string text) =>
        Covariate.IsNumber(string.Concat(text.Where(c => !NumberDecorations.Contains(c, StringComparison.Ordinal))));

    private static bool IsWord(string text) => text.Any(char.IsLetter) && !Covariate.IsNumber(text);

    private Variable Evaluate(Formula formula, Expression expression)
    {
        if (evaluated.TryGetValue(expression.Key, out Variable? variable))
            return variable;
        variable = expression switch
        {
            NumberExpression number => new Variable(
                ByRow: false,
                ByLayer: false,
                [
                    [number.Value],
                ]
            ),
            NameExpression name => Look(formula, name),
            CallExpression { Function: "I" or "" } call => Evaluate(formula, call.Argument),
            CallExpression { Function: "factor" } call => AsFactor(formula, call, Evaluate(formula, call.Argument)),
            CallExpression call => Apply(formula, call),
            ChainExpression chain => Fold(formula, chain),
            _ => throw new UnreachableException(),
        };

        // The inner steps of a calculation are not kept: a long sum would hold a column for each.
        if (expression is not ChainExpression)
            evaluated[expression.Key] = variable;
        return variable;
    }

    private Variable Look(Formula formula, NameExpression name)
    {
        int index = Names.IndexOf(names, name.Name);
        if (index < 0)
        {
            throw formula.Error(
                name,
                $"there is no variable {Show.Quote(name.Name)}. {Names.Suggest(names, name.Name)}"
            );
        }
        Variable variable = sources[index]();
        if (variable.Factor is { } factor)
            CheckLabels(factor);
        return variable;
    }

    private void CheckLabels(Covariate factor)
    {
        if (Labels.Check(factor) is { } warning)
            Warnings.Add(warning);
    }

    private void CheckNumbers(Covariate column)
    {
        if (column.Problem is { } problem)
            throw new CaptureDataException(problem);
        if (column.IsDate && !column.IsContinuous)
        {
            Warnings.Add(
                new AnalysisWarning(
                    "date-as-trend",
                    $"Column {Show.Quote(column.Name)} holds only a few dates. "
                        + "They enter the model as a number of days, with one slope.",
                    $"For an effect of each date, write {Formula.AsFactor(column)}."
                )
            );
        }
    }

    private Variable Apply(Formula formula, CallExpression call)
    {
        Variable inner = Numeric(formula, call.Argument);
        Func<double, double> function = call.Function switch
        {
            "log" => Math.Log,
            "sqrt" => Math.Sqrt,
            "exp" => Math.Exp,
            "-" => x => -x,
            _ => throw formula.Error(call, "offset() cannot stand inside another function."),
        };
        Variable result = inner.Map(function);
        RequireFinite(formula, call, result, (layer, row) =>
            $", where {call.Argument.Text} is {Show.Exact(inner.Numbers![layer][row])}"
        );
        return result;
    }

    private Variable Fold(Formula formula, ChainExpression chain)
    {
        Variable result = Numeric(formula, chain.Operands[0]);
        for (int i = 1; i < chain.Operands.Length; i++)
            result = Variable.Combine(result, Numeric(formula, chain.Operands[i]), Operation(chain.Operators[i - 1]));
        RequireFinite(formula, chain, result, (_, _) => "");
        return result;
    }

    private void RequireFinite(Formula formula, Expression expression, Variable result, Func<int, int, string> cause)
    {
        for (int layer = 0; layer < result.Numbers!.Length; layer++)
        {
            double[] values = result.Numbers[layer];
            int row = Array.FindIndex(values, value => !(Math.Abs(value) < LargestValue));
            if (row < 0)
                continue;
            string place = result.ByRow ? " in " + where(row) : "";
            throw formula.Error(
                expression,
                $"{Show.Quote(expression.Text)} is {Show.Number(values[row])}{place}{cause(layer, row)}, but must be "
                    + "a finite number."
            );
        }
    }

    // One slip in a column of numbers would otherwise turn it, unseen, into a factor with a level for each value.
    private void CheckText(Formula formula, Expression expression, Covariate factor)
    {
        bool mostlyNumbers = 2 * factor.LevelNames.Count(ResemblesNumber) > factor.LevelNames.Length;
        int row = mostlyNumbers ? factor.FirstNonNumber() : -1;
        if (row >= 0)
        {
            // A value with letters in it is more likely the slip than one with a currency sign.
            int word = factor.FirstRow(other => IsWord(factor.TextAt(other)!));
            if (word >= 0)
                row = word;
            throw formula.Error(
                expression,
                $"column {Show.Quote(factor.Name)} is mostly numbers, but has {Show.Quote(factor.TextAt(row)!)} in "
                    + $"{where(row)}. Correct the value, declare it with "
                    + $"{OptionNames.Of("ReadOptions.MissingValues")}, or write {Formula.AsFactor(factor)} if the "
                    + "values are categories."
            );
        }

        if (2 * factor.LevelNames.Count(DateText.Resembles) > factor.LevelNames.Length)
        {
            int odd = factor.FirstRow(other =>
                (DateText.Days(factor.TextAt(other)!, true) ?? DateText.Days(factor.TextAt(other)!, false)) is null
            );
            string why =
                odd < 0
                    ? "they do not show whether the day or the month comes first"
                    : $"{Show.Quote(factor.TextAt(odd)!)} in {where(odd)} is none";
            Warnings.Add(
                new AnalysisWarning(
                    "dates-as-text",
                    $"Column {Show.Quote(factor.Name)} looks like dates, but is a factor, because {why}.",
                    "For a trend, write every date as 2024-12-31. "
                        + $"For an effect of each, write {Formula.AsFactor(factor)}."
                )
            );
        }
        else if (factor.LevelNames.Length > ManyLevels && 2 * factor.LevelNames.Length > rows)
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
