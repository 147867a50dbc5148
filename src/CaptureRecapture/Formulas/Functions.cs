namespace CaptureRecapture;

/// <summary>Evaluates the functions of the formula language.</summary>
internal sealed class Functions(Scope scope, Formula formula)
{
    private const int MostDigits = 15;

    /// <summary>The items of c(…), or a single value.</summary>
    public static Expression[] Items(Expression expression) =>
        expression is CallExpression { Function: "c" } list
            ? Array.ConvertAll(list.Arguments, item => item.Value)
            : [expression];

    public Variable Apply(CallExpression call) =>
        call.Function switch
        {
            "I" or "" => scope.Evaluate(formula, call.Argument),
            "!" => new Operators(scope, formula).Truth(call.Argument).Map(truth => 1 - truth) with { IsLogical = true },
            "factor" or "as.factor" => Factor(call),
            "relevel" => Relevel(call),
            "as.numeric" => AsNumeric(call),
            "is.na" => IsMissing(call),
            "ifelse" => IfElse(call),
            "year" or "month" => PartOfDate(call),
            "cut" => new Bands(scope, formula, call).Evaluate(),
            "scale" or "poly" or "ns" => new Bases(scope, formula, call).Evaluate(),
            "c" or "seq" => throw formula.Error(
                call,
                "c() can stand only in cut() or after %in%, and seq() only in cut()."
            ),
            "offset" => throw formula.Error(call, "offset() cannot stand inside another function."),
            _ => Elementwise(call),
        };

    // It keeps the digits that 1 + x would lose.
    private static double Log1P(double x) => 1 + x == 1 ? x : Math.Log(1 + x) * (x / (1 + x - 1));

    private Variable Elementwise(CallExpression call)
    {
        Variable inner = scope.Numeric(formula, call.Argument);
        Func<double, double> function = call.Function switch
        {
            "log" => Math.Log,
            "log10" => Math.Log10,
            "log2" => Math.Log2,
            "log1p" => Log1P,
            "sqrt" => Math.Sqrt,
            "exp" => Math.Exp,
            "abs" => Math.Abs,
            "floor" => Math.Floor,
            "ceiling" => Math.Ceiling,
            "round" => Rounding(call.Find("digits", 1)),
            _ => x => -x,
        };
        Variable result = inner.Map(function);
        scope.RequireFinite(formula, call, result, [inner]);
        return result;
    }

    // As in R, a half goes to the even neighbour.
    private Func<double, double> Rounding(Expression? places)
    {
        int digits = places is null ? 0 : scope.Whole(formula, places, -MostDigits, MostDigits);
        double unit = Math.Pow(10, -digits);
        return digits >= 0 ? x => Math.Round(x, digits) : x => unit * Math.Round(x / unit);
    }

    private Variable Factor(CallExpression call)
    {
        Variable inner = scope.Single(formula, call.Argument);
        if (inner.Factor is not null)
            return inner;
        inner.RequireOneAxis(formula, call);
        Covariate factor = inner.AsFactor(call.Text);
        scope.CheckLabels(factor);
        return new Variable(inner.ByRow, inner.ByLayer, null, factor);
    }

    private Variable Relevel(CallExpression call)
    {
        Variable inner = Factor(call);
        Expression reference = call.Find("ref", 1)!;
        if (reference is not (TextExpression or NumberExpression))
            throw formula.Error(reference, "the reference level goes in quotes.");

        string name = reference.AsLevel;
        string[] levels = inner.Factor!.LevelNames;
        int first = Labels.IndexOf(levels, name);
        if (first >= 0)
        {
            return inner with
            {
                Factor = inner.Factor.WithLevels([levels[first], .. levels.Where((_, level) => level != first)]),
            };
        }

        // A replicate, or rows to predict for, may well lack that level. So may a stratum, whose total is the same with
        // any.
        if (!scope.IsDerived && !scope.IsStratum)
            throw formula.Error(reference, $"there is no level {Show.Quote(name)}. {Names.Suggest(levels, name)}");
        if (!scope.IsDerived)
        {
            scope.Warnings.Add(
                new AnalysisWarning(
                    "no-such-value",
                    $"{Show.Quote(call.Argument.Text)} is never {Show.Quote(name)}, so its first level is the "
                        + "reference."
                )
            );
        }
        return inner;
    }

    // The lists are numbered from 1, which makes a trend over the occasions. A column's levels have no such order.
    private Variable AsNumeric(CallExpression call)
    {
        Variable inner = scope.Single(formula, call.Argument);
        if (inner is { Factor.Codes: { } codes, ByLayer: true })
            return Variable.OfLayers(Covariate.FromNumbers(call.Text, codes.Select(code => code + 1.0)));
        return scope.RequireNumbers(formula, call.Argument, inner).Map(x => x);
    }

    private Variable IsMissing(CallExpression call)
    {
        Variable inner = scope.Single(formula, call.Argument);
        Variable values = inner.Factor is null ? inner : inner.Coded(new Codebook<string>());
        return values.Map(x => double.IsNaN(x) ? 1 : 0) with { IsLogical = true };
    }

    private Variable PartOfDate(CallExpression call)
    {
        Variable dates = scope.Single(formula, call.Argument);
        if (dates.Column is not { IsDate: true })
            throw formula.Error(call, $"{call.Function}() needs a column of dates, written as 2024-12-31.");
        Func<DateTime, int> part = call.Function == "year" ? date => date.Year : date => date.Month;
        return dates.Map(days => double.IsNaN(days) ? days : part(DateTime.UnixEpoch.AddDays(Math.Floor(days))));
    }

    private Variable IfElse(CallExpression call)
    {
        Variable test = new Operators(scope, formula).Truth(call.Argument);

        // Each branch need be finite only where it is taken, as in ifelse(x > 0, log(x), 0).
        Variable Branch(int position, double taken) =>
            scope.Within(test, taken, () => scope.Single(formula, call.Arguments[position].Value));
        Variable yes = Branch(1, taken: 1);
        Variable no = Branch(2, taken: 0);
        if (yes.Factor is null && no.Factor is null)
        {
            scope.CheckSpellings(yes);
            scope.CheckSpellings(no);
            return Choose(test, yes, no);
        }

        var codes = new Codebook<string>();
        Variable chosen = Choose(test, yes.Coded(codes), no.Coded(codes));
        if (chosen.ByRow == chosen.ByLayer)
            throw formula.Error(call, "text must vary by record or by list, but not by both.");
        int[] levels = Array.ConvertAll(chosen.AlongItsAxis(), code => double.IsNaN(code) ? -1 : (int)code);
        Covariate factor = Covariate.Sorted(call.Text, levels, codes.Values).WithoutEmptyLevels();
        return new Variable(chosen.ByRow, chosen.ByLayer, null, factor);
    }

    private static Variable Choose(Variable test, Variable yes, Variable no)
    {
        // Each branch is zero where it is not taken, so that they can be added.
        Variable taken = Variable.Combine(test, yes, (truth, value) => truth == 0 ? 0 : truth * value);
        Variable other = Variable.Combine(test, no, (truth, value) => truth == 1 ? 0 : value);
        return Variable.Combine(taken, other, (a, b) => a + b);
    }
}
