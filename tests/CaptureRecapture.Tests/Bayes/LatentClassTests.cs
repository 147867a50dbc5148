using System.Text.Json;
using CaptureRecapture.Samples;
using MathNet.Numerics;

namespace CaptureRecapture.Tests;

public class LatentClassTests
{
    private static readonly CaptureData NewOrleans = Examples.Table("new-orleans.csv", "A,B,C,D,E,F,G,H");
    private static readonly CaptureData Small = Examples.Counts("100:30 010:25 001:20 110:3 101:2 011:2");

    [SkippableTheory]
    [InlineData("mixed")]
    [InlineData("one_chain_apart_odd_length")]
    [InlineData("unequal_spread")]
    public void TheDiagnosticsAreThoseOfThePosteriorPackage(string name)
    {
        using var file = JsonDocument.Parse(File.ReadAllText(Paths.Shared("data/own/chains.json")));
        JsonElement vector = file.RootElement.GetProperty("vectors").GetProperty(name);
        var diagnostics = ChainDiagnostics.Of(vector.GetProperty("chains").Deserialize<double[][]>());

        diagnostics.RHat.Should().BeCloseTo(vector.GetProperty("rhat").GetDouble());
        diagnostics.BulkSize.Should().BeCloseTo(vector.GetProperty("ess_bulk").GetDouble());
        diagnostics.TailSize.Should().BeCloseTo(vector.GetProperty("ess_tail").GetDouble());
    }

    [Theory]
    [InlineData(20)]
    [InlineData(3)]
    [InlineData(1)]
    public void OneClassHasTheClosedFormPosteriorEvenWhereTheLimitCutsIt(double ratio)
    {
        // With uniform priors, each list's chance integrates to a beta function.
        double seen = Small.Observed;
        double LogPosterior(double size) =>
            SpecialFunctions.GammaLn(size)
            - SpecialFunctions.GammaLn(size - seen + 1)
            + Enumerable
                .Range(0, 3)
                .Sum(k => SpecialFunctions.BetaLn(Small.ListSize(k) + 1, size - Small.ListSize(k) + 1));
        double[] weights = Vectors.Generate((int)(ratio * seen) + 1, missed =>
            Math.Exp(LogPosterior(seen + missed) - LogPosterior(2 * seen))
        );
        var exact = new ExactPosterior([(seen, weights)]);

        LatentClassFit fit = new LatentClassModel
        {
            Classes = 1,
            MaxUnobservedRatio = ratio,
            EffectiveDraws = 20_000,
        }.Fit(Small);

        fit.Estimate.Total.Should().BeCloseTo(exact.Quantile(0.5), 0.01);
        fit.Interval().Lower.Should().BeCloseTo(exact.Quantile(0.025), 0.015);
        fit.Interval().Upper.Should().BeCloseTo(exact.Quantile(0.975), 0.025);
        fit.Chains.SelectMany(chain => chain).Max().Should().BeLessThanOrEqualTo((1 + ratio) * seen);
        fit.Warnings.Codes().Contains("limit-decides").Should().Be(ratio < 20);
    }

    [Fact]
    public void ANumberMissedThatIsFarInTheTailIsDrawnExactly()
    {
        // With n = 200 and p = 1/3 the mean is 400, and the limit of 200 is six standard deviations below it.
        double[] weights = Vectors.Generate(201, missed =>
            MathNet.Numerics.Distributions.NegativeBinomial.PMF(200, 1.0 / 3, missed)
        );
        double mean = weights.Select((weight, missed) => weight * missed).Sum() / weights.Sum();
        var random = new RandomStream(1, 0);

        Vectors
            .Generate(4000, _ => MissedDraws.Next(200, 1.0 / 3, 200, random))
            .Average()
            .Should()
            .BeApproximately(mean, 0.2);
    }

    [Fact]
    public void TheTruthsRankAmongTheDrawsIsUniformOnDataFromThePrior()
    {
        double[] ranks = BayesStudy.Ranks(
            new LatentClassModel { Classes = 5, EffectiveDraws = 400 },
            lists: 3,
            runs: 300
        );

        ranks.Should().NotContain(double.NaN);
        BayesStudy.PValue(BayesStudy.Tenths(ranks)).Should().BeGreaterThan(0.01);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void TheSameSeedGivesTheSameBitsOnAnyNumberOfThreads(int threads)
    {
        // More threads also make the vectors narrower.
        IEnumerable<double> Tempered(int count)
        {
            ChainSet chains = Chains(Small, levels: 3, count);
            chains.Advance(300);
            return chains.Result(0).Totals.SelectMany(chain => chain);
        }

        IEnumerable<double> Draws(int count, int seed) =>
            new LatentClassModel { Threads = count, Seed = seed }
                .Fit(NewOrleans)
                .Chains.SelectMany(chain => chain);

        Draws(threads, 1).Should().Equal(Draws(1, 1)).And.NotEqual(Draws(threads, 2));
        Tempered(threads).Should().Equal(Tempered(1));
    }

    [Fact]
    public void TemperedChainsHaveThePosteriorOfPlainOnes()
    {
        ChainSet chains = Chains(Small, levels: 4, threads: null);
        chains.Advance(8000);
        var tempered = PosteriorDraws.OfChains(chains.Result(0).Totals);
        PosteriorDraws plain = new LatentClassModel { EffectiveDraws = 10_000 }
            .Fit(Small)
            .Estimate.Posterior;

        foreach (double share in (double[])[0.025, 0.5, 0.975])
        {
            double error = double.Hypot(plain.ErrorOf(share), tempered.ErrorOf(share));
            tempered.Quantile(share).Should().BeApproximately(plain.Quantile(share), 4 * error);
            error.Should().BeLessThan(0.03 * plain.Quantile(share));
        }
    }

    [Fact]
    public void ALadderIsRespacedToCrowdWhereSwapsAreRefused()
    {
        // With 63 seen, the even levels are at 63·power = 63, 15, 3 and 0.
        Ladder even = Ladder.Even(4, 63);

        even.Powers.Should().Equal([1, 15.0 / 63, 3.0 / 63, 0], (a, b) => Math.Abs(a - b) < 1e-12);
        even.Respaced([399, 99, 99])
            .Powers.Should()
            .Equal([1, 31.0 / 63, 15.0 / 63, 0], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void TheMonteCarloErrorIsHowFarTheTotalMovesWithTheSeed()
    {
        PopulationEstimate[] runs = Vectors.Generate(30, seed => new LatentClassModel { Seed = seed }
                .Fit(NewOrleans)
                .Estimate);
        double spread = MathNet.Numerics.Statistics.Statistics.StandardDeviation(runs.Select(run => run.Total));

        (runs.Average(run => run.MonteCarloError.Value) / spread).Should().BeInRange(0.7, 1.4);
    }

    [Fact]
    public void ChainsThatDoNotConvergeWithinTheBudgetGiveNoEstimateButCanBeSeen()
    {
        CaptureData belgium = Examples.Table("belgium-ipd.csv", "N,S,H");
        LatentClassFit fit = new LatentClassModel { MaxSweeps = 2000 }.Fit(belgium);

        fit.Status.Should().Be(FitStatus.NotConverged);
        fit.Reason.Should().Contain("budget of 2,000 sweeps").And.Contain("LatentClassModel.MaxSweeps = 100000");
        fit.RHat.Should().BeGreaterThan(1.01);
        fit.Chains.Should().HaveCount(16);
        fit.Describe().Chains.Sweeps.Should().BeInRange(1900, 2000);
    }

    [Fact]
    public void PlainChainsThatWouldOverrunTheBudgetAreTemperedWithinIt()
    {
        ChainRun run = new LatentClassModel { MaxSweeps = 22_000 }
            .Fit(Examples.Table("belgium-ipd.csv", "N,S,H"))
            .Describe()
            .Chains;

        run.Temperatures.Should().Be(6);
        run.Sweeps.Should().BeInRange(21_000, 22_000);
    }

    [Fact]
    public void ABudgetThatEndsAfterConvergenceGivesAnEstimateAndSaysSo() =>
        new LatentClassModel { MaxSweeps = 1000, EffectiveDraws = 50_000 }
            .Fit(NewOrleans)
            .Warnings.Codes()
            .Should()
            .Contain("budget-spent");

    [SkippableFact]
    public void TheNetherlandsChainsFindTheMajorModeAndWarnOfTheLimit()
    {
        LatentClassFit fit = new LatentClassModel().Fit(KnownTotals.Read(Paths.Shared("data/public/netherlands.csv")));

        fit.Estimate.Total.Should().BeCloseTo(142_000, 0.02);
        fit.Warnings.Codes().Should().Equal("limit-decides");
    }

    [Fact]
    public void WhatTheDataCannotTellIsSaid()
    {
        var model = new LatentClassModel { EffectiveDraws = 400 };

        model.Fit(Examples.Counts("100:5 010:5 001:5")).IsUnbounded.Should().BeTrue();
        model.Fit(Examples.TwoLists(10, 20, 20)).Warnings.Codes().Should().Contain("prior-decides");
    }

    private static ChainSet Chains(CaptureData data, int levels, int? threads)
    {
        var problem = new MixtureProblem(HistoryCounts.Of(data), 10, 20 * data.Observed);
        var chains = new ChainSet(problem, levels, 2048, seed: 1, threads, CancellationToken.None);
        chains.WarmUp();
        return chains;
    }
}
