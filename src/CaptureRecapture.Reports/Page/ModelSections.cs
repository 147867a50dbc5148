namespace CaptureRecapture.Reports;

/// <summary>
/// The sections of a report that are for a statistician: the model, how it was chosen, and its checks.
/// </summary>
internal sealed class ModelSections(Html html, AnalysisResult result)
{
    private const int MostCovariatePlots = 4;

    /// <summary>Adds each section that the result has something for.</summary>
    /// <param name="comparison">The models that this one was chosen from, or is to be set beside.</param>
    public void Add(ModelComparison? comparison)
    {
        AddModel();
        if (result.Fit.Status == FitStatus.Estimated)
            AddFit();
        if (comparison is { Models.Count: > 1 })
            AddComparison(comparison);
        if (result.Bootstrap is { SelectedModels.Count: > 0 } bootstrap)
            html.Table(ResultTables.Choices(bootstrap), "The bootstrap made the choice again in each replicate.");
        if (result.ImputationChecks.Count > 0)
            AddImputationChecks();
    }

    private void AddModel()
    {
        html.Heading("The model");
        html.Paragraph($"{result.Fit.Model}");
        if (result.Graphs is not null && result.Parts.Candidates is { } graphs)
            html.Table(graphs());
        foreach (string note in result.Parts.Notes().Where(note => note.Length > 0))
            html.Items(note.Split('\n'));
        if (result.Parts.Chains is { } chains)
        {
            html.Items(chains.Describe().Split('\n'));
            html.Figure(TraceChart.Of(chains));
        }
    }

    private void AddFit()
    {
        if (result.Parts.Coefficients is { } coefficients)
            html.Table(FitText.Coefficients(coefficients));
        if (result.Parts.Likelihood is { } likelihood)
            html.Items(FitText.Criteria(likelihood));
        foreach (string[][] table in ResultTables.OfFit(result))
            html.Table(table);
        if (result.GoodnessOfFit is { } check)
        {
            html.Paragraph(
                "The last table sets the numbers seen beside those that the model expects. "
                    + "A small p-value says that it fits badly.",
                "note"
            );
            html.Items(check.ToString().Split('\n'));
        }

        if (result.LogLinear is { DegreesOfFreedom: > 0 } logLinear)
            html.Figure(Charts.Residuals(logLinear));
        if (result.Records is { } records)
            AddProbabilities(records);
    }

    private void AddProbabilities(RecordFit records)
    {
        // A survey's weights and flags are read too, but are not what the probabilities depend on.
        ModelTraits traits = result.Parts.Traits;
        Covariate[] columns = [.. traits.Columns.Except(traits.MeaningfulBlanks)];
        foreach (Covariate column in columns.Take(MostCovariatePlots))
            html.Figure(new ProbabilityChart(records, column).ToChart());
        if (columns.Length > MostCovariatePlots)
        {
            string rest = Show.List(columns.Skip(MostCovariatePlots).Select(column => column.Name));
            html.Paragraph($"Only the first {MostCovariatePlots} covariates are drawn, and not {rest}.", "note");
        }
    }

    private void AddComparison(ModelComparison comparison)
    {
        html.Heading("The models that were compared");
        html.Table(
            comparison.Table(ForestChart.MostModels),
            $"{IntervalWords.OfOtherModels(result)} A lower AIC or BIC is a better balance of fit and simplicity."
        );
        html.Figure(Charts.Estimates(comparison));
    }

    private void AddImputationChecks()
    {
        static string[] Row(ImputationCheck check) =>
            [
                check.Column,
                ImputationCheck.Figures(check.Error),
                ImputationCheck.Figures(check.BaselineError),
                double.IsNaN(check.Coverage) ? "" : ImputationCheck.Percent(check.Coverage),
                double.IsNaN(check.Shift)
                    ? ""
                    : $"{ImputationCheck.Percent(check.Shift)} (±{ImputationCheck.Percent(check.ShiftByChance)})",
            ];

        html.Heading("The check of the imputation");
        html.Table(
            [
                ["Column", "Error", "Error with no predictors", "Within the 90% range", "Shift of the total"],
                .. result.ImputationChecks.Select(Row),
            ],
            "Known values were hidden, and then imputed. The error is the root mean square for numbers, and the share "
                + "wrong for categories. Where it is near the error with no predictors, the other columns say little "
                + "about this one. The shift is how far the total moves when the known values are imputed too; in "
                + "brackets is what chance alone would give. The check cannot show whether the missing values "
                + "are like the known ones."
        );
    }
}
