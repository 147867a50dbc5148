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

    public bool AtNumber =>
        Next is >= '0' and <= '9' || (Next == '.' && Index + 1 < text.Length && char.IsAsciiDigit(text[Index + 1]));

    /// <summary>Moves past the left side, if there is one.</summary>
    public void SkipResponse()
    {
        bool quoted = false;
        for (int i = 0; i < text.Length && Index == 0; i++)
        {
            quoted ^= text[i] == '`';
            Index = text[i] == '~' && !quoted ? i + 1 : 0;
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

    public FormulaException Unexpected(string expected) =>
        Error($"expected {expected}, but found {(Next is { } c ? Show.Quote(c.ToString()) : "the end")}.");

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
        if (Index < text.Length && text[Index] is 'e' or 'E')
        {
            Index += Index + 1 < text.Length && text[Index + 1] is '+' or '-' ? 2 : 1;
            Skip(char.IsAsciiDigit);
        }

        return
            double.TryParse(
                text.AsSpan(start..Index),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            ) && double.IsFinite(value)
            ? value
            : throw Error($"{Show.Quote(text[start..Index])} is not a number. Put an odd name in backticks.", start);
    }

    /// <summary>A name, or a function's call.</summary>
    public Expression Variable()
    {
        if (Take('`'))
        {
            int open = Index - 1;
            int close = text.IndexOf('`', Index);
            Index =
                close > Index
                    ? close + 1
                    : throw Error("this backtick needs a name after it, and then another backtick.", open);
            return new NameExpression(text[(open + 1)..close], open);
        }

        int start = Index;
        Skip(c =>
            char.IsLetterOrDigit(c)
            || c is '_' or '.'
            || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark
        );
        string name = Index > start ? text[start..Index] : throw Unexpected("a name");
        if (!Take('('))
            return new NameExpression(name, start);
        return Functions.Contains(name)
            ? new CallExpression(name, Bracketed(Sum), start)
            : throw Error($"there is no function {Show.Quote(name)}. {Names.Suggest(Functions, name)}", start);
    }

    private Expression Sum() => Chain("+-", () => Chain("*/", Signed));

    private Expression Signed()
    {
        int start = Index;
        if (Take('-'))
            return new CallExpression("-", Nested(Signed), start);
        if (Take('+'))
            return Nested(Signed);
        Expression operand =
            Take('(') ? new CallExpression("", Bracketed(Sum), start)
            : AtNumber ? new NumberExpression(Number(), start)
            : Variable();
        return Take('^') ? new ChainExpression([operand, Nested(Signed)], "^") : operand;
    }

    private Expression Chain(string operators, Func<Expression> operand)
    {
        List<Expression> operands = [operand()];
        List<char> used = [];
        while (Next is { } symbol && operators.Contains(symbol, StringComparison.Ordinal) && Take(symbol))
        {
            used.Add(symbol);
            operands.Add(operand());
        }

        return used.Count == 0 ? operands[0] : new ChainExpression([.. operands], string.Concat(used));
    }

    private T Nested<T>(Func<T> parse)
    {
        if (++depth > DeepestNesting)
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
