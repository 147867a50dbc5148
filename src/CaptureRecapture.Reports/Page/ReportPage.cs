using System.Globalization;

namespace CaptureRecapture.Reports;

/// <summary>Lays out a report: the answer and its doubts first, and the details after them.</summary>
internal sealed class ReportPage(HtmlReport report, AnalysisResult result)
{
    private readonly Html html = new();
    private readonly IPopulationFit fit = result.Fit;
    private readonly ModelComparison? comparison = report.Comparison
        ?? result.Search?.Comparison
        ?? result.Averaged?.Comparison;

    private bool HasEstimate => fit.Status == FitStatus.Estimated;

    private string[] CommonAssumptions =>
        [
            "The population is closed: nobody joins or leaves it while the lists are made.",
            Recognition(),
            "Everyone has some chance of being on a list. Those who have none are not in the estimate"
                + (result.Allowance?.MedianHidden > 0 ? ", though the calibrated interval allows for some." : "."),
        ];

    public string ToHtml()
    {
        AddTitle();
        if (HasEstimate)
            AddHeadline();
        else
            AddNoEstimate();
        AddWarnings();
        new TotalSections(html, result).Add(report.LinkageSensitivity ?? result.Pooled?.ByThreshold);
        html.Heading(HasEstimate ? "What the estimate assumes" : "What the model assumes");
        html.Items([.. CommonAssumptions, .. result.Parts.Traits.Assumptions]);
        html.Heading("The data");
        html.Items(fit.Data.ToString().Split('\n'));
        html.Figure(Charts.Overlaps(fit.Data));
        new ModelSections(html, result).Add(comparison);
        AddHowToRepeat();
        return html.Page(HasEstimate ? report.Title : $"No estimate: {report.Title}");
    }

    private string Recognition()
    {
        if (fit.Data.Details.AreCatches)
            return "Nobody is counted twice as a first capture, and no mark is lost or overlooked.";
        return result.Parts.Traits.CountsIneligible
            ? "Records are matched between lists without error."
            : "Records are matched between lists without error, and everyone on a list belongs to the population.";
    }

    private void AddTitle()
    {
        string date = report.Date.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);
        string source = fit.Data.Origin.Source;
        html.Heading(report.Title, 1);
        html.Paragraph(source == RowOrigin.Memory.Source ? date : $"From {source}, {date}", "note");
    }

    private void AddHeadline()
    {
        html.Paragraph(AnalysisText.Headline(result), "headline");
        if (result.CalibratedInterval is not null)
            html.Paragraph(CalibrationText.OfModel(result));
        html.Paragraph(IntervalWords.OfHeadline(result), "note");
    }

    private void AddNoEstimate()
    {
        html.Box("failure", () =>
        {
            html.Heading("No estimate");
            html.Paragraph(AnalysisText.Headline(result));
        });
        html.Heading("What to do");
        html.Items(NextSteps.For(result));
    }

    private void AddWarnings()
    {
        AnalysisWarning[] warnings = [.. result.Warnings.Union(comparison?.Warnings ?? [])];
        if (warnings.Length > 0)
            html.Heading("Warnings");
        foreach (AnalysisWarning warning in warnings)
            html.Box("warning", () => AddWarning(warning));
    }

    private void AddWarning(AnalysisWarning warning)
    {
        html.Paragraph(warning.Message);
        if (warning.Advice.Length > 0)
            html.Paragraph(warning.Advice, "advice");
    }

    private void AddHowToRepeat()
    {
        List<string> settings = [$"Model: {fit.Model}"];
        if (result.Bootstrap is { } bootstrap)
            settings.Add(bootstrap.Describe());
        foreach (ConfidenceInterval? interval in (ConfidenceInterval?[])[result.CalibratedInterval, result.Interval])
        {
            if (interval is not null)
                settings.Add($"Interval: {Show.Kebab(interval.Method)}, {Show.Percent(interval.Level)}");
        }
        string version = typeof(PopulationFit).Assembly.GetName().Version!.ToString(3);
        settings.Add($"CaptureRecapture {version} on .NET {Environment.Version}");

        html.Heading("To repeat this analysis");
        html.Items(settings);
        if (report.Command is { } command)
            html.Preformatted(command);
    }
}
