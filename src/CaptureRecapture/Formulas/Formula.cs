using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// A parsed formula, in R's notation: its terms, lowest order first. A term is a set of variables, as bits.
/// </summary>
internal sealed record Formula(
    string Text,
    bool HasIntercept,
    Expression[] Variables,
    BigInteger[] Terms,
    Expression[] Offsets
)
{
    public static Formula Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text, "formula");
        return new FormulaParser(text).Parse();
    }

    /// <summary>A name as a formula must spell it.</summary>
    public static string Quote(string name) =>
        name.Contains('`', StringComparison.Ordinal)
            ? throw new CaptureDataException(
                $"The name {Show.Quote(name)} has a backtick, so no formula can refer to it. Rename it."
            )
        : name.Length > 0 && char.IsLetter(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.') ? name
        : $"`{name}`";

    /// <summary>The text without its left side.</summary>
    public required string RightSide { get; init; }

    /// <summary>The names that the terms and offsets read.</summary>
    public IEnumerable<NameExpression> Names =>
        Terms
            .SelectMany(Members)
            .Distinct()
            .Order()
            .Select(v => Variables[v])
            .Concat(Offsets)
            .SelectMany(variable => variable.Names);

    public static int[] Members(BigInteger term) =>
        [.. Enumerable.Range(0, (int)term.GetBitLength()).Where(v => !(term >> v).IsEven)];

    public FormulaException Error(Expression at, string problem) => new(Text, at.Index, problem);
}
