using System.Numerics;
using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>Lays a model's terms over the smallest table, and the cheapest design, that can hold them.</summary>
internal static class TableBuilder
{
    // Stored numbers: with the workspaces, this keeps a fit under a gigabyte.
    private const double MostEntries = 6e7;

    public static DesignBlock Block(string name, double[]? values) =>
        new([name], [new DesignPart([1], values)]) { Term = name };

    /// <summary>A cell for each number of captures, which is all that M0 and Mh can tell apart.</summary>
    public static CellTable ByFrequency(CaptureData data, TableTerms terms)
    {
        int lists = data.ListNames.Length;
        int[] captures = [.. Enumerable.Range(0, lists + 1)];
        var design = new Design(
            lists + 1,
            1,
            [
                Block("(Intercept)", null),
                .. terms.Frequency.Select(term => Block(term.Name, [.. captures.Select(term.Value)])),
            ],
            centre: false
        );
        return new CellTable(
            new CellMap(data, [], lists + 1, BitOperations.PopCount),
            new GeneralTableDesign(design),
            [.. captures.Select(k => SpecialFunctions.BinomialLn(lists, k))]
        )
        {
            PoolsHistories = true,
            FirstNonNegative = design.Size - terms.Frequency.Count(term => term.MustNotBeNegative),
        };
    }

    /// <summary>A cell for each history in each class.</summary>
    public static CellTable Full(CaptureData data, TableTerms terms, Formula[] formulas, StructuralZero[] zeros)
    {
        int lists = data.ListNames.Length;
        string[] offered = [.. data.ListNames, .. data.Columns.Select(column => column.Name)];
        int[] Used(Formula formula) =>
            [
                .. formula.Names.Select(name =>
                    Names.IndexOf(offered, name.Name) is >= 0 and var index
                        ? index
                        : throw formula.Error(
                            name,
                            $"there is no list or covariate {Show.Quote(name.Name)}. "
                                + $"{Names.Suggest(offered, name.Name)}"
                        )
                ),
            ];

        string[] named = [.. formulas.SelectMany(Used).Select(index => offered[index])];
        IEnumerable<string> implied = StructuralZero
            .CovariatesOf(zeros)
            .Select(name => data.GetCovariate(name).Name)
            .Except(named);
        string[] parts =
        [
            .. formulas.Select(part => part.RightSide).Prepend(terms.Formula).OfType<string>(),
            .. implied.Select(name => $"factor({Formula.Quote(name)})"),
        ];
        Formula formula = Formula.Parse(
            parts.Length == 0
                ? "1"
                : parts.Aggregate((before, part) => part[0] == '-' ? $"{before} {part}" : $"{before} + {part}")
        );
        int[] used = Used(formula);
        var map = new CellMap(
            data,
            used.Where(index => index >= lists).Select(index => offered[index]),
            Math.Pow(2, lists),
            history => (int)history
        );

        List<AnalysisWarning> warnings = [.. Cautions(map, terms, used)];
        ProductTerm[]? products = terms.Frequency.Length == 0 ? AsProducts(formula, offered, lists) : null;
        Design? general = products is null ? Build(map, formula, terms, warnings) : null;
        TableDesign design = general is null
            ? new MarginDesign(lists, [.. products!, .. terms.Tied])
            : new GeneralTableDesign(general);
        return new CellTable(
            map,
            design,
            formula.Offsets.Length > 0 ? general!.Predict(new double[general.Size])[0] : null,
            zeros.Length == 0 ? null : Zeros(map, zeros)
        )
        {
            FirstNonNegative = design.Size - terms.Frequency.Count(term => term.MustNotBeNegative),
            Warnings = [.. warnings],
        };
    }

    private static IEnumerable<AnalysisWarning> Cautions(CellMap map, TableTerms terms, int[] used)
    {
        if (
            terms.Frequency.Length == 0
            && map.Data.ListNames.Where((_, k) => !used.Contains(k)).ToArray() is { Length: > 0 } absent
        )
        {
            yield return new AnalysisWarning(
                "list-not-in-model",
                $"The formula does not use {Show.List(absent)}, and so assumes that exactly half of the population "
                    + "is on each.",
                "Add the main effects, or leave those lists out."
            );
        }

        foreach (
            Covariate column in map.Classifiers.Where(column =>
                column.IsNumeric && column.AsFactor().LevelNames.Length > 25
            )
        )
        {
            yield return new AnalysisWarning(
                "continuous-covariate",
                $"Each of the {Show.Count(column.AsFactor().LevelNames.Length)} values of {Show.Quote(column.Name)} "
                    + "is a class of the table.",
                "Use a Huggins model for a continuous covariate."
            );
        }
    }

    // The formula's terms as products of lists, or null if it has anything else.
    private static ProductTerm[]? AsProducts(Formula formula, string[] offered, int listCount)
    {
        int[] lists = Array.ConvertAll(formula.Variables, variable =>
            variable is NameExpression name && Names.IndexOf(offered, name.Name) is var k && k < listCount ? k : -1
        );
        int[][] terms = Array.ConvertAll(formula.Terms, Formula.Members);
        if (
            formula.Offsets.Length > 0
            || !formula.HasIntercept
            || terms.Length >= DesignBuilder.MostColumns
            || terms.Any(members => members.Any(v => lists[v] < 0))
        )
        {
            return null;
        }
        return
        [
            new ProductTerm("(Intercept)", [0]),
            .. terms.Select(members => new ProductTerm(
                string.Join(':', members.Select(v => formula.Variables[v].Text)),
                [members.Aggregate(0UL, (mask, v) => mask | (1UL << lists[v]))]
            )),
        ];
    }

    private static Design Build(CellMap map, Formula formula, TableTerms terms, List<AnalysisWarning> warnings)
    {
        CaptureData data = map.Data;
        double stored =
            data.ListNames.Length
            + terms.Tied.Length
            + terms.Frequency.Length
            + (map.Classifiers.Length * 4)
            + formula.Terms.Sum(term =>
                term.IsPowerOfTwo && formula.Variables[Formula.Members(term)[0]] is NameExpression ? 0
                : map.Classifiers.Length > 0 ? 4
                : 1
            );
        if (stored * map.Cells > MostEntries)
        {
            throw new NotSupportedException(
                $"This model needs about {Show.Count(stored)} columns over {Show.Count(map.Cells)} cells, over the "
                    + $"limit of {Show.Count(MostEntries)} numbers. Use only plain interactions of lists, which "
                    + "need no stored columns; or use a Huggins model; or merge lists."
            );
        }

        double[] ByHistory(Func<ulong, double> value)
        {
            var values = new double[map.Cells];
            for (int cell = 0; cell < values.Length; cell++)
                values[cell] = cell < map.PerClass ? value((ulong)cell) : values[cell - map.PerClass];
            return values;
        }

        var frame = new Scope(map.Cells, 1, cell =>
            $"the cell {data.HistoryText((ulong)(cell % map.PerClass))} {map.Describe(cell / map.PerClass)}".TrimEnd()
        );
        foreach ((int k, string list) in data.ListNames.Index())
            frame.Add(list, () => Variable.OfRows(new Covariate(list, ByHistory(history => history >> k & 1))));
        foreach ((int f, Covariate column) in map.Classifiers.Index())
        {
            int[] levels = [.. Enumerable.Range(0, map.Cells).Select(cell => map.Level(cell / map.PerClass, f))];
            frame.Add(column.Name, () =>
                Variable.OfRows(
                    column.IsNumeric
                        ? new Covariate(column.Name, Vectors.Pick(map.LevelValues(f), levels))
                        : new Covariate(column.Name, levels, column.LevelNames)
                )
            );
        }

        List<DesignBlock> blocks = new DesignBuilder(frame).Build(formula);
        blocks.AddRange(
            terms.Tied.Select(term => Block(term.Name, ByHistory(history => Contained(term.Products, history))))
        );
        blocks.AddRange(
            terms.Frequency.Select(term =>
                Block(term.Name, ByHistory(history => term.Value(BitOperations.PopCount(history))))
            )
        );
        warnings.AddRange(frame.Warnings);
        return new Design(map.Cells, 1, blocks, centre: false);
    }

    private static int Contained(ulong[] products, ulong history)
    {
        int count = 0;
        foreach (ulong product in products)
            count += (history & product) == product ? 1 : 0;
        return count;
    }

    private static Func<int, bool> Zeros(CellMap map, StructuralZero[] zeros)
    {
        CaptureData data = map.Data;
        (int Mask, bool[] InClass)[] rules = Array.ConvertAll(zeros, zero =>
        {
            (int Classifier, int Level)[] conditions = Array.ConvertAll(zero.Conditions, condition =>
            {
                int f = Array.IndexOf(map.Classifiers, data.GetCovariate(condition.Covariate));
                return (
                    f,
                    Names.Require(
                        map.Factors[f].LevelNames,
                        condition.Value,
                        "value",
                        $"column {Show.Quote(condition.Covariate)}"
                    )
                );
            });
            return (
                (int)data.Mask(zero.Lists),
                Enumerable
                    .Range(0, map.Classes)
                    .Select(index => conditions.All(c => map.Level(index, c.Classifier) == c.Level))
                    .ToArray()
            );
        });
        int Broken(int cell) =>
            Array.FindIndex(rules, rule => (cell & rule.Mask) == rule.Mask && rule.InClass[cell / map.PerClass]);

        return Array.FindIndex(map.CellOfRow, cell => Broken(cell) >= 0) is >= 0 and var row
            ? throw new CaptureDataException(
                $"The structural zero {Show.Quote(zeros[Broken(map.CellOfRow[row])].ToString())} says that nobody "
                    + $"can be like {data.Origin.Where(row)}. Correct one or the other."
            )
            : cell => Broken(cell) >= 0;
    }
}
