using static CaptureRecapture.Tests.Files;

namespace CaptureRecapture.Tests;

public class UsingAFitTests
{
    private static readonly CaptureData Data = Examples.Simulated(9, 400, 4);

    [Fact]
    public void PredictionsForFittedRowsAreTheFittedChances()
    {
        CaptureData data = Data.Define("band", "cut(z, 3)")
            .WithListCovariate(Covariate.FromNumbers("effort", [1, 3, 2, 5]));
        HugginsFit fit = new HugginsModel(
            "ns(x, 3) + poly(z, 2) + band + relevel(h, ref = 'h5') + I(x > 1) + effort + previous + offset(x / 10)"
        ).Fit(data);

        // Two rows have few of the levels, and would give quite another basis.
        int[] rows = [7, 300];
        var predictions = fit.Predict(new RecordTable("new", Data.Pick(rows).Covariates));
        foreach ((int row, CapturePrediction prediction) in rows.Zip(predictions))
        {
            prediction.Lists["L2"].Value.Should().BeCloseTo(fit.CaptureProbabilityAt(row, 2));
            prediction.Seen.Value.Should().BeCloseTo(fit.InclusionProbabilityAt(row));
            prediction.Recaptures.Keys.Should().Equal("L1", "L2", "L3");
        }
    }

    [Fact]
    public void APredictionsIntervalComesFromTheCovariance()
    {
        HugginsFit fit = new HugginsModel("x + z").Fit(Data);
        double[] at = [1, 0.5, 58];
        double[,] covariance = fit.Covariance();
        double logit = at.Select((value, j) => value * fit.Coefficients[j].Estimate).Sum();
        double error = Math.Sqrt(at.SelectMany((a, i) => at.Select((b, j) => a * b * covariance[i, j])).Sum());
        CapturePrediction prediction = fit.Predict(
            new RecordTable("new", [Covariate.FromNumbers("x", [0.5]), Covariate.FromText("z", ["058"])])
        )[0];

        prediction.Lists["L0"].Interval.Upper.Should().BeCloseTo(LaneMath.Logistic(logit + (1.959963985 * error)));

        // The logit of being seen, and its slope by finite differences.
        static double Seen(double value) => Math.Log(Math.Pow(1 + Math.Exp(value), 4) - 1);
        double slope = (Seen(logit + 1e-6) - Seen(logit - 1e-6)) / 2e-6;
        prediction
            .Seen.Interval.Lower.Should()
            .BeCloseTo(LaneMath.Logistic(Seen(logit) - (1.959963985 * slope * error)), 1e-7);
    }

    [Fact]
    public void TheCovarianceOfATwoByTwoTableIsItsClosedForm()
    {
        // The logits are log(m / n₀₁) and log(m / n₁₀), which share the count m.
        CaptureData data = Examples.TwoLists(20, 50, 40);
        double[,] logits = HugginsModel.PerList("1").Fit(data).Covariance();
        logits[0, 0].Should().BeCloseTo((1.0 / 20) + (1.0 / 40));
        logits[0, 1].Should().BeCloseTo(1.0 / 20);
        LogLinearModel.Independence().Fit(data).Covariance()[1, 2].Should().BeCloseTo(1.0 / 20);
    }

    [Fact]
    public void EveryCovarianceHasTheStandardErrorsOnItsDiagonal()
    {
        LikelihoodFit[] fits =
        [
            new HugginsModel("previous * z").WithPriorSd(1).Fit(Data),
            LogLinearModel.Mb().Fit(Data),
            LogLinearModel.Mth(Heterogeneity.Chao).Fit(Data),
            new AreaFrameModel(AreaFrameMethod.Conditional, "x2 + x3")
            {
                Survey = "jas",
                Census = "census",
                SurveyWeight = "jas_weight",
            }.Fit(Examples.Farms),
        ];
        foreach (LikelihoodFit fit in fits)
        {
            double[,] covariance = fit.Covariance();
            foreach ((int j, Coefficient coefficient) in fit.Coefficients.Index())
                Math.Sqrt(covariance[j, j]).Should().BeCloseTo(coefficient.StandardError, 1e-6, $"{fit.Model}");
        }
    }

    [Theory]
    [InlineData("x,h|1,h9", "nobody in the data has the value 'h9'")]
    [InlineData("x,g|1,g0", "no column 'h'")]
    [InlineData("x,h|,h1", "'x' has no value in line 2")]
    [InlineData("x,h|big,h1", "must hold numbers")]
    public void APredictionThatCannotBeMadeSaysWhy(string lines, string message)
    {
        RecordTable rows = CaptureFile.ReadRecords(
            new MemoryStream(System.Text.Encoding.UTF8.GetBytes(lines.Replace('|', '\n'))),
            "new"
        );
        FluentActions
            .Invoking(() => new HugginsModel("x + h").Fit(Data).Predict(rows))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage($"*{message}*");
    }

    [Fact]
    public void ImputedCoefficientsArePooledByRubinsRules()
    {
        CaptureData gaps = Data.With("x", row => row % 4 == 0 ? double.NaN : Data.Numbers("x")[row]);
        PooledFit pooled = new MultipleImputation(new HugginsModel("scale(x)")) { Imputations = 5 }.Fit(gaps);
        Coefficient[] slopes = [.. pooled.Fits.Select(fit => ((HugginsFit)fit).Coefficients[1])];
        double mean = slopes.Average(slope => slope.Estimate);
        double variance =
            slopes.Average(slope => Math.Pow(slope.StandardError, 2))
            + (1.2 * slopes.Sum(slope => Math.Pow(slope.Estimate - mean, 2)) / 4);

        pooled.Coefficients[1].Estimate.Should().BeCloseTo(mean);
        pooled.Covariance()[1, 1].Should().BeCloseTo(variance);
        pooled.Coefficients[1].Interval().Upper.Should().BeGreaterThan(mean + (1.96 * Math.Sqrt(variance)));

        // Every imputation scales by the known values, so at their mean the logit is the intercept.
        var atMean = new RecordTable(
            "new",
            [Covariate.FromNumbers("x", [gaps.Numbers("x").Where(double.IsFinite).Average()])]
        );
        pooled
            .Predict(atMean)[0]
            .Lists["L0"]
            .Interval.Lower.Should()
            .BeCloseTo(LaneMath.Logistic(pooled.Coefficients[0].Interval().Lower));
    }

    [Fact]
    public void CompletenessIsAListsSizeOverTheTotalAndItsLimits()
    {
        AnalysisResult result = new Analysis(new ClassicModel(ClassicEstimator.Petersen)).Run(
            Examples.TwoLists(30, 70, 60)
        );
        result.Completeness["a"].Value.Should().BeCloseTo(30.0 / 90);
        result.Completeness["a"].Interval.Lower.Should().BeCloseTo(100 / result.Interval.Upper);
        result.OverallCompleteness.Value.Should().BeCloseTo(160.0 / 300);
    }

    [Fact]
    public void UnderM0TheExpectedFrequenciesAreBinomial()
    {
        HugginsFit fit = new HugginsModel("1").Fit(Data);
        GoodnessOfFit check = fit.CheckFit();
        double p = fit.CaptureProbabilityAt(0, 0);

        foreach ((int k, ExpectedCount count) in check.Frequencies.Index())
        {
            count
                .Expected.Should()
                .BeCloseTo(fit.Estimate.Total * MathNet.Numerics.Distributions.Binomial.PMF(p, 4, k + 1));
        }
        check.FirstCaptures[2].Expected.Should().BeCloseTo(fit.Estimate.Total * p * (1 - p) * (1 - p));
        check.Frequencies.Sum(count => count.Observed).Should().Be(400);
        ((HugginsFit)fit.Model.Fit(Data)).CheckFit().FrequencyPValue.Should().Be(check.FrequencyPValue);
    }

    [Fact]
    public void TheCheckHoldsItsSizeAndFindsHiddenDifferences()
    {
        static double Rejected(double hidden) =>
            Enumerable
                .Range(0, 100)
                .Average(run =>
                {
                    var population = new Samples.Population(150, 5, (one, _, before) =>
                        -1 + (0.5 * one.X) + (0.5 * Math.Min(1, before)) + (hidden * one.Hidden)
                    );
                    HugginsFit fit = new HugginsModel("previous + x").Fit(population.Generate(new Random(run)).Data);
                    return fit.Status == FitStatus.Estimated && fit.CheckFit(39, run).FrequencyPValue <= 0.2 ? 1 : 0;
                });

        Rejected(0).Should().BeInRange(0.1, 0.3);
        Rejected(1.5).Should().BeGreaterThan(0.8);
    }

    [Theory]
    [InlineData("huggins @farms.csv --lists jas,census --fit-replicates 9", "three lists")]
    [InlineData(
        "huggins @farms.csv --lists jas,census --stratify must --where !must --odds-ratios",
        "one set of coefficients"
    )]
    public void ARequestThatDoesNotApplyIsRefused(string line, string message) =>
        Caprec.Run(line).ShouldRefuse(message);

    [Fact]
    public void OnABoundaryAPredictionIsItsLimitWithNoInterval()
    {
        HugginsFit fit = HugginsModel
            .PerList(new Dictionary<string, string> { ["a"] = "g", ["b"] = "1" })
            .Fit(Read("a,b,g|1,1,p|1,0,p|0,1,p|1,1,p|0,1,q|0,1,q"));
        Proportion chance = fit.Predict(new RecordTable("new", [Covariate.FromText("g", ["q"])]))[0].Lists["a"];
        (chance.Value, chance.Interval).Should().Be((0, null));
    }
}
