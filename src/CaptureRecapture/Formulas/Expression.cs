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

    /// <summary>A constant as the name of a level: its text, without any quotes.</summary>
    public string AsLevel => this is TextExpression text ? text.Value : Text;

    /// <summary>Whether it raises a variable to a power, or multiplies two.</summary>
    public bool IsProduct =>
        this switch
        {
            CallExpression call => call.Argument.IsProduct,
            ChainExpression chain => chain.Operators.Contains("^")
                || (chain.Operators.Contains("*") && chain.Names.Count() > 1)
                || chain.Operands.Any(operand => operand.IsProduct),
            _ => false,
        };

    public IEnumerable<NameExpression> Names =>
        this switch
        {
            NameExpression name => [name],
            CallExpression call => call.Arguments.SelectMany(argument => argument.Value.Names),
            ChainExpression chain => chain.Operands.SelectMany(operand => operand.Names),
            _ => [],
        };
}

internal sealed record NameExpression(string Name, int Index) : Expression(Name, Index);

/// <summary>A number; or TRUE, FALSE, NA or Inf.</summary>
internal sealed record NumberExpression(double Value, string Spelling, int Index) : Expression(Spelling, Index);

/// <summary>Text in quotes.</summary>
internal sealed record TextExpression(string Value, int Index) : Expression($"\"{Value}\"", Index);

/// <summary>What is passed to a function, by position or by name.</summary>
internal sealed record Argument(string? Name, Expression Value);

/// <summary>A function's call. Plain brackets have no function's name, and a sign or ! is a function too.</summary>
internal sealed record CallExpression(string Function, Argument[] Arguments, int Index)
    : Expression(Spell(Function, Arguments), Index)
{
    public CallExpression(string function, Expression argument, int index)
        : this(function, [new Argument(null, argument)], index) { }

    /// <summary>The first argument, which every function has.</summary>
    public Expression Argument => Arguments[0].Value;

    /// <summary>The argument with a name or, failing that, at a position among those with none; or null.</summary>
    public Expression? Find(string name, int position = -1)
    {
        Argument? named = Array.Find(Arguments, argument => argument.Name == name);
        return (named ?? Arguments.Where(argument => argument.Name is null).ElementAtOrDefault(position))?.Value;
    }

    private static string Spell(string function, Argument[] arguments)
    {
        static string Of(Argument argument) =>
            argument.Name is null ? argument.Value.Text : $"{argument.Name}={argument.Value.Text}";
        string inner = string.Join(',', arguments.Select(Of));
        return function is "-" or "!" ? function + inner : $"{function}({inner})";
    }
}

/// <summary>Operands combined from left to right. Being flat, a long sum does not deepen the tree.</summary>
internal sealed record ChainExpression(Expression[] Operands, string[] Operators)
    : Expression(Spell(Operands, Operators), Operands[0].Index)
{
    private static string Spell(Expression[] operands, string[] operators) =>
        string.Concat(operands.Select((operand, i) => i == 0 ? operand.Text : operators[i - 1] + operand.Text));
}
