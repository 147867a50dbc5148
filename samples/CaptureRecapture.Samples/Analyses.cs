using CaptureRecapture.IO;
using CaptureRecapture.Reports;

namespace CaptureRecapture.Samples;

/// <summary>Worked analyses of the bundled data.</summary>
internal static class Analyses
{
    /// <summary>Farms missed by a census and an area survey, where large farms are easier to find.</summary>
    public static void Farms()
    {
        CaptureData farms = CaptureFile.Read(Data("farms.csv"), new CaptureLayout { Lists = ["jas", "census"] });
        HugginsFit fit = HugginsModel.PerList("log(acres) + x2 + x3").Fit(farms);
        Console.WriteLine(fit);

        BootstrapResult bootstrap = new ParametricBootstrap
        {
            Replicates = 1000,
            Seed = 1,
            By = "stratum",
        }.Run(fit);
        Console.WriteLine($"\n{bootstrap}");
        foreach ((string stratum, BootstrapDistribution group) in bootstrap.Groups)
            Console.WriteLine($"Stratum {stratum}: {group.Estimate}, {group.Interval()}");
        Console.WriteLine($"Acres: {fit.TotalOf("acres")}");
    }

    /// <summary>The README's chart.</summary>
    public static Chart Figure()
    {
        var layout = new CaptureLayout { Lists = ["N", "H", "S"], Count = "count" };
        CaptureData cases = CaptureFile.Read(Data("belgium-ipd.csv"), layout);
        return Charts.Alternatives(new Analysis(new RecommendedModel()) { Alternatives = true }.Run(cases));
    }

    /// <summary>
    /// Pneumococcal disease in Belgium (Green et al., Table 2). The hospitals refer cases to both other lists.
    /// </summary>
    public static void Belgium()
    {
        CaptureData cases = Table("belgium-ipd.csv", "N", "H", "S");
        CompareSymmetries(cases, ["N", "S"], ["H"]);
        Console.WriteLine($"Sample coverage: {new ClassicModel(ClassicEstimator.SampleCoverage).Fit(cases).Estimate}");
    }

    /// <summary>
    /// The 1988 census study (Green et al., Table 3). The administrative list finds people in a different way from the
    /// other two.
    /// </summary>
    public static void StLouis() => CompareSymmetries(Table("st-louis.csv", "E", "P", "A"), ["E", "P"], ["A"]);

    /// <summary>
    /// Eight sparse lists of trafficking victims (Vincent et al., Table 1), with an interval that allows for the choice
    /// of model.
    /// </summary>
    public static void NewOrleans()
    {
        SearchFit fit = new StepwiseSearch { Threshold = 0.02 }.Fit(
            Table("new-orleans.csv", "A", "B", "C", "D", "E", "F", "G", "H")
        );
        BootstrapResult bootstrap = new SemiparametricBootstrap { Method = IntervalMethod.Bca }.Run(fit);
        Console.WriteLine($"{fit}\n\n{bootstrap}");
        foreach ((string model, int wins) in bootstrap.SelectedModels.Take(5))
            Console.WriteLine($"{wins, 5} replicates chose {model}");
    }

    private static void CompareSymmetries(CaptureData data, params string[][] groups)
    {
        (string Name, IPopulationFit Fit)[] fits =
        [
            ("independence", LogLinearModel.Independence().Fit(data)),
            ("quasi-symmetry", LogLinearModel.QuasiSymmetry().Fit(data)),
            ("partial quasi-symmetry", LogLinearModel.PartialQuasiSymmetry(groups).Fit(data)),
            ("pairwise", LogLinearModel.Pairwise().Fit(data)),
        ];
        Console.WriteLine($"{data}\n\n{new ModelComparison(fits)}\n\nThe paper's intervals:");
        foreach ((string name, IPopulationFit fit) in fits)
            Console.WriteLine($"{name}: {fit.Interval(0.95, IntervalMethod.LogWald)}");
    }

    private static CaptureData Table(string file, params string[] lists) =>
        CaptureFile.Read(Data(file), new CaptureLayout { Lists = lists, Count = "count" });

    private static string Data(string file) => Path.Combine(AppContext.BaseDirectory, "data", file);
}
