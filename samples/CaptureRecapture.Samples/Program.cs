using System.Globalization;
using CaptureRecapture.Samples;

// Each sample takes a number of runs; the studies default to their full size.
var samples = new OrderedDictionary<string, Action<int?>>
{
    ["farms"] = _ => Analyses.Farms(),
    ["belgium"] = _ => Analyses.Belgium(),
    ["st-louis"] = _ => Analyses.StLouis(),
    ["new-orleans"] = _ => Analyses.NewOrleans(),
    ["linkage"] = _ => LinkageSamples.Example(),
    ["linkage-study"] = runs => LinkageSamples.Study(runs ?? 300),
    ["imputation-study"] = runs => ImputationStudy.Run(runs ?? 2000),
    ["imputation-export"] = runs => ImputationStudy.Export(runs ?? 100),
    ["zwane"] = runs => PaperStudies.Zwane(runs ?? 200),
    ["parish"] = runs => PaperStudies.Parish(runs ?? 399),
    ["parish-other-methods"] = runs => PaperStudies.ParishOtherMethods(runs ?? 399),
    ["green"] = runs => PaperStudies.Green(runs ?? 1000),
    ["coverage"] = runs => CoverageStudy.EveryInterval(runs ?? 1000),
    ["coverage-double"] = runs => CoverageStudy.DoubleBootstrap(runs ?? 200),
    ["coverage-closest"] = runs => CoverageStudy.Closest(runs ?? 4000),
};

int runs = 0;
if (
    args.Length is not (1 or 2)
    || !samples.TryGetValue(args[0], out Action<int?>? sample)
    || (args.Length == 2 && !(int.TryParse(args[1], CultureInfo.InvariantCulture, out runs) && runs >= 2))
)
{
    Console.Error.WriteLine(
        "Give a sample's name and, for a study, perhaps a number of runs. "
            + $"The samples are: {string.Join(", ", samples.Keys)}"
    );
    return 2;
}

sample(args.Length == 2 ? runs : null);
return 0;
