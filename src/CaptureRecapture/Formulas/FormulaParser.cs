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
    private readonly Dictionary<string, int> positions = [];

    // Products and powers multiply the work, so it is counted: no text can keep the parser busy.
    private int workLeft = 2_000_000;

    public Formula Parse()
    {
        if (text.Length > LongestText)
            throw scanner.Error($"the formula is longer than {Show.Count(LongestText)} characters.", LongestText);
        scanner.SkipResponse();
        string rightSide = text[scanner.Index..].Trim();
        TermSet all = Sum();
        if (scanner.Next is not null)
            throw scanner.Unexpected("one of + - * : ^ (arithmetic goes inside I(), and an odd name in backticks)");
        return new Formula(
            text,
            all.Intercept ?? true,
            [.. variables],
            [.. all.Terms.OrderBy(BigInteger.PopCount)],
            [.. offsets]
        )
        {
            RightSide = rightSide,
        };
    }

    private TermSet Sum()
    {
        var sum = new TermSet([], null);
        for (bool add = !scanner.Take('-'); ; add = scanner.Take('+') || !scanner.Take('-'))
        {
            TermSet next = Product();
            if (next.Offset is not null && !add)
                throw scanner.Error("an offset cannot be subtracted. Put the minus sign inside it.", next.Offset.Index);
            sum = new TermSet(
                Limit(add ? sum.Terms.Concat(next.Terms) : sum.Terms.Except(next.Terms)),
                next.Intercept is { } on ? on == add : sum.Intercept,
                sum.Offset ?? next.Offset
            );
            if (scanner.Next is not ('+' or '-'))
                return sum;
        }
    }

    private TermSet Product()
    {
        TermSet product = Interaction();
        while (scanner.Take('*'))
        {
            TermSet next = Interaction();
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
        for (int order = 1, before = -1; order < exponent && power.Terms.Length > before; order++)
        {
            before = power.Terms.Length;
            power = power with { Terms = Cross(bases, power) };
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
            return scanner.Number() is (0 or 1) and var number
                ? new TermSet([], number == 1)
                : throw scanner.Error(
                    "only 0 and 1 can stand alone. Put arithmetic inside I(), and a name that starts with a digit "
                        + "in backticks.",
                    index
                );
        }

        Expression variable = scanner.Variable();
        bool isNew = positions.TryAdd(variable.GetType().Name + variable.Text, variables.Count);
        if (variable is CallExpression { Function: "offset" } offset)
        {
            if (isNew)
                offsets.Add(offset.Argument);
            return new TermSet([], null, offset);
        }

        if (isNew)
        {
            variables.Add(
                variables.Count < MostVariables
                    ? variable
                    : throw scanner.Error($"the formula has more than {Show.Count(MostVariables)} variables.")
            );
        }
        return new TermSet([BigInteger.One << positions[variable.GetType().Name + variable.Text]], null);
    }

    private BigInteger[] Cross(TermSet left, TermSet right)
    {
        if ((left.Offset ?? right.Offset) is { } offset)
            throw scanner.Error("an offset cannot be part of an interaction.", offset.Index);
        return left.Terms.Length == 0 || right.Terms.Length == 0
            ? throw scanner.Error("both sides of an interaction need a variable.")
            : Limit(left.Terms.SelectMany(a => right.Terms.Select(b => a | b)));
    }

    private BigInteger[] Limit(IEnumerable<BigInteger> terms)
    {
        var seen = new HashSet<BigInteger>();
        List<BigInteger> distinct = [];
        foreach (BigInteger term in terms)
        {
            if (seen.Add(term))
                distinct.Add(term);
            if (distinct.Count > MostTerms || --workLeft < 0)
                throw scanner.Error($"the formula expands to too many terms; the limit is {Show.Count(MostTerms)}.");
        }

        return [.. distinct];
    }

    private readonly record struct TermSet(BigInteger[] Terms, bool? Intercept, Expression? Offset = null);
}
