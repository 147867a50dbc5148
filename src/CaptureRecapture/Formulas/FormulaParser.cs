using System.Numerics;

namespace CaptureRecapture;

/// <summary>Expands a formula's operators into terms. From loosest to tightest they bind as + −, *, :, ^.</summary>
internal sealed class FormulaParser(string text)
{
    private const int LongestText = 100_000;
    private const int MostTerms = 5_000;
    private const int MostVariables = 2_000;

    private readonly FormulaScanner scanner = new(text);
    private readonly List<Expression> variables = [];
    private readonly List<Expression> offsets = [];
    private readonly Dictionary<(Type, string), int> positions = [];

    private readonly List<AnalysisWarning> warnings = [];
    private readonly List<int> dots = [];

    // Products and powers multiply the work, so it is counted: no text can keep the parser busy.
    private int workLeft = 2_000_000;

    /// <summary>Parses one calculation, as a formula with a single variable.</summary>
    public Formula ParseExpression()
    {
        RefuseTooLong();
        Expression expression = scanner.Calculation();
        if (scanner.Next is not null)
            throw scanner.Unexpected("an operator (an odd name goes in backticks, and text in quotes)");
        return new Formula(text, HasIntercept: false, [expression], [BigInteger.One], [])
        {
            RightSide = text,
            Warnings = [],
        };
    }

    public Formula Parse()
    {
        RefuseTooLong();
        scanner.SkipResponse();
        string rightSide = text[scanner.Index..].Trim();
        TermSet all = Sum();
        if (scanner.Next is not null)
        {
            throw scanner.Unexpected(
                "one of + - * : ^ (arithmetic and comparisons go inside I(), and an odd name in backticks)"
            );
        }
        return new Formula(
            text,
            all.Intercept ?? true,
            [.. variables],
            [.. all.Terms.OrderBy(BigInteger.PopCount)],
            [.. offsets]
        )
        {
            RightSide = rightSide,
            Warnings = [.. warnings],
            Dots = [.. dots],
        };
    }

    private void RefuseTooLong()
    {
        if (text.Length > LongestText)
            throw scanner.Error($"the formula is longer than {Show.Count(LongestText)} characters.", LongestText);
    }

    private TermSet Sum()
    {
        var sum = new TermSet([], null);
        bool add = !scanner.Take('-');
        while (true)
        {
            TermSet next = Product();
            if (next.Offset is not null && !add)
                throw scanner.Error("an offset cannot be subtracted. Put the minus sign inside it.", next.Offset.Index);
            BigInteger[] terms = Limit(add ? sum.Terms.Concat(next.Terms) : sum.Terms.Except(next.Terms));

            // Adding 1 or subtracting 0 gives an intercept; adding 0 or subtracting 1 removes it.
            bool? intercept = next.Intercept is { } isOne ? isOne == add : sum.Intercept;
            sum = new TermSet(terms, intercept, sum.Offset ?? next.Offset);
            if (scanner.Take('+'))
                add = true;
            else if (scanner.Take('-'))
                add = false;
            else
                return sum;
        }
    }

    private TermSet Product()
    {
        TermSet product = Interaction();
        while (scanner.Take('*'))
        {
            TermSet next = Interaction();
            WarnIfSame(product, next, '*');
            product = new TermSet(
                Limit([.. product.Terms, .. next.Terms, .. Cross(product, next)]),
                next.Intercept ?? product.Intercept
            );
        }

        return product;
    }

    private TermSet Interaction()
    {
        TermSet interaction = Power();
        while (scanner.Take(':'))
        {
            TermSet next = Power();
            WarnIfSame(interaction, next, ':');
            interaction = new TermSet(Cross(interaction, next), next.Intercept ?? interaction.Intercept);
        }

        return interaction;
    }

    private TermSet Power()
    {
        TermSet bases = Atom();
        TermSet power = bases;
        if (!scanner.Take('^'))
            return bases;
        int index = scanner.Index;
        double exponent = scanner.AtNumber ? scanner.Number() : 0;
        if (exponent < 1 || !double.IsInteger(exponent))
            throw scanner.Error("^ needs a whole number from 1 up. For arithmetic, write I(x^2).", index);
        if (exponent > 1 && OnlyVariable(bases) is { } name)
            WarnOfIdlePower($"{name}^{Show.Exact(exponent)}", name, exponent);
        for (int order = 1; order < exponent; order++)
        {
            int before = power.Terms.Length;
            power = power with { Terms = Cross(bases, power) };

            // Once a round adds no term, no higher power will.
            if (power.Terms.Length <= before)
                break;
        }

        return power;
    }

    private TermSet Atom()
    {
        if (scanner.Take('('))
            return scanner.Bracketed(Sum);
        if (scanner.AtNumber)
        {
            int index = scanner.Index;
            double number = scanner.Number();
            if (number is not (0 or 1))
            {
                throw scanner.Error(
                    "only 0 and 1 can stand alone. Put arithmetic inside I(), and a name that starts with a digit "
                        + "in backticks.",
                    index
                );
            }
            return new TermSet([], Intercept: number == 1);
        }

        Expression variable = scanner.Variable();
        if (variable is NameExpression { Name: "." } && text[variable.Index] == '.')
            dots.Add(variable.Index);
        bool isNew = positions.TryAdd(variable.Key, variables.Count);
        if (variable is CallExpression { Function: "offset" } offset)
        {
            if (isNew)
                offsets.Add(offset.Argument);
            return new TermSet([], null, offset);
        }

        if (isNew)
        {
            if (variables.Count == MostVariables)
                throw scanner.Error($"the formula has more than {Show.Count(MostVariables)} variables.");
            variables.Add(variable);
        }

        return new TermSet([BigInteger.One << positions[variable.Key]], null);
    }

    private BigInteger[] Cross(TermSet left, TermSet right)
    {
        if ((left.Offset ?? right.Offset) is { } offset)
            throw scanner.Error("an offset cannot be part of an interaction.", offset.Index);
        if (left.Terms.Length == 0 || right.Terms.Length == 0)
            throw scanner.Error("both sides of an interaction need a variable.");
        return Limit(left.Terms.SelectMany(a => right.Terms.Select(b => a | b)));
    }

    // The text of the one variable that some terms consist of, or null.
    private string? OnlyVariable(TermSet set) =>
        set.Terms is [{ IsPowerOfTwo: true } term] ? variables[Formula.Members(term)[0]].Text : null;

    private void WarnIfSame(TermSet left, TermSet right, char symbol)
    {
        if (OnlyVariable(left) is { } name && left.Terms.SequenceEqual(right.Terms))
            WarnOfIdlePower($"{name}{symbol}{name}", name, 2);
    }

    // As in R, a variable crossed with itself is that variable.
    private void WarnOfIdlePower(string written, string name, double exponent)
    {
        // The names of columns go in backticks where they need them, and a calculation stands as it is.
        bool isName = variables.Exists(variable => variable is NameExpression && variable.Text == name);
        string operand = isName ? Formula.Quote(name) : name;
        warnings.Add(
            new AnalysisWarning(
                "power-ignored",
                $"In a formula, {Show.Quote(written)} means only {Show.Quote(name)}, because its operators make "
                    + "interactions.",
                $"For the power of a number, write I({Show.Plain(operand)}^{Show.Exact(exponent)})."
            )
        );
    }

    // The distinct terms, in order, within the limits on their number and on the work.
    private BigInteger[] Limit(IEnumerable<BigInteger> terms)
    {
        var seen = new HashSet<BigInteger>();
        List<BigInteger> distinct = [];
        foreach (BigInteger term in terms)
        {
            if (seen.Add(term))
                distinct.Add(term);
            workLeft--;
            if (distinct.Count > MostTerms || workLeft < 0)
                throw scanner.Error($"the formula expands to too many terms; the limit is {Show.Count(MostTerms)}.");
        }

        return [.. distinct];
    }

    /// <summary>What part of a formula stands for. The intercept is null where that part says nothing of it.</summary>
    private readonly record struct TermSet(BigInteger[] Terms, bool? Intercept, Expression? Offset = null);
}
