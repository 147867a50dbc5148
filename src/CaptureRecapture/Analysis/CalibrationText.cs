namespace CaptureRecapture;

/// <summary>Says what a calibrated interval and the model's own each assume, and which to report.</summary>
internal static class CalibrationText
{
    private const double TestedLevel = 0.95;

    /// <summary>The sentences that follow the estimate.</summary>
    public static string WhatToReport(AnalysisResult result, ConfidenceInterval calibrated)
    {
        string report = result.HasTwoLists ? "Unless the lists were made independent by design, report" : "Report";
        string howLarge = IsDefault(result.Allowance!)
            ? "in about nine of ten real populations of known size"
            : "an allowance that the analyst chose";
        return $"{report} it with the {calibrated.Name}, {AnalysisText.Range(calibrated)}. That is widened for errors "
            + $"that no data can reveal, and assumes that they are no larger than {howLarge}.";
    }

    /// <summary>The paragraph on the model's own interval.</summary>
    public static string OfModel(AnalysisResult result)
    {
        ConfidenceInterval own = result.Interval!;
        string interval = $"The model's own {own.Name} is {AnalysisText.Range(own)}.";
        if (!result.HasTwoLists)
        {
            double share = result.Fit.Estimate.TwoListShare;
            string onTwo =
                share > 0
                    ? $" Strata with only two lists hold {Show.Number(100 * share, "0.#")}% of the total, and there it "
                        + "assumes that the lists are independent."
                    : "";
            return $"{interval} It assumes that those on no list follow the pattern of those who were seen, which no "
                + $"data can test.{onTwo} In real populations it has often been too low.";
        }

        string given = result.Parts.Modelled.Length > 0 ? ", given the covariates" : "";
        return $"{interval} It assumes that the two lists are independent{given}, which no data can test. Real lists "
            + "seldom are, and it has usually been too low. Rely on it only if the lists were made independent by "
            + "design, such as a census and a random survey.";
    }

    /// <summary>What the allowance is, and what it leaves out.</summary>
    public static string OfAllowance(AnalysisResult result)
    {
        bool isMixed = result.ShareWithOtherAllowance > 0;
        string where = isMixed ? ", in strata with three lists or more" : "";
        List<string> sentences = [$"The calibrated interval's allowance{where}: {result.Allowance}"];
        if (isMixed)
            sentences.Add($"In strata with two: {Allowance.TwoLists}");
        if (IsDefault(result.Allowance!) && result.Requests.Level != TestedLevel)
            sentences.Add(
                $"The allowance has been tested on real totals only at the {Show.Percent(TestedLevel)} level."
            );
        sentences.Add("The allowance covers neither mistakes in matching nor records that do not belong.");
        return string.Join(' ', sentences);
    }

    private static bool IsDefault(Allowance allowance) =>
        allowance == Allowance.TwoLists || allowance == Allowance.ThreeOrMoreLists;
}
