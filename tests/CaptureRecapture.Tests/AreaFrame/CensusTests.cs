using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

public class CensusTests
{
    private const string Columns = "--survey s --counted c --eligible e --listed l --responded r";

    // p₁ = 80/100, p₂ = 60/80, p₃ = 54/60 and p₄ = 54/60, with 600 counted.
    private const string Table =
        "s,e,l,r,c,freq\n1,1,1,1,1,54\n1,1,1,1,0,6\n1,1,1,0,0,20\n1,1,0,,0,20\n1,0,,,1,6\n1,0,,,0,30\n0,,,,1,540\n";

    private static readonly CaptureData Farms = CaptureFile.Read(
        Paths.Sample("census.csv"),
        new CaptureLayout { Lists = ["jas", "census_farm"] }
    );

    [Fact]
    public void WithNoCovariatesTheWeightIsARatioOfShares()
    {
        double Total(string columns) => Caprec.Run($"census - {columns} --count freq --json", Table).Number("total");

        Total(Columns).Should().BeCloseTo(600 * 0.9 / (0.8 * 0.75 * 0.9), 1e-6);
        Total("--survey s --counted c --eligible e").Should().BeCloseTo(1000, 1e-6);
        Total("--survey s --counted c").Should().BeCloseTo(600 * 136.0 / 60, 1e-6);
    }

    [Fact]
    public void TheLikelihoodAgreesWithFiniteDifferences()
    {
        CaptureData data = new MatchedCensus(800).Generate(new Random(1)).Data;
        var records = new CensusRecords(MatchedCensus.Model, data, null);
        CaptureData rows = records.Cases.Others;
        CensusStage[] stages =
        [
            new("coverage", null, CensusStatus.Eligible, CensusStatus.Listed),
            new("overcount", null, CensusStatus.Counted, CensusStatus.Eligible),
        ];
        DesignBlock Block(double[] loading, double[] values) => new(["b"], [new DesignPart(loading, values)]);
        var design = new Design(
            rows.RowCount,
            2,
            [
                Block([1, 0], null),
                Block([1, 0], rows.Numbers("size")),
                Block([0, 1], null),
                Block([0, 1], rows.Numbers("size")),
            ]
        );
        double[] weights = Vectors.Generate(rows.RowCount, row => 1.0 + (row % 3));

        new CensusLikelihood(rows, design, stages, records.Statuses, weights).ShouldBeConsistent(
            [1, 0.4, 2, -0.3],
            LaneMath.NativeWidth
        );
    }

    [Fact]
    public void TheJackknifeIsThatOfWholeRefits()
    {
        CensusFit fit = Model().Fit(Farms);
        double[] groups = Farms.Numbers("group");

        // A weight next to nothing takes a group out of the regressions, and leaves its records in the census.
        CensusFit[] refits =
        [
            .. Enumerable
                .Range(1, 10)
                .Select(group =>
                    Model()
                        .Fit(
                            Farms.With("jas_weight", row =>
                                Farms.Numbers("jas_weight")[row] * (groups[row] == group ? 1e-12 : 1)
                            )
                        )
                ),
        ];
        double Error(Func<CensusFit, double> of) =>
            Math.Sqrt(0.9 * refits.Sum(refit => Math.Pow(of(refit) - of(fit), 2)));
        double ErrorOfCounting(string column)
        {
            // The weight is p₄ over the chance of being counted.
            (double Variance, double Value)[] counted =
            [
                .. from row in Enumerable.Range(0, Farms.RowCount)
                let w = fit.WeightAt(row)
                where w > 0
                select (w * (w + 1 - (2 * w * fit.InclusionProbabilityAt(row))), Farms.Numbers(column)[row]),
            ];
            double mean = counted.Sum(one => one.Variance * one.Value) / counted.Sum(one => one.Variance);
            return Math.Sqrt(counted.Sum(one => one.Variance * Math.Pow(one.Value - mean, 2)));
        }

        fit.Estimate.StandardError.Should().BeCloseTo(Error(one => one.Estimate.Total), 1e-4);
        fit.TotalsBy("crop")["1"]
            .StandardError.Should()
            .BeCloseTo(double.Hypot(Error(one => one.TotalsBy("crop")["1"].Total), ErrorOfCounting("crop")), 1e-4);
        fit.TotalOf("acres")
            .StandardError.Should()
            .BeCloseTo(double.Hypot(Error(one => one.TotalOf("acres").Total), ErrorOfCounting("acres")), 1e-4);
        fit.Coefficients[1].StandardError.Should().BeCloseTo(Error(one => one.Coefficients[1].Estimate), 1e-5);
        fit.Coefficients[1]
            .Interval()
            .Upper.Should()
            .BeCloseTo(fit.Coefficients[1].Estimate + (2.262157 * fit.Coefficients[1].StandardError), 1e-6);
        fit.Interval().Upper.Should().BeCloseTo(fit.Estimate.Total + (2.262157 * fit.Estimate.StandardError), 1e-6);
    }

    [Fact]
    public void MustCasesWeighOneAndTractRatiosMultiplyTheWeights()
    {
        CaptureData data = Farms
            .With("must", row => Farms.Numbers("acres")[row] > 600 ? 1 : 0)
            .With("ratio", row => 1.0 / (1 + (row % 3)));
        CaptureData others = data.With("jas_weight", row =>
                data.Numbers("jas_weight")[row] * data.Numbers("ratio")[row]
            )
            .Where("must == 0");
        long must = data.Where("must == 1").ListSize(1);

        CensusFit fit = Model(must: "must", ratio: "ratio").Fit(data);

        fit.Estimate.Total.Should().BeCloseTo(Model().Fit(others).Estimate.Total + must);
        fit.Estimate.Observed.Should().Be(data.ListSize(1));
        Enumerable.Range(0, data.RowCount).Sum(fit.WeightAt).Should().BeCloseTo(fit.Estimate.Total);
    }

    [Fact]
    public void ATotalAndItsLimitsCanBeBelowTheNumberCounted()
    {
        const string Text = "s,e,c,freq\n1,1,1,50\n1,1,0,5\n1,0,1,45\n0,,1,900\n0,,0,5000\n";

        foreach (string options in new[] { "", "--replicates 200", "--replicates 60 --interval studentized" })
        {
            Caprec run = Caprec.Run(
                $"census - --survey s --counted c --eligible e --count freq --json {options}",
                Text
            );

            run.Number("interval.upper").Should().BeInRange(run.Number("total"), run.Number("observed"));
            run.Error.Should().NotContain("impossible");
        }
    }

    [Theory]
    [InlineData("0,,,,1,b,1,9", "arbitrary")]
    [InlineData("0,,,,1,b,1,9\n1,1,0,,0,b,1,3", "no estimate")]
    [InlineData("1,1,1,1,1,b,1,9\n1,1,0,,0,b,1,3\n0,,,,1,b,1,9", "no standard error")]
    public void AKindThatTheSurveyCannotWeighIsNoSilentNumber(string rows, string message)
    {
        const string Text =
            "s,e,l,r,c,g,group,freq\n1,1,1,1,1,a,1,20\n"
            + "1,1,1,1,1,a,2,25\n1,1,0,,0,a,1,5\n1,1,0,,0,a,2,4\n0,,,,1,a,,90\n";

        Caprec run = Caprec.Run(
            $"census - {Columns} --count freq --coverage-formula g --replicate-group group",
            Text + rows
        );

        (run.Output + run.Error).Should().ContainEquivalentOf(message).And.NotContain("Interval:");
    }

    [Fact]
    public void WithNoSegmentsTheStandardErrorIsTheBinomialsHoweverTheRowsAreOrderedOrCounted()
    {
        const string Counted = "s,c,freq\n1,1,600\n1,0,400\n0,1,5400\n";
        var layout = new CaptureLayout { Lists = ["s", "c"], Count = "freq" };
        CaptureData table = Files.Read(Counted, layout);
        double binomial = 10_000 * Math.Sqrt(0.4 / 600);

        foreach (CaptureData data in new[] { table, table.Individuals() })
        {
            new CensusModel("1") { Survey = "s", Counted = "c" }
                .Fit(data)
                .Estimate.StandardError.Should()
                .BeApproximately(binomial, 0.3 * binomial);
        }
    }

    [Fact]
    public void AStageThatNobodyFailedIsPassedByEveryone()
    {
        CensusFit fit = Model().Fit(Farms.Where("jas_weight == 5 | is.na(farm)").Where("is.na(farm) | farm == 1"));

        fit.Warnings.Codes().Should().Contain("boundary").And.NotContain("jackknife-failed");
        Enumerable
            .Range(0, fit.Data.RowCount)
            .Select(row => fit.WeightAt(row) * fit.InclusionProbabilityAt(row))
            .Should()
            .OnlyContain(product => product == 0 || Math.Abs(product - 1) < 1e-6);
    }

    [Fact]
    public void DealingSegmentsDoesNotDependOnTheRowsOrder()
    {
        CaptureData data = new MatchedCensus(3000).Generate(new Random(1)).Data;

        CensusFit reversed = MatchedCensus.Model.Fit(data.Pick([.. Enumerable.Range(0, data.RowCount).Reverse()]));

        reversed.Estimate.StandardError.Should().BeCloseTo(MatchedCensus.Model.Fit(data).Estimate.StandardError, 1e-5);
    }

    [Fact]
    public void StrataAndImputationsKeepItsKindOfInterval()
    {
        CaptureData incomplete = Farms.With("size", row => row % 10 == 0 ? double.NaN : Farms.Numbers("size")[row]);
        PopulationEstimate whole = Model().Fit(Farms).Estimate;

        IPopulationFit[] fits =
        [
            new StratifiedModel(Model(), "crop").Fit(Farms),
            new MultipleImputation(Model()) { Imputations = 3 }.Fit(incomplete),
        ];

        fits.Should()
            .AllSatisfy(fit =>
            {
                fit.Estimate.Total.Should().BeApproximately(whole.Total, whole.StandardError / 2);
                fit.Interval().Method.Should().Be(IntervalMethod.Wald);
                fit.Estimate.DegreesOfFreedom.Should().BeInRange(5, 19);
            });
    }

    [Theory]
    [InlineData("1,1,0,1,1,1", "", "'l' has '0' in line 9*the census counted that record")]
    [InlineData("1,1,0,1,0,1", "", "that record responded, so it was listed")]
    [InlineData("1,,1,1,1,1", "", "every survey record needs yes or no")]
    [InlineData("1,1,1,,0,1", "", "an eligible survey record that was listed needs")]
    [InlineData("1,2,1,1,1,1", "", "must say yes or no")]
    [InlineData("", "--stratum l", "--stratum needs --segment")]
    [InlineData("", "--segment r", "line 5*needs its segment")]
    [InlineData("", "--bootstrap parametric", "cannot generate data")]
    public void MisuseSaysWhatToDo(string row, string options, string message) =>
        Caprec.Run($"census - {Columns} --count freq {options}", Table + row).ShouldRefuse(message);

    private static CensusModel Model(string must = null, string ratio = null) =>
        new("size")
        {
            Survey = "jas",
            Counted = "census_farm",
            Eligible = "farm",
            Listed = "cml",
            Responded = "responded",
            SurveyWeight = "jas_weight",
            ReplicateGroup = "group",
            Must = must,
            TractRatio = ratio,
        };
}
