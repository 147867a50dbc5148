using System.Globalization;

namespace CaptureRecapture;

/// <summary>Reads the names, numbers and calculations of a formula.</summary>
internal sealed class FormulaScanner(string text)
{
    public const int DeepestNesting = 50;

    // The longer ones first.
    private static readonly string[] Comparisons = ["==", "!=", "<=", ">=", "<", ">"];

    private int depth;
    private bool isInList;

    public int Index { get; private set; }

    /// <summary>The next character that is not a space, or null at the end.</summary>
    public char? Next
    {
        get
        {
            SkipSpaces();
            return Index < text.Length ? text[Index] : null;
        }
    }

    public bool AtNumber => Next is >= '0' and <= '9' || (Next == '.' && Peek(1) is >= '0' and <= '9');

    /// <summary>Moves past the left side, if there is one. It has no text in quotes, which may hold a ~.</summary>
    public void SkipResponse()
    {
        bool quoted = false;
        for (int i = 0; i < text.Length && (quoted || text[i] is not ('"' or '\'')); i++)
        {
            if (text[i] == '`')
                quoted = !quoted;
            if (text[i] == '~' && !quoted)
            {
                Index = i + 1;
                return;
            }
        }
    }

    public bool Take(char symbol)
    {
        if (Next != symbol)
            return false;
        Index++;
        return true;
    }

    public FormulaException Error(string problem, int? index = null) => new(text, index ?? Index, problem);

    public FormulaException Unexpected(string expected)
    {
        string found = Next is { } symbol ? Show.Quote(symbol.ToString()) : "the end";
        return Error($"expected {expected}, but found {found}.");
    }

    /// <summary>Parses what stands between brackets, of which the opening one has been taken.</summary>
    public T Bracketed<T>(Func<T> parse)
    {
        T inner = Nested(parse);
        return Take(')') ? inner : throw Unexpected("')'");
    }

    public double Number()
    {
        int start = Index;
        Skip(c => char.IsAsciiDigit(c) || c == '.');
        if (Peek(0) is 'e' or 'E')
        {
            Index += Peek(1) is '+' or '-' ? 2 : 1;
            Skip(char.IsAsciiDigit);
        }

        string spelling = text[start..Index];
        if (!Covariate.IsNumber(spelling))
            throw Error($"{Show.Quote(spelling)} is not a number. Put an odd name in backticks.", start);
        return double.Parse(spelling, CultureInfo.InvariantCulture);
    }

    /// <summary>A name, or a function's call.</summary>
    public Expression Variable()
    {
        if (Take('`'))
        {
            int open = Index - 1;
            int close = text.IndexOf('`', Index);
            if (close <= Index)
                throw Error("this backtick needs a name after it, and then another backtick.", open);
            Index = close + 1;
            return new NameExpression(text[(open + 1)..close], open);
        }

        int start = Index;
        Skip(IsPartOfName);
        if (Index == start)
            throw Unexpected("a name");
        string name = text[start..Index];
        if (!Take('('))
            return new NameExpression(name, start);
        if (!Signatures.Functions.Contains(name))
            throw Error($"there is no function {Show.Quote(name)}. {Names.Suggest(Signatures.Functions, name)}", start);

        bool wasInList = isInList;
        isInList = name == "c";
        Argument[] arguments = Bracketed(Arguments);
        isInList = wasInList;
        return Signatures.Fault(name, arguments) is { } fault
            ? throw Error(fault, start)
            : new CallExpression(name, arguments, start);
    }

    /// <summary>
    /// Any calculation. From loosest to tightest, the operators bind as in R: | &amp; ! comparisons + − * / %in% signs
    /// ^.
    /// </summary>
    public Expression Calculation() => Chain(["|"], () => Chain(["&"], Negation));

    // Many scripts write vowels as marks.
    private static bool IsPartOfName(char c) =>
        char.IsLetterOrDigit(c)
        || c is '_' or '.'
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private char? Peek(int ahead) => Index + ahead < text.Length ? text[Index + ahead] : null;

    private Argument[] Arguments()
    {
        List<Argument> arguments = [];
        do
        {
            // A name and a single = make a named argument.
            SkipSpaces();
            int start = Index;
            Skip(IsPartOfName);
            string name = text[start..Index];
            bool isNamed = name.Length > 0 && Next == '=' && Peek(1) != '=';
            Index = isNamed ? Index + 1 : start;
            arguments.Add(new Argument(isNamed ? name : null, Calculation()));
        } while (Take(','));
        return [.. arguments];
    }

    private Expression Negation()
    {
        SkipSpaces();
        int start = Index;
        return Take('!') ? new CallExpression("!", Nested(Negation), start) : Comparison();
    }

    private Expression Comparison()
    {
        Expression comparison = Chain(Comparisons, () => Chain(["+", "-"], () => Chain(["*", "/"], Membership)));
        if (comparison is ChainExpression { Operators: [string first, _, ..] } chain && Comparisons.Contains(first))
        {
            throw Error(
                "comparisons cannot follow each other. Join them, as in a < x & x < b.",
                chain.Operands[2].Index
            );
        }
        if (Next == '=')
            throw Error("to compare, write ==.");
        return comparison;
    }

    private Expression Membership()
    {
        Expression value = Signed();
        return TakeAny(["%in%"]) is null ? value : new ChainExpression([value, Signed()], ["%in%"]);
    }

    private Expression Signed()
    {
        SkipSpaces();
        int start = Index;
        if (Take('-'))
            return new CallExpression("-", Nested(Signed), start);
        if (Take('+'))
            return Nested(Signed);
        Expression operand = Operand(start);
        return Take('^') ? new ChainExpression([operand, Nested(Signed)], ["^"]) : operand;
    }

    private Expression Operand(int start)
    {
        if (Take('('))
            return new CallExpression("", Bracketed(Calculation), start);
        if (Next is '"' or '\'')
            return Quoted(start);
        if (AtNumber)
        {
            double number = Number();
            return new NumberExpression(number, Show.Exact(number), start);
        }

        // Outside c(), Inf is of no use, and may well be a column of the infected.
        bool isBare = Next != '`';
        bool allowsInfinity = isInList;
        Expression variable = Variable();
        return (variable as NameExpression)?.Name switch
        {
            "TRUE" when isBare => new NumberExpression(1, "TRUE", start),
            "FALSE" when isBare => new NumberExpression(0, "FALSE", start),
            "NA" when isBare => new NumberExpression(double.NaN, "NA", start),
            "Inf" when isBare && allowsInfinity => new NumberExpression(double.PositiveInfinity, "Inf", start),
            _ => variable,
        };
    }

    private TextExpression Quoted(int start)
    {
        int close = text.IndexOf(text[start], start + 1);
        if (close < 0)
            throw Error("this quote is never closed.", start);
        Index = close + 1;
        return new TextExpression(text[(start + 1)..close], start);
    }

    private Expression Chain(string[] operators, Func<Expression> operand)
    {
        List<Expression> operands = [operand()];
        List<string> used = [];
        while (TakeAny(operators) is { } symbol)
        {
            used.Add(symbol);
            operands.Add(operand());
        }
        return used.Count == 0 ? operands[0] : new ChainExpression([.. operands], [.. used]);
    }

    private string? TakeAny(string[] operators)
    {
        SkipSpaces();
        string? found = Array.Find(operators, symbol => text.AsSpan(Index).StartsWith(symbol));
        Index += found?.Length ?? 0;

        // The doubled forms of other languages mean the same.
        if (found is "&" or "|" && Peek(0) == found[0])
            Index++;
        return found;
    }

    private void SkipSpaces() => Skip(char.IsWhiteSpace);

    // Depth is limited because each level takes stack, and an overflow cannot be caught.
    private T Nested<T>(Func<T> parse)
    {
        depth++;
        if (depth > DeepestNesting)
            throw Error($"the formula is nested more than {DeepestNesting} deep.");
        T inner = parse();
        depth--;
        return inner;
    }

    private void Skip(Func<char, bool> test)
    {
        while (Index < text.Length && test(text[Index]))
            Index++;
    }
}
