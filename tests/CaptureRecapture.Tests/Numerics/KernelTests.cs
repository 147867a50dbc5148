using CsCheck;

namespace CaptureRecapture.Tests;

public class KernelTests
{
    private static readonly string[] Formulas =
    [
        "list * x + z",
        "list + previous * g + x",
        "h * list + g + x:h + offset(x)",
        "effort * x + near + factor(effort):g",
    ];

    public static TheoryData<int, string> WidthsAndFormulas
    {
        get
        {
            var cases = new TheoryData<int, string>();
            foreach (
                (int width, string formula) in Formulas.SelectMany(formula =>
                    new[] { (128, formula), (256, formula), (512, formula) }
                )
            )
            {
                cases.Add(width, formula);
            }
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(WidthsAndFormulas))]
    public void EachWidthAgreesWithPlainScalarCodeAtEveryRemainder(int width, string formula)
    {
        foreach (int rows in Enumerable.Range(1, 66).Concat(Enumerable.Range(184, 18)).Append(421))
        {
            HugginsLikelihood likelihood = Likelihood(rows, rows, 3, formula);
            double[] theta = Point(rows, likelihood.Design.Size);
            (double Value, double[] Score, double[] Information) vector = Evaluate(likelihood, theta, width);
            (double Value, double[] Score, double[] Information) scalar = Scalar(likelihood, theta);

            vector.Value.Should().BeCloseTo(scalar.Value, 1e-11);
            vector.Score.Zip(scalar.Score, (a, b) => Math.Abs(a - b)).Max().Should().BeLessThan(1e-10);
            vector.Information.Zip(scalar.Information, (a, b) => Math.Abs(a - b)).Max().Should().BeLessThan(1e-10);
        }
    }

    [Fact]
    public void ScoreAndInformationAgreeWithFiniteDifferences() =>
        Gen.Select(Gen.Int, Gen.Int[2, 6], Examples.AnyOf(Formulas))
            .Holds(24, c =>
            {
                HugginsLikelihood likelihood = Likelihood(c.Item1, 90, c.Item2, c.Item3);
                ShouldMatchDifferences(
                    theta => Evaluate(likelihood, theta, LaneMath.NativeWidth),
                    Point(c.Item1, likelihood.Design.Size)
                );
            });

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void TheLogisticKernelAgreesWithPlainScalarCodeAtEveryRemainder(int width)
    {
        for (int rows = 1; rows <= 210; rows++)
        {
            double[] x = Point(rows, rows);
            double[] y = [.. x.Select((_, i) => (double)(i % 3))];
            double[] n = [.. x.Select(_ => 2.0)];
            var design = new Design(rows, 1, [new DesignBlock(["x"], [new DesignPart([1], x)])]);
            var objective = new RowObjective(design, new LogisticKernel(0, 1), [new Response(n), new Response(y)])
            {
                Pass = { Width = width },
            };
            double[] score = new double[1];
            double[] information = new double[1];
            double[] z = [.. x.Select(value => value / design.Scales[0])];
            double[] p = [.. z.Select(value => 1 / (1 + Math.Exp(-0.7 * value)))];

            objective
                .Evaluate([0.7], true, score, information)
                .Should()
                .BeCloseTo(
                    p.Select((_, i) => (y[i] * Math.Log(p[i])) + ((2 - y[i]) * Math.Log(1 - p[i]))).Sum(),
                    1e-12
                );
            score[0].Should().BeCloseTo(p.Select((_, i) => (y[i] - (2 * p[i])) * z[i]).Sum(), 1e-12);
            information[0].Should().BeCloseTo(p.Select((_, i) => 2 * p[i] * (1 - p[i]) * z[i] * z[i]).Sum(), 1e-12);
        }
    }

    [Fact]
    public void TheVectorExponentialAndLogarithmAreRightToRounding() =>
        Gen.Double[-700, 700]
            .Holds(3000, x =>
            {
                (LaneMath.Exp(Lanes128.Of(x)).Sum() / 2 / Math.Exp(x)).Should().BeApproximately(1, 1e-15);
                (LaneMath.Log(Lanes256.Of(Math.Exp(x))).Sum() / 4).Should().BeCloseTo(Math.Log(Math.Exp(x)), 1e-15);
                (LaneMath.Log(Lanes512.Of(1 + (x / 1000))).Sum() / 8)
                    .Should()
                    .BeCloseTo(Math.Log(1 + (x / 1000)), 1e-15);
                (LaneMath.Exp(Lanes512.Of(x / 500)).Sum() / 8 / Math.Exp(x / 500)).Should().BeApproximately(1, 1e-15);
            });

    [SkippableFact]
    public void TurningAvx512OffNarrowsTheKernels()
    {
        Skip.IfNot(
            Environment.GetEnvironmentVariable("DOTNET_EnableAVX512") == "0",
            "AVX-512 is not turned off in this run"
        );
        LaneMath.NativeWidth.Should().BeLessThan(512);
    }

    internal static void ShouldMatchDifferences(
        Func<double[], (double Value, double[] Score, double[] Information)> evaluate,
        double[] theta
    )
    {
        const double Step = 1e-5;
        (_, double[] score, double[] information) = evaluate(theta);
        for (int j = 0; j < theta.Length; j++)
        {
            var above = evaluate([.. theta.Select((value, i) => i == j ? value + Step : value)]);
            var below = evaluate([.. theta.Select((value, i) => i == j ? value - Step : value)]);
            score[j].Should().BeCloseTo((above.Value - below.Value) / (2 * Step), 1e-6);
            for (int k = j; k < theta.Length; k++)
            {
                information[(j * theta.Length) + k]
                    .Should()
                    .BeCloseTo((below.Score[k] - above.Score[k]) / (2 * Step), 1e-6);
            }
        }
    }

    internal static (double Value, double[] Score, double[] Information) Evaluate(IObjective objective, double[] theta)
    {
        var at = Expansion.Of(objective, theta);
        return (at.Value, at.Score, at.Information);
    }

    internal static double[] Point(int seed, int size)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, size).Select(_ => random.NextDouble() - 0.5)];
    }

    private static HugginsLikelihood Likelihood(int seed, int rows, int lists, string text)
    {
        CaptureData data = Examples
            .Simulated(seed, rows, lists)
            .WithCounts([.. Enumerable.Range(0, rows).Select(row => 1.0 + (row % 3))])
            .WithListCovariate(Covariate.FromNumbers("effort", Enumerable.Range(0, lists).Select(k => 1.0 + (k % 2))));
        data = data.With("w", row => Math.Sin(row))
            .WithListCovariate("near", Enumerable.Range(0, lists).Select(k => k % 2 == 0 ? "w" : "x"));
        var formula = Formula.Parse(text);
        var builder = new HugginsBuilder(data, [formula], []);
        return (HugginsLikelihood)builder.Likelihood(builder.Shared(formula));
    }

    private static (double Value, double[] Score, double[] Information) Evaluate(
        HugginsLikelihood likelihood,
        double[] theta,
        int width
    )
    {
        var objective = new RowObjective(
            likelihood.Design,
            likelihood.Kernel,
            likelihood.Responses(likelihood.Data.Counts)
        )
        {
            Pass = { Width = width },
        };
        return Evaluate(objective, theta);
    }

    // The textbook form, one individual and one occasion at a time: Bernoulli terms, less log φ.
    private static (double Value, double[] Score, double[] Information) Scalar(
        HugginsLikelihood likelihood,
        double[] theta
    )
    {
        int size = theta.Length;
        int lists = likelihood.Lists;
        double[][] logits = likelihood.Design.Predict(theta);
        double value = 0;
        double[] score = new double[size];
        double[] information = new double[size * size];
        void Add(double[] x, double toScore, double toInformation)
        {
            for (int j = 0; j < size; j++)
            {
                score[j] += toScore * x[j];
                for (int k = j; k < size; k++)
                    information[(j * size) + k] += toInformation * x[j] * x[k];
            }
        }

        for (int row = 0; row < likelihood.Design.Rows; row++)
        {
            double count = likelihood.Data.CountAt(row);
            double P(int layer) => 1 / (1 + Math.Exp(-logits[layer][row]));
            double[] X(int layer)
            {
                var x = new double[size];
                likelihood.Design.AddRow(row, layer, 1, x);
                return x;
            }

            double phi = 1 - Enumerable.Range(0, lists).Aggregate(1.0, (miss, k) => miss * (1 - P(k)));
            var sum = new double[size];
            bool before = false;
            for (int k = 0; k < lists; k++)
            {
                int layer = before && likelihood.Behavioural ? lists + k - 1 : k;
                bool on = likelihood.Data.IsOnList(row, k);
                value += count * Math.Log(on ? P(layer) : 1 - P(layer));
                Add(X(layer), count * ((on ? 1 : 0) - P(layer)), count * P(layer) * (1 - P(layer)));
                Add(X(k), 0, count * P(k) * (1 - P(k)) * (1 - phi) / phi);
                Vectors.AddScaled(sum, P(k), X(k));
                before |= on;
            }

            value -= count * Math.Log(phi);
            Add(sum, -count * (1 - phi) / phi, -count * (1 - phi) / (phi * phi));
        }

        return (value, score, information);
    }
}
