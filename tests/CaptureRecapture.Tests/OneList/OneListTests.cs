using CaptureRecapture.Samples;
using CsCheck;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Tests;

public class OneListTests
{
    private static readonly CaptureData Immigrants = Frequencies(1645, 183, 37, 13, 1, 1);

    public static TheoryData<OneListEstimator, OneInflation?> Laws
    {
        get
        {
            TheoryData<OneListEstimator, OneInflation?> laws = [];
            foreach (OneListEstimator estimator in Enum.GetValues<OneListEstimator>().Take(3))
            {
                foreach (
                    OneInflation? kind in new OneInflation?[]
                    {
                        null,
                        OneInflation.AfterTruncation,
                        OneInflation.BeforeTruncation,
                    }
                )
                {
                    laws.Add(estimator, kind);
                }
            }
            return laws;
        }
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void EachLawAgreesWithItsTextbookFormAndWithFiniteDifferences(
        OneListEstimator estimator,
        OneInflation? kind
    ) =>
        Gen.Select(Gen.Int, Examples.AnyOf(128, 256, 512), Examples.AnyOf(-6.0, 0, 2))
            .Holds(6, c =>
            {
                CaptureData data = new Repeats(70, 1.5) { Dispersion = 0.5 }
                    .Generate(new Random(c.Item1))
                    .Data;
                data = data.WithCounts(Vectors.Generate(data.RowCount, row => 1.0 + (row % 3)));
                var law = new RepeatLaw(estimator, kind);
                var likelihood = new RepeatLikelihood(data, DesignOf(data, law.Predictors), law);
                double[] theta = KernelTests.Point(c.Item1, likelihood.Design.Size);
                theta[0] += c.Item3;
                double[][] predictors = likelihood.Design.Predict(theta);

                double expected = Enumerable
                    .Range(0, data.RowCount)
                    .Sum(row => data.CountAt(row) * Math.Log(Textbook(law, predictors, row, data.TimesAt(row))));
                (likelihood.At(theta, c.Item2).Value + likelihood.Constant).Should().BeCloseTo(expected, 1e-9);
                likelihood.ShouldBeConsistent(theta, c.Item2);

                RepeatChances chances = law.At(Array.ConvertAll(predictors, values => values[0]));
                for (int times = 1; times < 5; times++)
                    chances.Next().Should().BeCloseTo(Textbook(law, predictors, 0, times), 1e-10);
            });

    [Theory]
    [InlineData(OneListEstimator.Chao)]
    [InlineData(OneListEstimator.Zelterman)]
    public void TheRegressionsOfOnesAndTwosAgreeWithFiniteDifferences(OneListEstimator estimator)
    {
        CaptureData data = new Repeats(90, 1.5).Generate(new Random(1)).Data;

        new OnesAndTwosLikelihood(data, DesignOf(data, 1), estimator).ShouldBeConsistent(
            [-0.4, 0.3],
            LaneMath.NativeWidth
        );
    }

    [Fact]
    public void WithNoCovariatesTheTotalsHaveClosedForms()
    {
        PopulationEstimate Of(OneListEstimator estimator) => new OneListModel(estimator).Fit(Immigrants).Estimate;
        PopulationEstimate chao = new ClassicModel(ClassicEstimator.Chao).Fit(Immigrants).Estimate;

        Of(OneListEstimator.Geometric).Total.Should().BeCloseTo(1880 * 2185.0 / (2185 - 1880));
        Of(OneListEstimator.Zelterman).Total.Should().BeCloseTo(1880 / (1 - Math.Exp(-2 * 183.0 / 1645)));
        Of(OneListEstimator.Chao).Total.Should().BeCloseTo(1880 + (1645.0 * 1645 / (2 * 183)));
        Of(OneListEstimator.Chao).StandardError.Should().BeCloseTo(chao.StandardError, 1e-6);
        double poisson = Of(OneListEstimator.Poisson).Total;
        (poisson * (1 - Math.Exp(-2185 / poisson))).Should().BeCloseTo(1880);
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void BothBootstrapsOfALargeStudyAgreeWithTheStandardError(OneListEstimator estimator, OneInflation? kind)
    {
        double dispersion = new[] { 0, 1, 0.4 }[(int)estimator];
        CaptureData drawn = new Repeats(60_000, 1.5) { Dispersion = dispersion, Inflation = kind }
            .Generate(new Random(2))
            .Data;
        var cells = Enumerable
            .Range(0, drawn.RowCount)
            .CountBy(row => (Times: drawn.TimesAt(row), X: Math.Round(3 * drawn.Numbers("x")[row])))
            .ToArray();
        var data = CaptureData.FromTimes(
            cells.Select(cell => cell.Key.Times),
            cells.Select(cell => cell.Value),
            [Covariate.FromNumbers("x", cells.Select(cell => cell.Key.X))]
        );

        OneListFit fit = new OneListModel(estimator, "x") { OneInflation = kind }.Fit(data);

        fit.Estimate.Total.Should().BeApproximately(60_000, 4 * fit.Estimate.StandardError);
        foreach (
            Bootstrap bootstrap in new Bootstrap[]
            {
                new ParametricBootstrap { Replicates = 80 },
                new SemiparametricBootstrap { Replicates = 80 },
            }
        )
        {
            (bootstrap.Run(fit).StandardError / fit.Estimate.StandardError).Should().BeApproximately(1, 0.25);
        }
    }

    [Theory]
    [InlineData(IntervalMethod.Studentized)]
    [InlineData(IntervalMethod.Double)]
    [InlineData(IntervalMethod.Bca)]
    public void EachBootstrapIntervalOfASubgroupIsNearItsOwn(IntervalMethod method)
    {
        CaptureData data = CaptureData.FromTimes(
            [1, 2, 3, 1, 2, 3],
            [6000, 3000, 1000, 9000, 2000, 300],
            [Covariate.FromText("g", ["a", "a", "a", "b", "b", "b"])]
        );
        var model = new OneListModel(OneListEstimator.Poisson, "g");
        var bootstrap = new ParametricBootstrap
        {
            Replicates = 200,
            InnerReplicates = 30,
            Method = method,
        };

        Subtotal group = new Analysis(model)
        {
            By = "g",
            Bootstrap = bootstrap,
            Level = 0.68,
        }
            .Run(data)
            .Groups["b"];

        ((group.Interval.Upper - group.Estimate.Total) / group.Estimate.StandardError).Should().BeApproximately(1, 0.4);
        ((group.Interval.Lower - group.Estimate.Total) / group.Estimate.StandardError)
            .Should()
            .BeApproximately(-1, 0.4);
    }

    [Theory]
    [InlineData(OneListEstimator.Poisson, new[] { 40 }, "nobody was seen more than once")]
    [InlineData(OneListEstimator.Geometric, new[] { 40 }, "nobody was seen more than once")]
    [InlineData(OneListEstimator.Chao, new[] { 40, 0, 3 }, "exactly twice")]
    [InlineData(OneListEstimator.Zelterman, new[] { 40, 0, 3 }, "exactly twice")]
    [InlineData(OneListEstimator.NegativeBinomial, new[] { 1645, 183, 37, 13, 1, 1 }, "vary without limit")]
    public void AnUnboundedTotalIsNoNumber(OneListEstimator estimator, int[] counts, string reason)
    {
        OneListFit fit = new OneListModel(estimator).Fit(Frequencies(counts));

        fit.IsUnbounded.Should().BeTrue();
        fit.Reason.Should().Contain(reason);
    }

    [Fact]
    public void AGroupThatIsInNoRegressionLeavesZeltermanArbitraryAndChaoAlone()
    {
        var data = CaptureData.FromTimes([1, 2, 3], [50, 20, 9], [Covariate.FromText("g", ["a", "a", "b"])]);

        new OneListModel(OneListEstimator.Zelterman, "g").Fit(data).Reason.Should().Contain("arbitrary");
        new OneListModel(OneListEstimator.Chao, "g").Fit(data).Estimate.Total.Should().BeCloseTo(79 + (2500.0 / 40));
    }

    [Fact]
    public void WhatTheDataHasNoUseForIsLeftOutWithAWarning()
    {
        // Fewer ones, and less spread, than a Poisson's.
        CaptureData data = Frequencies(100, 200, 120, 30);
        OneListFit plain = new OneListModel(OneListEstimator.Poisson).Fit(data);

        OneListFit fit = new OneListModel(OneListEstimator.NegativeBinomial)
        {
            OneInflation = OneInflation.BeforeTruncation,
        }.Fit(data);

        fit.Estimate.StandardError.Should().BeCloseTo(plain.Estimate.StandardError, 1e-6);
        fit.LogLikelihood.Should().BeCloseTo(plain.LogLikelihood);
        fit.Warnings.Codes().Should().Contain(["no-overdispersion", "no-inflation"]);
    }

    [Fact]
    public void AWrongDistributionIsNoticedAndARightOneIsNot()
    {
        static int Alarms(OneListEstimator estimator) =>
            Enumerable
                .Range(0, 100)
                .Count(seed =>
                    new OneListModel(estimator, "x")
                        .Fit(
                            new Repeats(1000, 1) { Dispersion = 1 }
                                .Generate(new Random(seed))
                                .Data
                        )
                        .Warnings.Codes()
                        .Contains("poor-fit")
                );

        Alarms(OneListEstimator.Poisson).Should().BeGreaterThan(95);
        Alarms(OneListEstimator.Geometric).Should().BeLessThan(5);
    }

    [Fact]
    public void ImputationPredictsFromTheTimesSeen()
    {
        CaptureData whole = new Repeats(6000, 1).Generate(new Random(3)).Data;
        var model = new OneListModel(OneListEstimator.Poisson, "x");

        PooledFit fit = new MultipleImputation(model) { Imputations = 5 }.Fit(
            whole.With("x", row => row % 2 == 0 ? double.NaN : whole.Numbers("x")[row])
        );

        fit.Fits.Average(one => ((OneListFit)one).Coefficients[1].Estimate)
            .Should()
            .BeApproximately(0.5, 0.05, "with no such predictor the slope would be halved");
    }

    [Fact]
    public void TheThreeLayoutsGiveOneAnswer()
    {
        (string Options, string Text)[] forms =
        [
            ("--times k", "k,g\n1,a\n1,a\n2,a\n1,b\n3,b\n"),
            ("--times k --count f", "k,g,f\n0,a,?\n1,a,2\n2,a,1\n1,b,1\n3,b,1\n"),
            ("--id id", "id,g\n01,a\n1,a\nc,a\nd,b\ne,b\nc,a\ne,b\ne,b\n"),
            ("--id id --times k", "id,g,k\nA,a,1\nB,a,1\nC,a,2\nD,b,1\nE,b,1\nE,b,2\n"),
            (
                "--id id --where year==1",
                "id,g,year\nA,a,1\nA,a,2\nB,a,1\nC,a,1\nC,a,1\nD,b,1\nE,b,1\nE,b,1\nE,b,1\nF,b,2\n"
            ),
        ];

        forms
            .Select(form =>
                Caprec.Run($"one-list - {form.Options} --model geometric --formula g --json", form.Text).Number("total")
            )
            .Should()
            .AllSatisfy(total => total.Should().BeCloseTo((3.0 * 4 / 1) + (2.0 * 4 / 2)));
    }

    [Theory]
    [InlineData("--times k", "k,f\n1,50\n2,20\n3,4\n", "'f' could be a count")]
    [InlineData("--id id", "id,day\n1,5\n1,6\n2,5\n2,5\n3,1\n", "the first is line 5")]
    [InlineData("--times k", "k\n0\n1\n1\n2\n", "Left out 1 row")]
    [InlineData("--times k", "k\n1\n1\n1\n2\n", "only 1 individual seen 2 times or more")]
    public void DoubtfulDataDrawsAWarning(string options, string text, string warning) =>
        Caprec.Run($"one-list - {options}", text).Error.Should().Contain(warning);

    [Theory]
    [InlineData("--times k", "k\n1\n5+\n", "'5+' in line 3")]
    [InlineData("--times k", "k\n1\n1.5\n", "must be a whole number")]
    [InlineData("--times k --occasions 3", "k\n1\n4\n", "line 3*only 3 occasions")]
    [InlineData("--times k --lists a,b", "k,a,b\n1,1,1\n", "--lists cannot go with one list")]
    [InlineData("--lists a,b", "a,b\n1,1\n", "--times")]
    [InlineData("--id id --formula age", "id,age\n1,30\n1,31\n2,40\n", "conflicts within id '1'")]
    [InlineData("--times k --model chao --one-inflation after-truncation", "k\n1\n2\n", "cannot have --one-inflation")]
    [InlineData("--times k --inflation-formula 1", "k\n1\n2\n", "needs --one-inflation")]
    [InlineData("--times k --model chao --bootstrap parametric", "k\n1\n2\n", "no model of the counts")]
    public void MisuseSaysWhatToDo(string options, string text, string message) =>
        Caprec.Run($"one-list - {options}", text).ShouldRefuse(message);

    [Fact]
    public void EveryOtherModelRefusesDataThatItCannotUse()
    {
        IPopulationModel[] models =
        [
            .. DefaultsStudy
                .Settings.Select(setting => setting.Method.Model)
                .DistinctBy(model => model.GetType())
                .Where(model =>
                    model is PopulationModel and not (OneListModel or StratifiedModel or MultipleImputation)
                ),
        ];
        CaptureData gaps = Examples.Counts("110:5 011:5 1.1:5");

        models.Should().HaveCountGreaterThan(11);
        foreach (IPopulationModel model in models)
        {
            Files.ShouldRefuse(() => new Analysis(new MultipleImputation(model)).Run(Immigrants), "two lists or more");
            if (model is not HugginsModel)
                Files.ShouldRefuse(() => model.Fit(gaps), "Use HugginsModel");
            if (model is not ClassicModel)
                Files.ShouldRefuse(() => model.Fit(CaptureData.FromCatches([7, 3])), "Use ClassicModel");
        }
    }

    [Fact]
    public void AComparisonSaysWhenTheBestFitHasNoEstimate() =>
        ModelComparison
            .Of(
                [new OneListModel(OneListEstimator.Geometric), new OneListModel(OneListEstimator.NegativeBinomial)],
                Immigrants
            )
            .Warnings.Codes()
            .Should()
            .Contain("average-omits");

    [Fact]
    public void ItIsDescribedComparedWrittenAndReported()
    {
        using var scratch = new Scratch();
        const string Data = "@one-inflated.csv --times y";

        Caprec.Run($"describe {Data}").Output.Should().Contain("Times seen:").And.Contain("caprec one-list");
        Caprec.Run($"compare {Data}").Output.Should().Contain("set 1").And.Contain("set 2");
        Caprec
            .Run($"compare {Data} --one-list poisson=x --one-list poisson:after-truncation=x --average --json")
            .Number("total")
            .Should()
            .BeCloseTo(3037.45, 1e-5);
        Caprec
            .Run($"one-list {Data} --formula x --records-out {scratch["w.csv"]} --report {scratch["r.html"]}")
            .ExitCode.Should()
            .Be(0);

        CaptureData written = CaptureFile.Read(scratch["w.csv"], new CaptureLayout { Times = "y" });
        written.Numbers("population_weight").Sum().Should().BeCloseTo(3382.329927, 1e-6);
        File.ReadAllText(scratch["r.html"]).Should().Contain("seen so many times");
    }

    private static CaptureData Frequencies(params int[] counts) =>
        CaptureData.FromTimes(Enumerable.Range(1, counts.Length), counts);

    // An intercept and a slope in x for each predictor.
    private static Design DesignOf(CaptureData data, int predictors)
    {
        DesignBlock Block(int k, double[] values) =>
            new(["b"], [new DesignPart(Vectors.Generate(predictors, other => other == k ? 1.0 : 0), values)]);

        return new Design(
            data.RowCount,
            predictors,
            Enumerable.Range(0, predictors).SelectMany(k => new[] { Block(k, null), Block(k, data.Numbers("x")) })
        );
    }

    // The chance of a count, given that it is not zero.
    private static double Textbook(RepeatLaw law, double[][] predictors, int row, int times)
    {
        double rate = Math.Exp(predictors[0][row]);
        double spread = law.Dispersion is { } k ? Math.Exp(predictors[k][row]) : 1;
        double share = law.Kind is null ? 0 : 1 / (1 + Math.Exp(-predictors[^1][row]));
        double P(int y) =>
            law.IsPoisson ? Poisson.PMF(rate, y) : NegativeBinomial.PMF(1 / spread, 1 / (1 + (spread * rate)), y);

        double ones = times == 1 ? share : 0;
        return law.Kind == OneInflation.BeforeTruncation
            ? (ones + ((1 - share) * P(times))) / (1 - ((1 - share) * P(0)))
            : ones + ((1 - share) * P(times) / (1 - P(0)));
    }
}
