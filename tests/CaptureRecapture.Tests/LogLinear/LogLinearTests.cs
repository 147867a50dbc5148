using CsCheck;
using MathNet.Numerics;

namespace CaptureRecapture.Tests;

public class LogLinearTests
{
    private static readonly CaptureData StLouis = Examples.Table("st-louis.csv", "E,P,A");
    private static readonly CaptureData BySex = Examples.Table(
        "three-lists-by-sex-and-age.csv",
        "police,clinic,shelter"
    );

    [Fact]
    public void StLouisAgreesWithGlmAndRcapture()
    {
        LogLinearFit fit = LogLinearModel
            .PartialQuasiSymmetry([
                ["E", "P"],
                ["A"],
            ])
            .Fit(StLouis);

        fit.Estimate.Total.Should().BeApproximately(1181.808, 1e-3);
        fit.Interval(0.95, IntervalMethod.LogWald).Upper.Should().BeApproximately(2563.41, 0.01);
        fit.Interval().Lower.Should().BeCloseTo(680.424, 0.002);
        fit.DeviancePValue.Should().BeApproximately(0.0633, 1e-4);
        fit.Cells.Sum(cell => cell.DevianceResidual * cell.DevianceResidual).Should().BeCloseTo(fit.Deviance);
        fit.Coefficients.Select(row => row.Name).Should().EndWith(["[E,P]:[E,P]", "[E,P]:A"]);
        ShouldAgree(new LogLinearModel("E + P + A + I(P*A + E*A) + E:P").Fit(StLouis), fit);
    }

    [Theory]
    [InlineData(128, "(L0 + L1 + L2 + L3)^2")]
    [InlineData(256, "(L0 + L1 + L2 + L3)^2")]
    [InlineData(512, "(L0 + L1 + L2 + L3)^2")]
    [InlineData(128, "(L0 + L1) * h + L2 * g + I(L3 * 2) + offset(L0)")]
    [InlineData(512, "(L0 + L1) * h + L2 * g + I(L3 * 2) + offset(L0)")]
    public void ScoreAndInformationAgreeWithFiniteDifferences(int width, string formula)
    {
        TableFitter fitter = new LogLinearModel(formula).Fit(Examples.Simulated(1, 600, 4)).Solution.Reopen();
        int size = fitter.Design.Size;
        fitter.Objective.Width = width;
        (double, double[], double[]) Evaluate(double[] theta)
        {
            double[] score = new double[size];
            double[] information = new double[size * size];
            return (fitter.Objective.Evaluate(theta, true, score, information), score, information);
        }

        KernelTests.ShouldMatchDifferences(Evaluate, KernelTests.Point(1, size));
        for (int cell = 0; cell < fitter.Table.Map.Cells; cell += 16)
            fitter.Face.Cells[cell] = 1;
        fitter.Objective.Unobserved = 77;
        KernelTests.ShouldMatchDifferences(Evaluate, KernelTests.Point(2, size));
    }

    [Fact]
    public void IndependenceIsHugginsMt() =>
        Gen.Select(Gen.Int, Gen.Int[2, 9])
            .Holds(20, c =>
            {
                CaptureData data = Examples.Simulated(c.Item1, 300, c.Item2, intercept: -1.5);
                PopulationEstimate table = LogLinearModel.Independence().Fit(data).Estimate;
                PopulationEstimate records = new HugginsModel("list").Fit(data).Estimate;

                table.Total.Should().BeCloseTo(records.Total);
                table.StandardError.Should().BeCloseTo(records.StandardError, 1e-5);
            });

    [Fact]
    public void NamedModelsAreTheirFormulas()
    {
        CaptureData data = Examples.Simulated(3, 2000, 4);
        void Same(LogLinearModel named, string extra) =>
            ShouldAgree(named.Fit(data), new LogLinearModel("L0 + L1 + L2 + L3 + " + extra).Fit(data));

        Same(LogLinearModel.QuasiSymmetry(), "I((L0 + L1 + L2 + L3)^2)");
        Same(LogLinearModel.QuasiSymmetry(3), "I((L0 + L1 + L2 + L3)^2) + I((L0 + L1 + L2 + L3)^3)");
        Same(
            LogLinearModel.PartialQuasiSymmetry(
                [
                    ["L0"],
                    ["L1", "L2", "L3"],
                ],
                3
            ),
            "I(L0*(L1 + L2 + L3)) + I((L1 + L2 + L3)^2) + I(L0*(L1 + L2 + L3)^2) + L1:L2:L3"
        );
        Same(LogLinearModel.Independence().WithAdjacentOccasions(), "I(L0*L1 + L1*L2 + L2*L3)");
        Same(LogLinearModel.QuasiSymmetry().WithTerms("L0 * g"), "L0 * g + I((L0 + L1 + L2 + L3)^2)");
        ShouldAgree(
            LogLinearModel.Mh(Heterogeneity.Darroch).Fit(data),
            new LogLinearModel("I(L0 + L1 + L2 + L3) + I((L0 + L1 + L2 + L3)^2)").Fit(data)
        );
    }

    [Fact]
    public void ThirtyOccasionsNeedNoTable()
    {
        CaptureData data = Examples.Simulated(5, 800, 30, intercept: -3.2);
        double[] f =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(k =>
                    (double)data.Histories.Count(history => System.Numerics.BitOperations.PopCount(history) == k)
                ),
        ];

        LogLinearModel.M0().Fit(data).Estimate.Total.Should().BeCloseTo(new HugginsModel("1").Fit(data).Estimate.Total);
        LogLinearModel
            .Mb()
            .Fit(data)
            .Estimate.Total.Should()
            .BeCloseTo(new HugginsModel("previous").Fit(data).Estimate.Total);
        LogLinearModel
            .Mb()
            .Fit(data)
            .Estimate.StandardError.Should()
            .BeCloseTo(new HugginsModel("previous").Fit(data).Estimate.StandardError, 1e-5);
        LogLinearModel
            .Mh(Heterogeneity.Chao)
            .Fit(data)
            .Estimate.Unobserved.Should()
            .BeCloseTo(29.0 / 30 * f[1] * f[1] / (2 * f[2]), 0.15);
        foreach (
            LogLinearModel model in Enum.GetValues<Heterogeneity>()
                .Select(LogLinearModel.Mh)
                .Append(LogLinearModel.Mbh())
        )
        {
            model
                .Fit(data)
                .Should()
                .Match<LogLinearFit>(fit =>
                    fit.Interval(0.95, null).Lower < fit.Estimate.Total && fit.Cells.Sum(cell => cell.Observed) == 800
                );
        }
        FluentActions
            .Invoking(() => LogLinearModel.Mt().Fit(data))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*limit*Huggins*");
    }

    [Fact]
    public void MbhHasZippinsStandardError()
    {
        // The first captures of the snowshoe hares: 16 on the first occasion, and a removal study of five more.
        LogLinearFit fit = LogLinearModel
            .Mbh()
            .Fit(Examples.Counts("110000:16 010000:24 001000:9 000100:9 000010:6 000001:4"));
        double size = fit.Estimate.Total - 16;
        double q = Math.Exp(fit.Coefficients[1].Estimate);
        double missed = Math.Pow(q, 5);

        size.Should().BeCloseTo(52 / (1 - missed));
        fit.Estimate.StandardError.Should()
            .BeCloseTo(
                Math.Sqrt(
                    size
                        * (1 - missed)
                        * missed
                        / (Math.Pow(1 - missed, 2) - (Math.Pow(5 * (1 - q), 2) * Math.Pow(q, 4)))
                ),
                1e-6
            );
        LogLinearModel.Mb().Fit(Examples.Counts("100:5 010:9 001:12 110:2")).IsUnbounded.Should().BeTrue();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheProfileLimitsAreWhereTheClosedFormLikelihoodHasFallen(bool removal)
    {
        static double Binomial(double count, double trials) =>
            (count * Math.Log(count / trials)) + ((trials - count) * Math.Log(1 - (count / trials)));
        double Profile(double n) =>
            SpecialFunctions.GammaLn(n + 1)
            - SpecialFunctions.GammaLn(n - 79)
            + (removal ? Binomial(80, n + n - 65) : Binomial(65, n) + Binomial(25, n));
        ConfidenceInterval interval = (removal ? LogLinearModel.Mb() : LogLinearModel.Mt())
            .Fit(Examples.TwoLists(10, 55, 15))
            .Interval(0.9);
        double peak = Enumerable.Range(0, 20_000).Max(step => Profile(80 + (step / 100.0)));

        (peak - Profile(interval.Upper)).Should().BeApproximately(2.705543 / 2, 1e-4);
        (peak - Profile(interval.Lower))
            .Should()
            .BeApproximately(removal ? Math.Min(2.705543 / 2, peak - Profile(80)) : 2.705543 / 2, 1e-4);
    }

    [Fact]
    public void ACovariateThatNoListDependsOnChangesNothing()
    {
        LogLinearFit without = new LogLinearModel("police * shelter + clinic").Fit(BySex);
        LogLinearFit with = new LogLinearModel("police * shelter + clinic + age").Fit(BySex);

        with.Interval().Upper.Should().BeCloseTo(without.Interval().Upper, 1e-6);
        with.TotalsBy("age")["minor"].Total.Should().BeCloseTo(without.TotalsBy("age")["minor"].Total);
        with.TotalsBy("age")["minor"]
            .StandardError.Should()
            .BeCloseTo(without.TotalsBy("age")["minor"].StandardError, 1e-6);
    }

    [Fact]
    public void SubgroupsOfAFullyCrossedModelAreSeparateFits()
    {
        PopulationEstimate women = new LogLinearModel("(police + clinic + shelter) * sex").Fit(BySex).TotalsBy("sex")[
            "female"
        ];
        PopulationEstimate alone = LogLinearModel
            .Independence()
            .Fit(
                BySex.Pick([
                    .. Enumerable
                        .Range(0, BySex.RowCount)
                        .Where(row => BySex.GetCovariate("sex").TextAt(row) == "female"),
                ])
            )
            .Estimate;

        women.Total.Should().BeCloseTo(alone.Total);
        women.StandardError.Should().BeCloseTo(alone.StandardError, 1e-6);
    }

    [Theory]
    [InlineData("sex")]
    [InlineData("age")]
    public void BothBootstrapsMatchTheStandardErrorsOfSubgroups(string by)
    {
        LogLinearFit fit = new LogLinearModel("police * sex + shelter + clinic").Fit(BySex);
        foreach (
            Bootstrap bootstrap in new Bootstrap[]
            {
                new ParametricBootstrap { By = by, Replicates = 3000 },
                new NonparametricBootstrap { By = by, Replicates = 3000 },
            }
        )
        {
            foreach ((string name, BootstrapDistribution group) in bootstrap.Run(fit).Groups)
            {
                // Both also vary the subgroup's true size, which the standard error takes as fixed.
                PopulationEstimate estimate = fit.TotalsBy(by)[name];
                double size = estimate.Total * (1 - (estimate.Total / fit.Estimate.Total));
                (group.StandardError / Math.Sqrt(Math.Pow(estimate.StandardError, 2) + size))
                    .Should()
                    .BeInRange(0.8, 1.1);
            }
        }
    }

    [Fact]
    public void AStructuralZeroIsLeftOutOfTheLikelihood()
    {
        // Exactly independent lists, each with a half; list C takes no men. The 400 men give 100 to each cell.
        CaptureData data = Examples.Counts(
            "100/f:50 010/f:50 001/f:50 110/f:50 101/f:50 011/f:50 111/f:50 100/m:100 010/m:100 110/m:100"
        );
        LogLinearFit fit = LogLinearModel
            .Independence()
            .WithStructuralZeros(new StructuralZero("C").Where("g", "m"))
            .Fit(data);

        fit.TotalsBy("g")["m"].Total.Should().BeCloseTo(400);
        (fit.DegreesOfFreedom, fit.Cells.Count, fit.Warnings.Count).Should().Be((5, 10, 0));
        fit.Deviance.Should().BeCloseTo(0);
        FluentActions
            .Invoking(() => LogLinearModel.Independence().WithStructuralZeros(new StructuralZero("A", "B")).Fit(data))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*row 4*");
    }

    [Fact]
    public void DoubtfulModelsAreFlagged()
    {
        LogLinearModel.QuasiSymmetry().Fit(StLouis).Warnings.Codes().Should().Equal("poor-fit");
        new LogLinearModel("E + P").Fit(StLouis).Warnings.Codes().Should().Contain("list-not-in-model");
        FluentActions
            .Invoking(() =>
                LogLinearModel
                    .PartialQuasiSymmetry([
                        ["E", "P"],
                    ])
                    .Fit(StLouis)
            )
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*'A' must be in exactly one group*");
    }

    private static void ShouldAgree(LogLinearFit actual, LogLinearFit expected)
    {
        actual.Estimate.Total.Should().BeCloseTo(expected.Estimate.Total);
        actual.Estimate.StandardError.Should().BeCloseTo(expected.Estimate.StandardError, 1e-6);
        actual.Aic.Should().BeCloseTo(expected.Aic);
        actual.Deviance.Should().BeCloseTo(expected.Deviance);
        actual.DegreesOfFreedom.Should().Be(expected.DegreesOfFreedom);
        actual.Interval().Upper.Should().BeCloseTo(expected.Interval().Upper, 1e-6);
    }
}
