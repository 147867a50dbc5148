namespace CaptureRecapture;

/// <summary>The other reasonable models that an analysis can be set beside, and what to make of their totals.</summary>
internal static class OtherModels
{
    private const string Independence = "independence";
    private const string NoCovariates = ", no covariates";

    // With more lists than these, a model takes seconds: one with covariates for each pair, any model of the pairs, and
    // a table of every history.
    private const int MostForPairsWithCovariates = 6;
    private const int MostForPairs = 10;
    private const int MostForTable = 14;

    // The Bayesian models are fitted only within these amounts of work, each about half a second of one core: terms of
    // the sum over graphs, and multiplications in each chain.
    private const double MostGraphTerms = 1e8;
    private const double MostChainWork = 2e8;

    /// <summary>Fits each within the same strata and imputation as the analysis's own fit.</summary>
    public static IReadOnlyDictionary<string, AnalysisResult> Run(
        IPopulationFit own,
        double level,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        // An empty or copied list would only make every model fit badly.
        CaptureData data = InformativeLists.Of(own.Data).Data;
        ModelTraits traits = ModelTraits.Of(own.Model, data);
        int? threads = PopulationModel.ThreadsOf(own.Model);
        (string Name, PopulationModel Model)[] others =
        [
            .. For(data.ListNames, traits.Covariates),
            .. Bayesian(own, data, traits.Covariates is null ? "" : NoCovariates),
        ];
        var results = new AnalysisResult[others.Length];
        for (int i = 0; i < others.Length; i++)
        {
            IPopulationFit fit = Fit(traits.Around(others[i].Model.WithThreads(threads)), data, cancellationToken);
            results[i] = new AnalysisResult(fit, null, new Requests(level, null, null, []) { Threads = threads });
            progress?.Report((i + 1.0) / others.Length);
        }

        // Chains that need longer are not quick, and say nothing against the estimate.
        int[] kept = Vectors.Positions(results.Length, i => results[i].Parts.Chains is not { HasConverged: false });
        return Named.Dictionary(kept.Select(i => others[i].Name), Vectors.Pick(results, kept));
    }

    /// <summary>Their totals, with a header row.</summary>
    public static string[][] Table(AnalysisResult result)
    {
        var intervals = new IntervalColumn(result.Alternatives.Values.Where(HasEstimate).Select(one => one.Interval));
        string[] Row(string name, AnalysisResult other)
        {
            if (!HasEstimate(other))
                return [name, "none", "", WhyNone(other.Fit)];
            return [name, Show.Size(other.Fit.Estimate.Total), intervals.Cell(other.Interval), Remark(other)];
        }

        return
        [
            ["Other models:", "Total", intervals.Heading, ""],
            .. result.Alternatives.Select(other => Row(other.Key, other.Value)),
        ];
    }

    /// <summary>Whether they agree with the result, in plain words.</summary>
    public static string Agreement(AnalysisResult result)
    {
        Dictionary<string, AnalysisResult> others = result
            .Alternatives.Where(other => HasEstimate(other.Value))
            .ToDictionary();
        if (others.Count == 0 || result.Interval is not { } interval)
            return "There is no other estimate to compare this one with.";

        string[] none = [.. result.Alternatives.Keys.Except(others.Keys)];
        string?[] sentences =
        [
            Comparison(others, interval),
            none.Length == 0 ? null : $"There is no estimate from {Show.List(none)}.",
            others.Count > 2 && others.Values.All(FitsBadly)
                ? "None of the others fits the data, so this model may not either."
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string Comparison(Dictionary<string, AnalysisResult> others, ConfidenceInterval interval)
    {
        // Less than one individual is no disagreement.
        bool IsOutside(double total) => total < interval.Lower - 1 || total > interval.Upper + 1;

        string[] outside = [.. others.Keys.Where(name => IsOutside(others[name].Fit.Estimate.Total))];
        if (outside.Length == 0)
        {
            return $"The models agree, in that every other total lies within the {interval.Name}. That is no proof: "
                + "they share the assumption that no data can test, so they can all be wrong together.";
        }

        string[] sound = Array.FindAll(outside, name => !FitsBadly(others[name]) && !RestsOnPrior(others[name]));
        if (sound.Length == 0)
        {
            string orPrior = outside.Any(name => RestsOnPrior(others[name])) ? " or depend on their priors" : "";
            return $"The models do not all agree, but only those that fit the data badly{orPrior} "
                + $"({Show.List(outside)}) fall outside the {interval.Name}.";
        }
        return $"The models disagree: the {interval.Name} leaves out the total of {Show.List(sound)}, which the "
            + "data does not rule out. So the answer depends on what is assumed about the lists. "
            + "Report the others beside it.";
    }

    /// <summary>A model whose number unseen has collapsed to nothing, with no doubt, has not estimated it.</summary>
    public static bool HasEstimate(AnalysisResult other) =>
        other.Fit.Status == FitStatus.Estimated && !Plausibility.HasNoSpread(other.Fit.Estimate);

    private static string WhyNone(IPopulationFit fit)
    {
        if (fit.Status == FitStatus.Estimated)
            return "collapses to those seen";
        return fit.IsUnbounded ? "unbounded" : Show.Kebab(fit.Status);
    }

    private static IEnumerable<(string Name, PopulationModel Model)> For(string[] lists, string? covariates)
    {
        string without = covariates is null ? "" : NoCovariates;
        yield return (Independence, IndependentLists(lists.Length, covariates));
        if (lists.Length == 2)
        {
            yield return ("Chapman" + without, new ClassicModel(ClassicEstimator.Chapman));
            yield break;
        }

        if (lists.Length <= MostForTable)
            yield return ("quasi-symmetry" + without, LogLinearModel.QuasiSymmetry());
        else
            yield return ("quasi-symmetry, equal occasions" + without, LogLinearModel.Mh(Heterogeneity.Darroch));
        if (lists.Length > MostForPairs)
            yield break;

        if (covariates is not null && lists.Length <= MostForPairsWithCovariates)
            yield return ("pairwise", EveryPair(lists, HugginsModel.PerList(covariates)));
        else
            yield return ("pairwise" + without, LogLinearModel.Pairwise());
        yield return ("stepwise" + without, new StepwiseSearch());
    }

    private static IEnumerable<(string Name, PopulationModel Model)> Bayesian(
        IPopulationFit own,
        CaptureData data,
        string without
    )
    {
        int lists = data.ListNames.Length;
        if (lists == 2)
            yield break;

        var graphs = new GraphAverageModel();
        int versions = Versions(own);
        if (lists < DecomposableGraph.MostLists && versions * graphs.Terms(lists, own.Data.Observed) <= MostGraphTerms)
            yield return ("graph average" + without, graphs);
        if (
            versions == 1
            && FitParts.Of(own).Strata is null
            && LatentClassModel.Within(MostChainWork, data) is { } quick
        )
        {
            yield return ("latent classes" + without, quick);
        }
    }

    // The imputations and linkages that a fit is pooled over.
    private static int Versions(IPopulationFit fit) =>
        fit is PooledFit pooled ? pooled.Fits.Count * Versions(pooled.Fits[0]) : 1;

    private static PopulationModel IndependentLists(int lists, string? covariates)
    {
        if (covariates is not null)
        {
            return lists <= MostForPairs
                ? HugginsModel.PerList(covariates)
                : new HugginsModel($"{HugginsNames.List} + {covariates}");
        }
        return lists <= MostForTable ? LogLinearModel.Independence() : new HugginsModel(HugginsNames.List);
    }

    private static HugginsModel EveryPair(string[] lists, HugginsModel model)
    {
        foreach (ulong pair in Subsets.Of(lists.Length, 2))
            model = model.WithDependence(lists.Where((_, k) => Subsets.Has(pair, k)));
        return model;
    }

    private static IPopulationFit Fit(IPopulationModel model, CaptureData data, CancellationToken cancellationToken)
    {
        try
        {
            return model.Fit(data, null, cancellationToken);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or ArithmeticException)
        {
            // A model that cannot take this data is no reason to lose the analysis's own result.
            return PopulationFit.NotEstimable(model, data, error.Message);
        }
    }

    private static bool FitsBadly(AnalysisResult other) => Warns(other, DevianceTest.PoorFitCode);

    private static bool RestsOnPrior(AnalysisResult other) =>
        other.Warnings.Any(warning => warning.Code.EndsWith("-decides", StringComparison.Ordinal));

    private static bool Warns(AnalysisResult other, string code) => other.Warnings.Any(warning => warning.Code == code);

    private static string Remark(AnalysisResult other)
    {
        if (FitsBadly(other))
            return other.Strata.Count > 0 ? "fits badly in some strata" : "fits badly";
        if (Warns(other, SearchFit.SelectionIgnored))
            return "interval ignores the search";
        if (RestsOnPrior(other))
            return "depends on its prior";
        return Warns(other, "boundary") ? "on a boundary" : "";
    }
}
