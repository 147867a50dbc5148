namespace CaptureRecapture.Reports;

/// <summary>The sections of a report that give totals: the whole, its parts, and what other assumptions give.</summary>
internal sealed class TotalSections(Html html, AnalysisResult result)
{
    private readonly IPopulationFit fit = result.Fit;

    /// <summary>Adds each section that the result has something for.</summary>
    /// <param name="byThreshold">For linked data, the fit at each threshold.</param>
    public void Add(IReadOnlyDictionary<double, IPopulationFit>? byThreshold)
    {
        if (fit.Status == FitStatus.Estimated)
            AddEstimate();
        if (result.OverallCompleteness is not null)
            AddCompleteness();
        if (result.Strata.Count > 0)
            AddStrata();
        if (result.Groups.Count > 0)
            AddSubgroups();
        if (result.Sums.Count > 0)
            AddSums();
        if (result.Alternatives.Count > 0)
            AddAlternatives();
        if (XiRange.IsShown(result))
            AddSensitivity();
        if (byThreshold is { Count: > 0 })
            AddLinkage(byThreshold);
    }

    // Only the headline's intervals are drawn here.
    private void AddEstimate()
    {
        html.Heading("The estimate");
        string? note = result.Bootstrap is null
            ? FitText.Precision(fit.Estimate, result.Interval)
            : "The standard error is the model's own. The interval is from the bootstrap.";
        html.Table(ResultTables.Population(result), note);
        if (result.Pooled is { Fits.Count: > 1 })
        {
            html.Paragraph(
                "A number observed is the mean over the imputations or drawn linkages, so it can have decimals, and "
                    + "differ a little from the count in the data.",
                "note"
            );
        }
        if (result.CalibratedInterval is not null)
            html.Figure(ForestChart.OfPopulation(result));
        if (result.Bootstrap is { } bootstrap)
            html.Figure(HistogramChart.OfReplicates(bootstrap, result.Interval!));
        if (fit.Estimate.Posterior is not null)
            html.Figure(Charts.Posterior(fit.Estimate, result.Requests.Level));
        if (result is { Interval.Method: IntervalMethod.Profile, LogLinear: { } logLinear })
            html.Figure(Charts.Profile(logLinear, result.Requests.Level));
    }

    private void AddCompleteness()
    {
        html.Heading("Completeness");
        html.Table(
            ResultTables.Completeness(result, CaptureData.MostLists),
            "The share of the population that was found: the number seen over the estimate, and over its limits."
        );
    }

    private void AddStrata()
    {
        html.Heading("Strata");
        html.Table(ResultTables.Strata(result), "Each stratum was fitted on its own, and has its own interval.");
        foreach (string failure in AnalysisText.FailedStrata(result))
            html.Paragraph(failure, "warning");
        html.Figure(ForestChart.OfStrata(result));
    }

    private void AddSubgroups()
    {
        html.Heading("Subgroups");
        string note = result.TotalsAddUp
            ? "Their limits do not add up."
            : "Each is a median or a pooled total, so they add up only roughly.";
        html.Table(ResultTables.Groups(result), $"These are from the one model. {note}");
        html.Figure(Charts.Subgroups(result));
    }

    private void AddSums()
    {
        html.Heading("Totals of variables");
        html.Table(ResultTables.Sums(result), "Each is summed over the whole population, seen and unseen.");
    }

    private void AddAlternatives()
    {
        html.Heading("What other models give");
        html.Paragraph(OtherModels.Agreement(result));
        html.Table(OtherModels.Table(result), IntervalWords.OfOtherModels(result));
        html.Figure(Charts.Alternatives(result));
    }

    private void AddSensitivity()
    {
        html.Heading("What if the assumption is wrong?");
        html.Paragraph(result.Parts.Traits.Untestable!);
        html.Table(XiRange.Table(result));
        html.Paragraph(XiRange.Spread(result));
        html.Figure(Charts.Sensitivity(result));
    }

    private void AddLinkage(IReadOnlyDictionary<double, IPopulationFit> byThreshold)
    {
        html.Heading("What if the links are wrong?");
        if (result.ByThreshold.Length > 0)
        {
            html.Table(
                ResultTables.Thresholds(result),
                "These intervals take the links as certain. The one at the top of the page allows for their doubt."
            );
        }
        html.Figure(Charts.LinkageSensitivity(byThreshold, result.Requests.Level));
    }
}
