namespace CaptureRecapture;

/// <summary>Says which models suit some data.</summary>
internal static class ModelAdvice
{
    /// <summary>A column with more values than this is no set of categories.</summary>
    public const int MostLevels = 20;

    private const int MostNamed = 4;

    // Beyond this many lists, a search among their interactions is slow and says little.
    private const int MostForSearch = 10;

    // A stratum needs about this many individuals on two lists or more.
    private const int LeastRecaptured = 20;

    public static IEnumerable<string> For(DataDescription description)
    {
        CaptureData data = description.Data;
        if (data.Details != RowDetails.None)
        {
            yield return data.Details.Times is null
                ? $"{OptionNames.Of("HugginsModel")}: the one model that allows for gaps and losses."
                : $"{OptionNames.Of("OneListModel")}: the models of one list, with any covariates.";
            yield return $"{OptionNames.Of("ModelComparison")}: the usual ones side by side.";
            yield break;
        }

        int lists = data.ListNames.Length;
        yield return $"{OptionNames.Of("RecommendedModel")}: the recommended estimate. Start here.";
        if (lists == 2)
        {
            yield return $"{OptionNames.Of("ClassicModel")}: "
                + "Chapman's estimate. Two lists must be assumed independent, which no data can test.";
        }
        if (lists is > 2 and <= MostForSearch && !description.AreOccasions)
            yield return $"{OptionNames.Of("StepwiseSearch")}: a search for the lists that depend on each other.";
        if (lists > 2)
        {
            yield return $"{OptionNames.Of("ModelComparison")}: "
                + "the usual models side by side, to see how much the choice matters.";
        }

        Covariate[] usable = Array.FindAll(data.Columns, CouldExplain);
        if (usable.Length > 0)
        {
            yield return $"{OptionNames.Of("HugginsModel")}: "
                + $"if the chance of being found depends on {NamesOf(usable)}.";
        }

        double recaptured = data.Observed - description.Frequencies[0];
        Covariate[] strata = Array.FindAll(usable, column =>
            !column.IsContinuous
            && !column.HasFractions
            && recaptured >= LeastRecaptured * column.AsFactor().LevelNames.Length
        );
        if (strata.Length > 0)
        {
            yield return $"{OptionNames.Of("StratifiedModel")}: "
                + $"a model of its own for each value of {NamesOf(strata)}.";
        }

        Covariate[] incomplete = Array.FindAll(usable, column => column.MissingCount > 0);
        if (incomplete.Length > 0)
        {
            yield return $"{OptionNames.Of("MultipleImputation")}: "
                + $"needed to use {NamesOf(incomplete)}, where values are missing.";
        }
    }

    private static string NamesOf(Covariate[] columns) => Show.List(columns.Select(column => column.Name), MostNamed);

    // Not a constant, an id, or a column that cannot be read.
    private static bool CouldExplain(Covariate column)
    {
        int values = column.AsFactor().LevelNames.Length;
        bool isId = values == column.Length && column.Numbers?.All(double.IsInteger) == true;
        return column.Problem is null && values > 1 && !isId && (column.IsNumeric || values <= MostLevels);
    }
}
