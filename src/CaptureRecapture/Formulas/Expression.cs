namespace CaptureRecapture;

/// <summary>
/// A variable of a formula: a name, or a calculation. Its text has the spaces removed, and identifies it.
/// </summary>
internal abstract record Expression(string Text, int Index)
{
    /// <summary>
    /// What makes two expressions the same. The type tells a calculation from a backticked name that reads like it.
    /// </summary>
    public (Type, string) Key => (GetType(), Text);

    /// <summary>Whether it raises a variable to a power, or multiplies two.</summary>
    public bool IsProduct =>
        this switch
        {
            CallExpression call => call.Argument.IsProduct,
            ChainExpression chain => chain.Operators.Contains('^', StringComparison.Ordinal)
                || (chain.Operators.Contains('*', StringComparison.Ordinal) && chain.Names.Count() > 1)
                || chain.Operands.Any(operand => operand.IsProduct),
            _ => false,
        };

    public IEnumerable<NameExpression> Names =>
        this switch
        {
            NameExpression name => [name],
            CallExpression call => call.Argument.Names,
            ChainExpression chain => chain.Operands.SelectMany(operand => operand.Names),
            _ => [],
        };
}

internal sealed record NameExpression(string Name, int Index) : Expression(Name, Index);

internal sealed record NumberExpression(double Value, int Index) : Expression(Show.Exact(Value), Index);

/// <summary>A function of one argument. Plain brackets have no function's name.</summary>
internal sealed record CallExpression(string Function, Expression Argument, int Index)
    : Expression(Function == "-" ? "-" + Argument.Text : $"{Function}({Argument.Text})", Index);

/// <summary>Operands combined from left to right. Being flat, a long sum does not deepen the tree.</summary>
internal sealed record ChainExpression(Expression[] Operands, string Operators)
    : Expression(Spell(Operands, Operators), Operands[0].Index)
{
    private static string Spell(Expression[] operands, string operators) =>
        string.Concat(operands.Select((operand, i) => i == 0 ? operand.Text : operators[i - 1] + operand.Text));
}
