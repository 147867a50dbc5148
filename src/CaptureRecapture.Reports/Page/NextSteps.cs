namespace CaptureRecapture.Reports;

/// <summary>What a reader can do when there is no estimate.</summary>
internal static class NextSteps
{
    public static IEnumerable<string> For(AnalysisResult result)
    {
        CaptureData data = result.Fit.Data;
        string seen = result.Parts.Traits.CountsIneligible
            ? ""
            : $" There are at least {Show.Count(data.Observed)}, the number seen.";
        yield return $"Do not quote a total from this analysis.{seen}";
        foreach (string step in Remedies(result, data))
            yield return step;
    }

    private static IEnumerable<string> Remedies(AnalysisResult result, CaptureData data)
    {
        if (data.Details.AreCatches)
        {
            yield return "Catch again, or with more effort: an estimate needs recaptures, or catches that fall.";
            yield break;
        }
        if (Enumerable.Range(0, data.RowCount).All(row => data.TimesAt(row) < 2 || data.CountAt(row) == 0))
        {
            yield return "Nobody was seen twice. Check that the records of one individual were matched with each "
                + "other.";
            yield return "If the matching is right, no model can help: collect more data, until some are seen again.";
            if (data.Details == RowDetails.None)
            {
                yield return "The exception is a study that removed those it caught, which needs catches that fall: "
                    + $"see the removal estimators ({OptionNames.Of("ClassicModel")}).";
            }
            yield break;
        }

        if (result.Parts.Chains is { HasConverged: false })
            yield return $"Let the chains run for longer, with {OptionNames.Of("LatentClassModel.MaxSweeps")}.";
        if (result.Strata.Values.Any(stratum => stratum.Fit.Status != FitStatus.Estimated))
        {
            yield return "Merge the strata that have no estimate with others, in a new column "
                + $"({OptionNames.Of("CaptureData.Define()")}). Or fit one model to all of them, and divide its total "
                + $"among them with {OptionNames.Of("Analysis.By")}.";
            yield break;
        }

        if (result.Parts.Traits.Columns.Length > 0)
            yield return "Use fewer covariates, or merge their rare categories.";

        // No other model allows for a census's ineligible records.
        if (result.Parts.Traits.CountsIneligible)
            yield break;
        if (data.Details == RowDetails.None && result.Fit.Model is not RecommendedModel)
        {
            yield return $"Try the recommended estimator ({OptionNames.Of("RecommendedModel")}), whose priors fill in "
                + "what the data leaves open. Heed its warnings, which say when they decide the answer.";
        }
        yield return $"Compare the usual models ({OptionNames.Of("ModelComparison")}), to see which have an estimate.";
    }
}
