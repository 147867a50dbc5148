using System.Numerics;

namespace CaptureRecapture;

/// <summary>The data and the analysis model as imputation sees them: every variable coded as a few levels.</summary>
internal sealed class CodedData
{
    // A factor with more levels than this, such as an id, would fill the design and predict nothing.
    private const int MostRegressorLevels = DesignBuilder.MostColumns / 4;

    // Enough to tell apart any two columns that are not practically the same.
    private const int StepsCompared = 50;

    /// <param name="data">The rows.</param>
    /// <param name="given">The columns to impute, and to predict from.</param>
    /// <param name="traits">How the model reads them.</param>
    public CodedData(CaptureData data, Covariate[] given, ModelTraits traits)
    {
        Data = data;
        DeclaredZeros = traits.DeclaredZeros();
        Captures = new CaptureClasses(data, traits.CertainRows);
        ModelTerm[] terms = traits.AllTerms();
        ModelVariable[] variables = [.. terms.SelectMany(term => term.Variables)];

        // A derived column that is made again stands for those that it is made from.
        string[] NamesOf(IEnumerable<Covariate> columns) =>
            [.. columns.SelectMany(one => given.Contains(one) ? [one.Name] : data.RootsOf(one.Name)).Distinct()];
        ImputedColumn Code(Covariate column) =>
            new(
                data,
                column,
                traits.Categorical.Contains(column),
                variables.Where(variable => NamesOf(variable.Columns).SequenceEqual([column.Name]))
            );

        ImputedColumn[] design =
        [
            .. InOrder(DesignColumns(traits).Select(column => new ImputedColumn(data, column, false, []))),
        ];
        ILookup<bool, ImputedColumn> byUse = given
            .Select(Code)
            .ToLookup(column => column.IsIncomplete || column.LevelCount <= MostRegressorLevels);
        LeftOut = traits.IsOpaque ? [] : [.. byUse[false]];
        FirstCovariate = design.Length;
        Columns = [.. design, .. InOrder(byUse[true])];
        Incomplete = Vectors.Positions(Columns.Length, j => Columns[j].IsIncomplete);

        BigInteger Positions(IEnumerable<Covariate> columns)
        {
            string[] names = NamesOf(columns);
            IEnumerable<int> found = Covariates.Where(j => names.Contains(Columns[j].Name));
            return found.Aggregate(BigInteger.Zero, (set, j) => set | (BigInteger.One << j));
        }

        Terms = Array.ConvertAll(terms, term => (Positions(term.Columns), term.Lists));
        IEnumerable<Covariate> inFormula = traits.Terms().SelectMany(term => term.Columns);
        JointlyModelled = traits.ModelsCovariates ? Positions(inFormula) : BigInteger.Zero;
    }

    public CaptureData Data { get; }

    public CaptureClasses Captures { get; }

    /// <summary>The columns of a survey's design, and then the covariates.</summary>
    public ImputedColumn[] Columns { get; }

    /// <summary>The factors that were asked for, and have too many levels to predict from.</summary>
    public ImputedColumn[] LeftOut { get; }

    public int FirstCovariate { get; }

    /// <summary>The positions of the covariates.</summary>
    public IEnumerable<int> Covariates => Enumerable.Range(FirstCovariate, Columns.Length - FirstCovariate);

    /// <summary>The positions of the columns that have missing values.</summary>
    public int[] Incomplete { get; }

    /// <summary>The analysis model's terms: the positions of each one's columns as bits, and its lists.</summary>
    public (BigInteger Columns, ulong[]? Lists)[] Terms { get; }

    /// <summary>As bits, the columns that the model takes to be unrelated but for its terms.</summary>
    public BigInteger JointlyModelled { get; }

    public DeclaredZero[] DeclaredZeros { get; }

    /// <summary>The captures and the columns that have no missing value.</summary>
    public IEnumerable<int> CompleteSources =>
        Enumerable.Range(0, Columns.Length).Except(Incomplete).Prepend(CaptureClasses.Source);

    /// <summary>Each row's level of a column, or its class of captures.</summary>
    public int[] LevelsOf(int source) => source == CaptureClasses.Source ? Captures.Levels : Columns[source].Levels;

    /// <summary>The same for one row of a table, with its imputed levels.</summary>
    public int LevelAt(ImputationTable table, int source, int row)
    {
        int[]? drawn = source == CaptureClasses.Source ? null : table.Drawn[source];
        return drawn?[row] ?? LevelsOf(source)[table.Origins[row]];
    }

    /// <summary>The position of a covariate, or else of the one column that it is made from; or null.</summary>
    public int? PositionOf(Covariate covariate)
    {
        int? Find(string name) => Covariates.Where(j => Columns[j].Name == name).Cast<int?>().FirstOrDefault();

        return Find(covariate.Name) ?? (Data.RootsOf(covariate.Name) is [string root] ? Find(root) : null);
    }

    public int LevelCountOf(int source) =>
        source == CaptureClasses.Source ? Captures.Histories.Length : Columns[source].LevelCount;

    // The most complete columns go first. Their values break ties, so that the order in the file changes no draw.
    private static IEnumerable<ImputedColumn> InOrder(IEnumerable<ImputedColumn> columns) =>
        columns.OrderByDescending(column => Vectors.Sum(column.Sizes)).ThenBy(Signature, StringComparer.Ordinal);

    // Where a column rises and falls from row to row, which does not depend on its name, origin or scale.
    private static string Signature(ImputedColumn column)
    {
        int Step(int row) => column.Levels[row].CompareTo(column.Levels[row - 1]);

        return string.Concat(
            Enumerable
                .Range(1, column.Levels.Length - 1)
                .Where(row => Step(row) != 0)
                .Take(StepsCompared)
                .Select(row => $"{row}:{Step(row)} ")
        );
    }

    // A blank in one of these has a meaning, so each becomes its numbers with zero for a blank, and a flag for blanks.
    private static IEnumerable<Covariate> DesignColumns(ModelTraits traits)
    {
        foreach (Covariate column in traits.MeaningfulBlanks.Select(FlagColumn.AsNumbers))
        {
            if (!column.IsNumeric || ImputedColumn.WhyUnusable(column) is not null)
                continue;
            yield return new Covariate("", Array.ConvertAll(column.Numbers!, value => double.IsNaN(value) ? 0 : value));
            if (column.MissingCount > 0)
                yield return new Covariate(
                    "",
                    Array.ConvertAll(column.Numbers!, value => double.IsNaN(value) ? 1.0 : 0)
                );
        }
    }
}
