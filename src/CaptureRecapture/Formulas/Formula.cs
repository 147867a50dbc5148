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
    /// <summary>The text without its left side.</summary>
    public required string RightSide { get; init; }

    /// <summary>The names that the terms and offsets read.</summary>
    public IEnumerable<NameExpression> Names
    {
        get
        {
            // A variable whose terms were all subtracted is not read.
            IEnumerable<Expression> used = Terms.SelectMany(Members).Distinct().Order().Select(v => Variables[v]);
            return used.Concat(Offsets).SelectMany(variable => variable.Names);
        }
    }

    public static Formula Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text, "formula");
        return new FormulaParser(text).Parse();
    }

    /// <summary>A name as a formula must spell it.</summary>
    public static string Quote(string name)
    {
        if (name.Contains('`', StringComparison.Ordinal))
        {
            throw new CaptureDataException(
                $"The name {Show.Quote(name)} has a backtick, so no formula can refer to it. Rename it."
            );
        }
        bool isPlain =
            name.Length > 0 && char.IsLetter(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.');
        return isPlain ? name : $"`{name}`";
    }

    /// <summary>The term that treats a column as categories, whether or not it holds numbers.</summary>
    public static string AsFactor(Covariate column) => $"factor({Quote(column.Name)})";

    /// <summary>The positions of a term's variables.</summary>
    public static int[] Members(BigInteger term) =>
        Vectors.Positions((int)term.GetBitLength(), v => !(term >> v).IsEven);

    /// <summary>
    /// The position among the names offered of each that the formula reads, as a scope will find it. Unknown ones are
    /// passed over.
    /// </summary>
    public IEnumerable<int> Resolve(string[] offered) =>
        Names.Select(name => CaptureRecapture.Names.IndexOf(offered, name.Name)).Where(position => position >= 0);

    public FormulaException Error(Expression at, string problem) => new(Text, at.Index, problem);
}
