using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

public class ImputationTests
{
    private static readonly CaptureData Whole = Examples.Simulated(1, 1500, 3);

    [Fact]
    public void WithAThirdMissingAtRandomTheIntervalCovers()
    {
        var random = new Random(1);
        Enumerable
            .Range(0, 20)
            .Select(_ => new ImputationStudy().Generate(random).Data)
            .Average(data => (double)data.GetCovariate("x").MissingCount / data.RowCount)
            .Should()
            .BeApproximately(0.3, 0.02);
        ImputationStudy.Study(600).Run().Methods[0].Coverage.Value.Should().BeInRange(0.93, 0.97);
    }

    [Fact]
    public void PoolingIsRubinsRulesOnTheLogScale()
    {
        // log f₀ is 4, 5 and 6, each with variance 0.25: the between variance is 1, and the total 0.25 + 4/3.
        (PopulationEstimate pooled, double information) = Rubin.Pool([
            .. Enumerable
                .Range(4, 3)
                .Select(q => new PopulationEstimate(
                    100,
                    100 + Math.Exp(q),
                    Math.Exp(q) * Math.Sqrt(Math.Exp(0.25) - 1)
                )),
        ]);
        double ratio = 4.0 / 3 / 0.25;
        double freedom = 2 * Math.Pow(1 + (1 / ratio), 2);

        pooled.Total.Should().BeCloseTo(100 + Math.Exp(5));
        pooled
            .Interval()
            .Upper.Should()
            .BeCloseTo(
                100
                    + Math.Exp(
                        5
                            + (
                                MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, freedom, 0.975)
                                * Math.Sqrt(0.25 + (4.0 / 3))
                            )
                    ),
                1e-6
            );
        information.Should().BeCloseTo((ratio + (2 / (freedom + 3))) / (ratio + 1));
    }

    [Fact]
    public void NumbersAndFactorsAreImputedTogetherAndReproducibly()
    {
        CaptureData data = Hide(Hide(Hide(Whole, "x", 4), "g", 5), "h", 7);
        var model = new HugginsModel("list + x + g");
        PooledFit fit = new MultipleImputation(model) { Imputations = 8, Auxiliary = ["h"] }.Fit(data);

        fit.Estimate.Total.Should().BeApproximately(model.Fit(Whole).Estimate.Total, 0.5 * fit.Estimate.StandardError);
        fit.FractionOfMissingInformation.Should().BeInRange(0.005, 0.5);
        fit.Fits[0]
            .Data.Numbers("x")
            .Should()
            .BeSubsetOf(data.Numbers("x"))
            .And.NotEqual(fit.Fits[1].Data.Numbers("x"));
        fit.TotalsBy("h")["h3"]
            .StandardError.Should()
            .BeGreaterThan(model.Fit(Whole).TotalsBy("h")["h3"].StandardError);
        fit.TotalsBy("h").Values.Sum(group => group.Observed).Should().BeCloseTo(1500);
        new MultipleImputation(model)
        {
            Imputations = 8,
            Auxiliary = ["h"],
            Threads = 1,
        }
            .Fit(data)
            .Estimate.Total.Should()
            .Be(fit.Estimate.Total);
        FluentActions
            .Invoking(() =>
                new MultipleImputation(model) { Imputations = 2 }
                    .Fit(data)
                    .TotalsBy("h")
            )
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*Auxiliary*");
    }

    [Fact]
    public void ARowOfCountsIsImputedIndividualByIndividualFromItsHistory()
    {
        PooledFit fit = new MultipleImputation(new LogLinearModel("(A + B) * g")).Fit(
            Examples.Counts("11/x:300 11/y:100 10/x:50 10/y:450 01/x:200 01/y:200 10/:1000")
        );

        fit.Fits.Average(one => one.TotalsBy("g")["x"].Observed).Should().BeApproximately(550 + 100, 15);
        fit.Estimate.Total.Should().BeCloseTo(2300 + (150.0 * 200 / 300) + (1350.0 * 200 / 100), 0.02);
    }

    [Fact]
    public void NothingMissingChangesNothingAndNoEstimateIsNotHidden()
    {
        new MultipleImputation(new HugginsModel("x"))
            .Fit(Whole)
            .Interval()
            .Should()
            .Be(new HugginsModel("x").Fit(Whole).Interval());
        new MultipleImputation(HugginsModel.PerList("g"))
            .Fit(Examples.Counts("11/x:20 10/x:20 01/x:20 10/y:20 01/y:20 11/:1"))
            .Reason.Should()
            .MatchRegex("^[0-9]+ of the 20 imputations have no estimate");
    }

    [Fact]
    public void CrossValidationTellsAGoodPredictorFromAUselessOne()
    {
        CaptureData data = Hide(
            Hide(Whole.With("twin", row => Whole.Numbers("x")[row] + (0.2 * Math.Sin(row))), "x", 4),
            "z",
            5
        );
        IReadOnlyList<ImputationCheck> checks = new MultipleImputation(new HugginsModel("x + z"))
        {
            Auxiliary = ["twin"],
            Iterations = 2,
        }.CrossValidate(data);

        (checks[0].Error / checks[0].BaselineError).Should().BeLessThan(0.2);
        (checks[1].Error / checks[1].BaselineError).Should().BeInRange(0.98, 1.1);
        checks.Should().OnlyContain(check => check.Coverage > 0.82 && check.Coverage < 0.95);
    }

    [Fact]
    public void TheCommandLineImputesAroundASearchAndBootstrapsIt()
    {
        using var scratch = new Scratch();
        ResultFile.WriteData(scratch["d.csv"], Hide(Whole, "g", 5));
        string[] args =
        [
            "loglinear",
            scratch["d.csv"],
            "--lists",
            "L0,L1,L2",
            "--select",
            "forward-bic",
            "--covariates",
            "g",
            "--by",
            "g",
            "--json",
        ];

        Caprec.Run(args).ShouldRefuse("'g' is missing*300 rows*--impute");
        Caprec run = Caprec.Run([.. args, "--impute", "3", "--replicates", "40", "--check-imputation"]);
        (run.Number("imputation.imputations"), run.Number("bootstrap.failed")).Should().Be((3, 0));
        run.Number("groups.g0.interval.upper").Should().BeGreaterThan(run.Number("groups.g0.total"));
        Caprec.Run([.. args, "--impute", "3", "--bootstrap", "parametric"]).ShouldRefuse("no parametric bootstrap");
    }

    private static CaptureData Hide(CaptureData data, string name, int every) =>
        data.WithColumns([
            .. data.Covariates.Select(column =>
                column.Name == name
                    ? column.Pick([.. Enumerable.Range(0, data.RowCount).Select(row => row % every == 0 ? -1 : row)])
                    : column
            ),
        ]);
}
