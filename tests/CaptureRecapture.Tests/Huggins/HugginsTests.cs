using CsCheck;

namespace CaptureRecapture.Tests;

public class HugginsTests
{
    private static readonly Gen<(int Seed, int Lists)> Studies = Gen.Select(Gen.Int, Gen.Int[2, 5]);
    private static readonly HugginsModel Model = new("list * x + z + g + h");

    [Fact]
    public void FarmsAgreeWithVgam()
    {
        // VGAM 1.1-7: vglm(cbind(jas, census) ~ log(acres) + x2 + x3, posbernoulli.t(parallel.t = FALSE)).
        HugginsFit fit = HugginsModel.PerList("log(acres) + x2 + x3").Fit(Examples.Farms);

        fit.Estimate.Total.Should().BeCloseTo(949.099823, 1e-6);
        fit.Estimate.StandardError.Should().BeCloseTo(56.57230192, 1e-4);
        fit.Aic.Should().BeCloseTo((2 * 497.0234733) + 16, 1e-7);
        fit.Bic.Should().BeCloseTo((2 * 497.0234733) + (8 * Math.Log(729)), 1e-7);
        fit.ToString().Should().Contain("census:log(acres)").And.Contain("949.1");
    }

    [Fact]
    public void TwoListsWithoutCovariatesGiveLincolnPetersen() =>
        Gen.Select(Gen.Int[1, 500], Gen.Int[1, 1_000_000], Gen.Int[1, 5000])
            .Holds(200, c =>
            {
                double m = c.Item1;
                double first = c.Item1 + c.Item2;
                double second = c.Item1 + c.Item3;
                PopulationEstimate estimate = new HugginsModel("list")
                    .Fit(Examples.TwoLists(c.Item1, c.Item2, c.Item3))
                    .Estimate;

                estimate.Total.Should().BeCloseTo(first * second / m);
                estimate
                    .StandardError.Should()
                    .BeCloseTo(Math.Sqrt(first * second * (first - m) * (second - m) / (m * m * m)), 1e-5);
            });

    [Fact]
    public void RowOrderChangesNothing() => Studies.Holds(15, c =>
        {
            CaptureData data = Examples.Simulated(c.Seed, 400, c.Lists);
            int[] order = [.. Enumerable.Range(0, data.RowCount)];
            new Random(c.Seed).Shuffle(order);
            ShouldAgree(Model.Fit(data.Pick(order)), Model.Fit(data));
        });

    [Fact]
    public void ListOrderChangesNothing() => Studies.Holds(15, c =>
        {
            CaptureData data = Examples.Simulated(c.Seed, 400, c.Lists);
            ShouldAgree(Model.Fit(data.KeepLists(data.Lists.Reverse())), Model.Fit(data));
        });

    [Fact]
    public void RescalingACovariateChangesNothing() =>
        Gen.Select(Studies, Gen.Int[-12, 12], Examples.AnyOf<double?>(null, 1))
            .Holds(25, c =>
            {
                CaptureData data = Examples.Simulated(c.Item1.Seed, 400, c.Item1.Lists);
                double factor = Math.Pow(10, c.Item2);
                HugginsFit plain = Model.WithPriorSd(c.Item3).Fit(data);
                HugginsFit scaled = Model
                    .WithPriorSd(c.Item3)
                    .Fit(data.With("x", row => (data.Numbers("x")[row] + 1e4) * factor));

                ShouldAgree(scaled, plain);
                (scaled.Coefficients.Single(row => row.Name == "x").Estimate * factor)
                    .Should()
                    .BeCloseTo(plain.Coefficients.Single(row => row.Name == "x").Estimate, 1e-7);
            });

    [Fact]
    public void CountsAreTheSameAsRepeatedRows() =>
        Gen.Select(Studies, Examples.AnyOf<double?>(null, 0.5))
            .Holds(15, c =>
            {
                CaptureData data = Examples.Simulated(c.Item1.Seed, 200, c.Item1.Lists);
                int[] rows = [.. Enumerable.Range(0, data.RowCount)];
                var model = new HugginsModel("list + previous + x + h") { PriorSd = c.Item2 };
                HugginsFit counted = model.Fit(data.WithCounts([.. rows.Select(row => 1.0 + (row % 4))]));
                HugginsFit repeated = model.Fit(
                    data.Pick([.. rows.SelectMany(row => Enumerable.Repeat(row, 1 + (row % 4)))])
                );

                counted.Status.Should().Be(repeated.Status);
                if (counted.Status == FitStatus.Estimated)
                    ShouldAgree(counted, repeated);
            });

    [Fact]
    public void OneThreadAndManyGiveTheSameBits()
    {
        CaptureData data = Examples.Simulated(1, 150_000, 2);
        HugginsFit one = new HugginsModel("list * x + h") { Threads = 1 }.Fit(data);
        HugginsFit many = new HugginsModel("list * x + h") { Threads = 7 }.Fit(data);

        (many.Estimate.Total, many.Estimate.StandardError, many.LogLikelihood)
            .Should()
            .Be((one.Estimate.Total, one.Estimate.StandardError, one.LogLikelihood));
        many.Coefficients.Select(row => row.Estimate).Should().Equal(one.Coefficients.Select(row => row.Estimate));
        one.Coefficients.Single(row => row.Name == "x").Estimate.Should().BeApproximately(0.5, 0.03);
    }

    [Fact]
    public void SixtyFourListsAreFitted()
    {
        CaptureData data = Examples.Simulated(3, 3000, 64, intercept: -4.5);
        HugginsFit fit = new HugginsModel("list + previous + x + g").Fit(data);

        fit.Coefficients.Should().HaveCount(67);
        fit.Coefficients.Single(row => row.Name == "x").Estimate.Should().BeApproximately(0.5, 0.08);
        fit.Coefficients.Single(row => row.Name == "previous").ZValue.Should().BeInRange(-3, 3);
    }

    [Fact]
    public void RecordsWeightsAddUpToTheTotals()
    {
        HugginsFit fit = HugginsModel.PerList("log(acres) + x2").Fit(Examples.Farms);
        IEnumerable<int> rows = Enumerable.Range(0, fit.Data.RowCount);
        double logit =
            fit.Coefficients[0].Estimate
            + (fit.Coefficients[1].Estimate * Math.Log(66))
            + (fit.Coefficients[2].Estimate * 0.553);

        fit.CaptureProbabilityAt(0, 0).Should().BeCloseTo(1 / (1 + Math.Exp(-logit)));
        fit.InclusionProbabilityAt(0)
            .Should()
            .BeCloseTo(1 - ((1 - fit.CaptureProbabilityAt(0, 0)) * (1 - fit.CaptureProbabilityAt(0, 1))));
        rows.Sum(fit.WeightAt).Should().BeCloseTo(fit.Estimate.Total);
        rows.Sum(row => fit.WeightAt(row) * fit.Data.Numbers("acres")[row])
            .Should()
            .BeCloseTo(fit.TotalOf("acres").Total);
        fit.TotalsBy("stratum").Values.Sum(group => group.Total).Should().BeCloseTo(fit.Estimate.Total);
    }

    [Fact]
    public void SubgroupsOfASaturatedModelAreSeparateFits()
    {
        CaptureData data = Examples.Simulated(5, 2000, 2);
        int[] codes = data.GetCovariate("h").Codes;
        HugginsFit fit = HugginsModel.PerList("h").Fit(data.With("inH3", row => codes[row] == 3 ? 10 : 0));
        PopulationEstimate alone = new HugginsModel("list")
            .Fit(data.Pick([.. Enumerable.Range(0, 2000).Where(row => codes[row] == 3)]))
            .Estimate;

        fit.TotalsBy("h")["h3"].Total.Should().BeCloseTo(alone.Total);
        fit.TotalsBy("h")["h3"].StandardError.Should().BeCloseTo(alone.StandardError, 1e-6);
        fit.TotalOf("inH3").StandardError.Should().BeCloseTo(10 * alone.StandardError, 1e-6);
    }

    [Fact]
    public void CovariatesCanVaryByOccasion()
    {
        CaptureData data = Examples.Simulated(2, 500, 3);
        HugginsFit byList = new HugginsModel("list + x").Fit(data);

        ShouldAgree(
            new HugginsModel("effort + I(effort^2) + x").Fit(
                data.WithListCovariate(Covariate.FromNumbers("effort", [1, 5, 2]))
            ),
            byList
        );
        ShouldAgree(
            new HugginsModel("weather + x").Fit(
                data.WithListCovariate(Covariate.FromText("weather", ["sun", "rain", "fog"]))
            ),
            byList
        );
        ShouldAgree(new HugginsModel("list + near").Fit(data.WithListCovariate("near", ["x", "x", "x"])), byList);
    }

    [Fact]
    public void AnOffsetIsACoefficientHeldFixed()
    {
        CaptureData data = Examples.Simulated(2, 500, 3);
        HugginsFit free = new HugginsModel("list + x").Fit(data);
        HugginsFit held = new HugginsModel($"list + offset({Show.Exact(free.Coefficients[^1].Estimate)} * x)").Fit(
            data
        );

        held.Estimate.Total.Should().BeCloseTo(free.Estimate.Total);
        held.ParameterCount.Should().Be(3);
    }

    [Fact]
    public void AnAliasedColumnIsDroppedWithAWarning()
    {
        CaptureData data = Examples.Simulated(2, 300, 2).With("one", _ => 7);
        HugginsFit fit = new HugginsModel("list + x + z + I(2*x - z) + one").Fit(data);

        ShouldAgree(fit, new HugginsModel("list + x + z").Fit(data));
        fit.Warnings.Should().ContainSingle().Which.Message.Should().Contain("'I(2*x-z)', 'one'");
    }

    [Fact]
    public void NearlyCollinearColumnsAreFittedOrDroppedButNeverMistakenForABoundary() =>
        Gen.Select(Gen.Int, Gen.Double[2, 7])
            .Holds(150, c =>
            {
                CaptureData data = Examples.Simulated(c.Item1, 500, 2);
                HugginsFit fit = HugginsModel
                    .PerList("x + twin")
                    .Fit(
                        data.With("twin", row =>
                            data.Numbers("x")[row] + (Math.Pow(10, -c.Item2) * (data.Numbers("z")[row] - 55))
                        )
                    );

                fit.Warnings.Codes().Should().NotContain("boundary");
                fit.Estimate.Total.Should()
                    .BeCloseTo(
                        HugginsModel.PerList(fit.ParameterCount == 6 ? "x + z" : "x").Fit(data).Estimate.Total,
                        1e-5
                    );
            });

    [Fact]
    public void ThePriorMaximisesThePenalisedLikelihood()
    {
        CaptureData data = Examples.Simulated(8, 60, 2);
        double[] x = data.Numbers("x");
        double sd = MathNet.Numerics.Statistics.Statistics.StandardDeviation(x);
        double Penalised(double[] b) =>
            x.Select(
                    (value, row) =>
                    {
                        double first = Math.Exp(b[0] + (b[1] * value));
                        double second = Math.Exp(b[2] + (b[3] * value));
                        return Math.Log(
                            (data.IsOnList(row, 0) ? first : 1)
                                * (data.IsOnList(row, 1) ? second : 1)
                                / (first + second + (first * second))
                        );
                    }
                )
                .Sum() - (((b[1] * b[1]) + (b[3] * b[3])) * sd * sd / (2 * 0.4 * 0.4));
        double[] fitted =
        [
            .. HugginsModel.PerList("x").WithPriorSd(0.4).Fit(data).Coefficients.Select(row => row.Estimate),
        ];

        for (int j = 0; j < 4; j++)
        {
            double At(double step) => Penalised([.. fitted.Select((value, i) => i == j ? value + step : value)]);
            ((At(1e-5) - At(-1e-5)) / 2e-5).Should().BeApproximately(0, 1e-6);
        }
    }

    [Fact]
    public void TheDefaultIntervalIsChaosLogNormal()
    {
        HugginsFit fit = new HugginsModel("list").Fit(Examples.TwoLists(10, 40, 30));
        double c = Math.Exp(1.959963985 * Math.Sqrt(Math.Log(1 + (2400.0 / (120 * 120)))));

        fit.Interval().Lower.Should().BeCloseTo(80 + (120 / c), 1e-6);
        fit.Interval().Upper.Should().BeCloseTo(80 + (120 * c), 1e-6);
        fit.Interval(0.999, IntervalMethod.Wald).Lower.Should().Be(80);
        fit.Invoking(f => f.Interval(0.95, IntervalMethod.Profile)).Should().Throw<NotSupportedException>();
    }

    [Fact]
    public void ACancelledFitStops() =>
        Model
            .Invoking(model => model.Fit(Examples.Simulated(1, 100, 2), null, new CancellationToken(true)))
            .Should()
            .Throw<OperationCanceledException>();

    private static void ShouldAgree(HugginsFit actual, HugginsFit expected)
    {
        actual.Estimate.Total.Should().BeCloseTo(expected.Estimate.Total, 1e-7);
        actual.Estimate.StandardError.Should().BeCloseTo(expected.Estimate.StandardError, 1e-5);
        actual.LogLikelihood.Should().BeCloseTo(expected.LogLikelihood);
    }
}
