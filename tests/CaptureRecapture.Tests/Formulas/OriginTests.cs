namespace CaptureRecapture.Tests;

/// <summary>Columns far from zero are neither dropped nor spoiled, and true repeats still are dropped.</summary>
public class OriginTests
{
    private static readonly int[] Counts =
    [
        58,
        56,
        6,
        66,
        64,
        15,
        88,
        80,
        31,
        110,
        135,
        65,
        133,
        137,
        126,
        110,
        103,
        166,
    ];
    private static readonly string[] Histories = ["10", "01", "11"];

    // The totals are from R's glm, with the months coded 1 to 6.
    [Theory]
    [InlineData(201900, "(A + B) * m", 2860.82)]
    [InlineData(20190100, "(A + B) * m", 2860.82)]
    [InlineData(20190100.37, "(A + B) * m", 2860.82)]
    [InlineData(1.6e12, "(A + B) * m", 2860.82)]
    [InlineData(2014, "(A + B) * (m + I(m^2))", 3059.61)]
    [InlineData(2014.37, "(A + B) * (m + I(m^2))", 3059.61)]
    [InlineData(20190100, "(A + B) * (m + I(m^2))", 3059.61)]
    public void ALogLinearTotalDoesNotDependOnTheOrigin(double origin, string formula, double total)
    {
        LogLinearFit fit = new LogLinearModel(formula).Fit(Months(origin));

        fit.Estimate.Total.Should().BeApproximately(total, 0.01);
        fit.Warnings.Codes().Should().NotContain("aliased");
    }

    [Theory]
    [InlineData("0 + list + m")]
    [InlineData("0 + m + list")]
    [InlineData("list * (m + I(m^2) + I(m^3))")]
    [InlineData("list + factor(half) * m")]
    public void AHugginsFitDoesNotDependOnTheOrigin(string formula)
    {
        HugginsFit near = new HugginsModel(formula).Fit(Months(0));
        HugginsFit far = new HugginsModel(formula).Fit(Months(201900));

        far.Estimate.Total.Should().BeCloseTo(near.Estimate.Total, 1e-7);
        far.Estimate.StandardError.Should().BeCloseTo(near.Estimate.StandardError, 1e-6);
        far.ParameterCount.Should().Be(near.ParameterCount);
    }

    [Fact]
    public void CoefficientsAreOnTheUsersOwnScale()
    {
        foreach (
            IPopulationModel model in new IPopulationModel[]
            {
                new LogLinearModel("m + (A + B) * m"),
                new HugginsModel("0 + m + list"),
            }
        )
        {
            IReadOnlyList<Coefficient> near = ((LikelihoodFit)model.Fit(Months(0))).Coefficients;
            IReadOnlyList<Coefficient> far = ((LikelihoodFit)model.Fit(Months(201900))).Coefficients;
            int slope = near.Index().Single(row => row.Item.Name == "m").Index;
            int intercept = 1 - slope;

            far[slope].Estimate.Should().BeCloseTo(near[slope].Estimate, 1e-7);
            far[slope].StandardError.Should().BeCloseTo(near[slope].StandardError, 1e-7);
            far[intercept]
                .Estimate.Should()
                .BeCloseTo(near[intercept].Estimate - (201900 * near[slope].Estimate), 1e-7);
        }
    }

    [Fact]
    public void AFactorOfManyLevelsAndACovariateByListMayBeFarFromZero()
    {
        CaptureData data = Examples.Simulated(2, 1500, 4);
        double Total(double origin) =>
            new HugginsModel("h * day + year + I(year^2)")
                .Fit(
                    data.With("day", row => origin + Math.Round(data.Numbers("z")[row]))
                        .WithListCovariate(
                            Covariate.FromNumbers("year", [origin + 1, origin + 2, origin + 4, origin + 5])
                        )
                )
                .Estimate.Total;

        Total(20190100).Should().BeCloseTo(Total(0), 1e-7);
    }

    [Fact]
    public void APriorOnASlopeDoesNotDependOnTheOrigin()
    {
        var model = new HugginsModel("0 + list + m") { PriorSd = 0.2 };

        model.Fit(Months(20190100)).Estimate.Total.Should().BeCloseTo(model.Fit(Months(0)).Estimate.Total, 1e-7);
    }

    [Fact]
    public void APriorIsOnTheCoefficientsAsWrittenAndNotOnTheSolversCentredOnes()
    {
        // The solver centres m on the mean of the rows, which differs between counts and repeated rows.
        var model = new HugginsModel("previous * m") { PriorSd = 0.1 };

        model.Fit(Months(0).Individuals()).Estimate.Total.Should().BeCloseTo(model.Fit(Months(0)).Estimate.Total, 1e-7);
    }

    [Theory]
    [InlineData("I(m - 201900)")]
    [InlineData("I(m / 7)")]
    [InlineData("I(2019 - m / 100)")]
    public void ATrueRepeatIsStillDropped(string repeat)
    {
        CaptureData data = Months(201900);
        LikelihoodFit[] fits =
        [
            new LogLinearModel($"(A + B) * m + {repeat}").Fit(data),
            HugginsModel.PerList($"m + {repeat} + I(m^2)").Fit(data),
        ];

        fits.Select(fit => fit.ParameterCount).Should().Equal(6, 6);
        fits.Should().OnlyContain(fit => fit.Warnings.Codes().Contains("aliased"));
        fits[0].Estimate.Total.Should().BeApproximately(2860.82, 0.01);
    }

    [Theory]
    [InlineData("log(m) + rounded")]
    [InlineData("rounded + log(m)")]
    [InlineData("since + I(when - 2018)")]
    [InlineData("when + since")]
    public void ACopyThatDiffersOnlyByRoundingIsDropped(string pair)
    {
        CaptureData months = Months(0);
        double[] m = months.Numbers("m");
        CaptureData data = months
            .With("rounded", row => Math.Round(Math.Log(m[row]), 7))
            .With("since", row => 0.37 * m[row])
            .With("when", row => 2018 + (0.37 * m[row]));

        HugginsModel.PerList(pair).Fit(data).ParameterCount.Should().Be(4);
    }

    [Fact]
    public void AnEmptyMarginIsFoundWhateverTheOrigin()
    {
        // A and B never overlap.
        string[] histories = ["100", "010", "001", "101", "011"];
        LogLinearFit Fit(double origin) =>
            new LogLinearModel("(A * B + C) * m").Fit(
                CaptureData.FromHistories(
                    Enumerable.Range(0, 15).Select(row => histories[row % 5]),
                    Counts[..15],
                    ["A", "B", "C"],
                    [Covariate.FromNumbers("m", Enumerable.Range(0, 15).Select(row => origin + (row / 5)))]
                )
            );

        LogLinearFit near = Fit(1);
        LogLinearFit far = Fit(201901);

        far.Estimate.Total.Should().BeCloseTo(near.Estimate.Total, 1e-7);
        far.Redundancy.ToString().Should().Be(near.Redundancy.ToString());
    }

    private static CaptureData Months(double origin) =>
        CaptureData.FromHistories(
            Counts.Select((_, row) => Histories[row % 3]),
            Counts,
            ["A", "B"],
            [
                Covariate.FromNumbers("m", Counts.Select((_, row) => origin + 1 + (row / 3))),
                Covariate.FromNumbers("half", Counts.Select((_, row) => (double)(row / 9))),
            ]
        );
}
