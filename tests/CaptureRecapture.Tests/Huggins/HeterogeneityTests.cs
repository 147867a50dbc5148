using CsCheck;

namespace CaptureRecapture.Tests;

public class HeterogeneityTests
{
    private static readonly CaptureData Animals = CaptureFile.Read(
        Paths.Sample("mixture.csv"),
        new CaptureLayout { Lists = [.. Enumerable.Range(1, 8).Select(k => $"y{k}")] }
    );

    [Fact]
    public void TheKernelAgreesWithTheTextbookFormAndWithFiniteDifferences() =>
        Gen.Select(
                Gen.Int,
                Examples.AnyOf("1", "list + x", "previous + x + h", "list * g + previous + offset(x)"),
                Gen.Enum<RandomEffect>(),
                Examples.AnyOf(128, 256, 512),
                Gen.Bool
            )
            .Holds(30, c =>
            {
                CaptureData data = Examples.Simulated(c.Item1, 45, 4);
                data = data.WithCounts(Vectors.Generate(45, row => 1.0 + (row % 3)));
                data = c.Item5 ? GapTests.WithGapsAndLosses(data) : data;
                var formula = Formula.Parse(c.Item2);
                var builder = new HugginsBuilder(data, [formula], [], c.Item3);
                var likelihood = (MixedLikelihood)
                    builder.Likelihood(
                        [.. builder.Shared(formula), .. builder.ForHeterogeneity()],
                        HeterogeneityFit.MixingOf(c.Item3)
                    );
                double[] theta = KernelTests.Point(c.Item1, likelihood.Design.Size);
                theta[^1] *= 4;

                likelihood.At(theta, c.Item4).Value.Should().BeCloseTo(Textbook(likelihood, theta), 1e-11);
                likelihood.ShouldBeConsistent(theta, c.Item4);
            });

    [Theory]
    [InlineData(101)]
    [InlineData(2701)]
    public void TheQuadratureHasTheNormalsMoments(int order)
    {
        (double[] nodes, double[] weights) = GaussHermite.Rule(order);
        double Mean(Func<double, double> f) => nodes.Zip(weights, (x, w) => w * f(x)).Sum();

        Mean(_ => 1).Should().BeCloseTo(1, 1e-12);
        Mean(x => Math.Pow(x, 6)).Should().BeCloseTo(15, 1e-11);
        Mean(x => Math.Exp(2 * x)).Should().BeCloseTo(Math.Exp(2), 1e-11);
    }

    // Counts in exact proportion to the model's chances, whose maximum is therefore known.
    [Theory]
    [InlineData(0.1, 0.5, 0.3)]
    [InlineData(0.2, 0.9, 0.9)]
    public void AMixtureRecoversItsOwnExpectedCountsWithTheLessCatchableClassFirst(
        double low,
        double high,
        double share
    )
    {
        HugginsFit fit = Model("1", RandomEffect.Mixture).Fit(Expected(5, (1 - share, low), (share, high)));

        fit.Estimate.Total.Should().BeCloseTo(1e8, 1e-5);
        LaneMath.Logistic(fit.Coefficients[0].Estimate).Should().BeCloseTo(low, 1e-5);
        LaneMath.Logistic(fit.Coefficients[0].Estimate + fit.Coefficients[1].Estimate).Should().BeCloseTo(high, 1e-5);
        LaneMath.Logistic(fit.Coefficients[2].Estimate).Should().BeCloseTo(share, 1e-5);
        fit.CaptureProbabilityAt(0, 0).Should().BeCloseTo(((1 - share) * low) + (share * high), 1e-5);
        fit.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void SwappingTheClassesKeepsTheLikelihood()
    {
        var formula = Formula.Parse("0 + g + x");
        var builder = new HugginsBuilder(Examples.Simulated(1, 80, 5), [formula], [], RandomEffect.Mixture);
        LogitLikelihood likelihood = builder.Likelihood(
            [.. builder.Shared(formula), .. builder.ForHeterogeneity()],
            Mixing.TwoClasses
        );
        double[] backwards = [0.3, -0.2, 0.5, -1.5, 0.7];

        double[] swapped = likelihood.OptionalTerms([0, 1, 2, 3, 4])[0].Relabel(backwards);

        swapped[3].Should().Be(1.5);
        likelihood.At(swapped, 128).Value.Should().BeCloseTo(likelihood.At(backwards, 128).Value, 1e-10);
    }

    [Fact]
    public void AClassThatIsAlwaysCaughtLeavesAFiniteTotal()
    {
        HugginsFit fit = Model("1", RandomEffect.Mixture).Fit(Frequencies(300, 200, 60, 4, 0, 40));

        fit.Status.Should().Be(FitStatus.Estimated);
        fit.Coefficients[1].Estimate.Should().Be(double.PositiveInfinity);
        fit.Warnings.Codes().Should().Contain("boundary");
        fit.ToString().Should().Contain("are always caught");
    }

    [Fact]
    public void AClassThatRunsToZeroGivesNoNumber()
    {
        // Binomial counts, but for many more caught once.
        HugginsFit fit = Model("1", RandomEffect.Mixture).Fit(Frequencies(300, 100, 110, 50, 8));

        fit.IsUnbounded.Should().BeTrue();
        fit.Reason.Should().Contain("runs to zero");
    }

    [Theory]
    [InlineData(RandomEffect.Mixture, 3)]
    [InlineData(RandomEffect.LogitNormal, 2)]
    public void LessSpreadThanTheBinomialGivesThePlainFit(RandomEffect effect, int parameters)
    {
        CaptureData data = Frequencies(30, 120, 120, 30, 1);
        HugginsFit plain = new HugginsModel("1").Fit(data);

        HugginsFit fit = Model("1", effect).Fit(data);

        fit.Estimate.Total.Should().BeCloseTo(plain.Estimate.Total);
        fit.Estimate.StandardError.Should().BeCloseTo(plain.Estimate.StandardError, 1e-6);
        fit.TotalsBy("g").Values.Sum(group => group.Total).Should().BeCloseTo(plain.Estimate.Total);
        (fit.Coefficients.Count, fit.ParameterCount).Should().Be((1, parameters));
        fit.Warnings.Codes().Should().Contain("no-heterogeneity");
    }

    [Fact]
    public void ALogitNormalOfUnlimitedSpreadGivesNoNumber() =>
        Model("1", RandomEffect.LogitNormal)
            .Fit(Frequencies(200, 20, 10, 10, 20, 200))
            .Status.Should()
            .Be(FitStatus.NotEstimable);

    [Theory]
    [InlineData(RandomEffect.Mixture, 3)]
    [InlineData(RandomEffect.LogitNormal, 2)]
    public void TooFewListsGiveNoNumber(RandomEffect effect, int lists) =>
        Model("list + x", effect)
            .Fit(Examples.Simulated(1, 300, lists))
            .Reason.Should()
            .Contain($"takes {lists + 1} lists");

    [Fact]
    public void AnUncertainMixtureSaysThatItsUpperLimitIsDoubtful()
    {
        CaptureData rabbits = Frequencies([43, 16, 8, 6, 0, 2, 1, .. new int[11]]);

        HugginsFit fit = Model("1", RandomEffect.Mixture).Fit(rabbits);

        fit.Estimate.Total.Should().BeCloseTo(142.3325, 1e-5);
        fit.Warnings.Codes().Should().Contain("weak-mixture");
        new ParametricBootstrap { Replicates = 199 }
            .Run(fit)
            .Interval()
            .Upper.Should()
            .Be(double.PositiveInfinity);
    }

    [Theory]
    [InlineData(RandomEffect.Mixture)]
    [InlineData(RandomEffect.LogitNormal)]
    public void EachBootstrapOfALargeTableAgreesWithTheStandardErrorOnAnyThreads(RandomEffect effect)
    {
        CaptureData data =
            effect == RandomEffect.Mixture
                ? Expected(5, (0.007, 0.2), (0.003, 0.6))
                : Frequencies(29_000, 21_000, 14_000, 8400, 3600);
        HugginsFit fit = Model("1", effect).Fit(data);

        BootstrapResult parametric = new ParametricBootstrap { Replicates = 150, Threads = 1 }.Run(fit);

        (parametric.StandardError / fit.Estimate.StandardError).Should().BeApproximately(1, 0.15);
        (
            new SemiparametricBootstrap { Replicates = 150 }
                .Run(fit)
                .StandardError / fit.Estimate.StandardError
        ).Should().BeApproximately(1, 0.15);
        new ParametricBootstrap { Replicates = 150, Threads = 3 }
            .Run(fit)
            .Interval()
            .Should()
            .Be(parametric.Interval());
    }

    [Fact]
    public void TheTestOfFitExpectsTheMixturesCounts()
    {
        GoodnessOfFit check = Model("list + x", RandomEffect.Mixture).Fit(Animals).CheckFit();

        check.Frequencies.Sum(cell => cell.Expected).Should().BeCloseTo(Animals.Observed);
        check.FrequencyPValue.Should().BeGreaterThan(0.05);
        new HugginsModel("list + x").Fit(Animals).Warnings.Single().Advice.Should().Contain("WithHeterogeneity");
    }

    [Fact]
    public void APredictionForARecordsCovariatesIsThatRecordsChance()
    {
        HugginsFit fit = Model("previous + x", RandomEffect.LogitNormal).Fit(Animals);

        CapturePrediction prediction = fit.Predict(
            new RecordTable("new", [Covariate.FromNumbers("x", [Animals.Numbers("x")[0]])])
        )[0];

        prediction.Seen.Value.Should().BeCloseTo(fit.InclusionProbabilityAt(0));
        prediction.Lists["y3"].Value.Should().BeCloseTo(fit.CaptureProbabilityAt(0, 2));
        prediction.Recaptures.Should().HaveCount(7);
        (prediction.Seen.Interval.Upper - prediction.Seen.Interval.Lower).Should().BeInRange(0.05, 0.5);
    }

    [Fact]
    public void ItIsComparedWithThePlainModelOnOneLikelihood()
    {
        Caprec run = Caprec.Run(
            "compare @mixture.csv --lists y1,y2,y3,y4,y5,y6,y7,y8 --huggins list+x --heterogeneity "
                + "mixture,logit-normal --json"
        );

        run.Json.GetProperty("models")
            .EnumerateArray()
            .Select(model => Math.Round(model.GetProperty("weight").GetDouble(), 2))
            .Should()
            .Equal(0, 1, 0);
        Caprec
            .Run("huggins @belgium-ipd.csv --lists N,H,S --count count --heterogeneity logit-normal --dependence N:H")
            .ShouldRefuse("--heterogeneity cannot go with --dependence");
    }

    private static HugginsModel Model(string formula, RandomEffect effect) =>
        new HugginsModel(formula).WithHeterogeneity(effect);

    // With no effect of the occasion, only the number of captures matters.
    private static CaptureData Frequencies(params int[] counts) =>
        CaptureData.FromHistories(
            counts.Select((_, k) => new string('1', k + 1).PadRight(counts.Length, '0')),
            counts,
            covariates: [Covariate.FromText("g", counts.Select((_, k) => $"g{k % 2}"))]
        );

    // Of 10⁸ times the shares.
    private static CaptureData Expected(int lists, params (double Share, double Chance)[] classes)
    {
        int Count(int history)
        {
            int captures = int.PopCount(history);
            return (int)
                Math.Round(
                    1e8
                        * classes.Sum(c =>
                            c.Share * Math.Pow(c.Chance, captures) * Math.Pow(1 - c.Chance, lists - captures)
                        )
                );
        }

        int[] histories = [.. Enumerable.Range(1, (1 << lists) - 1)];
        return CaptureData.FromHistories(
            histories.Select(h => Convert.ToString(h, 2).PadLeft(lists, '0')),
            histories.Select(Count)
        );
    }

    // One individual, class and occasion at a time. It skips gaps and losses itself, and so ignores their offsets.
    private static double Textbook(MixedLikelihood likelihood, double[] theta)
    {
        CaptureData data = likelihood.Data;
        double[][] logits = likelihood.Design.Predict(theta);
        int lists = likelihood.Lists;
        double total = 0;
        for (int row = 0; row < data.RowCount; row++)
        {
            double history = 0;
            double seen = 0;
            foreach ((int c, double node) in likelihood.Mixing.Nodes.Index())
            {
                double P(int layer) =>
                    1 / (1 + Math.Exp(-logits[layer][row] - (node * logits[likelihood.Layers][row])));
                double second = 1 / (1 + Math.Exp(-logits[^1][row]));
                double weight = likelihood.Mixing.Weights?[c] ?? (c == 0 ? 1 - second : second);
                double chance = 1;
                double missed = 1;
                foreach (int k in Enumerable.Range(0, lists).Where(k => data.WasSurveyed(row, k)))
                {
                    missed *= 1 - P(k);
                    if (data.WasLost(row) && data.Histories[row] >> k == 0)
                        continue;
                    bool isMarked = likelihood.Layers > lists && data.Histories[row] % (1UL << k) != 0;
                    double p = P(isMarked ? lists + k - 1 : k);
                    chance *= data.IsOnList(row, k) ? p : 1 - p;
                }
                history += weight * chance;
                seen += weight * (1 - missed);
            }
            total += data.CountAt(row) * Math.Log(history / seen);
        }
        return total;
    }
}
