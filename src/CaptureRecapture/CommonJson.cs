namespace CaptureRecapture;

/// <summary>
/// The JSON objects that every kind of output shares. The field names are a promise to users' programs.
/// </summary>
internal static class CommonJson
{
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

    public static void Estimate(JsonWriter json, PopulationEstimate estimate)
    {
        json.Number("observed", estimate.Observed);
        json.Number("total", estimate.Total);
        json.Number("standardError", estimate.StandardError);
        if (estimate.MonteCarloError is { } error)
            json.Number("monteCarloError", error);
    }

    public static void Interval(JsonWriter json, ConfidenceInterval interval)
    {
        json.Text("method", Show.Kebab(interval.Method));
        json.Number("level", interval.Level);
        json.Number("lower", interval.Lower);
        json.Number("upper", interval.Upper);
        if (interval.LimitErrors is not { } errors)
            return;
        json.Number("monteCarloError", interval.MonteCarloError!.Value);
        json.Number("lowerMonteCarloError", errors.Lower);
        json.Number("upperMonteCarloError", errors.Upper);
    }
}
