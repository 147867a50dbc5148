namespace CaptureRecapture.Cli;

/// <summary>The object that --json prints. Its field names are a promise to users' programs.</summary>
internal static class JsonOutput
{
    public static string Of(Findings findings, IReadOnlyList<ImputationCheck> checks) =>
        JsonWriter.Write(json =>
        {
            var fit = (PopulationFit)findings.Fit;
            json.Text("status", Show.Kebab(fit.Status))
                .Text("reason", fit.Reason)
                .Warnings(findings.Warnings)
                .Text("model", fit.Model.ToString());
            json.Data(fit.Data);
            if (fit.Likelihood is LogLinearFit { Status: not FitStatus.NotConverged } table)
                Table(json, table);
            if (fit is SearchFit search)
                Search(json, search);
            if (fit.Status != FitStatus.Estimated)
            {
                json.Number("observed", fit.Data.Observed);
                return;
            }

            Estimate(json, fit.Estimate, findings.Interval);
            if (fit.Likelihood is { } likelihood)
            {
                json.Number("logLikelihood", likelihood.LogLikelihood)
                    .Number("aic", likelihood.Aic)
                    .Number("bic", likelihood.Bic);
                json.Objects("coefficients", likelihood.Coefficients, row =>
                    json.Text("name", row.Name)
                        .Number("estimate", row.Estimate)
                        .Number("standardError", row.StandardError)
                );
            }

            if (fit is PooledFit pooled)
            {
                json.Object("imputation", _ =>
                    json.Number("imputations", pooled.Fits.Count)
                        .Number("fractionOfMissingInformation", pooled.FractionOfMissingInformation)
                        .Objects("checks", checks, check =>
                            json.Text("column", check.Column)
                                .Number("error", check.Error)
                                .Number("baselineError", check.BaselineError)
                                .Number("coverage", check.Coverage)
                        )
                );
            }

            Parts(json, "groups", findings.Groups);
            Parts(json, "sums", findings.Sums);
            if (findings.Bootstrap is { } bootstrap)
                json.Object("bootstrap", _ => Bootstrap(json, bootstrap));
        });

    private static void Estimate(JsonWriter json, PopulationEstimate estimate, ConfidenceInterval? interval)
    {
        json.Number("observed", estimate.Observed)
            .Number("total", estimate.Total)
            .Number("standardError", estimate.StandardError);
        if (interval is not null)
        {
            json.Object("interval", _ =>
                json.Text("method", Show.Kebab(interval.Method))
                    .Number("level", interval.Level)
                    .Number("lower", interval.Lower)
                    .Number("upper", interval.Upper)
            );
        }
    }

    private static void Table(JsonWriter json, LogLinearFit fit)
    {
        json.Number("deviance", fit.Deviance)
            .Number("degreesOfFreedom", fit.DegreesOfFreedom)
            .Number("deviancePValue", fit.DeviancePValue)
            .Texts("interactions", fit.Solution.Table.Interactions);
        json.Objects("cells", fit.ListCells(onlyObserved: fit.HasManyCells), cell =>
            json.Text("history", cell.History)
                .Object("covariates", _ => cell.Covariates.ToList().ForEach(pair => json.Text(pair.Key, pair.Value)))
                .Number("observed", cell.Observed)
                .Number("fitted", cell.Fitted)
                .Number("pearsonResidual", cell.PearsonResidual)
        );
        RedundancyReport report = fit.Redundancy;
        json.Object("redundancy", _ =>
            json.Number("deficiency", report.Deficiency)
                .Number("facialSetSize", report.FacialSetSize)
                .Texts("estimableParameters", report.EstimableParameters)
                .Texts("estimableCombinations", report.EstimableCombinations)
                .Texts("esotericConstraints", report.EsotericConstraints)
        );
    }

    private static void Search(JsonWriter json, SearchFit fit)
    {
        json.Number("modelsConsidered", fit.Comparison.Models.Count)
            .Objects("models", fit.Comparison.Models.Take(100), model =>
                json.Text("model", model.Name)
                    .Text("status", Show.Kebab(model.Status))
                    .Number("total", model.Estimate?.Total ?? double.NaN)
                    .Number("aic", model.Aic)
                    .Number("bic", model.Bic)
                    .Number("weight", model.Weight)
            );
        if (fit.Model is AllModelsSearch && fit.Comparison.AveragedEstimate is { } average)
            json.Object("modelAverage", _ => Estimate(json, average, null));
    }

    private static void Parts(
        JsonWriter json,
        string name,
        (string Name, PopulationEstimate Estimate, ConfidenceInterval? Interval)[] parts
    )
    {
        if (parts.Length > 0)
        {
            json.Object(name, _ =>
                Array.ForEach(parts, part => json.Object(part.Name, _ => Estimate(json, part.Estimate, part.Interval)))
            );
        }
    }

    private static void Bootstrap(JsonWriter json, BootstrapResult result)
    {
        json.Text("kind", result.Options is ParametricBootstrap ? "parametric" : "nonparametric")
            .Number("replicates", result.Replicates)
            .Number("unbounded", result.Unbounded)
            .Number("failed", result.Failed)
            .Number("seed", result.Options!.Seed)
            .Number("standardError", result.StandardError);
        if (result.SelectedModels.Count > 0)
        {
            json.Objects("selectedModels", result.SelectedModels, pair =>
                json.Text("model", pair.Key).Number("count", pair.Value)
            );
        }
    }
}
