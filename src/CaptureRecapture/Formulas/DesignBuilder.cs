using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Turns terms into design columns, with R's treatment contrasts. Formulas built over one frame share their arrays.
/// </summary>
internal sealed class DesignBuilder(Scope scope)
{
    /// <summary>The information matrix is dense, so its cost grows with the square of this.</summary>
    public const int MostColumns = 2_000;

    // The products of numeric variables, by their text.
    private readonly Dictionary<string, Variable> products = [];
    private int columns;

    /// <param name="formula">The terms.</param>
    /// <param name="layers">1 for each layer that the formula applies to and 0 for the others; by default, all.</param>
    /// <param name="prefix">Goes before each column's name.</param>
    public List<DesignBlock> Build(Formula formula, double[]? layers = null, string prefix = "")
    {
        layers ??= [.. Enumerable.Repeat(1.0, scope.Layers)];
        scope.Warnings.AddRange(formula.Warnings);
        List<DesignBlock> blocks = [];
        if (formula.HasIntercept)
        {
            blocks.Add(
                new DesignBlock([prefix + "(Intercept)"], [new DesignPart(layers, null)]) { IsIntercept = true }
            );
        }

        // With no intercept, the first factor keeps all its levels. Otherwise one loses its first level when an earlier
        // term covers the rest of its term.
        bool spansConstant = formula.HasIntercept;
        foreach ((int index, BigInteger term) in formula.Terms.Index())
        {
            List<Member> members = [];
            foreach (int v in Formula.Members(term))
            {
                Expression expression = formula.Variables[v];
                Variable variable = scope.Term(formula, expression);
                bool isFactor = variable.Factor is not null;
                BigInteger rest = term ^ (BigInteger.One << v);
                bool dropsFirstLevel = isFactor && spansConstant && IsCovered(rest, formula.Terms.Take(index));
                spansConstant |= isFactor;
                members.Add(new Member(expression, variable, FirstLevel: dropsFirstLevel ? 1 : 0));
            }

            blocks.AddRange(ByColumn(members).SelectMany(single => Blocks(formula, single, layers, prefix)));
        }

        foreach (Expression offset in formula.Offsets)
        {
            Variable values = scope.Numeric(formula, offset);
            scope.RequireFinite(formula, offset, values, []);
            blocks.Add(new DesignBlock([], Parts(values, layers)));
        }
        return blocks;
    }

    private static bool IsCovered(BigInteger term, IEnumerable<BigInteger> earlier) =>
        term.IsZero || earlier.Any(other => (other & term) == term);

    // A term with a basis in it is one term for each of the basis's columns, the first varying fastest.
    private static IEnumerable<List<Member>> ByColumn(List<Member> members)
    {
        int last = members.FindLastIndex(member => member.Variable.Basis is not null);
        if (last < 0)
            return [members];
        return members[last]
            .Variable.Basis!.SelectMany(
                (column, j) =>
                    ByColumn([
                        .. members[..last],
                        members[last] with
                        {
                            Variable = column,
                            Suffix = Show.Exact(j + 1),
                        },
                        .. members[(last + 1)..],
                    ])
            );
    }

    // Multiplying by zeros and ones only picks rows.
    private static bool IsProduct(List<Member> members)
    {
        static bool IsMeasured(Member member) =>
            member.Variable.Numbers?.Any(values => !Vectors.IsZerosAndOnes(values)) == true;

        return members.Any(member => member.Expression.IsProduct) || members.Count(IsMeasured) > 1;
    }

    // Every choice of a level for each factor, the first varying fastest.
    private static List<int[]> Choices(Member[] factors)
    {
        List<int[]> choices =
        [
            [],
        ];
        foreach (Member factor in factors)
        {
            List<int[]> extended = [];
            foreach (int level in Enumerable.Range(factor.FirstLevel, factor.Width))
                extended.AddRange(choices.Select(choice => (int[])[.. choice, level]));
            choices = extended;
        }

        return choices;
    }

    // How a block enters each layer: not at all where a factor has another level, and otherwise times the layer's
    // number.
    private static double[] Loading(double[] layers, Member[] factors, int[] levels, Variable? byLayer)
    {
        var loading = new double[layers.Length];
        for (int layer = 0; layer < layers.Length; layer++)
        {
            if (factors.Select(factor => factor.Variable.Factor!.Codes![layer]).SequenceEqual(levels))
                loading[layer] = layers[layer] * (byLayer?.OfLayer(layer)[0] ?? 1);
        }

        return loading;
    }

    private static DesignPart[] Parts(Variable? variable, double[] loading)
    {
        if (variable is null)
            return [new DesignPart(loading, null)];
        if (!variable.ByRow)
            return [new DesignPart([.. loading.Select((on, layer) => on * variable.OfLayer(layer)[0])], null)];
        if (!variable.ByLayer)
            return [new DesignPart(loading, variable.Numbers![0])];

        // Numbers that vary by both need a part for each layer.
        double[] Only(int layer) => [.. loading.Select((on, other) => other == layer ? on : 0)];
        return [.. variable.Numbers!.Select((values, layer) => new DesignPart(Only(layer), values))];
    }

    // R's name for a column: each member, with its level if it is a factor.
    private static string ColumnName(List<Member> members, int[] rowLevels, int[] layerLevels)
    {
        int rowFactors = 0;
        int layerFactors = 0;
        List<string> parts = [];
        foreach (Member member in members)
        {
            (Expression expression, Variable variable, _) = member;
            if (variable.Factor is null)
                parts.Add(expression.Text + member.Suffix);
            else if (variable.ByRow)
                parts.Add(expression.Text + variable.Factor.LevelNames[rowLevels[rowFactors++]]);
            else
                parts.Add(expression.Text + variable.Factor.LevelNames[layerLevels[layerFactors++]]);
        }

        return string.Join(':', parts);
    }

    // A term has a block for each choice of the levels that vary by layer, and in it a column for each choice of those
    // that vary by row.
    private IEnumerable<DesignBlock> Blocks(Formula formula, List<Member> members, double[] layers, string prefix)
    {
        Member[] rowFactors = [.. members.Where(m => m.Variable is { Factor: not null, ByRow: true })];
        Member[] layerFactors = [.. members.Where(m => m.Variable is { Factor: not null, ByRow: false })];
        string term = string.Join(':', members.Select(m => m.Expression.Text));
        double width = rowFactors.Concat(layerFactors).Aggregate(1.0, (product, factor) => product * factor.Width);
        if (columns + width > MostColumns)
        {
            throw formula.Error(
                members[0].Expression,
                $"{Show.Quote(term)} has {Show.Count(width, "column")}, which takes the model over the limit of "
                    + $"{Show.Count(MostColumns)}. Use fewer terms or levels."
            );
        }
        columns += (int)width;
        if (width == 0)
        {
            scope.Warnings.Add(
                new AnalysisWarning(
                    "aliased",
                    $"The term {Show.Quote(prefix + term)} was dropped, because a factor in it has only one level.",
                    "Remove it from the formula."
                )
            );
            yield break;
        }

        // Numbers that vary by layer alone go into the loading, where they cost nothing for each row.
        Variable? byRow = Product(members.Where(m => m.Variable is { Factor: null, ByRow: true }));
        Variable? byLayer = Product(members.Where(m => m.Variable is { Factor: null, ByRow: false }));
        (int[]? codes, int[]? columnOfLevel) = Codes(rowFactors);
        bool isProduct = IsProduct(members);
        List<int[]> rowChoices = Choices(rowFactors);
        foreach (int[] layerChoice in Choices(layerFactors))
        {
            double[] loading = Loading(layers, layerFactors, layerChoice, byLayer);
            string[] names = [.. rowChoices.Select(rowChoice => prefix + ColumnName(members, rowChoice, layerChoice))];
            yield return new DesignBlock(names, Parts(byRow, loading), codes, columnOfLevel)
            {
                Term = term,
                IsProduct = isProduct,
                IsIntercept = members.All(m => m.Variable.IsIntercept),
            };
        }
    }

    private Variable? Product(IEnumerable<Member> members)
    {
        // No name has a backtick, so different products have different keys.
        string key = string.Join('`', members.Select(m => m.Expression.Text + m.Suffix));
        if (key.Length == 0)
            return null;
        if (!products.TryGetValue(key, out Variable? product))
        {
            product = members.Select(m => m.Variable).Aggregate((a, b) => Variable.Combine(a, b, (x, y) => x * y));
            products[key] = product;
        }

        return product;
    }

    // One code for each row's combination of levels, and the column that each code has, or −1.
    private (int[]? Codes, int[]? ColumnOfLevel) Codes(Member[] factors)
    {
        if (factors.Length == 0)
            return (null, null);
        if (factors is [Member only])
            return (only.Variable.Factor!.Codes, [.. Enumerable.Range(-only.FirstLevel, only.Width + only.FirstLevel)]);

        // Code 0 is for rows at any factor's reference level.
        int[] codes = new int[scope.Rows];
        Array.Fill(codes, 1);
        int stride = 1;
        foreach (Member factor in factors)
        {
            int[] levels = factor.Variable.Factor!.Codes!;
            for (int row = 0; row < codes.Length; row++)
            {
                bool isReference = codes[row] == 0 || levels[row] < factor.FirstLevel;
                codes[row] = isReference ? 0 : codes[row] + (stride * (levels[row] - factor.FirstLevel));
            }

            stride *= factor.Width;
        }

        return (codes, [.. Enumerable.Range(-1, stride + 1)]);
    }

    /// <summary>A variable within a term. A factor has columns for its levels from the first level on.</summary>
    private sealed record Member(Expression Expression, Variable Variable, int FirstLevel)
    {
        /// <summary>For one column of a basis, its number.</summary>
        public string Suffix { get; init; } = "";

        public int Width => Variable.Factor!.LevelNames.Length - FirstLevel;
    }
}
