namespace CaptureRecapture;

/// <summary>Says where a column's imputed values rest on an assumption, and not on the data.</summary>
internal static class ImputationWarnings
{
    private const string ByAssumption = "imputed-by-assumption";
    private const string Simplified = "imputation-simplified";
    private const int MostNamed = 3;

    public static IEnumerable<AnalysisWarning> Of(
        CodedData coded,
        int position,
        KnownValues known,
        ImputationTerms terms
    )
    {
        ImputedColumn column = coded.Columns[position];
        if (known.UnknownHistories.Length > 0)
            yield return OfHistories(coded.Captures, column, known, terms);

        foreach (int j in coded.Covariates.Where(j => j != position))
        {
            ImputedColumn other = coded.Columns[j];
            if (known.KnownWith(j) == 0)
            {
                if (j > position)
                    yield return NeverTogether(column, other);
                continue;
            }

            int[] unknown = Vectors.Positions(other.LevelCount, level => !known.HasAny(j, level));
            if (!other.IsCategorical || unknown.Length == 0)
                continue;
            string who =
                $"those whose {Show.Quote(other.Name)} is {Show.List(unknown.Select(other.NameOf), MostNamed)}";
            yield return Unsupported(column, unknown.Sum(level => other.Sizes[level]), who, "resemble the others");
        }

        if (terms.IsCutShort)
        {
            yield return new AnalysisWarning(
                Simplified,
                $"The imputation model for {Show.Quote(column.Name)} leaves out some of the analysis's effects, "
                    + "because they have too many coefficients. Where few values are known, those effects are "
                    + "flattened.",
                $"Merge some categories, or see whether it matters with {OptionNames.Of("Analysis.CheckImputation")}."
            );
        }
    }

    public static AnalysisWarning TooManyLevels(ImputedColumn column) =>
        new(
            Simplified,
            $"Column {Show.Quote(column.Name)} has {Show.Count(column.LevelCount)} different values, which are too "
                + "many to predict from, so the imputation does not use it.",
            "If it bears on the missing values, merge its values into fewer."
        );

    private static AnalysisWarning OfHistories(
        CaptureClasses captures,
        ImputedColumn column,
        KnownValues known,
        ImputationTerms terms
    )
    {
        string who = string.Join("; ", known.UnknownHistories.Take(MostNamed).Select(captures.Describe));
        if (known.UnknownHistories.Length > MostNamed)
            who += "; and others";
        string assumption = terms.AreCapturesIdentified
            ? "follow the pattern that the model's terms show in the other histories"
            : "resemble others who are on the same number of lists, since the data cannot estimate all of the "
                + "model's terms";
        return Unsupported(column, known.IndividualsInUnknownHistories, who, assumption);
    }

    private static AnalysisWarning Unsupported(
        ImputedColumn column,
        double individuals,
        string who,
        string assumption
    ) =>
        new(
            ByAssumption,
            $"Column {Show.Quote(column.Name)} has no known value for {who} "
                + $"({Show.Count(individuals, "individual")}), so it cannot be imputed there without an assumption. "
                + $"They are taken to {assumption}.",
            "The data cannot test that, and the interval does not allow for it. Unless they are few, find some of "
                + "their values, or compare with a model that leaves the column out."
        );

    private static AnalysisWarning NeverTogether(ImputedColumn column, ImputedColumn other) =>
        new(
            ByAssumption,
            $"Nobody has a known value of both {Show.Quote(column.Name)} and {Show.Quote(other.Name)}, so they are "
                + "imputed as if they were unrelated, given the captures and the other covariates.",
            "The data cannot test that, and the interval does not allow for it. Find both values for some "
                + "individuals, or compare with a model that leaves one of the columns out."
        );
}
