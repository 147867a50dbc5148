using System.CommandLine;

namespace CaptureRecapture.Cli;

/// <summary>The flag that sets each option that the library's errors and warnings can name.</summary>
internal static class Flags
{
    public static Dictionary<string, string> OfOptions { get; } =
        new()
        {
            ["CaptureLayout.Lists"] = "--lists",
            ["CaptureLayout.Count"] = "--count",
            ["CaptureLayout.NoCount"] = "--no-count",
            ["CaptureLayout.History"] = "--history",
            ["CaptureLayout.Occasions"] = "--occasions",
            ["CaptureLayout.Id"] = "--id",
            ["CaptureLayout.ListColumn"] = "--list-column",
            ["CaptureLayout.Caught"] = "--caught",
            ["CaptureLayout.NonBlank"] = "--nonblank",
            ["CaptureLayout.NotSurveyed"] = "--not-surveyed",
            ["CaptureLayout.Losses"] = "--losses",
            ["CaptureLayout.Times"] = "--times",
            ["CaptureLayout.Catches"] = "--catches",
            ["CaptureLayout.Recaptures"] = "--recaptures",
            ["CaptureLayout.Releases"] = "--releases",
            ["ReadOptions.Delimiter"] = "--delimiter",
            ["ReadOptions.DecimalSeparator"] = "--decimal",
            ["ReadOptions.Encoding"] = "--encoding",
            ["ReadOptions.HeaderRow"] = "--header-row",
            ["ReadOptions.Sheet"] = "--sheet",
            ["ReadOptions.MarkGroups"] = "--mark-groups",
            ["LinkageResult.Analyse"] = "--estimate",
            ["FieldComparison.AliasColumns"] = "--alias",
            ["ReadOptions.MissingValues"] = "--missing",
            ["ReadOptions.NotMissing"] = "--not-missing",
            ["Analysis.StateDirectory"] = "--state",
            ["ReadOptions.Threads"] = "--threads",
            ["PopulationModel.Threads"] = "--threads",
            ["HugginsModel.PriorSd"] = "--prior-sd",
            ["HugginsModel.WithDependence()"] = "--dependence",
            ["HugginsModel.WithHeterogeneity()"] = "--heterogeneity",
            ["OneListModel.Estimator"] = "--model",
            ["OneListModel.OneInflation"] = "--one-inflation",
            ["OneListModel.InflationFormula"] = "--inflation-formula",
            ["ClassicModel.Estimator"] = "--estimator",
            ["CensusModel.Eligible"] = "--eligible",
            ["CensusModel.Listed"] = "--listed",
            ["CensusModel.Responded"] = "--responded",
            ["CensusModel.CoverageFormula"] = "--coverage-formula",
            ["CensusModel.ResponseFormula"] = "--response-formula",
            ["CensusModel.UndercountFormula"] = "--undercount-formula",
            ["CensusModel.OvercountFormula"] = "--overcount-formula",
            ["CensusModel.ReplicateGroup"] = "--replicate-group",
            ["CensusModel.Segment"] = "--segment",
            ["CensusModel.Stratum"] = "--stratum",
            ["AreaFrameModel.PriorSd"] = "--prior-sd",
            ["AreaFrameModel.Stratum"] = "--stratum",
            ["AreaFrameModel.Area"] = "--area",
            ["AreaFrameModel.StratumArea"] = "--stratum-area",
            ["AreaFrameModel.SegmentArea"] = "--segment-area",
            ["AreaFrameModel.Probability"] = "--probability",
            ["AreaFrameModel.SurveyWeight"] = "--survey-weight",
            ["AreaFrameModel.TractRatio"] = "--tract-ratio",
            ["AreaFrameModel.Must"] = "--must",
            ["ClassicModel.Stratum"] = "--stratify",
            ["StratifiedModel"] = "--stratify",
            ["StratifiedModel.Columns"] = "--stratify",
            ["CaptureData.Define()"] = "--define",
            ["ModelSearch.Heterogeneity"] = "--heterogeneity",
            ["ModelSearch.Covariates"] = "--covariates",
            ["StepwiseSearch.Threshold"] = "--threshold",
            ["ForwardSearch.MaxOrder"] = "--max-order",
            ["AllModelsSearch.MaxOrder"] = "--max-order",
            ["MultipleImputation"] = "--impute",
            ["MultipleImputation.Imputations"] = "--impute",
            ["MultipleImputation.Auxiliary"] = "--impute-with",
            ["RecommendedPriors.SharedInterceptSd"] = "--prior shared-intercept",
            ["RecommendedPriors.OwnInterceptSd"] = "--prior own-intercept",
            ["RecommendedPriors.SharedPairSd"] = "--prior shared-pair",
            ["RecommendedPriors.OwnPairSd"] = "--prior own-pair",
            ["RecommendedPriors.SharedTripleSd"] = "--prior shared-triple",
            ["RecommendedPriors.SharedQuadrupleSd"] = "--prior shared-quadruple",
            ["RecommendedPriors.SharedSlopeSd"] = "--prior shared-slope",
            ["RecommendedPriors.OwnSlopeSd"] = "--prior own-slope",
            ["LatentClassModel.Classes"] = "--classes",
            ["LatentClassModel.MaxUnobservedRatio"] = "--max-unobserved-ratio",
            ["LatentClassModel.EffectiveDraws"] = "--effective-draws",
            ["LatentClassModel.MaxSweeps"] = "--max-sweeps",
            ["GraphAverageModel.Delta"] = "--delta",
            ["GraphAverageModel.MaxUnobservedRatio"] = "--max-unobserved-ratio",
            ["SensitivityModel.Xi"] = "--xi",
            ["SensitivityModel.Margin"] = "--margin",
            ["Analysis.Level"] = "--level",
            ["Analysis.Interval"] = "--interval",
            ["Analysis.By"] = "--by",
            ["Analysis.Sums"] = "--sum",
            ["Analysis.CheckImputation"] = "--check-imputation",
            ["Analysis.FitReplicates"] = "--fit-replicates",
            ["Analysis.OddsRatios"] = "--odds-ratios",
            ["Analysis.Covariance"] = "--covariance",
            ["Bootstrap.Method"] = "--interval",
            ["Bootstrap.Replicates"] = "--replicates",
            ["Bootstrap.InnerReplicates"] = "--inner-replicates",
            ["Bootstrap.Threads"] = "--threads",
            ["Bootstrap.By"] = "--by",
            ["Bootstrap.Sums"] = "--sum",
            ["NonparametricBootstrap.Cluster"] = "--cluster",
            ["NonparametricBootstrap.ClusterStratum"] = "--cluster-stratum",
            ["SemiparametricBootstrap.Cluster"] = "--cluster",
            ["SemiparametricBootstrap.ClusterStratum"] = "--cluster-stratum",
            ["DeterministicLinker"] = "--key",
            ["Linker.Deduplicate"] = "--deduplicate",
            ["Linker.Renames"] = "--rename",
            ["FieldComparison.PartColumns"] = "--parts",
            ["FieldComparison.AgeColumn"] = "--age",
            ["FieldComparison.Tolerance"] = "--tolerance",
            ["FieldComparison.DayFirst"] = "--date-order",
            ["ProbabilisticLinker.Threshold"] = "--threshold",
            ["ProbabilisticLinker.BlockingKeys"] = "--block",
            ["ProbabilisticLinker.Threads"] = "--threads",

            // Parameters of methods.
            ["draws"] = "--draws",
            ["doubt"] = "--review-doubt",
            ["maxOrder"] = "--max-order",
            ["groups"] = "--group",
        };

    /// <summary>The command for each model that the library can suggest.</summary>
    public static Dictionary<string, string> OfModels { get; } =
        new()
        {
            ["RecommendedModel"] = "caprec estimate",
            ["LatentClassModel"] = "caprec bayes --model latent-class",
            ["SensitivityModel"] = "caprec sensitivity",
            ["ClassicModel"] = "caprec classic",
            ["OneListModel"] = "caprec one-list",
            ["HugginsModel"] = "caprec huggins",
            ["StepwiseSearch"] = "caprec loglinear",
            ["ModelComparison"] = "caprec compare",
        };

    /// <summary>
    /// Other commands fit the Bayesian models too, but only bayes has their options, so advice names it.
    /// </summary>
    public static Dictionary<string, string> OfOtherCommands(Command command)
    {
        if (command is BayesCommand)
            return [];

        var names = new Dictionary<string, string>
        {
            [nameof(LatentClassModel)] = "latent-class",
            [nameof(GraphAverageModel)] = "graphs",
        };
        string Flag(string option) => $"caprec bayes --model {names[option.Split('.')[0]]} {OfOptions[option]}";
        return OfOptions
            .Keys.Where(option => names.ContainsKey(option.Split('.')[0]))
            .ToDictionary(option => option, Flag);
    }
}
