using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CaptureRecapture.Tests;

/// <summary>Whether the draws give the posterior that the manual defines.</summary>
public class PosteriorTests
{
    private const string Dense = "100:140 010:120 001:160 110:70 101:55 011:40 111:35";
    private const string Sparse = "1000:25 0100:9 0010:40 0001:14 1010:3 0011:1";

    [Theory]
    [InlineData(Dense, 400_000)]
    [InlineData(Sparse, 150_000)]
    [InlineData("10:30 01:20 11:4", 400_000)]
    public void ATablesQuantilesAgreeWithAPlainChain(string cells, int sweeps)
    {
        CaptureData data = Examples.Counts(cells);

        ShouldFollow(new RecommendedModel().Fit(data).Estimate, new PlainChain(data).Run(sweeps).Total);
    }

    [Fact]
    public void WithACovariateTheTotalAndASubgroupAgreeWithAPlainChain()
    {
        CaptureData data = Examples
            .Counts(
                "100/0:30 010/0:22 001/0:25 110/0:6 101/0:4 011/0:5 111/0:1 100/1:12 010/1:20 001/1:9 110/1:14 "
                    + "101/1:6 011/1:11 111/1:9"
            )
            .With("x", row => row < 7 ? 0 : 1);

        PopulationFit fit = new RecommendedModel("x").Fit(data);
        (double[] total, double[] above) = new PlainChain(data, "x").Run(120_000);

        ShouldFollow(fit.Estimate, total);
        ShouldFollow(fit.TotalsBy("x")["1"], above);
        ShouldFollow(fit.TotalOf("x"), above);
    }

    // With the coefficients fixed at zero, each list catches half, and the number missed is negative binomial.
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void WithEveryTermLeftOutItIsANegativeBinomial(int lists)
    {
        CaptureData data = Examples.Simulated(1, 600, lists);
        var none = new RecommendedPriors
        {
            SharedInterceptSd = [0],
            OwnInterceptSd = [0],
            SharedPairSd = [0],
            OwnPairSd = [0],
            SharedTripleSd = [0],
            SharedQuadrupleSd = [0],
        };
        var missed = new NegativeBinomial(600, 1 - Math.Pow(0.5, lists));
        double Quantile(double share) =>
            600 + Enumerable.Range(0, 600).First(k => missed.CumulativeDistribution(k) >= share);

        PopulationFit fit = new RecommendedModel { Priors = none }.Fit(data);

        fit.Estimate.Total.Should().BeApproximately(Quantile(0.5), 1.5);
        fit.Interval().Lower.Should().BeApproximately(Quantile(0.025), 2);
        fit.Interval(0.8).Upper.Should().BeApproximately(Quantile(0.9), 2);
        fit.Estimate.StandardError.Should().BeCloseTo(missed.StdDev, 0.04);
    }

    [Theory]
    [InlineData(Dense)]
    [InlineData(Sparse)]
    public void TheMonteCarloErrorIsHowFarALimitMovesWithTheSeed(string cells)
    {
        CaptureData data = Examples.Counts(cells);
        PopulationFit[] fits = Vectors.Generate(60, seed => new RecommendedModel { Seed = seed }.Fit(data));
        ConfidenceInterval[] intervals = Array.ConvertAll(fits, fit => fit.Interval());
        double ofUpper = intervals.Select(interval => interval.Upper).StandardDeviation();
        double ofTotal = fits.Select(fit => fit.Estimate.Total).StandardDeviation();

        (ofUpper / intervals.Average(interval => interval.MonteCarloError.Value)).Should().BeInRange(0.7, 1.4);
        (ofTotal / fits.Average(fit => fit.Estimate.MonteCarloError.Value)).Should().BeInRange(0.7, 1.4);
        ofUpper.Should().BeLessThan(0.02 * (intervals[0].Upper - intervals[0].Lower));
    }

    [Fact]
    public void TheScoreAndInformationAgreeWithFiniteDifferences() =>
        Gen.Select(Gen.Int, Examples.AnyOf(2, 3, 5, 11, 14), Examples.AnyOf(128, 256, 512))
            .Holds(20, c =>
            {
                (ModelTerms terms, CovariateRows rows) = Terms(c.Item1, c.Item2);
                RowObjective objective = Objective(terms, rows);
                objective.Pass.Width = c.Item3;

                KernelTests.ShouldMatchDifferences(
                    theta => KernelTests.Evaluate(objective, theta),
                    KernelTests.Point(c.Item1, terms.Size)
                );
            });

    [Fact]
    public void BothKernelsAgreeWithASumOverEveryHistory() =>
        Gen.Select(Gen.Int, Examples.AnyOf(2, 3, 6, 11))
            .Holds(16, c =>
            {
                (ModelTerms terms, CovariateRows rows) = Terms(c.Item1, c.Item2);
                double[] theta = KernelTests.Point(c.Item1, terms.Size);
                double[][] predictors = terms.Design(rows).Predict(theta);
                double Odds(int row) =>
                    Enumerable
                        .Range(1, (1 << terms.Lists) - 1)
                        .Sum(h =>
                            Math.Exp(terms.All.Select((term, a) => term.Of((ulong)h) * predictors[a][row]).Sum())
                        );

                double[] odds = Vectors.Generate(rows.Length, Odds);
                double[] logOdds = new double[DrawKernel.Draws];
                double[] missed = new double[rows.Length * DrawKernel.Draws];
                double[] block = [.. theta.SelectMany(value => Enumerable.Repeat(value, DrawKernel.Draws))];
                DrawKernel.For(terms).Evaluate(block, rows, .., logOdds, missed);

                logOdds[^1].Should().BeCloseTo(odds.Sum(Math.Log), 1e-11);
                missed[^1].Should().BeCloseTo(1 / odds[^1], 1e-11);
                KernelTests.Evaluate(Objective(terms, rows), theta).Value.Should().BeCloseTo(-logOdds[0], 1e-11);
            });

    // The same individuals, as 40 classes that are all used, and as rows that differ by a trifle and are sampled.
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void ASampleOfTheRowsGivesWhatAllOfThemDo(int lists)
    {
        CaptureData drawn = Examples.Simulated(5, 30_000, lists, intercept: -1.5);
        CaptureData few = drawn.With("x", row => Math.Round(5 * Math.Clamp(drawn.Numbers("x")[row], -2, 2)));
        CaptureData many = few.With("x", row => few.Numbers("x")[row] + (1e-9 * row));
        var analysis = new Analysis(new RecommendedModel("x + g")) { By = "h", Sums = ["x", "z"] };
        static Subtotal[] Totals(AnalysisResult result) =>
            [new(result.Fit.Estimate, result.Interval), .. result.Groups.Values, .. result.Sums.Values];

        ((RecommendedModel)analysis.Model).Classes(many, default).ClassOfRow.Should().BeNull();
        foreach ((Subtotal sampled, Subtotal exact) in Totals(analysis.Run(many)).Zip(Totals(analysis.Run(few))))
        {
            double allowed = 0.05 * (exact.Interval.Upper - exact.Interval.Lower);
            sampled.Estimate.Total.Should().BeApproximately(exact.Estimate.Total, allowed);
            sampled.Interval.Lower.Should().BeApproximately(exact.Interval.Lower, allowed);
            sampled.Interval.Upper.Should().BeApproximately(exact.Interval.Upper, allowed);
        }
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(0.5, 3.1623)]
    [InlineData(1, 4)]
    public void FourPosteriorsAddUpWithTheirPriorsSharesInStep(double priorShare, double spread)
    {
        PosteriorDraws sum = PosteriorDraws.Sum(Vectors.Generate(4, mean => NormalDraws(mean, priorShare)));

        sum.Quantile(0.5).Should().BeApproximately(6, 0.02 * spread);
        sum.Quantile(0.975).Should().BeApproximately(6 + (1.96 * spread), 0.04 * spread);
    }

    [Fact]
    public void AMixtureHasEachPartsShareOfTheDraws()
    {
        PosteriorDraws mixture = PosteriorDraws.Mixture([NormalDraws(0, 0), NormalDraws(20, 0)]);

        mixture.Quantile(0.25).Should().BeApproximately(0, 0.01);
        mixture.Quantile(0.9875).Should().BeApproximately(21.96, 0.02);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(45)]
    [InlineData(3e12)]
    public void PoissonDrawsHaveTheirMeanAndVariance(double mean)
    {
        var random = new RandomStream(1, 1);
        double[] draws = Vectors.Generate(100_000, _ => random.Poisson(mean));

        draws.Mean().Should().BeApproximately(mean, 4 * Math.Sqrt(mean / draws.Length));
        (draws.Variance() / mean).Should().BeApproximately(1, 0.03);
    }

    // Each quantile has the right share of the chain below it, to within both sides' errors.
    private static void ShouldFollow(PopulationEstimate estimate, double[] chain)
    {
        double Below(double value) => chain.Average(draw => Math.Clamp(value - draw + 0.5, 0, 1));

        Below(estimate.Interval().Lower).Should().BeApproximately(0.025, 0.009);
        Below(estimate.Total).Should().BeApproximately(0.5, 0.03);
        Below(estimate.Interval().Upper).Should().BeApproximately(0.975, 0.009);
    }

    private static PosteriorDraws NormalDraws(double mean, double priorShare)
    {
        double[] Values() => Vectors.Generate(20_000, i => Normal.InvCDF(mean, 1, (i + 0.5) / 20_000));
        double[][] batches = Vectors.Generate(PosteriorDraws.Batches, batch =>
            PosteriorDraws.Summarise(Values(), null, batch, false)
        );
        return new PosteriorDraws(batches, isWhole: false, priorShare);
    }

    private static (ModelTerms, CovariateRows) Terms(int seed, int lists)
    {
        CovariateRows rows = new RecommendedModel("x + g").Classes(Examples.Simulated(seed, 9, lists), default).Rows;
        return (new ModelTerms(lists, rows), rows);
    }

    // −Σ log U.
    private static RowObjective Objective(ModelTerms terms, CovariateRows rows) =>
        new(
            terms.Design(rows),
            terms.Kernel,
            [new Response(rows.Counts), .. terms.All.Select(_ => new Response(new double[rows.Length]))]
        );
}
