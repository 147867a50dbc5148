namespace CaptureRecapture;

/// <summary>
/// Fills in missing values, each column in turn from the capture history, the survey's design and the current values of
/// the others.
/// </summary>
internal sealed class ChainedEquations
{
    // A factor with more levels than this, such as an id, would fill the design and predict nothing.
    private const int MostRegressorLevels = DesignBuilder.MostColumns / 4;

    // Enough to tell apart any two columns that are not practically the same.
    private const int StepsCompared = 50;

    private readonly CaptureData data;
    private readonly ImputedColumn[] columns;
    private readonly HistoryRegressors history;
    private readonly Regressor[] design;
    private readonly int iterations;

    /// <param name="data">One row for each individual, if anything is missing.</param>
    /// <param name="given">The columns to impute, and to predict from.</param>
    /// <param name="traits">How the model reads them.</param>
    /// <param name="iterations">The rounds of the chain.</param>
    public ChainedEquations(CaptureData data, Covariate[] given, ModelTraits traits, int iterations)
    {
        this.data = data;
        this.iterations = iterations;

        // This throws the column's own error, which says more than the one below.
        string? Problem(Covariate column) =>
            traits.Categorical.Contains(column) ? column.Flaws.Problem : column.Problem;
        foreach (Covariate column in given.Where(column => column.HasInfinity || Problem(column) is not null))
            data.Complete(column);

        ImputedColumn[] all = Array.ConvertAll(given, column => new ImputedColumn(
            column,
            traits.Categorical.Contains(column)
        ));

        // The most complete columns go first. Their values break ties, so that the order in the file changes no draw.
        columns =
        [
            .. all.OrderBy(column => column.Working.MissingCount)
                .ThenBy(column => Signature(column.Working), StringComparer.Ordinal),
        ];
        Incomplete = [.. all.Select(column => column.Working).Where(column => column.MissingCount > 0)];
        foreach (Covariate column in Incomplete)
        {
            if (ImputedColumn.WhyUnusable(column) is { } why)
                throw new CaptureDataException($"Column {Show.Quote(column.Name)} cannot be imputed: {why}.");
        }

        history = new HistoryRegressors(data, traits.CertainRows);
        design =
        [
            .. traits
                .MeaningfulBlanks.Select(FlagColumn.AsNumbers)
                .Where(column => column.IsNumeric && ImputedColumn.WhyUnusable(column) is null)
                .OrderBy(Signature, StringComparer.Ordinal)
                .SelectMany(Regressor.WithBlanks),
        ];
    }

    public int Rows => data.RowCount;

    /// <summary>The working columns that have missing values.</summary>
    public Covariate[] Incomplete { get; }

    /// <summary>
    /// Where some kind of row has no known value of a column, and so can be imputed only by assumption.
    /// </summary>
    public IEnumerable<AnalysisWarning> Warnings()
    {
        List<AnalysisWarning?> warnings = [];
        foreach (Covariate column in Incomplete)
        {
            warnings.Add(history.Check(column));
            warnings.AddRange(
                Others(columns.Select(other => other.Working), column).Select(other => CheckLevels(column, other))
            );
        }

        return warnings.OfType<AnalysisWarning>();
    }

    /// <summary>One completed data set.</summary>
    public CaptureData Complete(RandomStream random, CancellationToken cancellationToken)
    {
        Covariate[] completed =
        [
            .. columns.Zip(Draw(random, cancellationToken), (column, drawn) => column.Restore(drawn)),
        ];
        Covariate Filled(Covariate column) => Array.Find(completed, filled => filled.Name == column.Name) ?? column;

        bool FollowsOthers(Definition definition) =>
            data.GetCovariate(definition.Name).MissingCount > 0
            && !completed.Any(column => column.Name == definition.Name)
            && completed.Any(column => definition.Roots.Contains(column.Name));
        return data.WithBasesOf(data).WithColumns(Array.ConvertAll(data.Columns, Filled)).Redefined(FollowsOthers);
    }

    /// <summary>
    /// The working columns, completed. <paramref name="replacement"/> stands in for the one of its name.
    /// </summary>
    public Covariate[] Draw(RandomStream random, CancellationToken cancellationToken, Covariate? replacement = null)
    {
        Covariate[] original = Array.ConvertAll(columns, column =>
            replacement?.Name == column.Working.Name ? replacement : column.Working
        );
        int[] incomplete = Vectors.Positions(original.Length, j => original[j].MissingCount > 0);
        Covariate[] current = Array.ConvertAll(original, column =>
            column.MissingCount == 0 ? column : ConditionalDraws.FromMargin(column, random)
        );

        // With one incomplete column the predictors never change, and one round is a draw from the posterior.
        int rounds = incomplete.Length > 1 ? iterations : 1;
        for (int round = 0; round < rounds; round++)
        {
            foreach (int j in incomplete)
            {
                cancellationToken.ThrowIfCancellationRequested();
                Covariate column = original[j];
                Regressor[] all = [.. history.Regressors, .. design, .. Others(current, column).Select(Regressor.Of)];
                Regressor[] predictors = Array.ConvertAll(all, regressor => regressor.Borrowing(column, random));
                current[j] = column.IsNumeric
                    ? ConditionalDraws.MatchMeans(column, predictors, random)
                    : ConditionalDraws.DrawLevels(column, predictors, random, cancellationToken);
            }
        }

        return current;
    }

    // Where a column rises and falls from row to row, which does not depend on its name, origin or scale.
    private static string Signature(Covariate column)
    {
        int Step(int row) => column.ValueAt(row).CompareTo(column.ValueAt(row - 1));

        return string.Concat(
            Enumerable
                .Range(1, column.Length - 1)
                .Where(row => Step(row) != 0)
                .Take(StepsCompared)
                .Select(row => $"{row}:{Step(row)} ")
        );
    }

    // The columns that predict one.
    private static IEnumerable<Covariate> Others(IEnumerable<Covariate> all, Covariate column) =>
        all.Where(other => other.Name != column.Name && other.LevelNames.Length <= MostRegressorLevels);

    private static AnalysisWarning? CheckLevels(Covariate column, Covariate predictor)
    {
        if (predictor.Codes is not { } codes)
            return null;
        HashSet<int> known = [.. codes.Where((_, row) => !column.IsMissing(row))];
        int[] unknown = Array.FindAll(codes, code => code >= 0 && !known.Contains(code));
        if (unknown.Length == 0)
            return null;
        string levels = Show.List(unknown.Distinct().Select(code => predictor.LevelNames[code]), most: 3);
        return Regressor.Unsupported(
            column,
            unknown.Length,
            $"those whose {Show.Quote(predictor.Name)} is {levels}",
            "the others"
        );
    }
}
