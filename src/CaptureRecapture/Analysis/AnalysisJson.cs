namespace CaptureRecapture;

/// <summary>
/// A result as JSON, with a method for each kind of object. The field names are a promise to users' programs.
/// </summary>
internal static class AnalysisJson
{
    private const int MostModels = 100;

    public static string Of(AnalysisResult result) => JsonWriter.Write(json => Result(json, result));

    public static void Warning(JsonWriter json, AnalysisWarning warning)
    {
        json.Text("code", warning.Code);
        json.Text("message", warning.Message);
        json.Text("advice", warning.Advice);
    }

    public static void Data(JsonWriter json, CaptureData data)
    {
        void List(JsonWriter entry, int list)
        {
            entry.Text("name", data.Lists[list]);
            entry.Number("size", data.ListSize(list));
        }

        json.Number("rows", data.RowCount);
        json.Objects("lists", Enumerable.Range(0, data.Lists.Count), List);
        json.Texts("notes", data.Notes);
    }

    private static void Result(JsonWriter json, AnalysisResult result)
    {
        IPopulationFit fit = result.Fit;
        json.Text("status", Show.Kebab(fit.Status));
        json.Text("reason", fit.Reason);
        json.Objects("warnings", result.Warnings, Warning);
        json.Text("model", fit.Model.ToString());
        json.Object("data", fit.Data, Data);
        if (result.LogLinear is { Status: not FitStatus.NotConverged } logLinear)
            Table(json, logLinear);
        if (result.Search is { } search)
            Search(json, search);
        if (fit.Status != FitStatus.Estimated)
        {
            json.Number("observed", fit.Data.Observed);
            return;
        }

        Total(json, new Subtotal(fit.Estimate, result.Interval));
        if (result.Parts.Likelihood is { } likelihood)
            Likelihood(json, likelihood);
        if (result.Pooled is { } pooled)
            json.Object("imputation", pooled, (entry, _) => Imputation(entry, pooled, result.ImputationChecks));
        if (result.Groups.Count > 0)
            json.Object("groups", result.Groups, Totals);
        if (result.Sums.Count > 0)
            json.Object("sums", result.Sums, Totals);
        if (result.Bootstrap is { } bootstrap)
            json.Object("bootstrap", bootstrap, Bootstrap);
    }

    private static void Totals(JsonWriter json, IReadOnlyDictionary<string, Subtotal> totals)
    {
        foreach ((string name, Subtotal total) in totals)
            json.Object(name, total, Total);
    }

    private static void Total(JsonWriter json, Subtotal total)
    {
        Estimate(json, total.Estimate);
        if (total.Interval is not null)
            json.Object("interval", total.Interval, Interval);
    }

    private static void Estimate(JsonWriter json, PopulationEstimate estimate)
    {
        json.Number("observed", estimate.Observed);
        json.Number("total", estimate.Total);
        json.Number("standardError", estimate.StandardError);
    }

    private static void Interval(JsonWriter json, ConfidenceInterval interval)
    {
        json.Text("method", Show.Kebab(interval.Method));
        json.Number("level", interval.Level);
        json.Number("lower", interval.Lower);
        json.Number("upper", interval.Upper);
    }

    private static void Likelihood(JsonWriter json, LikelihoodFit fit)
    {
        json.Number("logLikelihood", fit.LogLikelihood);
        json.Number("aic", fit.Aic);
        json.Number("bic", fit.Bic);
        json.Objects("coefficients", fit.Coefficients, Coefficient);
    }

    private static void Coefficient(JsonWriter json, Coefficient coefficient)
    {
        json.Text("name", coefficient.Name);
        json.Number("estimate", coefficient.Estimate);
        json.Number("standardError", coefficient.StandardError);
    }

    private static void Table(JsonWriter json, LogLinearFit fit)
    {
        json.Number("deviance", fit.Deviance);
        json.Number("degreesOfFreedom", fit.DegreesOfFreedom);
        json.Number("deviancePValue", fit.DeviancePValue);
        json.Texts("interactions", fit.Solution.Table.Interactions);
        json.Objects("cells", fit.ListCells(onlyObserved: fit.HasManyCells), Cell);
        json.Object("redundancy", fit.Redundancy, Redundancy);
    }

    private static void Cell(JsonWriter json, TableCell cell)
    {
        json.Text("history", cell.History);
        json.Object("covariates", cell.Covariates, Covariates);
        json.Number("observed", cell.Observed);
        json.Number("fitted", cell.Fitted);
        json.Number("pearsonResidual", cell.PearsonResidual);
    }

    private static void Covariates(JsonWriter json, IReadOnlyDictionary<string, string> values)
    {
        foreach ((string name, string value) in values)
            json.Text(name, value);
    }

    private static void Redundancy(JsonWriter json, RedundancyReport report)
    {
        json.Number("deficiency", report.Deficiency);
        json.Number("facialSetSize", report.FacialSetSize);
        json.Texts("estimableParameters", report.EstimableParameters);
        json.Texts("estimableCombinations", report.EstimableCombinations);
        json.Texts("esotericConstraints", report.EsotericConstraints);
    }

    private static void Search(JsonWriter json, SearchFit fit)
    {
        json.Number("modelsConsidered", fit.Comparison.Models.Count);
        json.Objects("models", fit.Comparison.Models.Take(MostModels), Model);
        if (fit.Average is { } average)
            json.Object("modelAverage", average, Estimate);
    }

    private static void Model(JsonWriter json, ComparedModel model)
    {
        json.Text("model", model.Name);
        json.Text("status", Show.Kebab(model.Status));
        json.Number("total", model.Estimate?.Total ?? double.NaN);
        json.Number("aic", model.Aic);
        json.Number("bic", model.Bic);
        json.Number("weight", model.Weight);
    }

    private static void Imputation(JsonWriter json, PooledFit fit, IReadOnlyList<ImputationCheck> checks)
    {
        json.Number("imputations", fit.Fits.Count);
        json.Number("fractionOfMissingInformation", fit.FractionOfMissingInformation);
        json.Objects("checks", checks, Check);
    }

    private static void Check(JsonWriter json, ImputationCheck check)
    {
        json.Text("column", check.Column);
        json.Number("error", check.Error);
        json.Number("baselineError", check.BaselineError);
        json.Number("coverage", check.Coverage);
    }

    // The kind and the seed of a user's own bootstrap are not known.
    private static void Bootstrap(JsonWriter json, BootstrapResult result)
    {
        if (result.Scheme is { } scheme)
            json.Text("kind", Show.Kebab(scheme.Kind));
        json.Number("replicates", result.Replicates);
        json.Number("unbounded", result.Unbounded);
        json.Number("failed", result.Failed);
        if (result.Settings is { } settings)
            json.Number("seed", settings.Seed);
        json.Number("standardError", result.StandardError);
        if (result.SelectedModels.Count > 0)
            json.Objects("selectedModels", result.SelectedModels, Choice);
    }

    private static void Choice(JsonWriter json, KeyValuePair<string, int> choice)
    {
        json.Text("model", choice.Key);
        json.Number("count", choice.Value);
    }
}
