namespace CaptureRecapture;

/// <summary>Reads and checks the columns that describe an area survey's design.</summary>
/// <param name="data">The records.</param>
/// <param name="survey">The survey's position among the lists.</param>
internal sealed class SurveyColumns(CaptureData data, int survey)
{
    public static void RequireTwoLists(CaptureData data, string survey, string census)
    {
        if (data.ListIndex(survey) == data.ListIndex(census) || data.ListNames.Length != 2)
        {
            throw new CaptureDataException(
                "An area-frame model needs exactly two lists, one the survey and the other the census, but the "
                    + $"lists are {Show.List(data.ListNames)}."
            );
        }
    }

    /// <summary>
    /// Each record's weight in a regression, or null for ones. They are scaled to a mean of 1 over the survey, so that
    /// a prior has the same strength whatever their units.
    /// </summary>
    public double[]? Weights(string? surveyWeight, string? tractRatio)
    {
        if (surveyWeight is null && tractRatio is null)
            return null;
        double[] weights = Ratios(tractRatio);
        double[]? given = null;
        if (surveyWeight is not null)
        {
            given = Positive(
                data.GetCovariate(surveyWeight),
                "a survey weight must be positive, and every survey record needs one",
                blankOffSurvey: true
            );
        }

        double sum = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            weights[row] = InSurvey(row) ? weights[row] * (given?[row] ?? 1) : 0;
            sum += data.CountAt(row) * weights[row];
        }

        double scale = sum > 0 ? data.ListSize(survey) / sum : 1;
        return Array.ConvertAll(weights, weight => weight * scale);
    }

    public bool InSurvey(int row) => data.IsOnList(row, survey);

    /// <summary>Each record's tract ratio, or 1 where it has none.</summary>
    public double[] Ratios(string? tractRatio)
    {
        if (tractRatio is null)
            return Vectors.Generate(data.RowCount, _ => 1.0);
        double[] ratios = Positive(
            data.GetCovariate(tractRatio),
            "a tract ratio must be above 0 and at most 1, and every survey record needs one",
            largest: 1,
            blankOffSurvey: true
        );
        return Array.ConvertAll(ratios, ratio => double.IsNaN(ratio) ? 1 : ratio);
    }

    /// <summary>
    /// A column's numbers, or an error that states the rule at the first that is blank or out of range.
    /// </summary>
    public double[] Positive(
        Covariate column,
        string rule,
        double largest = double.MaxValue,
        bool blankOffSurvey = false
    )
    {
        double[] values = data.Origin.RequireNumbers(column);
        bool IsAllowed(int row) =>
            double.IsNaN(values[row]) ? blankOffSurvey && !InSurvey(row) : values[row] > 0 && values[row] <= largest;

        int bad = column.FirstRow(row => !IsAllowed(row));
        if (bad >= 0)
            throw data.Origin.BadValue(column, bad, rule);
        return values;
    }
}
