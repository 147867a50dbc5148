using System.Text.Json;

namespace CaptureRecapture.Tests;

public class ReferenceTests
{
    public static TheoryData<string, int, string> Cases => ReferenceCase.All("huggins");

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void TheLibraryAgreesWithOtherSoftware(string suite, int index, string name)
    {
        var reference = ReferenceCase.Load(suite, index);
        var layout = new CaptureLayout
        {
            Lists = (reference.Value("--lists") ?? (reference.Command == "area-frame" ? "jas,census" : null))?.Split(',') ?? [],
            Count = reference.Value("--count"),
            Id = reference.Value("--id"),
            ListColumn = reference.Value("--list-column"),
        };
        PopulationFit fit = Model(reference).Fit(CaptureFile.Read(reference.File, layout));

        foreach (JsonProperty expected in reference.Expected)
        {
            if (expected.Name == "status")
                Show.Kebab(fit.Status).Should().Be(expected.Value.GetString(), name);
            else
                Value(fit, reference, expected.Name).Should().BeCloseTo(expected.Value.GetProperty("value").GetDouble(), expected.Value.GetProperty("tolerance").GetDouble(), expected.Name);
        }
    }

    private static PopulationModel Model(ReferenceCase c) => c.Command switch
    {
        "huggins" => c.Values("--per-list") switch
        {
            [] => new HugginsModel(c.Value("--formula")),
            [var formula] => HugginsModel.PerList(formula),
            var pairs => HugginsModel.PerList(pairs.Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1])),
        },
        _ => (PopulationModel)null,
    };

    private static double Value(PopulationFit fit, ReferenceCase c, string path) => path.Split('.') switch
    {
        ["observed"] => fit.Estimate.Observed,
        ["total"] => fit.Estimate.Total,
        ["standardError"] => fit.Estimate.StandardError,
        ["logLikelihood"] => ((LikelihoodFit)fit).LogLikelihood,
        ["aic"] => ((LikelihoodFit)fit).Aic,
        ["groups", var group, "total"] => fit.TotalsBy(c.Value("--by"))[group].Total,
        ["sums", var column, "total"] => fit.TotalOf(column).Total,
        _ => throw new InvalidOperationException($"The reference has a field that this test does not know: {path}"),
    };
}
