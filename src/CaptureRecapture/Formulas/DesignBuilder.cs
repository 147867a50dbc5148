using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Turns terms into design columns, with R's treatment contrasts. Formulas built over one frame share their arrays.
/// </summary>
internal sealed class DesignBuilder(Scope frame)
{
    /// <summary>The information matrix is dense, so its cost grows with the square of this.</summary>
    public const int MostColumns = 2_000;

    private readonly Dictionary<string, Variable?> products = [];
    private int columns;

    /// <param name="formula">The terms.</param>
    /// <param name="layers">1 for each layer that the formula applies to and 0 for the others; by default, all.</param>
    /// <param name="prefix">Goes before each column's name.</param>
    public List<DesignBlock> Build(Formula formula, double[]? layers = null, string prefix = "")
    {
        layers ??= [.. Enumerable.Repeat(1.0, frame.Layers)];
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
                Variable variable = frame.Term(formula, formula.Variables[v]);
                BigInteger rest = term ^ (BigInteger.One << v);
                bool contrast =
                    variable.Factor is not null
                    && spansConstant
                    && (rest.IsZero || formula.Terms.Take(index).Any(earlier => (earlier & rest) == rest));
                spansConstant |= variable.Factor is not null;
                members.Add(new Member(formula.Variables[v], variable, contrast ? 1 : 0));
            }

            blocks.AddRange(Blocks(formula, members, layers, prefix));
        }

        blocks.AddRange(
            formula.Offsets.Select(offset => new DesignBlock([], Parts(frame.Numeric(formula, offset), layers)))
        );
        return blocks;
    }

    // Every choice of a level for each factor, the first varying fastest.
    private static IEnumerable<int[]> Choices(Member[] factors) =>
        factors.Aggregate(
            (IEnumerable<int[]>)
                [
                    [],
                ],
            (before, factor) =>
                Enumerable
                    .Range(factor.FirstLevel, factor.Width)
                    .SelectMany(level => before.Select(choice => (int[])[.. choice, level]))
        );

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
            frame.Warnings.Add(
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
        int[][] rowChoices = [.. Choices(rowFactors)];
        foreach (int[] layerChoice in Choices(layerFactors))
        {
            double[] loading =
            [
                .. layers.Select(
                    (on, layer) =>
                        layerFactors
                            .Index()
                            .All(factor => factor.Item.Variable.Factor!.Codes![layer] == layerChoice[factor.Index])
                            ? on * (byLayer?.Numbers![byLayer.ByLayer ? layer : 0][0] ?? 1)
                            : 0
                ),
            ];
            string Name(int[] rowChoice) =>
                prefix
                + string.Join(
                    ':',
                    members.Select(m =>
                        m.Expression.Text
                        + m.Variable
                            .Factor
                            ?.LevelNames[
                                m.Variable.ByRow
                                    ? rowChoice[Array.IndexOf(rowFactors, m)]
                                    : layerChoice[Array.IndexOf(layerFactors, m)]
                            ]
                    )
                );
            yield return new DesignBlock([.. rowChoices.Select(Name)], Parts(byRow, loading), codes, columnOfLevel)
            {
                Term = term,
                IsIntercept = members.All(m => m.Variable.IsIntercept),
            };
        }
    }

    private Variable? Product(IEnumerable<Member> members)
    {
        string key = string.Join('`', members.Select(m => m.Expression.Text));
        if (!products.TryGetValue(key, out Variable? product))
        {
            product = products[key] =
                key.Length == 0
                    ? null
                    : members.Select(m => m.Variable).Aggregate((a, b) => Variable.Combine(a, b, (x, y) => x * y));
        }
        return product;
    }

    private static DesignPart[] Parts(Variable? numbers, double[] loading) =>
        numbers switch
        {
            null => [new DesignPart(loading, null)],
            { ByRow: false } =>
            [
                new DesignPart(
                    [.. loading.Select((on, layer) => on * numbers.Numbers![numbers.ByLayer ? layer : 0][0])],
                    null
                ),
            ],
            { ByLayer: false } => [new DesignPart(loading, numbers.Numbers![0])],
            _ =>
            [
                .. numbers.Numbers!.Select(
                    (values, layer) => new DesignPart([.. loading.Select((on, k) => k == layer ? on : 0)], values)
                ),
            ],
        };

    private (int[]? Codes, int[]? ColumnOfLevel) Codes(Member[] factors)
    {
        if (factors.Length == 0)
            return (null, null);
        if (factors is [var only])
            return (only.Variable.Factor!.Codes, [.. Enumerable.Range(-only.FirstLevel, only.Width + only.FirstLevel)]);

        // Code 0 is for rows at any factor's reference level.
        int[] codes = new int[frame.Rows];
        Array.Fill(codes, 1);
        int stride = 1;
        foreach (Member factor in factors)
        {
            int[] levels = factor.Variable.Factor!.Codes!;
            for (int row = 0; row < codes.Length; row++)
            {
                codes[row] =
                    codes[row] == 0 || levels[row] < factor.FirstLevel
                        ? 0
                        : codes[row] + (stride * (levels[row] - factor.FirstLevel));
            }
            stride *= factor.Width;
        }

        return (codes, [.. Enumerable.Range(-1, stride + 1)]);
    }

    private sealed record Member(Expression Expression, Variable Variable, int FirstLevel)
    {
        public int Width => Variable.Factor!.LevelNames.Length - FirstLevel;
    }
}
