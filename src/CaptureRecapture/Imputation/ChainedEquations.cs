namespace CaptureRecapture;

/// <summary>
/// Fills in missing values, each column in turn from the capture history and the current values of the others.
/// </summary>
internal sealed class ChainedEquations
{
    // Each level is an outcome with coefficients of its own.
    private const int MostLevels = 50;
    private const int MostIndividuals = 20_000_000;

    // Up to this many distinct histories enter as a factor. Beyond that, each list is an indicator.
    private const int MostHistories = 16;

    // A factor with more levels than this, such as an id, would fill the design and predict nothing.
    private const int MostRegressorLevels = DesignBuilder.MostColumns / 4;

    // The columns that take part, as they are in Data.
    private readonly Covariate[] columns;
    private readonly int iterations;
    private readonly Regressor[] history;

    public ChainedEquations(CaptureData data, Covariate[] given, int iterations)
    {
        this.iterations = iterations;
        foreach (Covariate column in given)
        {
            // This throws the column's own error, which says more than the one below.
            if (column.HasInfinity || column.Problem is not null)
                data.Complete(column);
            if (column.MissingCount > 0 && WhyUnusable(column) is { } why)
                throw new CaptureDataException($"Column {Show.Quote(column.Name)} cannot be imputed: {why}.");
        }

        // Each individual of a row gets a draw of its own.
        bool expand = data.Counts is not null && given.Any(column => column.MissingCount > 0);
        if (expand && data.Observed > MostIndividuals)
        {
            throw new NotSupportedException(
                $"Imputation takes one row for each individual, and {Show.Count(data.Observed)} are over the limit "
                    + $"of {Show.Count(MostIndividuals)}."
            );
        }
        Data = expand ? data.Individuals() : data;
        columns = Array.ConvertAll(given, column => Data.Columns[Array.IndexOf(data.Columns, column)]);
        Incomplete = Array.FindAll(columns, column => column.MissingCount > 0);
        history = HistoryRegressors(Data);
    }

    public CaptureData Data { get; }

    public Covariate[] Incomplete { get; }

    /// <summary>Why a column cannot be imputed, or null if it can.</summary>
    public static string? WhyUnusable(Covariate column)
    {
        if (column.Problem is not null || column.HasInfinity)
            return "it has bad values";
        if (column.MissingCount == column.Length)
            return "it has no values at all";
        if (column.LevelNames.Length > MostLevels)
        {
            return $"it is text with {Show.Count(column.LevelNames.Length)} different values, over the limit of "
                + $"{MostLevels}. If it should be numbers, correct the values that are not";
        }
        return null;
    }

    /// <summary>One completed data set. <paramref name="replacement"/> stands in for the column of its name.</summary>
    public CaptureData Complete(RandomStream random, CancellationToken cancellationToken, Covariate? replacement = null)
    {
        Covariate[] original = Array.ConvertAll(columns, column =>
            replacement?.Name == column.Name ? replacement : column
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
                IEnumerable<Covariate> others = current.Where(
                    (column, other) => other != j && column.LevelNames.Length <= MostRegressorLevels
                );
                Regressor[] predictors = [.. history, .. others.Select(Regressor.Of)];
                current[j] = original[j].IsNumeric
                    ? ConditionalDraws.MatchMeans(original[j], predictors, random)
                    : ConditionalDraws.DrawLevels(original[j], predictors, random, cancellationToken);
            }
        }

        Covariate Filled(Covariate column) => Array.Find(current, filled => filled.Name == column.Name) ?? column;
        return Data.WithColumns(Array.ConvertAll(Data.Columns, Filled));
    }

    private static Regressor[] HistoryRegressors(CaptureData data)
    {
        ulong[] distinct = [.. data.Histories.Distinct().Order()];
        if (distinct.Length <= MostHistories)
        {
            int[] codes = Array.ConvertAll(data.Histories, history => Array.BinarySearch(distinct, history));
            return [new Regressor(null, codes, distinct.Length)];
        }

        double[] OnList(int k) => Array.ConvertAll(data.Histories, history => Subsets.Has(history, k) ? 1.0 : 0);
        return Vectors.Generate(data.ListNames.Length, k => new Regressor(OnList(k), null, 1));
    }
}
