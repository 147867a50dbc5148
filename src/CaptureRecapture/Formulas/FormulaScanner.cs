using System.Globalization;

namespace CaptureRecapture;

/// <summary>Reads the names, numbers and arithmetic of a formula.</summary>
internal sealed class FormulaScanner(string text)
{
    public const int DeepestNesting = 50;

    private static readonly string[] Functions = ["I", "log", "sqrt", "exp", "factor", "offset"];

    private int depth;

    public int Index { get; private set; }

    /// <summary>The next character that is not a space, or null at the end.</summary>
    public char? Next
    {
        get
        {
            while (Index < text.Length && char.IsWhiteSpace(text[Index]))
                Index++;
            return Index < text.Length ? text[Index] : null;
        }
    }

    public bool AtNumber => Next is >= '0' and <= '9' || (Next == '.' && Peek(1) is >= '0' and <= '9');

    /// <summary>Moves past the left side, if there is one.</summary>
    public void SkipResponse()
    {
        bool quoted = false;
        for (int i = 0; i < text.Length; i++)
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
        if (!Functions.Contains(name))
            throw Error($"there is no function {Show.Quote(name)}. {Names.Suggest(Functions, name)}", start);
        return new CallExpression(name, Bracketed(Sum), start);
    }

    // Many scripts write vowels as marks.
    private static bool IsPartOfName(char c) =>
        char.IsLetterOrDigit(c)
        || c is '_' or '.'
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private char? Peek(int ahead) => Index + ahead < text.Length ? text[Index + ahead] : null;

    private Expression Sum() => Chain("+-", Product);

    private Expression Product() => Chain("*/", Signed);

    private Expression Signed()
    {
        int start = Index;
        if (Take('-'))
            return new CallExpression("-", Nested(Signed), start);
        if (Take('+'))
            return Nested(Signed);
        Expression operand = Operand(start);
        return Take('^') ? new ChainExpression([operand, Nested(Signed)], "^") : operand;
    }

    private Expression Operand(int start)
    {
        if (Take('('))
            return new CallExpression("", Bracketed(Sum), start);
        return AtNumber ? new NumberExpression(Number(), start) : Variable();
    }

    private Expression Chain(string operators, Func<Expression> operand)
    {
        List<Expression> operands = [operand()];
        List<char> used = [];
        while (Next is { } symbol && operators.Contains(symbol, StringComparison.Ordinal))
        {
            Take(symbol);
            used.Add(symbol);
            operands.Add(operand());
        }

        return used.Count == 0 ? operands[0] : new ChainExpression([.. operands], string.Concat(used));
    }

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
