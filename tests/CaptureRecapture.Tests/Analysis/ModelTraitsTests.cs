using System.Reflection;

namespace CaptureRecapture.Tests;

public class ModelTraitsTests
{
    private static readonly CaptureData Farms = Examples.Farms.WithListCovariate("near", ["x4", "x5"]);

    // Each spells its columns in a way that the fit accepts and the data does not.
    private static readonly Dictionary<string, IPopulationModel> Models = new()
    {
        ["acres x2 x4 x5"] = new HugginsModel("list + log(ACRES) + `x2 ` + NEAR + x3 - x3"),
        ["stratum acres x2 must"] = new AreaFrameModel(AreaFrameMethod.Geometric, "X2")
        {
            Survey = "jas",
            Census = "census",
            Stratum = " stratum",
            Area = "acres ",
            SegmentArea = 640,
            Must = "Must ",
        },
        ["x3 jas_weight"] = new AreaFrameModel(AreaFrameMethod.Conditional, "x3")
        {
            Survey = "jas",
            Census = "census",
            SurveyWeight = "jas_weight ",
        },
        ["stratum"] = new LogLinearModel("jas + census + factor(`Stratum `)"),
        ["stratum must"] = new ForwardSearch { Covariates = ["MUST ", " stratum"] },
        ["must"] = new ClassicModel(ClassicEstimator.Chapman) { Stratum = "must " },
    };

    public static TheoryData<string> Cases => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void AModelReadsTheColumnsThatItsFitFinds(string columns)
    {
        IPopulationFit fit = Models[columns].Fit(Farms);

        fit.Status.Should().Be(FitStatus.Estimated);
        FitParts.Of(fit).Traits.Columns.Select(column => column.Name).Should().BeEquivalentTo(columns.Split(' '));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void AnImputationKeepsEveryTraitButThoseOfPooling(string columns)
    {
        // The tract ratio has missing values, so there is something to impute.
        ModelTraits inner = FitParts
            .Of(Models[columns].Fit(Farms))
            .Traits.AlsoReading([Farms.GetCovariate("tract_ratio")]);
        var imputation = new MultipleImputation(Models[columns]) { Imputations = 2, Auxiliary = ["tract_ratio"] };
        ModelTraits wrapped = FitParts.Of(imputation.Fit(Farms)).Traits;

        // By reflection, so that a trait added later is checked too.
        foreach (
            PropertyInfo trait in typeof(ModelTraits)
                .GetProperties()
                .ExceptBy(["Assumptions", "WhyNoSimulation", "Around", "Terms", "DeclaredZeros"], trait => trait.Name)
        )
        {
            trait.GetValue(wrapped).Should().BeEquivalentTo(trait.GetValue(inner), trait.Name);
        }
        wrapped
            .Terms()
            .Select(term => term.Columns)
            .Should()
            .BeEquivalentTo(inner.Terms().Select(term => term.Columns));
        wrapped.Assumptions.Should().StartWith(inner.Assumptions);
    }

    [Fact]
    public void ImputationLeavesMustCasesOutOfTheResampling()
    {
        var bootstrap = new NonparametricBootstrap { By = "must", Replicates = 30 };
        var model = new AreaFrameModel(AreaFrameMethod.AllVariables, "x2")
        {
            Survey = "jas",
            Census = "census",
            Must = "must",
        };
        CaptureData data = Farms.With("x2", row => row % 9 == 0 ? double.NaN : Farms.Numbers("x2")[row]);

        bootstrap
            .Run(new MultipleImputation(model) { Imputations = 2 }.Fit(data))
            .Groups["1"]
            .Totals.Should()
            .OnlyContain(total => Math.Abs(total - 23) < 1e-9);
    }

    [Fact]
    public void TheSpellingOfAColumnDoesNotChangeTheReplicates()
    {
        static IReadOnlyList<double> Totals(string formula) =>
            new NonparametricBootstrap { Replicates = 30 }
                .Run(HugginsModel.PerList(formula).Fit(Farms))
                .Totals;

        Totals("`X2 `").Should().Equal(Totals("x2"));
    }
}
