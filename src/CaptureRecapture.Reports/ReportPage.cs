namespace CaptureRecapture.Reports;

/// <summary>Lays out a report, one section after another.</summary>
internal sealed class ReportPage(HtmlReport report, AnalysisResult result)
{
    private const int MostCovariatePlots = 4;
    private const int MostModelsShown = 15;

    private readonly Html html = new();
    private readonly IPopulationFit fit = result.Fit;
    private readonly ModelComparison? comparison = report.Comparison
        ?? result.Search?.Comparison
        ?? result.Averaged?.Comparison;

    private bool HasEstimate => fit.Status == FitStatus.Estimated;

    private string[] CommonAssumptions =>
        [
            "The population is closed: nobody joins or leaves it while the lists are made.",
            result.Parts.Traits.CountsIneligible
                ? "Records are matched between lists without error."
                : "Records are matched between lists without error, and everyone on a list belongs to the population.",
            "Everyone has some chance of being on a list. Those who have none are not in the estimate.",
        ];

    public string ToHtml()
    {
        html.Heading(report.Title, 1);
        html.Paragraph(AnalysisText.Headline(result), "headline");
        AddWarnings();
        html.Heading("What the estimate assumes");
        html.Items([.. CommonAssumptions, .. result.Parts.Traits.Assumptions]);
        html.Heading("The data");
        html.Items(fit.Data.ToString().Split('\n'));
        html.Figure(Charts.Overlaps(fit.Data));
        if (HasEstimate)
            AddTotals();
        else if (result.Strata.Count > 0)
            AddTables();
        if (XiRange.IsShown(result))
            AddSensitivity();
        AddModel();
        if (HasEstimate)
            AddDiagnostics();
        AddHowToRepeat();
        return html.Page(report.Title);
    }

    private void AddWarnings()
    {
        AnalysisWarning[] warnings = [.. result.Warnings.Union(comparison?.Warnings ?? [])];
        if (warnings.Length > 0)
            html.Heading("Warnings");
        foreach (AnalysisWarning warning in warnings)
            html.Warning(warning);
    }

    private void AddTotals()
    {
        var population = new Dictionary<string, Subtotal> { ["Population"] = new(fit.Estimate, result.Interval) };
        html.Heading("The estimate");
        html.Table(AnalysisText.Totals("", population));
        if (FitText.Precision(fit.Estimate, result.Interval) is { } precision)
            html.Paragraph(precision);
        if (result.Alternatives.Count > 0)
        {
            html.Table(OtherModels.Table(result));
            html.Paragraph(OtherModels.Agreement(result));
        }
        AddTables();
        if (result.Groups.Count > 0)
            html.Figure(Charts.Subgroups(result));
        if (result.Bootstrap is { } bootstrap)
            html.Figure(HistogramChart.OfReplicates(bootstrap, result.Interval!));
        if (fit.Estimate.Posterior is not null)
            html.Figure(Charts.Posterior(fit.Estimate, report.Level));
        if (result.LogLinear is { Solution.FitsTheCount: true } logLinear)
            html.Figure(Charts.Profile(logLinear, report.Level));
        if ((report.LinkageSensitivity ?? result.Pooled?.ByThreshold) is { Count: > 0 } fits)
            html.Figure(Charts.LinkageSensitivity(fits, report.Level));
    }

    private void AddTables()
    {
        foreach (string[][] table in AnalysisText.Tables(result))
            html.Table(table);
        if (result.Strata.Count > 0)
            html.Figure(ForestChart.OfStrata(result));
        if (!HasEstimate)
            html.Items(AnalysisText.Remarks(result));
    }

    private void AddSensitivity()
    {
        html.Heading("What if the assumption is wrong?");
        html.Paragraph(result.Parts.Traits.Untestable!);
        html.Table(XiRange.Table(result));
        html.Paragraph(XiRange.Spread(result));
        html.Figure(Charts.Sensitivity(result));
    }

    private void AddModel()
    {
        html.Heading("The model");
        html.Paragraph($"{fit.Model}");
        if (comparison is { Models.Count: > 1 })
        {
            html.Table(comparison.Table(MostModelsShown));
            html.Figure(Charts.Estimates(comparison));
        }

        if (result.Graphs is not null && result.Parts.Candidates is { } graphs)
            html.Table(graphs());
        foreach (string note in result.Parts.Notes())
            html.Items(note.Split('\n'));
        if (result.Parts.Chains is { } chains)
        {
            html.Items(chains.Describe().Split('\n'));
            html.Figure(TraceChart.Of(chains));
        }
    }

    private void AddDiagnostics()
    {
        if (result.Parts.Coefficients is { } coefficients)
            html.Table(FitText.Coefficients(coefficients));
        if (result.Parts.Likelihood is { } likelihood)
            html.Items(FitText.Criteria(likelihood));
        foreach (string[][] table in AnalysisText.TablesOfFit(result))
            html.Table(table);
        foreach (string remark in AnalysisText.Remarks(result))
            html.Paragraph(remark);

        if (result.LogLinear is { DegreesOfFreedom: > 0 } logLinear)
            html.Figure(Charts.Residuals(logLinear));
        if (result.Records is { } records)
        {
            // A survey's weights and flags are read too, but are not what the probabilities depend on.
            ModelTraits traits = result.Parts.Traits;
            foreach (Covariate column in traits.Columns.Except(traits.MeaningfulBlanks).Take(MostCovariatePlots))
                html.Figure(new ProbabilityChart(records, column).ToChart());
        }
    }

    private void AddHowToRepeat()
    {
        List<string> settings = [$"Model: {fit.Model}"];
        if (result.Bootstrap is { } bootstrap)
            settings.Add(bootstrap.Describe());
        if (result.Interval is { } interval)
            settings.Add($"Interval: {Show.Kebab(interval.Method)}, {Show.Percent(interval.Level)}");
        string version = typeof(PopulationFit).Assembly.GetName().Version!.ToString(3);
        settings.Add($"CaptureRecapture {version} on .NET {Environment.Version}");

        html.Heading("To repeat this analysis");
        html.Items(settings);
        if (report.Command is { } command)
            html.Preformatted(command);
    }
}
