using static CaptureRecapture.CommonJson;

namespace CaptureRecapture;

/// <summary>
/// A result as JSON, with a method for each kind of object. The field names are a promise to users' programs.
/// </summary>
internal static class AnalysisJson
{
    public static string Of(AnalysisResult result) => JsonWriter.Write(json => Result(json, result));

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
            ComparisonJson.Models(json, search.Comparison, search.Average);
        if (result.Averaged is { } averaged)
            ComparisonJson.Models(json, averaged.Comparison, null);
        if (result.Strata.Count > 0)
            json.Object("strata", result.Strata, (entry, strata) => Each(entry, strata, Stratum));
        if (result.ByThreshold.Length > 0)
            json.Objects("thresholds", result.ByThreshold, Threshold);
        if (result.Sensitivity.Count > 0)
            json.Objects("sensitivity", result.Sensitivity.Keys, (entry, xi) => AtXi(entry, result, xi));
        if (result.Parts.Chains is { } chains)
            json.Object("chains", chains, Chains);
        json.Text("untestable", result.Parts.Traits.Untestable);
        if (fit.Status != FitStatus.Estimated)
        {
            json.Number("observed", fit.Data.Observed);
            return;
        }

        Total(json, result.Population!);
        if (result.Allowance is { } allowance)
            json.Object("allowance", allowance, Allowance);
        if (result.ShareWithOtherAllowance > 0)
            json.Number("twoListShare", result.ShareWithOtherAllowance);
        if (result.Graphs is { } graphs)
            Graphs(json, graphs);
        if (result.Parts.Likelihood is { } likelihood)
            Likelihood(json, likelihood);
        if (result.Parts.Coefficients is { } coefficients)
            Coefficients(json, coefficients, result.Requests);
        if (result.GoodnessOfFit is { } check)
            json.Object("goodnessOfFit", check, GoodnessOfFit);
        Completeness(json, result);
        if (result.Predictions.Count > 0)
            json.Objects("predictions", result.Predictions, Prediction);
        if (result.Pooled is { } pooled)
            json.Object("imputation", pooled, (entry, _) => Imputation(entry, pooled, result.ImputationChecks));
        if (result.Groups.Count > 0)
            json.Object("groups", result.Groups, Totals);
        if (result.Sums.Count > 0)
            json.Object("sums", result.Sums, Totals);
        if (result.Bootstrap is { } bootstrap)
            json.Object("bootstrap", bootstrap, Bootstrap);
        if (result.Alternatives.Count > 0)
        {
            json.Object("alternatives", result.Alternatives, (entry, others) => Each(entry, others, Alternative));
            json.Text("agreement", OtherModels.Agreement(result));
        }
    }

    private static void Each<T>(JsonWriter json, IReadOnlyDictionary<string, T> values, Action<JsonWriter, T> members)
    {
        foreach ((string name, T value) in values)
            json.Object(name, value, members);
    }

    private static void Totals(JsonWriter json, IReadOnlyDictionary<string, Subtotal> totals) =>
        Each(json, totals, Total);

    private static void Threshold(JsonWriter json, (double Threshold, AnalysisResult Result) entry)
    {
        json.Number("threshold", entry.Threshold);
        Stratum(json, entry.Result);
    }

    private static void AtXi(JsonWriter json, AnalysisResult result, double xi)
    {
        json.Number("xi", xi);
        json.Text("meaning", XiRange.Meaning(result, xi));
        Stratum(json, result.Sensitivity[xi]);
    }

    private static void Chains(JsonWriter json, ChainRun run)
    {
        json.Number("fits", run.Fits);
        json.Number("count", run.Totals.Length);
        json.Number("draws", run.Totals[0].Length);
        json.Number("sweeps", run.Sweeps);
        json.Number("temperatures", run.Temperatures);
        json.Number("rHat", run.Diagnostics.RHat);
        json.Number("bulkEffectiveDraws", run.Diagnostics.BulkSize);
        json.Number("tailEffectiveDraws", run.Diagnostics.TailSize);
    }

    private static void Graphs(JsonWriter json, GraphAverageFit fit)
    {
        static void Graph(JsonWriter entry, KeyValuePair<string, double> graph)
        {
            entry.Text("graph", graph.Key);
            entry.Number("probability", graph.Value);
        }

        json.Objects("graphs", fit.Graphs, Graph);
        json.Number("completeGraphProbability", fit.CompleteGraphProbability);
    }

    private static void Alternative(JsonWriter json, AnalysisResult other)
    {
        json.Text("model", other.Fit.Model.ToString());
        Stratum(json, other);
    }

    private static void Stratum(JsonWriter json, AnalysisResult stratum)
    {
        IPopulationFit fit = stratum.Fit;
        json.Text("status", Show.Kebab(fit.Status));
        json.Text("reason", fit.Reason);
        json.Objects("warnings", stratum.Warnings, Warning);
        json.Text("chosen", stratum.Choice);
        if (stratum.Parts.Chains is { } chains)
            json.Object("chains", chains, Chains);
        if (stratum.Population is { } total)
            Total(json, total);
        else
            json.Number("observed", fit.Data.Observed);
        Completeness(json, stratum);
    }

    private static void Completeness(JsonWriter json, AnalysisResult result)
    {
        if (result.OverallCompleteness is not { } overall)
            return;
        json.Object("completeness", result.Completeness, Proportions);
        json.Object("overallCompleteness", overall, Proportion);
    }

    private static void Proportions(JsonWriter json, IReadOnlyDictionary<string, Proportion> shares) =>
        Each(json, shares, Proportion);

    private static void Proportion(JsonWriter json, Proportion share)
    {
        json.Number("estimate", share.Value);
        if (share.Interval is not null)
            json.Object("interval", share.Interval, Interval);
    }

    private static void Prediction(JsonWriter json, CapturePrediction prediction)
    {
        json.Object("seen", prediction.Seen, Proportion);
        json.Object("lists", prediction.Lists, Proportions);
        if (prediction.Recaptures.Count > 0)
            json.Object("recaptures", prediction.Recaptures, Proportions);
    }

    private static void GoodnessOfFit(JsonWriter json, GoodnessOfFit check)
    {
        static void Count(JsonWriter entry, ExpectedCount count)
        {
            entry.Number("observed", count.Observed);
            entry.Number("expected", count.Expected);
        }

        json.Number("frequencyChiSquare", check.FrequencyChiSquare);
        json.Number("pValue", check.FrequencyPValue);
        json.Number("firstCaptureChiSquare", check.FirstCaptureChiSquare);
        json.Number("firstCapturePValue", check.FirstCapturePValue);
        json.Number("replicates", check.Replicates);
        json.Objects("frequencies", check.Frequencies, Count);
        json.Objects("firstCaptures", check.FirstCaptures, Count);
    }

    private static void Total(JsonWriter json, Subtotal total)
    {
        Estimate(json, total.Estimate);
        if (total.Interval is not null)
            json.Object("interval", total.Interval, Interval);
        if (total.CalibratedInterval is not null)
            json.Object("calibratedInterval", total.CalibratedInterval, Interval);
    }

    private static void Allowance(JsonWriter json, Allowance allowance)
    {
        json.Number("lowFactor", allowance.LowFactor);
        json.Number("highFactor", allowance.HighFactor);
        json.Number("medianHidden", allowance.MedianHidden);
        json.Number("highHidden", allowance.HighHidden);
    }

    private static void Likelihood(JsonWriter json, LikelihoodFit fit)
    {
        json.Number("logLikelihood", fit.LogLikelihood);
        json.Number("aic", fit.Aic);
        json.Number("aicc", fit.Aicc);
        json.Number("bic", fit.Bic);
    }

    private static void Coefficients(JsonWriter json, CoefficientTable table, Requests requests)
    {
        void Row(JsonWriter entry, Coefficient coefficient)
        {
            entry.Text("name", coefficient.Name);
            entry.Number("estimate", coefficient.Estimate);
            entry.Number("standardError", coefficient.StandardError);
            entry.Object("interval", coefficient.Interval(requests.Level), Interval);
            if (!requests.OddsRatios)
                return;
            entry.Number("oddsRatio", coefficient.OddsRatio);
            entry.Object("oddsRatioInterval", coefficient.OddsRatioInterval(requests.Level), Interval);
        }

        json.Objects("coefficients", table.Rows, Row);
        if (requests.Covariance)
        {
            double[,] matrix = table.Covariance();
            json.Matrix("covariance", table.Rows.Select((_, i) => table.Rows.Select((_, j) => matrix[i, j])));
        }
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
        json.Number("shift", check.Shift);
        json.Number("shiftByChance", check.ShiftByChance);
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
