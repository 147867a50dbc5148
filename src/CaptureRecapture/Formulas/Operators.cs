namespace CaptureRecapture;

/// <summary>
/// Arithmetic, comparisons and logic. Truth is 1 or 0, and a missing value (NaN) spreads unless the answer does not
/// depend on it, as in R.
/// </summary>
internal sealed class Operators(Scope scope, Formula formula)
{
    public Variable Apply(ChainExpression chain) =>
        chain.Operators[0] switch
        {
            "&" or "|" => Logic(chain),
            "%in%" => Among(chain),
            "==" or "!=" or "<" or "<=" or ">" or ">=" => Compare(
                chain.Operands[0],
                chain.Operators[0],
                chain.Operands[1]
            ),
            _ => Arithmetic(chain),
        };

    /// <summary>Evaluates what must be true or false: a comparison, or a yes-or-no column.</summary>
    public Variable Truth(Expression expression)
    {
        Variable variable = scope.Evaluate(formula, expression);
        if (variable.IsLogical)
            return variable;
        if (variable is { Factor: { } factor, ByRow: true } && FlagColumn.Resembles(factor))
        {
            // As in a list, a blank means no only in a column that never says no.
            double blank = factor.FirstRow(row => FlagColumn.At(factor, row) == false) < 0 ? 0 : double.NaN;
            double[] flags = Vectors.Generate(factor.Length, row =>
                FlagColumn.At(factor, row) is { } flag ? Of(flag) : blank
            );
            return new Variable(ByRow: true, ByLayer: false, [flags]) { IsLogical = true };
        }
        if (variable.Numbers?.All(values => !values.AsSpan().ContainsAnyExcept(0, 1, double.NaN)) != true)
        {
            throw formula.Error(
                expression,
                $"{Show.Quote(expression.Text)} must be true or false. "
                    + "Compare it with something, as in x > 0 or x == \"yes\"."
            );
        }
        return variable with { IsLogical = true, Column = null };
    }

    private static double Of(bool truth) => truth ? 1 : 0;

    private static double And(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

    private static double Or(double a, double b) => 1 - And(1 - a, 1 - b);

    private static Func<double, double, double> Comparison(string symbol)
    {
        Func<double, double, bool> test = symbol switch
        {
            "==" => (a, b) => a == b,
            "!=" => (a, b) => a != b,
            "<" => (a, b) => a < b,
            "<=" => (a, b) => a <= b,
            ">" => (a, b) => a > b,
            _ => (a, b) => a >= b,
        };
        return (a, b) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Of(test(a, b));
    }

    private Variable Arithmetic(ChainExpression chain)
    {
        Variable result = scope.Numeric(formula, chain.Operands[0]);
        for (int i = 1; i < chain.Operands.Length; i++)
        {
            Func<double, double, double> operation = chain.Operators[i - 1] switch
            {
                "+" => (a, b) => a + b,
                "-" => (a, b) => a - b,
                "*" => (a, b) => a * b,
                "/" => (a, b) => a / b,
                _ => Math.Pow,
            };
            Variable operand = scope.Numeric(formula, chain.Operands[i]);
            Variable next = Variable.Combine(result, operand, operation);
            scope.RequireFinite(formula, chain, next, [result, operand]);
            result = next;
        }
        return result;
    }

    private Variable Logic(ChainExpression chain)
    {
        Func<double, double, double> operation = chain.Operators[0] == "&" ? And : Or;
        return chain.Operands.Select(Truth).Aggregate((a, b) => Variable.Combine(a, b, operation)) with
        {
            IsLogical = true,
        };
    }

    private Variable Among(ChainExpression chain)
    {
        IEnumerable<Variable> matches = Functions
            .Items(chain.Operands[1])
            .Select(item => Compare(chain.Operands[0], "==", item));
        return matches.Aggregate((a, b) => Variable.Combine(a, b, Or)) with { IsLogical = true };
    }

    private Variable Compare(Expression left, string symbol, Expression right)
    {
        if (left is NumberExpression { Value: double.NaN } || right is NumberExpression { Value: double.NaN })
            throw formula.Error(left, "nothing compares with NA. Use is.na().");

        Variable a = Comparable(left, right);
        Variable b = Comparable(right, left);
        bool isText = a.Factor is not null || b.Factor is not null;

        // An id such as 12.10 equals the text "12.10", and text that reads 7 equals the number.
        if (isText && symbol is "==" or "!=")
        {
            WarnIfAbsent(left, a, right);
            WarnIfAbsent(right, b, left);
            var codes = new Codebook<string>();
            return Variable.Combine(a.Coded(codes), b.Coded(codes), Comparison(symbol)) with { IsLogical = true };
        }

        if (symbol is "==" or "!=")
        {
            scope.CheckSpellings(a);
            scope.CheckSpellings(b);
        }
        a = scope.RequireNumbers(formula, left, a);
        b = scope.RequireNumbers(formula, right, b);
        return Variable.Combine(a, b, Comparison(symbol)) with { IsLogical = true };
    }

    // Beside a date, text in quotes is one too.
    private Variable Comparable(Expression expression, Expression other)
    {
        Variable variable = scope.Evaluate(formula, expression);
        if (other is not NameExpression || scope.Evaluate(formula, other).Column is not { IsDate: true })
            return variable;
        if (expression is TextExpression text && DateText.Days([text.Value]) is [double days])
            return Variable.Constant(days);
        if (!expression.Names.Any())
        {
            throw formula.Error(
                expression,
                $"{Show.Quote(other.Text)} holds dates. "
                    + "Compare it with one in quotes, as in \"2024-12-31\", or use year()."
            );
        }
        return variable;
    }

    // A slip in a name would otherwise select every row, or none, unnoticed.
    private void WarnIfAbsent(Expression expression, Variable variable, Expression constant)
    {
        if (!expression.Names.Any() || constant is not (TextExpression or NumberExpression))
            return;
        string value = constant.AsLevel;
        string[] levels = variable.AsFactor().LevelNames;
        if (!levels.Any(level => UnicodeForms.Composed(level) == UnicodeForms.Composed(value)))
        {
            scope.Warnings.Add(
                new AnalysisWarning(
                    "no-such-value",
                    $"{Show.Quote(expression.Text)} is never {Show.Quote(value)}.",
                    Names.Suggest(levels, value)
                )
            );
        }
    }
}
