using CsCheck;

namespace CaptureRecapture.Tests;

/// <summary>How the data is written down changes no result, in any model, wrapper or bootstrap.</summary>
public class InvarianceTests
{
    // Replicates are solved to about 10⁻⁶.
    private const double Tolerance = 1e-4;

    private static readonly Dictionary<string, Func<Study, Study>> Changes = new()
    {
        ["renamed"] = study => study with { Lists = ["z", "y2", "y10"], X = "size", G = "area" },
        ["lists reversed"] = study => study with { ListsReversed = true },
        ["columns reversed"] = study => study with { ColumnsReversed = true },
        ["recoded"] = study => study with { Coded = true },
        ["shifted"] = study => study with { Unit = x => 20190101 + x },
        ["scaled"] = study => study with { Unit = x => (2000 + x) * 1e-9 },
        ["counted"] = study => study with { Counted = true },
    };

    private static readonly Bootstrap[] Resampling =
    [
        null,
        new SemiparametricBootstrap { Replicates = 6 },
        new NonparametricBootstrap { Replicates = 6 },
    ];

    public static TheoryData<string> Models => [.. Study.Models.Keys];

    public static TheoryData<string, string> Wrapped
    {
        get
        {
            var cases = new TheoryData<string, string>();
            foreach (string model in Study.Models.Keys)
            {
                cases.Add(model, "bare");
                cases.Add(model, "own");
                cases.Add(model, "imputed");
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Wrapped))]
    public void HowTheDataIsWrittenChangesNoResult(string model, string wrapper) =>
        Gen.Int[0, 9999]
            .Holds(1, seed =>
            {
                Study study = Study.Simulate(seed, 500, missing: wrapper == "imputed" ? 0.05 : 0);
                foreach (Bootstrap bootstrap in Resampling)
                {
                    double[] expected = Numbers(Run(model, wrapper, bootstrap, study));
                    foreach ((string name, Func<Study, Study> change) in ChangesFor(model))
                    {
                        ShouldAgree(
                            Numbers(Run(model, wrapper, bootstrap, change(study))),
                            expected,
                            $"{name}, {bootstrap}"
                        );
                    }
                }
            });

    // Captures are generated list by list and row by row, so these replicates agree only in distribution.
    [Theory]
    [MemberData(nameof(Models))]
    public void HowTheDataIsWrittenDoesNotChangeTheSpreadOfGeneratedReplicates(string model)
    {
        Study study = Study.Simulate(7, 2000);
        Bootstrap bootstrap = model is "conditional" or "average"
            ? new AutomaticBootstrap { Replicates = 400 }
            : new ParametricBootstrap { Replicates = 400 };

        double expected = Run(model, "bare", bootstrap, study).Bootstrap.RobustSpread;

        foreach ((string name, Func<Study, Study> change) in ChangesFor(model))
        {
            (Run(model, "bare", bootstrap, change(study)).Bootstrap.RobustSpread / expected)
                .Should()
                .BeInRange(0.7, 1.4, name);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AnImputationWithNothingMissingChangesNothing(string model) =>
        Gen.Int[0, 9999]
            .Holds(2, seed =>
            {
                Study study = Study.Simulate(seed, 500);
                foreach (
                    Bootstrap bootstrap in Resampling.Append(
                        new AutomaticBootstrap { Replicates = 20, Method = IntervalMethod.Bca }
                    )
                )
                {
                    AnalysisResult bare = Run(model, "bare", bootstrap, study, study.G);
                    AnalysisResult wrapped = Run(model, "imputed", bootstrap, study, study.G);

                    Numbers(wrapped).Should().Equal(Numbers(bare));
                    wrapped
                        .Groups.Values.Select(group => group.Interval)
                        .Should()
                        .Equal(bare.Groups.Values.Select(group => group.Interval));
                    wrapped
                        .Warnings.Select(warning => warning.Message)
                        .Should()
                        .Equal(bare.Warnings.Select(warning => warning.Message));
                }
            });

    // A behavioural response makes the order of the lists the order of time.
    private static IEnumerable<KeyValuePair<string, Func<Study, Study>>> ChangesFor(string model) =>
        Changes.Where(change => model != "previous" || change.Key != "lists reversed");

    private static AnalysisResult Run(string name, string wrapper, Bootstrap bootstrap, Study study, string by = null)
    {
        (int lists, Func<Study, IPopulationModel> create) = Study.Models[name];
        IPopulationModel model = wrapper switch
        {
            "own" => new Study.Own(create(study)),
            "imputed" => new MultipleImputation(create(study)) { Imputations = 2, Iterations = 2 },
            _ => create(study),
        };
        return new Analysis(model) { Bootstrap = bootstrap, By = by }.Run(study.Data(lists));
    }

    private static double[] Numbers(AnalysisResult result) =>
        [
            result.Fit.Estimate.Total,
            result.Fit.Estimate.StandardError,
            result.Interval.Lower,
            result.Interval.Upper,
            .. result.Bootstrap?.Totals ?? [],
        ];

    private static void ShouldAgree(double[] actual, double[] expected, string because) =>
        actual.Should().Equal(expected, (a, b) => a.Equals(b) || Math.Abs(a - b) < Tolerance * b, because);
}
