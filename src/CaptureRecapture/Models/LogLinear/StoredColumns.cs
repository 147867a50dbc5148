using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Builds a design with a stored number for each cell in each column, for terms that are more than products of lists.
/// </summary>
internal static class StoredColumns
{
    // Stored numbers: with the workspaces, this keeps a fit under a gigabyte.
    private const double MostEntries = 6e7;

    // A covariate, or a term that may hold one, takes about this many arrays: its levels, its values and some
    // indicators.
    private const int ArraysForCovariate = 4;

    public static Design Build(CellMap map, Formula formula, TableTerms terms, List<AnalysisWarning> warnings)
    {
        RefuseTooLarge(map, formula, terms);
        var scope = new Scope(map.Data, map.Cells, 1, cell => $"the cell {map.DescribeCell(cell)}");
        foreach ((int k, string list) in map.Data.ListNames.Index())
        {
            scope.Add(list, () =>
                Variable.OfRows(new Covariate(list, ByHistory(map, history => Subsets.Has(history, k) ? 1 : 0)))
            );
        }
        foreach ((int classifier, Covariate column) in map.Classifiers.Index())
            scope.Add(column.Name, () => Variable.OfRows(ByClass(map, classifier)));

        List<DesignBlock> blocks = new DesignBuilder(scope).Build(formula);
        foreach (ProductTerm term in terms.Tied)
            blocks.Add(TableBuilder.Block(term.Name, ByHistory(map, history => Contained(term.Products, history))));
        foreach (FrequencyTerm term in terms.Frequency)
        {
            blocks.Add(
                TableBuilder.Block(term.Name, ByHistory(map, history => term.Value(BitOperations.PopCount(history))))
            );
        }
        warnings.AddRange(scope.Warnings);
        var design = new Design(map.Cells, 1, blocks, centre: false);

        // Only a covariate that is read as a number can be far from zero. The others' columns stay as they are, since a
        // search takes any subset of them; and so does one that must not be negative.
        if (!formula.Measured(map.Data).Any())
            return design;
        return new Conditioning(
            design,
            design.Size - terms.NonNegativeCount,
            thinning: 1,
            threads: 1,
            CancellationToken.None
        ).Design;
    }

    private static void RefuseTooLarge(CellMap map, Formula formula, TableTerms terms)
    {
        // A plain name's column is already counted with the lists or the covariates.
        bool IsPlainName(BigInteger term) =>
            term.IsPowerOfTwo && formula.Variables[Formula.Members(term)[0]] is NameExpression;

        int perTerm = map.Classifiers.Length > 0 ? ArraysForCovariate : 1;
        double stored = map.Data.ListNames.Length + terms.Tied.Length + terms.Frequency.Length;
        stored += map.Classifiers.Length * ArraysForCovariate;
        stored += formula.Terms.Count(term => !IsPlainName(term)) * perTerm;
        if (stored * map.Cells > MostEntries)
        {
            throw new NotSupportedException(
                $"This model needs about {Show.Count(stored)} columns over {Show.Count(map.Cells)} cells, over the "
                    + $"limit of {Show.Count(MostEntries)} numbers. Use only plain interactions of lists, which "
                    + "need no stored columns; or use a Huggins model; or merge lists."
            );
        }
    }

    // A column that depends on the history alone, and so repeats in each class.
    private static double[] ByHistory(CellMap map, Func<ulong, double> value)
    {
        var values = new double[map.Cells];
        for (int cell = 0; cell < values.Length; cell++)
            values[cell] = cell < map.PerClass ? value((ulong)cell) : values[cell - map.PerClass];
        return values;
    }

    // A classifier's value in each cell.
    private static Covariate ByClass(CellMap map, int classifier)
    {
        int[] levels = Vectors.Generate(map.Cells, cell => map.Level(map.ClassOf(cell), classifier));
        return map.Levels[classifier].Take(levels);
    }

    private static int Contained(ulong[] products, ulong history)
    {
        int count = 0;
        foreach (ulong product in products)
            count += (history & product) == product ? 1 : 0;
        return count;
    }
}
