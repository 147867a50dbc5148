namespace CaptureRecapture;

/// <summary>A fit as plain text, and the tables that the summary and the report share.</summary>
internal static class FitText
{
    // As in R, a p-value below the precision of a double is only said to be so.
    private const double SmallestPValue = 2e-16;

    /// <summary>The model, the data, how the fit came about, and the estimate.</summary>
    public static string Of(IPopulationFit fit, ConfidenceInterval? interval, ConfidenceInterval? calibrated = null)
    {
        string outcome =
            fit.Status == FitStatus.Estimated
                ? Estimate(fit.Estimate, interval, calibrated)
                : $"No estimate. {fit.Reason}";
        return $"{Method(fit)}\n\n{outcome}";
    }

    /// <summary>The same without the estimate.</summary>
    public static string Method(IPopulationFit fit)
    {
        FitParts parts = FitParts.Of(fit);
        List<string> paragraphs = [$"Model: {Show.Plain($"{fit.Model}")}\n{fit.Data}"];
        if (parts.Candidates is { } candidates)
            paragraphs.Add(Show.Table(candidates()));
        paragraphs.AddRange(parts.Notes());
        if (parts.Chains is { } chains)
            paragraphs.Add(chains.Describe());
        if (fit.Status == FitStatus.Estimated && parts.Coefficients is { } coefficients)
            paragraphs.Add(Show.Table(Coefficients(coefficients)));
        if (fit.Status == FitStatus.Estimated && parts.Likelihood is { } likelihood)
            paragraphs.Add(Show.Lines(Criteria(likelihood)));
        return string.Join("\n\n", paragraphs);
    }

    public static string WithWarnings(string text, IEnumerable<AnalysisWarning> warnings, string separator = "\n\n") =>
        string.Join(separator, [text, .. warnings.Select(warning => $"Warning: {warning}")]);

    /// <summary>The table of coefficients, with its header row.</summary>
    public static string[][] Coefficients(CoefficientTable table)
    {
        char test = table.Rows.Any(row => row.UsesStudent) ? 't' : 'z';
        return
        [
            ["Coefficients:", "Estimate", "Std. Error", $"{test} value", $"Pr(>|{test}|)"],
            .. table.Rows.Select(Row),
        ];
    }

    /// <summary>A line or two on how well the model fits.</summary>
    public static string[] Criteria(LikelihoodFit fit)
    {
        string criteria =
            $"Log-likelihood: {Show.Number(fit.LogLikelihood, "0.00")} on "
            + $"{Show.Count(fit.ParameterCount, "parameter")},  AIC: "
            + $"{Show.Number(fit.Aic, "0.00")},  BIC: {Show.Number(fit.Bic, "0.00")}";
        if (fit.Result.Deviance is not { } test)
            return [criteria];
        string pValue = test.DegreesOfFreedom > 0 ? $" (p = {Show.Number(test.PValue, "g3")})" : "";
        return
        [
            $"Deviance: {Show.Number(test.Value, "0.00")} on {Show.Count(test.DegreesOfFreedom)} df{pValue}",
            criteria,
        ];
    }

    /// <summary>For a posterior, its Monte Carlo error and what it owes to the priors. Otherwise null.</summary>
    public static string? Precision(PopulationEstimate estimate, ConfidenceInterval? interval)
    {
        if (estimate.Posterior is not { Exact: null } posterior || interval?.LimitErrors is not { } errors)
            return null;

        string priors = posterior.PriorShare is { } share
            ? $"The priors give {Show.Percent(Math.Round(share, 2))} of the variance. "
            : "";
        return $"{priors}The Monte Carlo error is {Show.Size(posterior.ErrorOf(0.5))} in the total, and "
            + $"{Show.Size(errors.Lower)} and {Show.Size(errors.Upper)} in the credible limits.";
    }

    private static string[] Row(Coefficient row) =>
        [
            row.Name,
            Show.Number(row.Estimate),
            Show.Number(row.StandardError),
            Show.Number(row.ZValue, "0.00"),
            row.PValue < SmallestPValue ? "<2e-16" : Show.Number(row.PValue, "g3"),
        ];

    private static string Estimate(
        PopulationEstimate estimate,
        ConfidenceInterval? interval,
        ConfidenceInterval? calibrated
    ) =>
        Show.Lines(
            $"Observed:    {Show.Count(estimate.Observed)}",
            $"Unobserved:  {Show.Size(estimate.Unobserved)}",
            $"Total:       {estimate}",
            interval is null ? null : $"Interval:    {interval}",
            calibrated is null ? null : $"To report:   {calibrated}",
            Precision(estimate, interval)
        );
}
