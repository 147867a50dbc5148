namespace CaptureRecapture;

/// <summary>
/// Gathers the warnings of a result that has an estimate: the fit's, the bootstrap's, and those that depend on the
/// requests.
/// </summary>
internal static class ResultWarnings
{
    /// <param name="result">The result, with its interval.</param>
    /// <param name="targets">The totals that were asked for.</param>
    /// <param name="totals">Each one's estimate and interval.</param>
    public static IReadOnlyList<AnalysisWarning> Of(AnalysisResult result, Targets targets, Subtotal[] totals)
    {
        IPopulationFit fit = result.Fit;
        List<AnalysisWarning?> warnings = [.. fit.Warnings, .. Plausibility.Of(fit.Data, fit.Estimate)];
        if (result.Bootstrap is { } bootstrap)
        {
            // A built-in bootstrap repeats the whole search, which is what that warning asks for.
            if (bootstrap.Scheme is not null)
                warnings.RemoveAll(warning => warning!.Code == SearchFit.SelectionIgnored);
            warnings.AddRange(
                bootstrap.WarningsAt(result.Requests.Level, result.Requests.Interval ?? bootstrap.Method)
            );
        }
        else
        {
            warnings.Add(Replaced(result));
        }

        if (result.Parts.Limit is { } limit)
        {
            warnings.RemoveAll(warning => warning?.Code == UnobservedLimit.Code);
            warnings.Add(limit.Warning(fit.Estimate, result.Requests.Level));
        }
        if (result.Interval is { } interval)
            warnings.AddRange(Plausibility.Of(fit.Data, fit.Estimate, interval));
        PopulationEstimate[] estimates = Array.ConvertAll(totals, total => total.Estimate);
        ConfidenceInterval?[] intervals = Array.ConvertAll(totals, total => total.Interval);
        warnings.AddRange(Plausibility.OfSubtotals(fit.Data, targets, estimates, intervals));
        warnings.AddRange((targets.Subgroups?.Columns ?? []).Select(column => Labels.Check(column.AsFactor())));
        warnings.AddRange(result.ImputationChecks.Select(check => check.Warning));
        warnings.Add(UnseenCombinations(result, targets, estimates));
        warnings.Add(NotModelled(result.Parts, targets));
        return [.. warnings.OfType<AnalysisWarning>().DistinctBy(warning => warning.Message)];
    }

    /// <summary>Adds what the strata's own results warn of, beyond their fits.</summary>
    public static IReadOnlyList<AnalysisWarning> WithStrata(
        AnalysisResult result,
        IReadOnlyList<AnalysisWarning> ofWhole
    )
    {
        List<AnalysisWarning> warnings = [.. ofWhole];
        if (result.Strata.Count == 0)
            return warnings.AsReadOnly();

        // Each stratum's result says for itself whether its interval ignores a search.
        if (result.Fit.Status != FitStatus.Estimated)
            warnings.RemoveAll(warning => warning.Code == SearchFit.SelectionIgnored);
        string[] names = [.. result.Strata.Keys];
        string[] plain = Array.FindAll(names, name =>
            result.Strata[name] is { Fit.Status: FitStatus.Estimated, Bootstrap: null }
        );
        if (result.Requests.Resamples && plain.Length > 0)
        {
            warnings.Add(
                new AnalysisWarning(
                    "strata-not-bootstrapped",
                    $"The intervals of the strata {Show.List(plain, most: 5)} are the model's own, and allow for "
                        + "neither clusters nor a search.",
                    "To be bootstrapped, a stratum needs two clusters if there are any; "
                        + "and under imputation, a grand total and no other subgroups."
                )
            );
        }

        IReadOnlyList<AnalysisWarning>[] each = [.. result.Strata.Values.Select(stratum => stratum.Warnings)];
        string[] saidAlready = [.. warnings.Select(warning => warning.Code)];
        return
        [
            .. warnings,
            .. GatheredWarnings.Of(each, saidAlready, warned => GatheredWarnings.AmongStrata(names, warned)),
        ];
    }

    // A table has a class for every combination of its covariates, but a subgroup needs somebody who was seen.
    private static AnalysisWarning? UnseenCombinations(
        AnalysisResult result,
        Targets targets,
        PopulationEstimate[] estimates
    )
    {
        double rest = estimates[0].Total - estimates[1..targets.FirstSum].Sum(group => group.Total);
        if (targets.Subgroups is not { Columns.Length: > 1 } || !result.TotalsAddUp || rest < 0.5)
            return null;
        return new AnalysisWarning(
            "unseen-combinations",
            $"The subgroups fall short of the total by {Show.Size(rest)}, whom the model puts in combinations in "
                + "which nobody was seen."
        );
    }

    private static AnalysisWarning? Replaced(AnalysisResult result)
    {
        if (result.Requests.Interval is not { } asked || asked == result.Interval!.Method)
            return null;
        return new AnalysisWarning(
            "interval-replaced",
            $"This estimate has no {Show.Kebab(asked)} interval, so the {Show.Kebab(result.Interval.Method)} one is "
                + "given."
        );
    }

    private static AnalysisWarning? NotModelled(FitParts parts, Targets targets)
    {
        // Weights that vary with some covariates carry any other column along with them.
        if (parts.Traits.WeighsRecords && parts.Modelled.Length > 0)
            return null;
        string[] unused = [.. targets.Columns.Select(column => column.Name).Except(parts.Modelled)];
        if (unused.Length == 0)
            return null;
        Covariate first = targets.Data.GetCovariate(unused[0]);
        string how =
            first.IsContinuous && !parts.Traits.WeighsRecords
                ? "put it in a Huggins model"
                : parts.Traits.HowToModel(targets.Data, first);
        return new AnalysisWarning(
            "column-not-modelled",
            $"The model does not let the chance of being found depend on {Show.List(unused)}, so the unobserved are "
                + "taken to resemble the observed in that.",
            $"If it bears on who is found, {how}."
        );
    }
}
