using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

/// <summary>In a large and regular study, every interval is the Wald interval.</summary>
public class AgreementTests
{
    // In standard errors. The Monte Carlo error of a percentile limit from 1,000 replicates is 0.09, and of a BCa limit
    // somewhat more.
    private const double Tolerance = 0.35;

    private static readonly Study Large = Study.Simulate(3, 200_000, slope: 0) with { Counted = true };

    // A search's bootstrap is wider than its fit's interval, because of the choice.
    public static TheoryData<string> Models => [.. Study.Models.Keys.Except(["stepwise", "forward", "all models"])];

    [Theory]
    [MemberData(nameof(Models))]
    public void EveryIntervalOfAModelAgrees(string name)
    {
        (int lists, Func<Study, IPopulationModel> create) = Study.Models[name];
        IPopulationFit fit = create(Large).Fit(Large.Data(lists));

        ShouldBeWald(fit.Interval(), fit);
        ShouldBeWald(fit.Interval(method: IntervalMethod.LogNormal), fit);
        foreach (
            IntervalMethod method in new[] { IntervalMethod.Percentile, IntervalMethod.Bca, IntervalMethod.Studentized }
        )
        {
            ShouldBeWald(
                new AutomaticBootstrap { Method = method, Replicates = 3000 }
                    .Run(fit)
                    .Interval(),
                fit
            );
            ShouldBeWald(
                new SemiparametricBootstrap { Method = method, Replicates = 3000 }
                    .Run(fit)
                    .Interval(),
                fit
            );
        }
    }

    [Fact]
    public void TheExactAndDoubleIntervalsAgree()
    {
        PopulationFit fit = new ClassicModel(ClassicEstimator.Petersen).Fit(Large.Data(2));

        ShouldBeWald(fit.Interval(method: IntervalMethod.Exact), fit);
        ShouldBeWald(
            new ParametricBootstrap { Method = IntervalMethod.Double }
                .Run(fit)
                .Interval(),
            fit
        );
        ShouldBeWald(
            new SemiparametricBootstrap { Method = IntervalMethod.Double }
                .Run(fit)
                .Interval(),
            fit
        );
    }

    [Fact]
    public void TheBootstrapOfEachWrapperAgrees()
    {
        CaptureData data = Large.Data(3);
        CaptureData incomplete = Study.Simulate(5, 1500, missing: 0.005, slope: 0.4).Data(3);
        (IPopulationModel, CaptureData)[] wrapped =
        [
            (new Study.Own(new HugginsModel("list")), data),
            (new StepwiseSearch { Threshold = 0 }, data),
            (new ForwardSearch { MaxOrder = 1 }, data),
            (new AllModelsSearch { MaxOrder = 1 }, data),
            (new MultipleImputation(new HugginsModel("list + x")) { Imputations = 2 }, incomplete),
        ];

        foreach ((IPopulationModel model, CaptureData rows) in wrapped)
        {
            AnalysisResult result = new Analysis(model) { Interval = IntervalMethod.Percentile }.Run(rows);
            ShouldBeWald(result.Interval, result.Fit);
        }
    }

    [Fact]
    public void EveryDefaultHasARowInTheCoverageTable()
    {
        string table = File.ReadAllText(Path.Combine(Paths.Root, "docs", "validation.md"));
        Type[] measured = [.. DefaultsStudy.Settings.Select(setting => setting.Method.Model.GetType())];

        measured
            .Where(type => type.IsPublic)
            .Should()
            .OnlyContain(type => table.Contains($"| `{type.Name}`", StringComparison.Ordinal));
        typeof(PopulationModel)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsSealed && type.IsSubclassOf(typeof(PopulationModel)))
            .Should()
            .BeSubsetOf(measured);
    }

    private static void ShouldBeWald(ConfidenceInterval interval, IPopulationFit fit)
    {
        PopulationEstimate estimate = fit.Estimate;
        double error = estimate.StandardError;

        ((interval.Lower - estimate.Total) / error)
            .Should()
            .BeApproximately(-1.96, Tolerance, $"{fit.Model}: {interval}");
        ((interval.Upper - estimate.Total) / error)
            .Should()
            .BeApproximately(1.96, Tolerance, $"{fit.Model}: {interval}");
    }
}
