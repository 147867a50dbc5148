using System.Diagnostics;

namespace CaptureRecapture;

/// <summary>
/// The names that a model offers to formulas, and the evaluation of variables over them. Each is computed once.
/// </summary>
/// <param name="data">The individuals that the rows come from.</param>
/// <param name="rows">The number of rows.</param>
/// <param name="layers">The number of linear predictors in a row.</param>
/// <param name="where">Describes a row for a message.</param>
internal sealed class Scope(CaptureData data, int rows, int layers, Func<int, string> where)
{
    // Squares of the values are summed over rows, and must not overflow.
    private const double LargestValue = 1e100;

    private readonly List<string> names = [];
    private readonly List<Func<Variable>> sources = [];
    private readonly Dictionary<(Type, string), Variable> evaluated = [];

    // Inside ifelse(): each enclosing test, and the value of it for which this branch is taken.
    private readonly List<(Variable Test, double Taken)> branches = [];

    public int Rows => rows;

    public int Layers => layers;

    public List<AnalysisWarning> Warnings { get; } = [];

    /// <summary>Whether a value may be missing, as in a filter or a new column. In a design none may.</summary>
    public bool AllowsMissing { get; init; }

    /// <summary>What to say of names that the model does not offer, but that other programs do.</summary>
    public IReadOnlyDictionary<string, string>? Hints { get; init; }

    /// <summary>For rows to predict for: the scope of the fit, whose levels their factors must have.</summary>
    public Scope? Fitted { get; init; }

    /// <summary>Whether the rows were made from others, as a replicate's are.</summary>
    public bool IsDerived => data.BasisSource != data;

    public bool IsStratum => data.Stream != 0;

    /// <summary>A scope over a data set's covariates, in which values may be missing.</summary>
    public static Scope OfColumns(CaptureData data)
    {
        var scope = new Scope(data, data.RowCount, 1, data.Origin.Where)
        {
            AllowsMissing = true,
            Hints = data.ListNames.ToDictionary(
                list => list,
                _ => "It is a list, and choosing or sorting individuals by their captures would bias every estimate."
            ),
        };
        scope.AddCovariates();
        return scope;
    }

    public string Where(int row) => where(row);

    /// <summary>Offers a name. Of two equal names the first counts.</summary>
    public void Add(string name, Func<Variable> source)
    {
        names.Add(name);
        sources.Add(source);
    }

    /// <summary>Offers the data's covariates. Each is checked only if a formula uses it.</summary>
    public void AddCovariates()
    {
        foreach (Covariate column in data.Columns)
            Add(column.Name, () => Variable.OfRows(AllowsMissing ? column.Usable() : data.CompleteLabels(column)));
    }

    /// <summary>Evaluates a variable that is to go into a design.</summary>
    public Variable Term(Formula formula, Expression expression)
    {
        Variable variable = Evaluate(formula, expression);
        if (variable is { Factor: { } text, ByRow: true } && expression is NameExpression && Fitted is null)
            new TermChecks(this, formula).CheckText(expression, text);
        if (variable.Column is { } column)
            new TermChecks(this, formula).CheckNumbers(column);

        // As in R, a truth is a factor, which decides how its interactions are coded.
        if (variable.IsLogical && variable.ByRow != variable.ByLayer)
            variable = new Variable(variable.ByRow, variable.ByLayer, null, variable.AsFactor());
        if (variable.Factor is not { } factor)
        {
            RequireFinite(formula, expression, variable, []);
            return variable;
        }
        if ((!variable.ByRow && !variable.ByLayer) || factor.MissingCount > 0)
            throw formula.Error(expression, $"{Show.Quote(expression.Text)} must vary, and have a value in every row.");
        return Fitted is null ? variable : variable with { Factor = AsFitted(formula, expression, factor) };
    }

    /// <summary>Evaluates a variable that must be one column of numbers.</summary>
    public Variable Numeric(Formula formula, Expression expression) =>
        RequireNumbers(formula, expression, Single(formula, expression));

    /// <summary>Evaluates a variable that must be one column.</summary>
    public Variable Single(Formula formula, Expression expression)
    {
        Variable variable = Evaluate(formula, expression);
        if (variable.Basis is not null)
        {
            throw formula.Error(
                expression,
                $"{Show.Quote(expression.Text)} makes several columns, and can only be a term of a formula."
            );
        }
        return variable;
    }

    /// <summary>Evaluates a function's setting.</summary>
    public double Constant(Formula formula, Expression expression)
    {
        if (expression is CallExpression { Function: "-", Argument: NumberExpression number })
            return -number.Value;
        double value = expression.Names.Any() ? double.NaN : Numeric(formula, expression).Numbers![0][0];
        return double.IsNaN(value) ? throw formula.Error(expression, "a plain number is needed here.") : value;
    }

    /// <inheritdoc cref="Constant"/>
    public int Whole(Formula formula, Expression expression, int least, int most)
    {
        double value = Constant(formula, expression);
        if (!double.IsInteger(value) || value < least || value > most)
            throw formula.Error(expression, $"a whole number from {Show.Exact(least)} to {most} is needed here.");
        return (int)value;
    }

    public Variable Evaluate(Formula formula, Expression expression)
    {
        if (evaluated.TryGetValue(expression.Key, out Variable? variable))
            return variable;

        variable = expression switch
        {
            NumberExpression number => Variable.Constant(number.Value) with
            {
                IsLogical = number.Text is "TRUE" or "FALSE",
            },
            TextExpression text => new Variable(
                ByRow: false,
                ByLayer: false,
                null,
                new Covariate(text.Text, [0], [text.Value])
            ),
            NameExpression name => Look(formula, name),
            CallExpression call => new Functions(this, formula).Apply(call),
            ChainExpression chain => new Operators(this, formula).Apply(chain),
            _ => throw new UnreachableException(),
        };

        // The inner steps of a calculation are not kept: a long sum would hold a column for each. Nor is what was
        // checked only on the rows of a branch.
        if (expression is not ChainExpression && branches.Count == 0)
            evaluated[expression.Key] = variable;
        return variable;
    }

    /// <summary>Evaluates something that matters only where a test has a value.</summary>
    public Variable Within(Variable test, double taken, Func<Variable> evaluate)
    {
        branches.Add((test, taken));
        Variable result = evaluate();
        branches.RemoveAt(branches.Count - 1);
        return result;
    }

    /// <summary>Whether a variable's value at a position along its one axis can matter.</summary>
    public bool IsNeeded(Variable variable, int position) =>
        variable.ByRow ? IsNeeded(0, position) : IsNeeded(position, 0);

    public Variable RequireNumbers(Formula formula, Expression expression, Variable variable)
    {
        if (variable.Column?.Problem is { } problem)
            throw new CaptureDataException(problem);
        if (variable.Basis is not null)
            return Single(formula, expression);
        if (variable.Factor is not { } factor)
            return variable;

        int row = variable.ByRow ? factor.FirstNonNumber() : -1;
        string example = row < 0 ? "" : $" ({Show.Quote(factor.TextAt(row)!)} in {where(row)})";
        throw formula.Error(
            expression,
            $"{Show.Quote(expression.Text)} holds text{example}, so it cannot be used in arithmetic."
        );
    }

    /// <summary>Refuses a result that is not a finite number, unless an input is missing there and may be.</summary>
    public void RequireFinite(Formula formula, Expression expression, Variable result, Variable[] inputs)
    {
        for (int layer = 0; layer < result.Numbers!.Length; layer++)
        {
            double[] values = result.Numbers[layer];
            if (Vectors.AllSmallerThan(values, LargestValue))
                continue;
            for (int row = 0; row < values.Length; row++)
            {
                if (!(Math.Abs(values[row]) < LargestValue) && !IsExcused(inputs, layer, row))
                    throw NotFinite(formula, expression, result, inputs, layer, row);
            }
        }
    }

    /// <summary>
    /// The different values, in order, that a basis is built from, and how many have each: the original individuals'
    /// or, for a variable of the lists, the lists'.
    /// </summary>
    public (double[] Values, double[] Counts) BasisValues(Formula formula, Expression expression, Variable here)
    {
        double[] values;
        double[] counts;
        if (here.ByLayer)
        {
            values = here.AlongItsAxis()[..Math.Min(layers, data.ListNames.Length)];
            counts = Vectors.Generate(values.Length, _ => 1.0);
        }
        else
        {
            CaptureData source = data.BasisSource;
            Scope individuals = OfColumns(source);
            foreach ((int k, string list) in source.ListNames.Index())
            {
                individuals.Add(list, () =>
                    Variable.OfRows(
                        new Covariate(list, Vectors.Generate(source.RowCount, row => source.IsOnList(row, k) ? 1.0 : 0))
                    )
                );
            }
            values = individuals.Numeric(formula, expression).AlongItsAxis();
            counts = Vectors.Generate(values.Length, row => (double)source.CountAt(row));
        }

        Dictionary<double, double> tally = [];
        foreach ((double value, double count) in values.Zip(counts).Where(pair => !double.IsNaN(pair.First)))
            tally[value] = tally.GetValueOrDefault(value) + count;
        double[] distinct = [.. tally.Keys.Order()];
        return (distinct, Array.ConvertAll(distinct, value => tally[value]));
    }

    public void CheckLabels(Covariate factor)
    {
        if (Labels.Check(factor) is { } warning)
            Warnings.Add(warning);
    }

    /// <summary>Warns if a column is taken as numbers where that makes two of its labels one.</summary>
    public void CheckSpellings(Variable variable)
    {
        if (variable.Column is not { Spellings: not null, IsDate: false } column)
            return;
        int numbers = column.Numbers!.Where(value => !double.IsNaN(value)).Distinct().Count();
        if (column.AsFactor().LevelNames.Length == numbers)
            return;
        Warnings.Add(
            new AnalysisWarning(
                "spelling-ignored",
                $"Column {Show.Quote(column.Name)} has the same number written in different ways, as in 7 and 007. "
                    + "It is taken as numbers here, so they count as the same.",
                $"If they are labels, write {Formula.AsFactor(column)}, and put any value to compare with in quotes."
            )
        );
    }

    private bool IsNeeded(int layer, int row) =>
        branches.TrueForAll(branch => branch.Test.At(layer, row) == branch.Taken);

    private bool IsExcused(Variable[] inputs, int layer, int row) =>
        !IsNeeded(layer, row) || (AllowsMissing && inputs.Any(input => double.IsNaN(input.At(layer, row))));

    private FormulaException NotFinite(
        Formula formula,
        Expression expression,
        Variable result,
        Variable[] inputs,
        int layer,
        int row
    )
    {
        string place = result.ByRow ? " in " + where(row) : "";
        string cause =
            expression is CallExpression call && inputs is [Variable input]
                ? $", where {call.Argument.Text} is {Show.Exact(input.At(layer, row))}"
                : "";
        return formula.Error(
            expression,
            $"{Show.Quote(expression.Text)} is {Show.Number(result.At(layer, row))}{place}{cause}, but must be a "
                + "finite number."
        );
    }

    private Variable Look(Formula formula, NameExpression name)
    {
        int index = Names.IndexOf(names, name.Name);
        if (index < 0)
        {
            string advice = Hints?.GetValueOrDefault(name.Name) ?? Names.Suggest(names, name.Name);
            bool isLevel = data.Columns.Any(column => column.LevelNames.Contains(name.Name));
            string quotes = isLevel
                ? $" For the value, write \"{Show.Plain(name.Name)}\" in quotes that reach the program."
                : "";
            throw formula.Error(name, $"there is no variable {Show.Quote(name.Name)}. {advice}{quotes}");
        }

        Variable variable = sources[index]();
        if (variable.Factor is { } factor)
            CheckLabels(factor);
        return variable;
    }

    private Covariate AsFitted(Formula formula, Expression expression, Covariate factor)
    {
        string[] known = Fitted!.Term(formula, expression).Factor!.LevelNames;
        if (Array.Find(factor.LevelNames, level => Labels.IndexOf(known, level) < 0) is { } unknown)
        {
            throw formula.Error(
                expression,
                $"nobody in the data has the value {Show.Quote(unknown)}. {Names.Suggest(known, unknown)}"
            );
        }
        return factor.WithLevels(known);
    }
}
