using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

/// <summary>An imputation keeps every effect that the analysis can find.</summary>
public class CongenialityTests
{
    private const string Reversed =
        "01,N,,1226 01,N,f,1518 01,N,m,1339 01,S,,1224 01,S,f,1331 01,S,m,1481 "
        + "10,N,,1238 10,N,f,1553 10,N,m,1350 10,S,,1125 10,S,f,1287 10,S,m,1420 "
        + "11,N,,1645 11,N,f,3312 11,N,m,442 11,S,,1634 11,S,f,429 11,S,m,3397";

    private const string EachListsOwn =
        "11,lo,lo,300 11,lo,hi,20 11,hi,lo,20 11,hi,hi,60 01,,lo,200 01,,hi,600 10,lo,,200 10,hi,,600";

    private static readonly ClassicModel Petersen = new(ClassicEstimator.Petersen);

    private static readonly Dictionary<string, IPopulationModel> ModelsOfReversed = new()
    {
        ["strata"] = new StratifiedModel(Petersen, "x", "y"),
        ["per list"] = HugginsModel.PerList("x * y"),
        ["log-linear"] = new LogLinearModel("(A + B) * x * y"),
        ["a model of one's own"] = new Study.Own(new StratifiedModel(Petersen, "x", "y")),
    };

    public static TheoryData<string> Reversals => [.. ModelsOfReversed.Keys];

    // Maximum likelihood shares each cell's missing out as its known are, and takes Petersen's estimate in each
    // stratum.
    [Theory]
    [MemberData(nameof(Reversals))]
    public void AnEffectThatReversesBetweenRegionsIsKept(string model) =>
        new MultipleImputation(ModelsOfReversed[model])
            .Fit(Table(Reversed))
            .Estimate.Total.Should()
            .BeCloseTo(40_323, 0.005);

    // The totals are those of EM, with R's glm.
    [Theory]
    [InlineData("A*y + x*y + B*x", 5680)]
    [InlineData("A*y + B*x", 3600)]
    public void WhereEachListRecordsItsOwnCovariateTheFormulaDecides(string formula, double total)
    {
        PooledFit fit = new MultipleImputation(new LogLinearModel(formula)) { Imputations = 100 }.Fit(
            Table(EachListsOwn)
        );

        fit.Estimate.Total.Should().BeCloseTo(total, 0.02);
        fit.Warnings.Codes().Should().Contain("imputed-by-assumption");

        // The first is saturated. The second leaves out an association that those on both lists show.
        fit.Warnings.Codes().Contains("poor-fit").Should().Be(total != 5680);
    }

    [Fact]
    public void NobodyIsImputedOntoAListThatHasNoneOfTheirKind()
    {
        CaptureData data = Examples.Counts(
            "001/f:378 001/:79 010/f:307 010/m:504 010/:244 011/f:195 011/:48 100/f:375 100/m:633 100/:237 "
                + "101/f:239 101/:43 110/f:240 110/m:313 110/:133 111/f:3 111/:30"
        );

        PooledFit fit = new MultipleImputation(new HugginsModel("list + g")) { Imputations = 100 }.Fit(data);

        fit.Fits.Should().OnlyContain(one => one.Data.Where("g == \"m\"").ListSize(2) == 0);
    }

    [Fact]
    public void ADeclaredZeroOnADerivedColumnIsKeptThoughFewAreKnown()
    {
        static double Logit(Person one, int list) => list == 2 && one.X < 1 ? double.NegativeInfinity : 0;
        CaptureData data = new Cohort(300, 3, Logit) { XMissing = _ => 0.5 }
            .Generate(new Random(1))
            .Data.Define("old", "x >= 1");
        LogLinearModel model = new LogLinearModel("A + B * old + C").WithStructuralZeros(
            new StructuralZero("C").Where("old", "0")
        );

        PooledFit fit = new MultipleImputation(model) { Auxiliary = ["x"], Imputations = 50 }.Fit(data);

        fit.Fits.Should().OnlyContain(one => one.Data.Where("x < 1").ListSize(2) == 0);
    }

    // A third of the values are missing at random, so each known value is expected to be imputed half a time.
    [Theory]
    [InlineData("list")]
    [InlineData("list + y")]
    public void AnOutlierIsImputedNoMoreOftenThanAnyOtherValue(string formula)
    {
        CaptureData whole = Examples.Simulated(1, 1500, 3);
        double ValueAt(int row) => row == 1 ? 10_000 : Math.Exp(whole.Numbers("x")[row]);
        CaptureData data = whole.With("y", row => row % 3 == 0 ? double.NaN : ValueAt(row));

        PooledFit fit = new MultipleImputation(new HugginsModel(formula))
        {
            Auxiliary = ["y", "z"],
            Imputations = 300,
        }.Fit(data);

        fit.Fits.Average(one => one.Data.Numbers("y").Count(value => value == 10_000) - 1)
            .Should()
            .BeInRange(0.3, 0.75);
    }

    [Theory]
    [InlineData("a curve")]
    [InlineData("a step")]
    [InlineData("a slope that reverses between regions")]
    [InlineData("two columns that interact")]
    public void SlopesAreNotFlattened(string name)
    {
        AwkwardImputations.Setting setting = AwkwardImputations.Settings.Single(one => one.Name == name);
        KnownPopulation population = (setting.Population with { Size = 200_000 }).Generate(new Random(1));

        PooledFit fit = new MultipleImputation(setting.Model) { Imputations = 2, Iterations = 4 }.Fit(population.Data);

        fit.Estimate.Total.Should().BeCloseTo(200_000, 0.007);
        foreach ((string slope, double truth) in setting.Population.Slopes)
            fit.Coefficients.Single(one => one.Name == slope).Estimate.Should().BeApproximately(truth, 0.03);
    }

    // In one cell with 30 of 100 known to be men, the men among 200 more are beta-binomial.
    [Fact]
    public void ACovariateCodedZeroAndOneCarriesTheDoubtAboutItsShare()
    {
        CaptureData data = CaptureData.FromHistories(
            ["11", "11", "11", "10", "10", "01", "01"],
            [30, 70, 200, 900, 900, 900, 900],
            covariates: [Covariate.FromNumbers("male", [1, 0, double.NaN, 1, 0, 1, 0])]
        );

        PooledFit fit = new MultipleImputation(HugginsModel.PerList("male")) { Imputations = 1000 }.Fit(data);

        double[] men = [.. fit.Fits.Select(one => one.TotalOf("male").Observed - 1830)];
        men.Average().Should().BeCloseTo(60, 0.03);
        MathNet.Numerics.Statistics.ArrayStatistics.Variance(men).Should().BeCloseTo(200 * 0.3 * 0.7 * 300 / 101, 0.15);
    }

    [Fact]
    public void TheConditionalLogitAgreesWithFiniteDifferences()
    {
        CaptureData whole = Examples.Simulated(1, 300, 2);
        CaptureData data = whole.With("x", row => row % 5 == 0 ? double.NaN : whole.Numbers("x")[row]);
        ModelTraits traits = ModelTraits.Of(new HugginsModel("x * g + z"), data);
        var coded = new CodedData(data, traits.Columns, traits);
        int position = coded.Incomplete[0];
        var known = new KnownValues(coded, position);
        ImputationTerm[] terms = new ImputationTerms(coded, position, known, []).Terms;
        var model = new ColumnModel(coded, position, terms, known, [.. Enumerable.Range(0, data.RowCount)]);
        ConditionalLogit likelihood = model.Likelihood(new AlikeRows(coded).Table, model.Column.Sizes);

        KernelTests.ShouldMatchDifferences(
            theta =>
            {
                double[] score = new double[model.Size];
                double[] information = new double[model.Size * model.Size];
                return (likelihood.Evaluate(theta, true, score, information), score, information);
            },
            Array.ConvertAll(KernelTests.Point(1, model.Size), value => value / 10)
        );
    }

    [Fact]
    public void CountsOfBillionsAreImputedAsCounts()
    {
        CaptureData data = Examples.Counts(
            "11/x:300000000 11/y:100000000 10/x:50000000 10/y:450000000 01/x:200000000 01/y:200000000 10/:1000000000"
        );

        PooledFit fit = new MultipleImputation(HugginsModel.PerList("g")).Fit(data);

        fit.Estimate.Total.Should().BeCloseTo(1e6 * (2300 + (150.0 * 200 / 300) + (1350.0 * 200 / 100)), 1e-4);
    }

    [Fact]
    public void TheCheckFindsAnEffectThatTheImputationFlattens()
    {
        // The chance of capture is in stripes across two numbers, which no smooth function of each can follow.
        const string Stripe = "floor(x + z) - 2 * floor((x + z) / 2)";
        static double Logit(Person one, int list) => Math.Floor(one.X + one.Z) % 2 == 0 ? -1 : 1.5;
        CaptureData data = new Cohort(6000, 2, Logit) { XMissing = _ => 0.3 }
            .Generate(new Random(1))
            .Data;
        static AnalysisResult Check(string formula, CaptureData data) =>
            new Analysis(new MultipleImputation(new HugginsModel(formula))) { CheckImputation = true }.Run(data);

        AnalysisResult flattened = Check($"I({Stripe})", data);
        AnalysisResult advised = Check("stripe", data.Define("stripe", Stripe));

        flattened.ImputationChecks[0].Shift.Should().BeLessThan(-0.05);
        flattened.Warnings.Codes().Should().Contain("imputation-moves-total");
        advised.Warnings.Should().BeEmpty();
        advised.Interval.Lower.Should().BeLessThan(6000);
        advised.Interval.Upper.Should().BeGreaterThan(6000);
    }

    [Fact]
    public void TheCheckPassesAnImputationThatKeepsAnInteraction()
    {
        var analysis = new Analysis(new MultipleImputation(HugginsModel.PerList("x * y"))) { CheckImputation = true };

        AnalysisResult result = analysis.Run(Table(Reversed));

        result.ImputationChecks[0].Shift.Should().BeApproximately(0, 0.01);
        result.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void WhatCannotBeUsedOrCheckedIsSaid()
    {
        CaptureData data = Examples
            .Simulated(1, 600, 2)
            .With("id", row => row)
            .With("one", row => row == 0 ? 1 : double.NaN);
        var model = new MultipleImputation(new HugginsModel("list")) { Auxiliary = ["factor(id)", "one"] };

        AnalysisResult result = new Analysis(model) { CheckImputation = true }.Run(data);

        result.Warnings.Should().Contain(warning => warning.Message.StartsWith("Column 'id' has 600 different values"));
        result.ToSummary().Should().Contain("only one value is known");
    }

    private static CaptureData Table(string cells)
    {
        string[][] rows = [.. cells.Split(' ').Select(cell => cell.Split(','))];
        return CaptureData.FromHistories(
            rows.Select(row => row[0]),
            rows.Select(row => int.Parse(row[3], System.Globalization.CultureInfo.InvariantCulture)),
            ["A", "B"],
            [Covariate.FromText("x", rows.Select(row => row[1])), Covariate.FromText("y", rows.Select(row => row[2]))]
        );
    }
}
