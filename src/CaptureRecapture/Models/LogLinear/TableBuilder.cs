using System.Numerics;
using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>Lays a model's terms over the smallest table, and the cheapest design, that can hold them.</summary>
internal static class TableBuilder
{
    /// <summary>One column; no values means ones.</summary>
    public static DesignBlock Block(string name, double[]? values) =>
        new([name], [new DesignPart([1], values)]) { Term = name };

    /// <summary>The covariates that a model's table will be classified by.</summary>
    public static IEnumerable<Covariate> CovariatesRead(CaptureData data, Formula[] formulas, StructuralZero[] zeros)
    {
        string[] offered = Offered(data);
        IEnumerable<Covariate> named = Covariates(data, formulas.SelectMany(formula => formula.Resolve(offered)));
        return named.Concat(data.FindCovariates(StructuralZero.CovariatesOf(zeros)));
    }

    /// <summary>Those of them that are read as categories.</summary>
    public static Covariate[] Categorical(CaptureData data, Formula[] formulas, StructuralZero[] zeros) =>
        [
            .. formulas.SelectMany(formula => formula.Categorical(data)),
            .. data.FindCovariates(StructuralZero.CovariatesOf(zeros)),
        ];

    /// <summary>A cell for each number of captures, which is all that M0 and Mh can tell apart.</summary>
    public static CellTable ByFrequency(CaptureData data, TableTerms terms)
    {
        int lists = data.ListNames.Length;
        int cells = lists + 1;
        IEnumerable<DesignBlock> columns = terms.Frequency.Select(term =>
            Block(term.Name, Vectors.Generate(cells, term.Value))
        );
        var design = new Design(cells, 1, [Block("(Intercept)", null), .. columns], centre: false);
        double[] logHistories = Vectors.Generate(cells, captures => SpecialFunctions.BinomialLn(lists, captures));
        return new CellTable(
            new CellMap(data, [], cells, BitOperations.PopCount),
            new GeneralTableDesign(design),
            logHistories
        )
        {
            PoolsHistories = true,
            FirstNonNegative = design.Size - terms.NonNegativeCount,
        };
    }

    /// <summary>A cell for each history in each class.</summary>
    public static CellTable Full(CaptureData data, TableTerms terms, Formula[] formulas, StructuralZero[] zeros)
    {
        int lists = data.ListNames.Length;
        Formula formula = Combine(data, terms, formulas, zeros);
        int[] used = Resolve(data, formula);
        Covariate[] classifiers = [.. Covariates(data, used)];
        Covariate[] measured = [.. classifiers.Except(Categorical(data, formulas, zeros))];
        var map = new CellMap(data, classifiers, Math.Pow(2, lists), history => (int)history, measured);
        List<AnalysisWarning> warnings = [.. formula.Warnings, .. Cautions(map, terms, used)];

        TableDesign design;
        double[]? offsets = null;
        if (terms.Frequency.Length == 0 && AsProducts(data, formula) is { } products)
        {
            design = new MarginDesign(lists, [.. products, .. terms.Tied]);
        }
        else
        {
            Design stored = StoredColumns.Build(map, formula, terms, warnings);
            design = new GeneralTableDesign(stored);

            // With every coefficient zero, only the offsets are left.
            if (formula.Offsets.Length > 0)
                offsets = stored.Predict(new double[stored.Size])[0];
        }

        return new CellTable(map, design, offsets, zeros.Length == 0 ? null : StructuralZero.OfCells(map, zeros))
        {
            FirstNonNegative = design.Size - terms.NonNegativeCount,
            Warnings = [.. warnings],
            CrossesClassifiers = map.Classes == 1 ? formula.HasIntercept : HasTermOf(data, formula, map.Classifiers),
            Modelled =
            [
                .. Interacting(data, formula)
                    .Concat(data.FindCovariates(StructuralZero.CovariatesOf(zeros)))
                    .Select(column => column.Name),
            ],
        };
    }

    // The names that a formula can use: the lists, and then the covariates.
    private static string[] Offered(CaptureData data) => [.. data.ListNames, .. data.ColumnNames];

    private static IEnumerable<Covariate> Covariates(CaptureData data, IEnumerable<int> positions)
    {
        int lists = data.ListNames.Length;
        return positions.Where(position => position >= lists).Select(position => data.Columns[position - lists]);
    }

    // Whether some term has all these covariates, and no list.
    private static bool HasTermOf(CaptureData data, Formula formula, Covariate[] covariates)
    {
        int[] Positions(BigInteger term) =>
            [
                .. Formula
                    .Resolve(Formula.Members(term).SelectMany(v => formula.Variables[v].Names), Offered(data))
                    .Distinct(),
            ];
        return formula
            .Terms.Select(Positions)
            .Any(positions =>
                positions.Length == covariates.Length && Covariates(data, positions).Count() == covariates.Length
            );
    }

    // The covariates that share a term, or an offset, with a list.
    private static IEnumerable<Covariate> Interacting(CaptureData data, Formula formula)
    {
        string[] offered = Offered(data);
        IEnumerable<Expression[]> terms = formula.Terms.Select(term =>
            Vectors.Pick(formula.Variables, Formula.Members(term))
        );
        foreach (Expression[] term in terms.Concat(formula.Offsets.Select(offset => new[] { offset })))
        {
            int[] positions = [.. Formula.Resolve(term.SelectMany(variable => variable.Names), offered)];
            if (!positions.Any(position => position < data.ListNames.Length))
                continue;
            foreach (Covariate column in Covariates(data, positions))
                yield return column;
        }
    }

    // The position among those offered of each name that a formula reads, or an error at one that is unknown.
    private static int[] Resolve(CaptureData data, Formula formula)
    {
        string[] offered = Offered(data);
        if (formula.Names.FirstOrDefault(name => Names.IndexOf(offered, name.Name) < 0) is { } unknown)
        {
            throw formula.Error(
                unknown,
                $"there is no list or covariate {Show.Quote(unknown.Name)}. {Names.Suggest(offered, unknown.Name)}"
            );
        }
        return [.. formula.Resolve(offered)];
    }

    // One formula with the named model's terms, the user's, and the main effects that the structural zeros need.
    private static Formula Combine(CaptureData data, TableTerms terms, Formula[] formulas, StructuralZero[] zeros)
    {
        // Each of the user's is checked alone, so that an error's position is in the text that they wrote.
        string[] offered = Offered(data);
        string[] named =
        [
            .. formulas.SelectMany(formula => Resolve(data, formula)).Select(position => offered[position]),
        ];
        IEnumerable<Covariate> implied = StructuralZero
            .CovariatesOf(zeros)
            .Select(data.GetCovariate)
            .ExceptBy(named, column => column.Name);

        List<string> parts = terms.Formula is null ? [] : [terms.Formula];
        parts.AddRange(formulas.Select(formula => formula.RightSide));
        parts.AddRange(implied.Select(Formula.AsFactor));
        if (parts.Count == 0)
            return Formula.Parse("1");
        return Formula.Parse(
            parts.Aggregate((before, part) => part[0] == '-' ? $"{before} {part}" : $"{before} + {part}")
        );
    }

    private static IEnumerable<AnalysisWarning> Cautions(CellMap map, TableTerms terms, int[] used)
    {
        string[] absent = [.. map.Data.ListNames.Where((_, k) => !used.Contains(k))];
        if (terms.Frequency.Length == 0 && absent.Length > 0)
        {
            yield return new AnalysisWarning(
                "list-not-in-model",
                $"The formula does not use {Show.List(absent)}, and so assumes that exactly half of the population "
                    + "is on each.",
                "Add the main effects, or leave those lists out."
            );
        }

        foreach (Covariate column in map.Classifiers.Where(column => column.IsContinuous))
        {
            yield return new AnalysisWarning(
                "continuous-covariate",
                $"Each of the {Show.Count(column.AsFactor().LevelNames.Length)} values of {Show.Quote(column.Name)} "
                    + "is a class of the table.",
                "Use a Huggins model for a continuous covariate; "
                    + $"or make its bands a column, with {OptionNames.Of("CaptureData.Define()")}."
            );
        }
    }

    // The formula's terms as products of lists, or null if it has anything else.
    private static ProductTerm[]? AsProducts(CaptureData data, Formula formula)
    {
        if (formula.Offsets.Length > 0 || !formula.HasIntercept || formula.Terms.Length >= DesignBuilder.MostColumns)
            return null;

        string[] offered = Offered(data);
        int[] positions = Array.ConvertAll(formula.Variables, variable =>
            variable is NameExpression name ? Names.IndexOf(offered, name.Name) : -1
        );
        List<ProductTerm> products = [new ProductTerm("(Intercept)", [0])];
        foreach (int[] members in formula.Terms.Select(Formula.Members))
        {
            ulong mask = 0;
            foreach (int v in members)
            {
                bool isList = positions[v] >= 0 && positions[v] < data.ListNames.Length;
                if (!isList)
                    return null;
                mask |= 1UL << positions[v];
            }

            products.Add(new ProductTerm(string.Join(':', members.Select(v => formula.Variables[v].Text)), [mask]));
        }

        return [.. products];
    }
}
