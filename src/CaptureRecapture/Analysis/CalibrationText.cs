namespace CaptureRecapture;

/// <summary>Says what a calibrated interval and the model's own each assume, and which to report.</summary>
internal static class CalibrationText
{
    /// <summary>The sentence that follows the estimate.</summary>
    public static string WhatToReport(AnalysisResult result, ConfidenceInterval calibrated)
    {
        string howMuch = IsDefault(result.Allowance!)
            ? "as much as real populations of known size have needed"
            : "an amount that the analyst chose";
        return $"Report it with the {calibrated.Name}, {AnalysisText.Range(calibrated)}, which allows for the errors "
            + $"that no data can reveal, by {howMuch}.";
    }

    /// <summary>The paragraph on the model's own interval.</summary>
    public static string OfModel(AnalysisResult result)
    {
        ConfidenceInterval own = result.Interval!;
        string interval = $"The model's own {own.Name} is {AnalysisText.Range(own)}.";
        if (result.Parts.Traits.DefaultAllowance != Allowance.TwoLists)
        {
            return $"{interval} It assumes that those on no list follow the pattern of those who were seen, which no "
                + "data can test. In real populations it has often been too low.";
        }

        string given = result.Parts.Modelled.Length > 0 ? ", given the covariates" : "";
        return $"{interval} It assumes that the two lists are independent{given}, which no data can test. Real lists "
            + "seldom are, and it has usually been too low. Rely on it only if the lists were made independent by "
            + "design, such as a census and a random survey.";
    }

    /// <summary>The allowance, for the details.</summary>
    public static string OfAllowance(Allowance allowance) => $"The calibrated interval's allowance: {allowance}";

    private static bool IsDefault(Allowance allowance) =>
        allowance == Allowance.TwoLists || allowance == Allowance.ThreeOrMoreLists;
}
