namespace CaptureRecapture;

/// <summary>What the strata warn of, and what can go wrong only in adding them up.</summary>
internal static class StrataWarnings
{
    // With a bias of this many standard errors, a 95% interval covers 92%.
    private const double HarmfulBias = 0.5;

    // A difference of this many standard errors is more than chance.
    private const double Clear = 2;

    public static IEnumerable<AnalysisWarning> Of(CaptureData data, string by, Stratum[] strata, IPopulationFit[] fits)
    {
        string Among(int[] warned) => GatheredWarnings.AmongStrata([.. strata.Select(stratum => stratum.Name)], warned);
        AnalysisWarning?[] own =
        [
            .. Subgroups.ColumnsOf(data, by).Select(column => Labels.Check(column.AsFactor())),
            SmallStrata(data, fits),
            SharedBias(fits),
        ];
        return
        [
            .. own.OfType<AnalysisWarning>(),
            .. GatheredWarnings.Of(fits, [], Among).Select(warning => ForSum(warning, fits.Length)),
        ];
    }

    // A stratum's own exact interval mends these, but the sum has none.
    private static AnalysisWarning ForSum(AnalysisWarning warning, int strata) =>
        strata > 1 && warning.Code is "small-overlap" or Plausibility.ZeroWidth
            ? new AnalysisWarning(
                warning.Code,
                warning.Message,
                "Merge small strata: the grand total's interval cannot be relied on."
            )
            : warning;

    // In one stratum the interval allows for the estimate's bias. But biases add up, while the standard error grows
    // only with the root of their number.
    private static AnalysisWarning? SmallStrata(CaptureData data, IPopulationFit[] fits)
    {
        if (fits.Any(fit => fit.Status != FitStatus.Estimated) || ModelTraits.Of(fits[0].Model, data).IsBiasCorrected)
            return null;

        double[] biases = Array.ConvertAll(fits, fit => Bias(fit.Estimate));
        double error = Math.Sqrt(fits.Sum(fit => Math.Pow(Spread(fit.Estimate), 2)));
        double allowedFor = Math.Sqrt(biases.Sum(bias => bias * bias));
        if (!(biases.Sum() - allowedFor > HarmfulBias * error))
            return null;
        return new AnalysisWarning(
            "small-strata",
            $"The strata are so many and so small that their biases add up, to roughly {Show.Size(biases.Sum())} too "
                + "many, which the grand total's interval does not allow for.",
            "Use fewer, larger strata; or one model with the strata as a covariate; "
                + "or, for two lists, Chapman's estimator."
        );
    }

    // A weak dependence that every stratum has is too small to be chosen in any, and they all err in the same
    // direction.
    private static AnalysisWarning? SharedBias(IPopulationFit[] fits)
    {
        if (
            fits.Length == 1
            || fits.Any(fit => fit.Status != FitStatus.Estimated)
            || FitParts.Of(fits[0]).Fullest is null
        )
        {
            return null;
        }

        PopulationEstimate[] fullest = Array.ConvertAll(fits, fit => FitParts.Of(fit).Fullest ?? fit.Estimate);
        double total = fullest.Sum(estimate => estimate.Total);
        double error = Math.Sqrt(fullest.Sum(estimate => Math.Pow(estimate.StandardError, 2)));

        // The fullest model's own bias in small strata is no sign of dependence.
        double gap = total - fits.Sum(fit => fit.Estimate.Total);
        if (!(gap - fullest.Sum(Bias) > Clear * error || gap < -Clear * error))
            return null;
        return new AnalysisWarning(
            "shared-bias",
            $"With the fullest model in every stratum, the grand total would be {Show.Size(total)} (standard error "
                + $"{Show.Size(error)}).",
            "The strata seem to share a dependence that is too weak to be chosen in each, so their errors add up, "
                + "and the interval does not show that. "
                + "Fit that model, such as the pairwise one, in every stratum, and report it."
        );
    }

    // An estimate whose logarithm has the variance s² is too high, on average, by about s²/2 of itself.
    private static double Bias(PopulationEstimate estimate)
    {
        double missed = estimate.Unobserved;
        double fromCoefficients = Math.Max(0, Math.Pow(Spread(estimate), 2) - missed);
        return missed > 0 ? missed * Math.Min(1, fromCoefficients / (missed * missed)) / 2 : 0;
    }

    private static double Spread(PopulationEstimate estimate) =>
        estimate.Posterior?.CentralSpread ?? estimate.StandardError;
}
