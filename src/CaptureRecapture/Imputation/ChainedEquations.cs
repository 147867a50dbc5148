namespace CaptureRecapture;

/// <summary>
/// Fills in missing values, each column in turn from the capture history and the current values of the others.
/// </summary>
internal sealed class ChainedEquations
{
    private const int MostLevels = 50;
    private const int MostIndividuals = 20_000_000;
    private const int MostHistories = 16;

    private readonly string[] names;
    private readonly int iterations;
    private readonly Regressor[] history;

    public ChainedEquations(CaptureData data, string[] names, int iterations)
    {
        this.names = names;
        this.iterations = iterations;
        Covariate[] given = Array.ConvertAll(names, data.GetCovariate);
        foreach (Covariate column in given)
        {
            if (column.HasInfinity || column.Problem is not null)
                data.Complete(column.Name);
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
        Incomplete = [.. names.Select(Data.GetCovariate).Where(column => column.MissingCount > 0)];

        ulong[] distinct = [.. Data.Histories.Distinct().Order()];
        history =
            distinct.Length <= MostHistories
                ?
                [
                    new Regressor(
                        null,
                        Array.ConvertAll(Data.Histories, bits => Array.BinarySearch(distinct, bits)),
                        distinct.Length
                    ),
                ]
                :
                [
                    .. Data.ListNames.Select(
                        (_, k) =>
                            new Regressor(Array.ConvertAll(Data.Histories, bits => (double)(bits >> k & 1)), null, 1)
                    ),
                ];
    }

    public CaptureData Data { get; }

    public Covariate[] Incomplete { get; }

    public static string? WhyUnusable(Covariate column) =>
        column.Problem is not null || column.HasInfinity ? "it has bad values"
        : column.MissingCount == column.Length ? "it has no values at all"
        : column.LevelNames.Length > MostLevels
            ? $"it is text with {Show.Count(column.LevelNames.Length)} different values, over the limit of "
                + $"{MostLevels}. If it should be numbers, correct the values that are not"
        : null;

    /// <summary>One completed data set. <paramref name="replacement"/> stands in for the column of its name.</summary>
    public CaptureData Complete(RandomStream random, CancellationToken cancellationToken, Covariate? replacement = null)
    {
        Covariate[] original =
        [
            .. names.Select(name => replacement?.Name == name ? replacement : Data.GetCovariate(name)),
        ];
        int[] incomplete = [.. Enumerable.Range(0, original.Length).Where(j => original[j].MissingCount > 0)];
        Covariate[] current = Array.ConvertAll(original, column =>
            column.MissingCount == 0 ? column : ConditionalDraws.FromMargin(column, random)
        );

        // With one incomplete column the predictors never change, and one round is a draw from the posterior.
        for (int round = 0; round < (incomplete.Length > 1 ? iterations : 1); round++)
        {
            foreach (int j in incomplete)
            {
                cancellationToken.ThrowIfCancellationRequested();
                Regressor[] predictors =
                [
                    .. history,
                    .. current
                        .Where(
                            (column, other) => other != j && column.LevelNames.Length <= DesignBuilder.MostColumns / 4
                        )
                        .Select(column => new Regressor(column.Numbers, column.Codes, column.LevelNames.Length)),
                ];
                current[j] = original[j].IsNumeric
                    ? ConditionalDraws.MatchMeans(original[j], predictors, random)
                    : ConditionalDraws.DrawLevels(original[j], predictors, random, cancellationToken);
            }
        }

        return Data.WithColumns(
            Array.ConvertAll(Data.Columns, column =>
                Array.Find(current, filled => filled.Name == column.Name) ?? column
            )
        );
    }
}

/// <summary>A predictor: numbers, or codes into so many levels.</summary>
internal sealed record Regressor(double[]? Numbers, int[]? Codes, int Levels);
