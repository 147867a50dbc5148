namespace CaptureRecapture;

/// <summary>
/// A column that takes part in an imputation. Categories are worked on as codes in the order of their frequency, so
/// that how they are spelled or numbered changes no draw.
/// </summary>
internal sealed class ImputedColumn
{
    /// <summary>Each level is an outcome with coefficients of its own.</summary>
    public const int MostLevels = 50;

    private readonly Covariate given;

    // For categories, a row that has each level.
    private readonly int[]? rowOfLevel;

    public ImputedColumn(Covariate given, bool isCategorical)
    {
        this.given = given;
        Working = given;
        if (given.IsNumeric && !isCategorical)
            return;

        Covariate factor = given.AsFactor();
        int[] known = Vectors.Positions(given.Length, row => !given.IsMissing(row));
        (int[] ranks, int[] firsts) = Regressor.ByFrequency(Vectors.Pick(factor.Codes!, known));
        rowOfLevel = Vectors.Pick(known, firsts);
        int[] codes = [.. factor.Codes!];
        foreach ((int row, int rank) in known.Zip(ranks))
            codes[row] = rank;
        Working = new Covariate(given.Name, codes, Array.ConvertAll(rowOfLevel, row => factor.TextAt(row)!));
    }

    /// <summary>The column as the imputation sees it.</summary>
    public Covariate Working { get; }

    /// <summary>Why a column cannot be imputed, or null if it can.</summary>
    public static string? WhyUnusable(Covariate column)
    {
        if (column.Problem is not null || column.HasInfinity)
            return "it has bad values";
        if (column.MissingCount == column.Length)
            return "it has no values at all";
        if (column.LevelNames.Length > MostLevels)
        {
            return $"it has {Show.Count(column.LevelNames.Length)} different values as categories, over the limit of "
                + $"{MostLevels}. Merge some; or, if it should be numbers, correct the values that are not";
        }
        return null;
    }

    /// <summary>A completed working column, in the form that the data has it.</summary>
    public Covariate Restore(Covariate completed)
    {
        if (given.MissingCount == 0)
            return given;
        return rowOfLevel is null ? completed : ConditionalDraws.Fill(given, row => rowOfLevel[completed.Codes![row]]);
    }
}
