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

    /// <summary>What the notation does that its writer may not have meant.</summary>
    public required AnalysisWarning[] Warnings { get; init; }

    /// <summary>Where in the text a full stop stands for all the columns.</summary>
    public int[] Dots { get; init; } = [];

    /// <summary>The names that the terms and offsets read.</summary>
    public IEnumerable<NameExpression> Names => Used.Concat(Offsets).SelectMany(variable => variable.Names);

    /// <summary>The variables in its terms. One whose terms were all subtracted is not read.</summary>
    public IEnumerable<Expression> Used => Terms.SelectMany(Members).Distinct().Order().Select(v => Variables[v]);

    public static Formula Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text, "formula");
        return new FormulaParser(text).Parse();
    }

    /// <summary>Parses a condition, or what a new column is made of.</summary>
    public static Formula ParseExpression(string text)
    {
        ArgumentNullException.ThrowIfNull(text, "expression");
        return new FormulaParser(text).ParseExpression();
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
    public IEnumerable<int> Resolve(string[] offered) => Resolve(Names, offered);

    /// <summary>The same for any names.</summary>
    public static IEnumerable<int> Resolve(IEnumerable<NameExpression> names, string[] offered) =>
        names.Select(name => CaptureRecapture.Names.IndexOf(offered, name.Name)).Where(position => position >= 0);

    /// <summary>The covariates that it reads within factor().</summary>
    public Covariate[] Categorical(CaptureData data) => data.FindCovariates(Used.Select(NameInFactor));

    /// <summary>The numeric covariates that it reads in any other way.</summary>
    public IEnumerable<Covariate> Measured(CaptureData data)
    {
        IEnumerable<NameExpression> names = Used.Where(variable => NameInFactor(variable) is null)
            .Concat(Offsets)
            .SelectMany(variable => variable.Names);
        return data.FindCovariates(names.Select(name => name.Name)).Where(column => column.IsNumeric);
    }

    /// <summary>The formula with each full stop written out as the sum of some columns.</summary>
    public Formula Over(IEnumerable<string> columns)
    {
        if (Dots.Length == 0)
            return this;

        // A column is spelled as the formula spells it elsewhere, so that it can be subtracted. One with no name holds
        // row numbers.
        string[] all = [.. columns.Where(column => HeaderNames.Original(column).Length > 0)];
        string Spelled(string column, int position) =>
            Quote(
                Variables
                    .OfType<NameExpression>()
                    .FirstOrDefault(name => CaptureRecapture.Names.IndexOf(all, name.Name) == position)
                    ?.Name
                    ?? column
            );
        if (all.Length == 0)
        {
            throw new FormulaException(
                Text,
                Dots[0],
                "the full stop stands for all the covariates, but there are none."
            );
        }
        if (
            Variables
                .OfType<NameExpression>()
                .FirstOrDefault(name =>
                    name.Name != "." && !Used.Contains(name) && CaptureRecapture.Names.IndexOf(all, name.Name) < 0
                ) is
            { } unknown
        )
        {
            throw Error(
                unknown,
                $"there is no column {Show.Quote(unknown.Name)} to subtract. "
                    + $"{CaptureRecapture.Names.Suggest(all, unknown.Name)}"
            );
        }

        string sum = $"({string.Join(" + ", all.Select(Spelled))})";
        return Parse(Dots.Reverse().Aggregate(Text, (text, dot) => text[..dot] + sum + text[(dot + 1)..]));
    }

    public FormulaException Error(Expression at, string problem) => new(Text, at.Index, problem);

    private static string? NameInFactor(Expression variable) =>
        variable is CallExpression { Function: "factor" or "as.factor" or "relevel" } call
            ? (call.Argument as NameExpression)?.Name ?? NameInFactor(call.Argument)
            : null;
}
