namespace CaptureRecapture;

/// <summary>What an imputation predicts from: numbers, or codes into so many levels.</summary>
internal sealed record Regressor(double[]? Numbers, int[]? Codes, int Levels)
{
    public static Regressor Of(Covariate column) => new(column.Numbers, column.Codes, column.LevelNames.Length);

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

    // The columns need no names, because these coefficients are never shown.
    private DesignBlock Block(double[] loading)
    {
        if (Codes is null)
            return new DesignBlock([""], [new DesignPart(loading, Numbers)]);
        int[] columnOfLevel = [.. Enumerable.Range(-1, Levels)];
        return new DesignBlock(new string[Levels - 1], [new DesignPart(loading, null)], Codes, columnOfLevel);
    }
}
