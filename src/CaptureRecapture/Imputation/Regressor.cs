namespace CaptureRecapture;

/// <summary>What an imputation predicts from: numbers, or codes into so many levels.</summary>
internal sealed record Regressor(double[]? Numbers, int[]? Codes, int Levels)
{
    /// <summary>How unlike two levels are. By default all are equally so.</summary>
    public Func<int, int, int> Distance { get; init; } = (_, _) => 0;

    public static Regressor Of(Covariate column) => new(column.Numbers, column.Codes, column.LevelNames.Length);

    /// <summary>
    /// Numbers among which a blank has a meaning: those with zero for a blank, and a flag for the blanks.
    /// </summary>
    public static IEnumerable<Regressor> WithBlanks(Covariate column)
    {
        yield return new Regressor(
            Array.ConvertAll(column.Numbers!, value => double.IsNaN(value) ? 0 : value),
            null,
            1
        );
        if (column.MissingCount > 0)
        {
            yield return new Regressor(
                Array.ConvertAll(column.Numbers!, value => double.IsNaN(value) ? 1.0 : 0),
                null,
                1
            );
        }
    }

    /// <summary>
    /// Codes for some values, from the commonest, with ties in the order of the rows; and the first row with each.
    /// </summary>
    public static (int[] Codes, int[] FirstRows) ByFrequency<T>(T[] values)
    {
        IGrouping<T, int>[] levels =
        [
            .. Enumerable.Range(0, values.Length).GroupBy(row => values[row]).OrderByDescending(rows => rows.Count()),
        ];
        int[] codes = new int[values.Length];
        foreach ((int code, IGrouping<T, int> rows) in levels.Index())
        {
            foreach (int row in rows)
                codes[row] = code;
        }

        return (codes, Array.ConvertAll(levels, rows => rows.First()));
    }

    /// <summary>The warning that some individuals' values can be imputed only by assuming whom they resemble.</summary>
    public static AnalysisWarning Unsupported(Covariate column, int individuals, string who, string resembled) =>
        new(
            "imputed-by-assumption",
            $"Column {Show.Quote(column.Name)} has no known value for {who} "
                + $"({Show.Count(individuals, "individual")}), so it cannot be imputed there without an assumption. "
                + $"They are taken to resemble {resembled}.",
            "The data cannot test that, and the interval does not allow for it. Unless they are few, find some of "
                + "their values, or compare with a model that leaves the column out."
        );

    /// <summary>
    /// A copy in which each row at a level with no known value of a column takes the level of a row that has one, from
    /// among the nearest. Otherwise the coding would decide whom it resembles.
    /// </summary>
    public Regressor Borrowing(Covariate column, RandomStream random)
    {
        if (Codes is null || HasKnownAtEveryLevel(column))
            return this;
        int[] known = [.. Codes.Where((_, row) => !column.IsMissing(row))];
        int[] unknown = [.. Codes.Except(known)];
        if (unknown.Length == 0)
            return this;

        int[] borrowed = [.. Codes];
        foreach (int level in unknown)
        {
            int nearest = known.Min(other => Distance(level, other));
            int[] lenders = Array.FindAll(known, other => Distance(level, other) == nearest);
            foreach (int row in Vectors.Positions(Codes.Length, row => Codes[row] == level))
                borrowed[row] = lenders[random.Next(lenders.Length)];
        }

        return this with
        {
            Codes = borrowed,
        };
    }

    /// <summary>A design in which each outcome has an intercept and its own coefficients for every regressor.</summary>
    public static Design Design(int rows, int outcomes, Regressor[] predictors)
    {
        if (outcomes * (1L + predictors.Sum(column => Math.Max(1, column.Levels))) > DesignBuilder.MostColumns)
        {
            throw new NotSupportedException(
                $"An imputation model would have over {Show.Count(DesignBuilder.MostColumns)} coefficients. "
                    + "Use factors with fewer levels."
            );
        }

        List<DesignBlock> blocks = [];
        for (int outcome = 0; outcome < outcomes; outcome++)
        {
            var loading = new double[outcomes];
            loading[outcome] = 1;
            blocks.Add(new DesignBlock([""], [new DesignPart(loading, null)]) { IsIntercept = true });
            blocks.AddRange(predictors.Select(regressor => regressor.Block(loading)));
        }

        return new Design(rows, outcomes, blocks);
    }

    // This is nearly always settled in the first few rows.
    private bool HasKnownAtEveryLevel(Covariate column)
    {
        var found = new bool[Levels];
        int left = Levels;
        for (int row = 0; row < Codes!.Length && left > 0; row++)
        {
            if (column.IsMissing(row) || found[Codes[row]])
                continue;
            found[Codes[row]] = true;
            left--;
        }
        return left == 0;
    }

    // The columns need no names, because these coefficients are never shown.
    private DesignBlock Block(double[] loading)
    {
        if (Codes is null)
            return new DesignBlock([""], [new DesignPart(loading, Numbers)]);
        int[] columnOfLevel = [.. Enumerable.Range(-1, Levels)];
        return new DesignBlock(new string[Levels - 1], [new DesignPart(loading, null)], Codes, columnOfLevel);
    }
}
