using System.Text.Json;

namespace CaptureRecapture.Tests;

public class ReferenceTests
{
    public static TheoryData<string, int, string> Cases =>
        ReferenceCase.All("huggins", "loglinear", "selection", "classic", "area-frame", "files");

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void TheLibraryAgreesWithOtherSoftware(string suite, int index, string name)
    {
        var reference = ReferenceCase.Load(suite, index);
        var layout = new CaptureLayout
        {
            Lists = (reference.Value("--lists") ?? (reference.Command == "area-frame" ? "jas,census" : null))?.Split(
                ','
            ) ?? [],
            Count = reference.Value("--count"),
            Id = reference.Value("--id"),
            ListColumn = reference.Value("--list-column"),
        };
        PopulationFit fit = Model(reference).Fit(CaptureFile.Read(reference.File, layout));

        foreach (JsonProperty expected in reference.Expected)
        {
            if (expected.Name == "status")
                Show.Kebab(fit.Status).Should().Be(expected.Value.GetString(), name);
            else if (expected.Name == "interactions")
            {
                ((SearchFit)fit)
                    .Interactions.Should()
                    .BeEquivalentTo(expected.Value.EnumerateArray().Select(term => term.GetString()));
            }
            else
            {
                Value(fit, reference, expected.Name)
                    .Should()
                    .BeCloseTo(
                        expected.Value.GetProperty("value").GetDouble(),
                        expected.Value.GetProperty("tolerance").GetDouble(),
                        expected.Name
                    );
            }
        }
    }

    private static T Member<T>(string text)
        where T : struct, Enum => Enum.Parse<T>(text.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);

    private static PopulationModel LogLinear(ReferenceCase c) =>
        (c.Value("--model") ?? c.Value("--select"))?.Split('-') switch
        {
            null => new LogLinearModel(c.Value("--formula")),
            ["independence"] => LogLinearModel.Independence(),
            ["pairwise"] => LogLinearModel.Pairwise(),
            ["quasi", _] => LogLinearModel.QuasiSymmetry(),
            ["partial", ..] => LogLinearModel.PartialQuasiSymmetry(
                c.Values("--group").Select(group => group.Split(','))
            ),
            ["m0"] => LogLinearModel.M0(),
            ["mt"] => LogLinearModel.Mt(),
            ["mb"] => LogLinearModel.Mb(),
            ["mbh"] => LogLinearModel.Mbh(),
            ["mh", var kind] => LogLinearModel.Mh(Member<Heterogeneity>(kind)),
            ["mth", var kind] => LogLinearModel.Mth(Member<Heterogeneity>(kind)),
            ["stepwise"] => new StepwiseSearch { Threshold = c.Number("--threshold").Value },
            var all => new AllModelsSearch
            {
                Criterion = Member<InformationCriterion>(all[1]),
                MaxOrder = (int?)c.Number("--max-order"),
            },
        };

    private static PopulationModel Model(ReferenceCase c) =>
        c.Command switch
        {
            "huggins" => c.Values("--per-list") switch
            {
                [] => new HugginsModel(c.Value("--formula")),
                [var formula] => HugginsModel.PerList(formula),
                var pairs => HugginsModel.PerList(
                    pairs.Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1])
                ),
            },
            "area-frame" => new AreaFrameModel(Member<AreaFrameMethod>(c.Value("--method")), c.Value("--formula"))
            {
                Survey = c.Value("--survey"),
                Census = c.Value("--census"),
                Stratum = c.Value("--stratum"),
                Area = c.Value("--area"),
                StratumArea = c.Value("--stratum-area"),
                SegmentArea = c.Number("--segment-area"),
                Probability = c.Value("--probability"),
                Must = c.Value("--must"),
                SurveyWeight = c.Value("--survey-weight"),
                TractRatio = c.Value("--tract-ratio"),
            },
            "classic" => new ClassicModel(Member<ClassicEstimator>(c.Value("--estimator")))
            {
                Stratum = c.Value("--stratify"),
            },
            _ => LogLinear(c),
        };

    private static double Value(PopulationFit fit, ReferenceCase c, string path) =>
        path.Split('.') switch
        {
            ["observed"] => fit.Estimate.Observed,
            ["total"] => fit.Estimate.Total,
            ["standardError"] => fit.Estimate.StandardError,
            ["logLikelihood"] => ((LikelihoodFit)fit).LogLikelihood,
            ["aic"] => ((LikelihoodFit)fit).Aic,
            ["deviance"] => ((LogLinearFit)fit).Deviance,
            ["degreesOfFreedom"] => ((LogLinearFit)fit).DegreesOfFreedom,
            ["modelsConsidered"] => ((SearchFit)fit).Comparison.Models.Count,
            ["interval", "lower"] => fit.Interval(0.95, Member<IntervalMethod>(c.Value("--interval"))).Lower,
            ["interval", "upper"] => fit.Interval(0.95, Member<IntervalMethod>(c.Value("--interval"))).Upper,
            ["groups", var group, "total"] => fit.TotalsBy(c.Value("--by"))[group].Total,
            ["sums", var column, "total"] => fit.TotalOf(column).Total,
            _ => throw new InvalidOperationException($"The reference has a field that this test does not know: {path}"),
        };
}
