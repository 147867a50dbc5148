namespace CaptureRecapture;

/// <summary>A comparison of models as JSON.</summary>
internal static class ComparisonJson
{
    private const int MostModels = 100;

    public static void Whole(JsonWriter json, ModelComparison comparison)
    {
        CaptureData data = comparison.Models[0].Fit.Data;
        json.Objects("warnings", data.Warnings.Concat(comparison.Warnings), CommonJson.Warning);
        json.Object("data", data, CommonJson.Data);
        json.Number("observed", data.Observed);
        Models(json, comparison, comparison.AveragedEstimate);
    }

    /// <summary>The members that a search or an average adds to its result.</summary>
    public static void Models(JsonWriter json, ModelComparison comparison, PopulationEstimate? average)
    {
        json.Number("modelsConsidered", comparison.Models.Count);
        json.Text("criterion", Show.Kebab(comparison.Criterion));
        json.Objects("models", comparison.First(comparison.IsRanked ? MostModels : int.MaxValue), Model);
        if (average is not null)
            json.Object("modelAverage", average, CommonJson.Estimate);
    }

    private static void Model(JsonWriter json, ComparedModel model)
    {
        json.Text("model", model.Name);
        json.Text("status", Show.Kebab(model.Status));
        json.Number("total", model.Estimate?.Total ?? double.NaN);
        json.Number("standardError", model.Estimate?.StandardError ?? double.NaN);
        if (model.Interval is { } interval)
            json.Object("interval", interval, CommonJson.Interval);
        json.Number("aic", model.Aic);
        json.Number("aicc", model.Aicc);
        json.Number("bic", model.Bic);
        json.Number("weight", model.Weight);
        json.Number("set", model.ComparableSet ?? double.NaN);
        if (model.IsChosen)
            json.Truth("chosen", true);
        if (model.IsFitted)
        {
            json.Text("reason", model.Fit.Reason);
            json.Objects("warnings", model.OwnWarnings, CommonJson.Warning);
        }
    }
}
