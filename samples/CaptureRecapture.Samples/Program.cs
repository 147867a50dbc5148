using System.Globalization;
using CaptureRecapture.Samples;

// Each sample takes a number of runs; the studies default to their full size.
var samples = new OrderedDictionary<string, Action<int?>>
{
    ["farms"] = _ => Analyses.Farms(),
    ["belgium"] = _ => Analyses.Belgium(),
    ["figure"] = _ => Analyses.Figure().Save("belgium.svg"),
    ["st-louis"] = _ => Analyses.StLouis(),
    ["new-orleans"] = _ => Analyses.NewOrleans(),
    ["registries"] = _ => Registries.Example(),
    ["registries-export"] = _ => Registries.Export(),
    ["registries-study"] = runs => Registries.Study(runs ?? 200),
    ["registries-recommended"] = runs => Registries.StudyRecommended(runs ?? 100),
    ["linkage"] = _ => LinkageSamples.Example(),
    ["linkage-study"] = runs => LinkageSamples.Study(runs ?? 300),
    ["linkage-households"] = runs => HouseholdStudy.Run(runs ?? 200),
    ["imputation-study"] = runs => ImputationStudy.Run(runs ?? 2000),
    ["imputation-awkward"] = runs => AwkwardImputations.Run(runs ?? 1000),
    ["imputation-export"] = runs => ImputationStudy.Export(runs ?? 100),
    ["zwane"] = runs => PaperStudies.Zwane(runs ?? 200),
    ["parish"] = runs => PaperStudies.Parish(runs ?? 399),
    ["parish-other-methods"] = runs => PaperStudies.ParishOtherMethods(runs ?? 399),
    ["green"] = runs => PaperStudies.Green(runs ?? 1000),
    ["recommended"] = runs => RecommendedStudy.Run(runs ?? 400),
    ["bayes-calibration"] = runs => BayesStudy.Calibrate(runs ?? 1000),
    ["bayes-coverage"] = runs => BayesStudy.Coverage(runs ?? 200),
    ["known-totals"] = _ => KnownTotals.Run(),
    ["calibration"] = _ => CalibrationStudy.Compare(),
    ["calibration-choice"] = _ => CalibrationStudy.Choose(),
    ["calibration-broken"] = runs => RecommendedStudy.RunCalibrated(runs ?? 400),
    ["coverage"] = runs => CoverageStudy.EveryInterval(runs ?? 1000),
    ["coverage-defaults"] = runs => DefaultsStudy.Run(runs ?? 1000),
    ["coverage-subtotals"] = runs => SubtotalsStudy.OfEveryModel(runs ?? 500),
    ["coverage-small-groups"] = runs => SubtotalsStudy.OfSmallGroups(runs ?? 1000),
    ["coverage-clusters"] = runs => SubtotalsStudy.OfClusters(runs ?? 2000),
    ["coverage-census"] = runs => SubtotalsStudy.OfCensus(runs ?? 1000),
    ["coverage-search"] = runs => DefaultsStudy.Search(runs ?? 2000),
    ["coverage-strata"] = runs => EverydayStudy.Strata(runs ?? 400),
    ["checks"] = runs => EverydayStudy.Checks(runs ?? 1000),
    ["warnings"] = runs => WarningsStudy.Run(runs ?? 500),
    ["coverage-double"] = runs => CoverageStudy.DoubleBootstrap(runs ?? 200),
    ["coverage-closest"] = runs => CoverageStudy.Closest(runs ?? 4000),
};

int? runs = args.Length == 2 && int.TryParse(args[1], CultureInfo.InvariantCulture, out int given) ? given : null;
bool wellFormed = args.Length == 1 || runs >= 2;
if (!wellFormed || !samples.TryGetValue(args[0], out Action<int?>? sample))
{
    Console.Error.WriteLine(
        "Give a sample's name and, for a study, perhaps a number of runs. "
            + $"The samples are: {string.Join(", ", samples.Keys)}"
    );
    return 2;
}

sample(runs);
return 0;
